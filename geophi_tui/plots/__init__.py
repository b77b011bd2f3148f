"""Figures described as data, and their renderers: plotext for text, matplotlib for pictures."""
