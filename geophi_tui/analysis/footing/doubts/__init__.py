"""What leaves a verdict in doubt. Start at `judging`.

A doubt is a value and a credible low value. The footing is checked again with the low value, and
the doubt is raised only if that matters.
"""
