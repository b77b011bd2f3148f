"""A footing's checks, its size, and what leaves its verdict in doubt. Start at `record_to_result.py`."""
