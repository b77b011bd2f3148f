"""What a footing's result says. Start at `account.py`."""
