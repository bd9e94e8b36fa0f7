"""A model or a certificate as JSON text. The arrays of a block are spelled a part at a time."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from oddcheck.pairs.items import kind_of
from oddcut._native import json_pieces

_PART = 2**16  # items


def json_text(data: dict[str, Any]) -> Iterator[bytes]:
    """One line, in pieces. The data may hold Vectors, Names, and the arrays of blocks."""
    yield from _pieces(data)
    yield b"\n"


def _encode(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), default=_as_list)


def _as_list(items: Any) -> list[Any]:
    from oddcheck.formats.json_blocks import items_to_json

    return items_to_json(items)


def _pieces(data: Any, is_blocks: bool = False) -> Iterator[bytes]:
    if is_blocks:
        for k, block in enumerate(data):
            yield b"," if k else b"["
            yield from _members(block)
        yield b"]"
    elif isinstance(data, dict) and data.get("version") == 2 and "format" in data:
        yield from _members(data)
    elif kind_of(data) and len(data) > _PART:
        for start in range(0, len(data), _PART):
            yield (("," if start else "[") + _encode(data[start : start + _PART])[1:-1]).encode()
        yield b"]"
    else:
        yield from json_pieces(data, _encode)


def _members(data: dict[str, Any]) -> Iterator[bytes]:
    for k, (key, value) in enumerate(data.items()):
        yield f"{',' if k else '{'}{_encode(key)}:".encode()
        yield from _pieces(value, key == "blocks" and len(value) > 0)
    yield b"}"
