"""Numbers, units and words, as people type and read them.

Start with `numbers.py` for what is typed, and `display.py` for what is shown. Both use `units.py`.
"""
