"""The screens, each a list of records and their results. Start with `model.py` and `soils.py`."""
