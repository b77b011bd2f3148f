"""A specimen's raw readings, reduced to a curve and a failure point. Start at `reduction.py`."""
