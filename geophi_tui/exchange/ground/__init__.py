"""Boreholes from bore logs. Start at `reading.py`; `merging.py` adds any holes to a project."""
