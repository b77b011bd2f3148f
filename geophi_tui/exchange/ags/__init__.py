"""AGS4 and AGS3 files. Start at `reading.py` for an import, and at `writing.py` for an export.

`syntax.py` parses the rows. The `shear_` files make tests of them, and `ground.py` boreholes.
"""
