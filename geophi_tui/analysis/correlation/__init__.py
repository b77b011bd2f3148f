"""Fits between two quantities, such as safe bearing capacity and φ. Start at `result.py`."""
