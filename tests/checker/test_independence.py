"""The checker stands alone, and docs/trust.md counts its lines truly."""

import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from support.examples import FOLDER

ROOT = FOLDER.parent
PACKAGE = ROOT / "verifier" / "oddcheck"
SOURCES = sorted(PACKAGE.rglob("*.py"))


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(PACKAGE)))
def test_source_needs_only_gmpy2_and_has_no_assert(path):
    tree = ast.parse(path.read_text())
    allowed = {"oddcheck", "gmpy2", *sys.stdlib_module_names} - {"fractions", "pickle"}
    allowed |= {"z3"} if path.name == "cross_check.py" else set()
    allowed |= {"numpy"} if path.parent.name == "pairs" and path.name == "screen.py" else set()
    assert {name.split(".")[0] for name in imported(tree)} <= allowed
    assert not any(isinstance(node, ast.Assert) for node in ast.walk(tree))


def modules_after(code):
    script = f"import sys; {code}; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    return set(done.stdout.splitlines()[-1].split())


def test_an_exact_check_in_whole_numbers_loads_no_solver_no_lemma_and_no_gmpy2():
    example = str(FOLDER / "valid" / "odd-sets-nested.json")
    loaded = modules_after(f"from oddcheck.cli import main; main([{example!r}])")
    assert "oddcheck.kernel.odd_sets" in loaded
    assert not [
        name for name in loaded if re.match(r"oddcut|numpy|z3|gmpy2|oddcheck\.lemmas\.", name)
    ]


def test_importing_the_package_loads_nothing_else():
    assert not {"gmpy2", "oddcheck.check"} & modules_after("import oddcheck")


def test_the_checkers_own_package_depends_on_gmpy2_alone():
    project = tomllib.loads((ROOT / "verifier" / "pyproject.toml").read_text())["project"]
    assert [re.match(r"\w+", need)[0] for need in project["dependencies"]] == ["gmpy2"]


def lines_of_code(path: Path) -> int:
    """Lines that are not blank, a comment or a docstring."""
    text = path.read_text()
    prose = {
        line
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        for line in range(node.lineno, node.end_lineno + 1)
    }
    lines = enumerate(map(str.strip, text.splitlines()), 1)
    return sum(bool(line) and line[0] != "#" and k not in prose for k, line in lines)


def test_the_line_counts_in_the_docs_are_true():
    """Each file counts once, in the first row of the table that names it or its folder.

    The figures are round, and may be off by a fifth, or by 40 lines.
    """
    table = re.findall(
        r"^\|[^|]*\|([^|]*`[^|]*)\| ([\d,]+) \|", (ROOT / "docs" / "trust.md").read_text(), re.M
    )
    uncounted, wrong = set(SOURCES), []
    for names, stated in table:
        places = {PACKAGE / name for name in re.findall(r"`(.*?)`", names)}
        files = {path for path in uncounted if places & {path, *path.parents}}
        uncounted -= files
        lines = sum(map(lines_of_code, files))
        if abs(lines - int(stated.replace(",", ""))) > max(lines / 5, 40):
            wrong.append(f"{names} have {lines} lines, not {stated}")
    assert wrong == []
    assert uncounted == set()
