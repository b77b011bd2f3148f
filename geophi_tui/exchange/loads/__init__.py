"""Footings from column loads: an engineer's schedule, or the reactions of an analysis program.

Start at `reading.py`.
"""
