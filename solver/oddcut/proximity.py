"""How far an integer optimum can be from an optimum of the relaxation."""

from oddcut.paper.proximity import ProximityBox as Box
from oddcut.paper.proximity import circuit_bound, find_box, lower_bound_family, proximity_box

__all__ = ["Box", "circuit_bound", "find_box", "lower_bound_family", "proximity_box"]
