"""Soil mechanics and statistics: numbers and arrays in, frozen results out.

Angles are in degrees, stresses in kPa, and compression is positive. Nothing here rounds, reads a
file or knows about records.
"""
