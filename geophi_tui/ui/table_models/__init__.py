"""What the grids show and edit. Nothing here knows Textual. Start with `model.py`."""
