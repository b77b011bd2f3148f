"""Documents to issue: the report and the certificate, and the formats that they are written in."""
