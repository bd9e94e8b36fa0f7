"""Mutation testing: change one operator, constant or statement at a time, and expect a failure.

    python tests/checker/mutate.py                  the core, against tests/checker
    python tests/checker/mutate.py verifier/oddcheck/lemmas --slowest 2 --tests \\
        tests/{checker,algebraic,graver,hardness,proximity,reductions}

It exits with 0 if each surviving mutant has a reason in survivors.toml. The tests are collected
once. Each mutant runs in a fork, with its function's code swapped in place, against the tests that
call that function. So tests that start another process see no mutant.
"""

import argparse
import ast
import gc
import os
import resource
import signal
import sys
import time
import tomllib
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path
from types import CodeType, FunctionType

import pytest
from _pytest.runner import runtestprotocol

HERE = Path(__file__).resolve().parent
PACKAGE = HERE.parents[1] / "verifier" / "oddcheck"
CORE = [PACKAGE / name for name in ("kernel", "check.py", "fields.py", "compare.py")]
SWAPS = {
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.BitXor: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
OPPOSITES = {"min": "max", "any": "all", "low": "high", "lower": "upper", "floor_of": "ceiling_of"}
OPPOSITES |= {second: first for first, second in OPPOSITES.items()}


def changed(node, **fields):
    return type(node)(**{**dict(ast.iter_fields(node)), **fields})


def variants(node):
    """What one node may be replaced with."""
    match node:
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                yield from (
                    changed(node, ops=[*ops[:k], new(), *ops[k + 1 :]]) for new in SWAPS[type(op)]
                )
        case ast.BinOp(op=op) | ast.AugAssign(op=op):
            yield from (changed(node, op=new()) for new in SWAPS.get(type(op), []))
        case ast.BoolOp(op=op, values=values):
            yield changed(node, op=SWAPS[type(op)][0]())
            yield from values
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.IfExp(body=body, orelse=orelse):
            yield from (body, orelse)
        case ast.Name(id=name, ctx=ast.Load()) if name in OPPOSITES:
            yield changed(node, id=OPPOSITES[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in OPPOSITES:
            yield changed(node, attr=OPPOSITES[name])
    if isinstance(node, ast.AugAssign | ast.Raise | ast.Delete | ast.Continue) or (
        isinstance(node, ast.Expr) and not isinstance(node.value, ast.Constant)
    ):
        yield ast.Pass()


def slots(holder, statement):
    """Each node below a list or a node, as (its container, its key, the line that holds it)."""
    container = holder if isinstance(holder, list) else vars(holder)
    for key in range(len(holder)) if isinstance(holder, list) else holder._fields:
        child = container.get(key) if isinstance(container, dict) else container[key]
        if key in ("annotation", "returns") or isinstance(child, ast.JoinedStr):
            continue
        if isinstance(child, ast.AST | list):
            inner = child if isinstance(child, ast.stmt) else statement
            if isinstance(child, ast.AST):
                yield container, key, inner
            yield from slots(child, inner)


def functions(tree, prefix=""):
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            yield prefix + node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from functions(node, f"{node.name}.")


def code_named(code, name):
    for inner in code.co_consts:
        if isinstance(inner, CodeType) and f"{name}.".startswith(f"{inner.co_qualname}."):
            return inner if inner.co_qualname == name else code_named(inner, name)


@contextmanager
def replaced(container, key, node):
    original, container[key] = container[key], node
    yield
    container[key] = original


def mutants(path, source):
    """Each (function's name, description, code). A description shows the line as it became."""
    tree = ast.parse(source)
    for name, function in functions(tree):
        for container, key, statement in list(slots(function.body, None)):
            original = container[key]
            for variant in variants(original):
                with replaced(container, key, ast.copy_location(variant, original)):
                    shown = variant if statement is original else statement
                    line = ast.unparse(shown).split("\n")[0]
                    code = compile(ast.fix_missing_locations(tree), str(path), "exec")
                line = f"without {ast.unparse(original)}" if line == "pass" else line
                yield name, f"{path.relative_to(PACKAGE)} {name}: {line}", code_named(code, name)


class Mutator:
    """A pytest plug-in that takes over the loop which runs the tests."""

    def __init__(self, paths, slowest, only):
        self.sources, self.slowest, self.only = (
            {path: path.read_text() for path in paths},
            slowest,
            only,
        )
        self.survivors, self.count = [], 0

    def pytest_runtestloop(self, session):
        callers, seconds = self.baseline(session.items)
        live = {
            (item.__code__.co_filename, item.__code__.co_qualname): item
            for item in gc.get_objects()
            if type(item) is FunctionType
        }
        gc.freeze()
        for path, source in self.sources.items():
            for name, description, code in mutants(path, source):
                if any(text in description for text in self.only):
                    place = str(path), name
                    self.count += 1
                    if not callers[place] or self.survives(
                        live[place], code, callers[place], seconds
                    ):
                        self.survivors.append(description)
                        print(description, flush=True)
        return True

    def baseline(self, items):
        """The tests that pass quickly, by the functions that they call, quickest first."""
        called, seconds = defaultdict(set), {}
        signal.signal(signal.SIGPROF, lambda *_: pytest.fail("too slow"))
        for item in items:
            start = time.process_time()
            signal.setitimer(signal.ITIMER_PROF, self.slowest)
            sys.setprofile(lambda frame, *_, seen=called[item]: seen.add(frame.f_code))
            passed = passes(item)
            sys.setprofile(None)
            signal.setitimer(signal.ITIMER_PROF, 0)
            if passed:
                seconds[item] = time.process_time() - start
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        print(f"{len(seconds)} of {len(items)} tests pass in time", flush=True)
        callers = defaultdict(list)
        for item in sorted(seconds, key=seconds.get):
            for code in called[item]:
                callers[code.co_filename, code.co_qualname].append(item)
        return callers, seconds

    def survives(self, function, code, tests, seconds):
        """A test that kills a mutant moves to the front, as it is likely to kill the next."""
        reader, writer = os.pipe()
        if (child := os.fork()) == 0:
            try:
                resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
                function.__code__ = code
                for position, item in enumerate(tests):
                    signal.setitimer(signal.ITIMER_PROF, 1 + 2 * seconds[item])  # ends a loop
                    if not passes(item):
                        os.write(writer, str(position).encode())
                        os._exit(1)
                os._exit(0)
            finally:
                os._exit(2)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            if killer := pipe.read():
                tests.insert(0, tests.pop(int(killer)))
        return os.waitpid(child, 0)[1] == 0


def passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], fromfile_prefix_chars="@")
    parser.add_argument("sources", nargs="*", type=Path, default=CORE, help="files or folders")
    parser.add_argument("--tests", nargs="+", default=[str(HERE)])
    parser.add_argument(
        "--slowest", type=float, default=20, help="leave out slower tests (seconds)"
    )
    parser.add_argument("--only", nargs="+", default=[""], help="texts to find in a description")
    args = parser.parse_args()
    sources = [source.resolve() for source in args.sources]
    paths = [path for source in sources for path in sorted(source.rglob("*.py")) or [source]]
    mutator = Mutator(paths, args.slowest, args.only)
    skipped = ["-k", "not gigabyte and not costly"]  # They see no mutant.
    if pytest.main(["-qq", "--tb=no", "--assert=plain", *skipped, *args.tests], [mutator]):
        return 2
    reasons = tomllib.loads((HERE / "survivors.toml").read_text())["survivors"]
    explained = {mutant for group in reasons for mutant in group["mutants"]}
    unexplained = [mutant for mutant in mutator.survivors if mutant not in explained]
    print(f"{mutator.count} mutants, {len(mutator.survivors)} survive; without a reason:")
    print(*unexplained, sep="\n")
    return int(bool(unexplained))


if __name__ == "__main__":
    sys.exit(main())
