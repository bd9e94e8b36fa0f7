"""`oddcut hardness`: from a subgraph problem to a perfect matching with 0/1 side rows."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from oddcheck.errors import InputError
from oddcheck.limits import add_limit_arguments, limits_from
from oddcut.cli.reduce import add_output_arguments, check_output_arguments, write_reduction
from oddcut.cli.streams import Writes
from oddcut.io.output import write_atomically
from oddcut.reductions import random_subgraph_problem, reduce_subgraph

_SHAPE = ("clique", "class_size", "density", "seed")


def add_arguments(parser: ArgumentParser) -> None:
    example = '{"pattern": [["a","b"]], "host": [[1,2]], "classes": {"a": [1], "b": [2,3]}}'
    parser.add_argument("problem", nargs="?", metavar="PROBLEM.json", help=f"such as {example}")
    add_output_arguments(parser)
    add = parser.add_argument_group(
        "a benchmark with a known answer, instead of a file"
    ).add_argument
    add("--random", choices=("yes", "no"), help="whether the host holds the clique")
    add("--clique", type=int, metavar="K", help="the pattern's vertices (default 3)")
    add("--class-size", type=int, metavar="N", help="host vertices in each class (default 2)")
    add("--density", type=float, metavar="D", help="of the edges that may exist (default 0.5)")
    add("--seed", type=int, metavar="N", help="default 0")
    add("--save-problem", metavar="FILE", help="write the problem too")
    add_limit_arguments(parser)


def run(args: Namespace) -> int:
    shape = {key: value for key in _SHAPE if (value := getattr(args, key)) is not None}
    if (args.problem is None) == (args.random is None):
        raise InputError("give either PROBLEM.json or --random yes|no")
    if args.random is None and (shape or args.save_problem is not None):
        raise InputError(
            "--clique, --class-size, --density, --seed and --save-problem need --random"
        )
    check_output_arguments(args, [args.problem], args.save_problem)
    problem, embedding = args.problem, None
    if args.random is not None:
        problem, embedding = random_subgraph_problem(answer=args.random == "yes", **shape)
    hardness = reduce_subgraph(problem, max_size=args.max_size, limits=limits_from(args))
    write_reduction(hardness, args, writes := Writes())
    path = args.save_problem
    if path is not None and writes.attempt(write_atomically, path, json.dumps(problem) + "\n"):
        print(f"wrote {path}: the problem")
    if args.random is not None:
        print(f"answer: yes, for instance {json.dumps(embedding)}" if embedding else "answer: no")
    return writes.code
