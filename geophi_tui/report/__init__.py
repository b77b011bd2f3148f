"""Results in words, shared by the app, the commands and the reports. Start at `blocks.py`.

`accounts/` words each result, `documents/` arranges the accounts, and `formats/` writes them.
"""
