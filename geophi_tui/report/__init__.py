"""Results as text, JSON, Markdown and HTML. The app shows the same blocks as the reports."""
