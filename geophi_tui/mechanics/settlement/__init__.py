"""How a footing settles. `layered.py` sums the layers, and `sum_steps.py` is its printed form.

Lengths are in metres and pressures in kPa. Sand follows `burland_burbidge.py` or `is8009.py`.
"""
