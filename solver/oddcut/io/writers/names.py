"""How names are spelt in files: alike in all, but for what a format cannot carry."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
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
    reserved: Collection[str]  # in any letter case

    def allows(self, name: str) -> bool:
        return (
            _is_word(name)
            and len(name.encode()) <= LONGEST_NAME
            and name.lower() not in self.reserved
            and not self.illegal.search(name)
            and not self.bad_start.match(name)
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
_EVERYWHERE = NameRule(
    re.compile(f"{LP_NAMES.illegal.pattern}|{MPS_NAMES.illegal.pattern}"),
    LP_NAMES.bad_start,
    {*LP_NAMES.reserved, *MPS_NAMES.reserved},
)


def file_names(model: Model, names: list[str], rule: NameRule | None = None) -> list[str]:
    """A model's column or row names as a solution file has them, or a format with this rule.

    The names of a graph or table take one spelling that every format carries. Any other word stays
    as it is where it can: another solver may know it from the user's own LP or MPS file.
    """
    names = _respelt(names, _EVERYWHERE.allows if "problem" in model.reading else _is_word)
    return names if rule is None else _respelt(names, rule.allows)


def spellings(names: list[str]) -> list[list[str]]:
    """Each way in which `file_names` may have spelt the names."""
    words = _respelt(names, _is_word)
    by_format = [_respelt(words, rule.allows) for rule in (MPS_NAMES, LP_NAMES)]
    return [words, _respelt(names, _EVERYWHERE.allows), *by_format]


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name, with as many underscores after it as make it new."""
    while name in taken:
        name += "_"
    return name


def _is_word(name: str) -> bool:
    return name.isprintable() and " " not in name and name not in ("", "=obj=")


def _respelt(names: list[str], allowed: Callable[[str], bool]) -> list[str]:
    """Distinct names, in which those that are not allowed have a spelling that is everywhere."""
    changed = {k: _plain(name) for k, name in enumerate(names) if not allowed(name)}
    if not changed:
        return names
    kept = [name for k, name in enumerate(names) if k not in changed]
    result = list(names)
    for k, name in zip(changed, unique_names([*kept, *changed.values()])[len(kept) :]):
        result[k] = name
    return result


def _plain(name: str) -> str:
    draft = _EVERYWHERE.illegal.sub("_", "".join(c if c.isprintable() else "_" for c in name))
    draft = draft.encode()[: LONGEST_NAME - 10].decode(errors="ignore")
    return draft if _EVERYWHERE.allows(draft) else "_" + draft
