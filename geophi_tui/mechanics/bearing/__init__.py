"""Bearing capacity of shallow foundations by six methods, for scalars and arrays alike.

Start at `capacity.py`, which solves a `Problem`. Each `*_steps.py` records a printed working.
"""
