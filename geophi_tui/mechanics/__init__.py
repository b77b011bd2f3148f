"""The formulas of soil mechanics and statistics. Start at `envelope.py` or `bearing/`.

Angles are in degrees, stresses in kPa, and compression is positive. Nothing here rounds, reads a
file or knows about records.
"""
