"""What the terminal needs beyond Textual, with all its private calls. Start with `base.py`."""
