"""Limits that grow with a certificate's content. Nothing here makes a claim true.

Content is measured in bytes after compression. So a large proof earns the memory and the work that
it needs, however it is stored, and a small one earns nothing by repeating itself.
"""

from __future__ import annotations

import marshal
import zlib
from collections.abc import Iterable, Iterator
from typing import Any

from oddcheck.errors import Rejected
from oddcheck.limits import Limits

_PIECE = 2**20
_DOUBLING = 100_000  # Each so many bytes of content earn the limit on work once more.
_JSON_BYTES = 300  # of memory for each byte of content; the solver's proofs need 30 to 150


class Allowance:
    """An amount to spend. The content is measured only when that runs out, and only as needed."""

    def __init__(
        self, flag: str, left: float, each: float = 0, content: Iterable[bytes] = ()
    ) -> None:
        self.flag, self.left, self.spent = flag, left, 0
        self._earnings = (each * len(zlib.compress(piece, 1)) for piece in content)

    def spend(self, amount: int) -> None:
        self.spent += amount
        while self.spent > self.left:
            if (earned := next(self._earnings, None)) is None:
                what = "steps of arithmetic" if self.flag == "work" else "bytes of memory"
                raise Rejected(f"it takes over {int(self.left)} {what} (raise --max-{self.flag})")
            self.left += earned


def work_for(content: Any, limits: Limits) -> Allowance:
    """The steps of arithmetic that a certificate may take, given as text or as JSON data."""
    steps = min(limits.steps, 2**99)
    return Allowance("work", steps, steps / _DOUBLING, _pieces(content))


def memory_for(content: Any, limits: Limits) -> Allowance:
    """The bytes that a JSON text may take once it is parsed, or the blocks of JSON data."""
    return Allowance("bytes", limits.bytes, _JSON_BYTES, _pieces(content))


def _pieces(content: Any) -> Iterator[bytes]:
    try:
        whole = content if type(content) is str else marshal.dumps(content, 2)
    except ValueError:  # It holds a matrix that was kept as text, or is not JSON data.
        inner = content.values() if type(content) is dict else getattr(content, "pieces", content)
        for part in inner if type(content) is dict or type(inner) is list else ():
            yield from _pieces(part)
        return
    for start in range(0, len(whole), _PIECE):
        piece = whole[start : start + _PIECE]
        yield piece.encode(errors="replace") if isinstance(piece, str) else piece
