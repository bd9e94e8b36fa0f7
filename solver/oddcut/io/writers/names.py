"""How names are spelt in files: alike in all, but for what a format cannot carry."""

from __future__ import annotations

import re
import sys
from collections.abc import Collection
from dataclasses import dataclass

from oddcheck.formats import lp, mps_layout
from oddcheck.formats.matrix import unique_names
from oddcheck.model import Model

LONGEST_NAME = 240  # bytes. Readers stop at 255, and a name may gain a suffix.


@dataclass(frozen=True)
class NameRule:
    """What a format takes for a name, among the printable words."""

    illegal: re.Pattern[str]  # matches a character that no name may hold
    bad_start: re.Pattern[str]
    reserved: set[str]  # in any letter case
    longest: int = LONGEST_NAME

    def allows(self, names: list[str]) -> bool:
        """Whether it takes them all. That is usual, so no Python code runs for each name."""
        letters = "".join(names)
        return (
            all(names)
            and letters.isprintable()
            and " " not in letters
            and not self.illegal.search(letters)
            and max(map(len, map(str.encode, names)), default=0) <= self.longest
            and self.reserved.isdisjoint(map(str.lower, names))
            and not any(map(self.bad_start.match, names))
        )


# HiGHS takes a line that starts with one of these for a section, even when it is indented.
_HIGHS_SECTIONS = {"max", "min", "delayedrows", "modelcuts", "pwlnam", "pwlcon"}
MPS_NAMES = NameRule(
    re.compile(r"['$]"), re.compile(r"\*"), {*map(str.lower, mps_layout.KEYWORDS), *_HIGHS_SECTIONS}
)
LP_NAMES = NameRule(
    re.compile(r"[^A-Za-z0-9_!#$%&(),.;?{}~\x80-\U0010ffff]"),
    # Readers that rely on strtod take all of these for the start of a number.
    re.compile(r"(?i)[\d.,;]|inf|nan"),
    {*lp.KEYWORDS, "free", "multi"},
)
_NOTHING = re.compile("(?!)")
ANY_WORD = NameRule(_NOTHING, _NOTHING, {"=obj="}, sys.maxsize)
_EVERYWHERE = NameRule(
    re.compile(f"{LP_NAMES.illegal.pattern}|{MPS_NAMES.illegal.pattern}"),
    LP_NAMES.bad_start,
    LP_NAMES.reserved | MPS_NAMES.reserved,
)


def column_names(model: Model, rule: NameRule = ANY_WORD) -> list[str]:
    """The columns' names as a solution file has them, or a format with this rule.

    The columns of a graph or table take one spelling that every format carries. Any other word
    stays as it is where it can: another solver may know it from the user's own LP or MPS file.
    """
    if "problem" in model.reading:
        return respelt(model.column_names, _EVERYWHERE)
    words = respelt(model.column_names, ANY_WORD)
    return words if rule is ANY_WORD else respelt(words, rule)


def spellings(names: list[str]) -> list[list[str]]:
    """Each way in which `column_names` may have spelt the names."""
    words = respelt(names, ANY_WORD)
    return [words, respelt(names, _EVERYWHERE), respelt(words, MPS_NAMES), respelt(words, LP_NAMES)]


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name, with as many underscores after it as make it new."""
    while name in taken:
        name += "_"
    return name


def respelt(names: list[str], rule: NameRule) -> list[str]:
    """The names, with each one that the rule forbids in a new spelling that every format takes."""
    if rule.allows(names):
        return names
    changed = {k: _plain(name) for k, name in enumerate(names) if not rule.allows([name])}
    kept = [name for k, name in enumerate(names) if k not in changed]
    result = list(names)
    for k, name in zip(changed, unique_names([*kept, *changed.values()])[len(kept) :]):
        result[k] = name
    return result


def _plain(name: str) -> str:
    draft = _EVERYWHERE.illegal.sub("_", "".join(c if c.isprintable() else "_" for c in name))
    draft = draft.encode()[: LONGEST_NAME - 10].decode(errors="ignore")
    return draft if _EVERYWHERE.allows([draft]) else "_" + draft
