"""Keeping work on disk: the open session, its journal and lock, and preferences."""
