"""Blocks as text, HTML, Markdown and PDF, and results as JSON and CSV. Start at `writing.py`."""
