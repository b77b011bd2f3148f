"""What the terminal needs beyond Textual. Its private calls are all in this package."""
