"""What each kind of result says, as blocks. Start at `subjects.py`."""
