"""The paper's reductions, each with a map that the checker confirms."""

from oddcut.paper.reductions.chain import Reduction
from oddcut.paper.reductions.hardness import Hardness, reduce_subgraph
from oddcut.paper.reductions.pipeline import (
    condense_rows,
    decision_model,
    expand_degrees,
    master_reduction,
    reduce_coefficients,
    reduce_model,
)
from oddcut.paper.reductions.reading import read_reduction
from oddcut.paper.reductions.subgraph_generator import random_subgraph_problem

__all__ = [
    "Hardness",
    "Reduction",
    "condense_rows",
    "decision_model",
    "expand_degrees",
    "master_reduction",
    "random_subgraph_problem",
    "read_reduction",
    "reduce_coefficients",
    "reduce_model",
    "reduce_subgraph",
]
