"""The files that data loggers write."""
