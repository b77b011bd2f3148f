"""Other people's files, in and out: tables, AGS and logger files. Start with `importing.py`."""
