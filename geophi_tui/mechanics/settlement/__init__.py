"""How a footing settles. Start at `layered.py`; each `*_steps.py` records a printed working.

Lengths are in metres and pressures in kPa. Sand follows `burland_burbidge.py` or `is8009.py`.
"""
