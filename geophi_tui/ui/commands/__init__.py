"""What the actions do.

Slow work goes through `Workspace.wait_for`, and imports the readers and writers that it needs, so
that neither holds up the screen or the start.
"""
