"""gmpy2, loaded at its first use. Its import is half the time of a small solve or check, and a
matching with whole data never needs it. Write `gmp.mpq(...)`: importing a name would load it."""

from __future__ import annotations

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    if name not in ("context", "lcm", "mpfr", "mpq", "mpz"):
        raise AttributeError(name)
    globals()[name] = found = getattr(import_module("gmpy2"), name)
    return found
