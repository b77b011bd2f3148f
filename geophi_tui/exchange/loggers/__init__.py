"""The files that data loggers write. `gds.py` is the model for another format."""
