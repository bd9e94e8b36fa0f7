"""Steps beyond the kernel. Each package exports `RULES`, and has a page in `certificates/`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from importlib import import_module

from oddcheck.kernel.proof import KERNEL
from oddcheck.kernel.state import Rule

_PACKAGES = ("maps", "theorems", "identity")

# The trust of each rule that is not exact.
RULE_TRUST = {"proximity": "theorem", "graver": "theorem", "identity": "probabilistic"}


class AllRules(Mapping[str, Rule]):
    """Every rule, by name. A proof that stays inside the kernel loads no lemma's code."""

    @cached_property
    def _merged(self) -> dict[str, Rule]:
        lemmas: dict[str, Rule] = {}
        for package in _PACKAGES:
            lemmas.update(import_module(f"{__name__}.{package}").RULES)
        return {**lemmas, **KERNEL}

    def __getitem__(self, name: str) -> Rule:
        return KERNEL[name] if name in KERNEL else self._merged[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._merged)

    def __len__(self) -> int:
        return len(self._merged)
