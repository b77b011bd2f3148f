"""Records, units, the TOML file, edits with undo, and recovery."""
