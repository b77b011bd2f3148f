"""The version of geophi."""

__version__ = "1.1.0"
