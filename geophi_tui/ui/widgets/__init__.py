"""The widgets that screens are drawn with. Start with `lines.py`, the base of most."""
