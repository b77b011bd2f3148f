"""The words and figures that people type and read."""
