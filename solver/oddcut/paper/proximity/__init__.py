"""How far an integer optimum can be from an optimum of the relaxation."""

from oddcut.paper.proximity.box import ProximityBox, circuit_bound, find_box, proximity_box
from oddcut.paper.proximity.lower_bound import lower_bound_family

__all__ = ["ProximityBox", "circuit_bound", "find_box", "lower_bound_family", "proximity_box"]
