"""The manual's Python runs, prints what it says, and its links lead somewhere."""

import pkgutil
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
    *sorted(ROOT.glob("certificates/*.md")),
]


@pytest.mark.parametrize(
    "page, printed",
    [
        ("README.md", ["optimal 9/2 [('ann', 'cat'), ('bob', 'dan')]"]),
        ("docs/match.md", ["optimal [(0, 4), (1, 2)] [1, 2, 2, 1]"]),
        ("docs/python.md", ["optimal 15 1", "{'x': 2, 'y': 2}"]),
        ("docs/paper.md", ["[1, 1, 1, 1] 9", "True"]),
    ],
)
def test_the_python_runs(page, printed, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    text = (ROOT / page).read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), {})
    assert capsys.readouterr().out.splitlines()[: len(printed)] == printed
    assert all(f"# {line}" in text for line in printed)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    text = re.sub(r"`[^`]*`", "", prose(page))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", text):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{file}#{anchor}"


def test_the_functions_that_the_paper_page_names_exist():
    names = set(re.findall(r"`(\w+(?:\.\w+)+)[`(]", prose(ROOT / "docs" / "paper.md")))
    assert len(names) > 25
    for name in sorted(names):
        pkgutil.resolve_name(
            name if name.startswith(("oddcut.", "oddcheck.")) else f"oddcut.{name}"
        )


def test_the_tests_that_the_paper_page_names_exist():
    named = set(
        re.findall(r"\b(test_\w+)`", (ROOT / "docs" / "paper.md").read_text(encoding="utf-8"))
    )
    sources = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/*/test_*.py"))
    assert len(named) > 30 and named - set(re.findall(r"def (test_\w+)", sources)) == set()


def test_the_files_that_the_paper_page_names_exist():
    named = re.findall(r"`(tests/[\w/.]+)", prose(ROOT / "docs" / "paper.md"))
    assert named and [path for path in named if not (ROOT / path).exists()] == []
