"""Whole documents, as blocks: `calc`, reports, tables and certificates. Start at `report.py`."""
