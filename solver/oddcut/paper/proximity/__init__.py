"""How far an integer optimum can be from an optimum of the relaxation."""

from oddcut.paper.proximity.box import Box, circuit_bound, find_box, proximity_box
from oddcut.paper.proximity.lower_bound import lower_bound_family

__all__ = ["Box", "circuit_bound", "find_box", "lower_bound_family", "proximity_box"]
