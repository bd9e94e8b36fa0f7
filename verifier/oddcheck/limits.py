"""Limits on input, far above real use, so that a hostile file is refused instead of obeyed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from oddcheck.errors import InputError

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace


@dataclass(frozen=True)
class Limits:
    """Each field has a flag, `--max-FIELD`, on both commands; `_MEANINGS` explains them."""

    bytes: int = 2**30
    digits: int = 100_000
    nesting: int = 64
    count: int = 5_000_000
    work: int = 10**8

    @property
    def steps(self) -> int:
        """`work` is for the default limits. What a raised one admits must be worked on, too."""
        allowed = self.work
        for name in "bytes", "count", "digits", "digits":  # Arithmetic is quadratic in the digits.
            usual = getattr(Limits, name)
            allowed = allowed * max(getattr(self, name), usual) // usual
        return allowed


DEFAULT_LIMITS = Limits()

_MEANINGS = {
    "bytes": "size of a file after unpacking, of its JSON in memory, and of a proof's facts",
    "digits": "digits of a number in a file or a proof, with its exponent written out",
    "nesting": "depth of JSON arrays and objects",
    "count": "vertices or edges that a file declares without listing them",
    "work": "steps of arithmetic in a check; more with each 100 kB of content, and a raised limit",
}


def add_limit_arguments(parser: ArgumentParser) -> None:
    """Give a command one flag for each limit."""
    group = parser.add_argument_group("limits on input")
    for name, meaning in _MEANINGS.items():
        group.add_argument(
            f"--max-{name}",
            type=int,
            default=getattr(DEFAULT_LIMITS, name),
            metavar="N",
            help=f"{meaning} (default %(default)s)",
        )


def limits_from(args: Namespace) -> Limits:
    """The limits that the flags of `add_limit_arguments` ask for."""
    values = {name: getattr(args, f"max_{name}") for name in _MEANINGS}
    for name, value in values.items():
        if value < 1:
            raise InputError(f"--max-{name} must be positive")
    return Limits(**values)


def refuse_if_past_limit(rejection: Exception) -> None:
    """Raise InputError if a check only stopped at a limit, which is no fault of the proof."""
    if str(rejection).endswith(tuple(f"(raise --max-{name})" for name in _MEANINGS)):
        raise InputError(f"the check stopped at a limit, so nothing was written: {rejection}")
