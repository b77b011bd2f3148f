"""The modal screens. Start with `base.py`."""
