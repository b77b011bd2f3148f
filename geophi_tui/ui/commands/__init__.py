"""What the actions do. Each module is loaded when one of its actions is first used."""
