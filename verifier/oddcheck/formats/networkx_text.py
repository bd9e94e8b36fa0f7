"""Edge lists as `networkx.write_edgelist` saves them: `u v {'weight': 9, 'colour': 'red'}`."""

from __future__ import annotations

import re

from oddcheck.errors import InputError
from oddcheck.numbers import quote

_OPENING = re.compile(r"""(?:#.*+|\s)*+[^{\n]+([ \t,;|])\{(?:\}|['"].*\})[ \t]*+(?:#.*+)?\n""")
_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*+'?|"(?:[^"\\]|\\.)*+"?|[^'",:()\[\]{}]++|.""")
_WRAPPED = re.compile(r"(?:np|numpy)\.\w+\((.*)\)|Decimal\((.*)\)")
_TUPLES = re.compile(r"(\([^()]*\)).(\([^()]*\))")  # the vertices of a grid


def networkx_rows(text: str) -> tuple[list[int], list[list[str]]] | None:
    """The lines and rows of a table, with a header on line 0; None if the text is no such list."""
    opening = _OPENING.match(text[: 2**16])
    if not opening:
        return None
    lines, edges, titles = [0], [], {"u": None, "v": None}
    cells = 0
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if not content or content[0] == "#":
            continue
        front, brace, rest = content.partition("{")
        ends = [end for end in map(str.strip, front.split(opening[1])) if end]
        if len(ends) != 2 and (tuples := _TUPLES.match(front)):
            ends = list(tuples.groups())
        data = _attributes(rest) if brace else {}
        if len(ends) != 2 or data is None or "u" in data or "v" in data:
            cause = f"expected two vertices and then {{'weight': 9}}, found {quote(content)}"
            raise InputError(cause, line=line)
        lines.append(line)
        edges.append({"u": ends[0], "v": ends[1], **data})
        titles |= dict.fromkeys(data)
        cells += 10 * len(content)
        if len(titles) * len(edges) > cells:
            raise InputError("the edges have too many different attributes", line=line)
    rows = [[edge.get(title, "1" * (title == "weight")) for title in titles] for edge in edges]
    return lines, [list(titles), *rows]


def _attributes(text: str) -> dict[str, str] | None:
    """The items of a dictionary, as text, from after its first brace. None if it is no such."""
    data: dict[str, str] = {}
    key, parts, depth = None, [""], 0
    tokens = iter(_TOKEN.findall(text))
    for token in tokens:
        if depth or token not in (",", ":", "}"):
            depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
            parts.append(token)
            continue
        item, parts = _plain("".join(parts).strip()), []
        if token == ":":
            key = item
            continue
        if key is not None:
            data[key], key = item, None
        elif item:
            return None
        if token == "}":
            return data if "".join(tokens).lstrip()[:1] in ("", "#") else None
    return None


def _plain(value: str) -> str:
    """A value without its quotation marks, or the name of its type."""
    if wrapped := _WRAPPED.fullmatch(value):
        value = wrapped[1] or wrapped[2] or ""
    return value[1:-1] if value[:1] in ("'", '"') else value
