"""The terminal application. Start with `app.py`, then `pacing.py`."""
