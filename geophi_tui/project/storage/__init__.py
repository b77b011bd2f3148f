"""Keeping work safe on disk: saving, the recovery journal, locks and preferences.

Start with `session.py`, the open project, which uses the rest.
"""
