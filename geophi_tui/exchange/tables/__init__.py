"""Tables from delimited text, aligned text, workbooks and pasted cells.

Start with `cells.py`, which all tables share. For shear tests, `layout.py` finds the columns and
`reading.py` makes the records. The `keyed` files serve bore logs and tables of loads.
"""
