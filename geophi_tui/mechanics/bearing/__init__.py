"""Bearing capacity of shallow foundations by six methods, for scalars and arrays alike."""
