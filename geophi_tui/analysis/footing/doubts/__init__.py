"""What leaves a verdict in doubt. Start at `judging.py`; the `about_` files supply the doubts.

A doubt is a value and a credible low value. The footing is checked again with the low value, and
the doubt is raised only if that matters. The `_warnings` files need no such trial.
"""
