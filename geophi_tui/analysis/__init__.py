"""Turns records into results and warnings, by joining the project to the mechanics.

Start with `engine.py`, which gives any record's result. Each folder holds one subject, and
`codes.py` lists every error, warning and note.
"""
