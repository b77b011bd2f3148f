"""What the actions in `ui/actions.py` do, as functions of a screen. Start with `records.py`.

Slow work goes through `Workspace.wait_for`, and imports the readers and writers that it needs, so
that neither holds up the screen or the start.
"""
