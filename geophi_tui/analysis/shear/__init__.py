"""A shear test, from its specimens to c and φ. Start at `result.py`."""
