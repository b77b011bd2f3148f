"""The version of geophi."""

__version__ = "1.0.0"
