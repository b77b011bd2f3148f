"""What is known of the ground: soils, their pooled tests, and boreholes. Start at `soils`."""
