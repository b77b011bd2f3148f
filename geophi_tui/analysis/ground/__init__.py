"""What is known of the ground: soils, boreholes, and the values of each layer with their basis.

Start at `layers.py` for the model, and at `layer_values.py` for how it is filled.
"""
