"""Prints oddcut's time, the peer's and their ratio, as a Markdown table."""

from __future__ import annotations

import argparse

from benchmarks import (
    checkers,
    commands,
    integer_programs,
    matched_studies,
    matchings,
    points,
    side_rows,
)
from benchmarks.running import WORK, MissingPeer
from benchmarks.settings import Settings
from benchmarks.table import HEADER

SUITES = {
    suite.__name__: suite
    for suite in (
        commands.command,
        commands.arrays,
        commands.stopping,
        matchings.matching,
        matchings.shapes,
        matchings.capacities,
        matchings.python,
        matchings.startup,
        matchings.scaling,
        matchings.curve,
        integer_programs.mip,
        integer_programs.large,
        integer_programs.ranges,
        integer_programs.thin,
        integer_programs.jobs,
        points.complete,
        points.points,
        points.balance,
        points.crowds,
        side_rows.users,
        side_rows.budgets,
        side_rows.exact,
        matched_studies.matchit,
        matched_studies.cohort,
        checkers.proved,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=__doc__,
        epilog="\n".join(f"{name:<11} {suite.__doc__}" for name, suite in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "suites",
        nargs="*",
        metavar="SUITE",
        help="default: all, which takes about an hour for each seed",
    )
    add("--seeds", nargs="+", type=int, default=[1], metavar="N")
    add("--families", nargs="+", metavar="NAME", help="only these")
    add("--scale", type=float, default=1, help="multiplies the sizes; the targets are for 1")
    add("--limit", type=float, default=120, metavar="S", help="for each MIP solver (default 120)")
    add("--factor", type=float, default=100, help="stop it once it is so many times slower (100)")
    add("--repeats", type=int, default=3, metavar="N", help="for LEMON and jobs, the best of N (3)")
    add("--covariates", type=int, default=10, metavar="N", help="that studies balance (10)")
    add("--tolerance", type=float, default=0.05, metavar="SD", help="of that balance (0.05)")
    args = parser.parse_args()
    if unknown := set(args.suites) - set(SUITES):
        parser.error(f"no suite is called {min(unknown)}")
    limits = args.scale, args.limit, args.factor, args.families, max(args.repeats, 1)
    settings = Settings(*limits, args.covariates, args.tolerance)
    WORK.mkdir(parents=True, exist_ok=True)
    print(HEADER)
    for name in args.suites or SUITES:
        try:
            for seed in args.seeds:
                for row in SUITES[name](settings, seed):
                    print(row, flush=True)
        except MissingPeer as reason:
            print(f"| {name} | | | | | | | skipped | {reason} |", flush=True)


if __name__ == "__main__":
    main()
