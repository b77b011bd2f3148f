"""The parts that the screens are drawn with."""
