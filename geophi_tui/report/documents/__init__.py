"""Whole documents, as blocks: `calc`, the report and the certificate."""
