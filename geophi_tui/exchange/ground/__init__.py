"""Boreholes and column schedules coming in, and the soils that are proposed for their strata."""
