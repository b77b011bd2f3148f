"""Whole documents, as blocks: `calc`, the report, the table and the certificate."""
