"""Figures as data, and their renderers. Start with `figure.py`, or `logs.py` for boreholes.

A file for each subject builds them. `terminal.py` draws them as text, and `picture.py` for paper.
"""
