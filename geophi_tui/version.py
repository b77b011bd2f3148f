"""The version of geophi."""

__version__ = "1.2.0"
