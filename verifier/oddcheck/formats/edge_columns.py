"""Finds where an edge list starts, whether it has a header, and which column is which."""

from __future__ import annotations

import re
from collections.abc import Collection

from oddcheck.errors import InputError
from oddcheck.formats.reading import Reading
from oddcheck.formats.table import Table, is_number, is_weight, title_key, unit_of
from oddcheck.numbers import quote

TITLE_ROWS = 50  # A table starts within this many rows that are not blank.
_END_TITLES = [("u", "v"), ("source", "target"), ("from", "to"), ("tail", "head"), ("src", "dst")]
_WEIGHT_TITLES = ("weight", "weights")
_LIKELY_WEIGHTS = ("cost", "score", "distance", "length")  # Past the third column, attributes.
_NOTHING = re.compile(r"[0.,]*(?:e\+00)?|inf", re.IGNORECASE)
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")  # as in "Weight (kg)"


def is_known_header(row: list[str]) -> bool:
    """Whether the titles alone show a header. `u,v,3` is an edge."""
    keys = set(map(_bare, row))
    if not keys.isdisjoint(_WEIGHT_TITLES):
        return True
    ends = any(map(keys.issuperset, _END_TITLES))
    weight = len(row) > 2 and not keys.isdisjoint(_LIKELY_WEIGHTS)
    return (ends or weight) and not any(map(is_number, row[:3]))


def find_start(table: Table, reading: Reading) -> tuple[int, bool]:
    """The first row of the table proper, and whether it is a header."""
    stated = reading.get("header")
    if table.lines[0] == 0:  # The file names its columns in every row.
        return 0, True
    if stated is not False and _header_in_comment(table, reading):
        return 0, True
    if stated is None and _has_row_numbers(table):
        return 0, True
    if stated is None and _has_numbers_for_titles(table):
        return 0, True
    rows = [[cell for cell in row if cell] for row in table.rows[:TITLE_ROWS]]
    wide = [k for k, row in enumerate(rows) if len(row) > 1]
    if not wide:
        raise InputError("expected a table of edges, such as u,v,weight", line=table.lines[0])
    named = {key for key in map(title_key, reading.get("columns", [])) if not key.isdigit()}
    data = next((k for k in wide if any(map(is_weight, rows[k][2:]))), None)
    if stated is not False:
        for k in wide:
            keys = set(map(title_key, rows[k]))
            weighted = data is not None and k > data
            if (named and named <= keys) or (not weighted and is_known_header(rows[k])):
                return k, True
    if data is not None:
        if data > 0 and len(rows[data - 1]) >= 3 and stated is not False:
            return data - 1, True
        if stated is None and wide[0] < data:
            cause = "is this a title, or an edge without a weight? For a title, give --no-header"
            raise InputError(cause, line=table.lines[wide[0]])
        return data, bool(stated)
    first = wide[0]
    if stated is not None:
        return first, stated
    # With no weights to go by, a header shows in words above numbers, and an edge in a vertex
    # that comes again.
    ends, below = rows[first][:2], {cell for row in table.rows[first + 1 :] for cell in row[:2]}
    if below.intersection(ends) or any(map(is_number, ends)):
        return first, False
    if below and all(map(is_number, below)):
        return first, True
    raise InputError(
        "is this a header or an edge? Give --header or --no-header", line=table.lines[first]
    )


def _header_in_comment(table: Table, reading: Reading) -> bool:
    """Whether the table starts with data, and has now taken its titles from a comment."""
    first = table.rows[0]
    weighted = any(map(is_weight, first[2:]))
    if is_known_header(first) or any(
        not weighted and any(map(is_weight, row[2:])) for row in table.rows[:TITLE_ROWS]
    ):
        return False
    asked = reading.get("header") or not all(map(str.isdigit, reading.get("columns", [])))

    def is_known(row: list[str]) -> bool:
        """Between blanks, any sentence has cells: `weight in km` gives no titles."""
        keys = list(map(_bare, row))
        late = not {*_WEIGHT_TITLES, *_LIKELY_WEIGHTS}.isdisjoint(keys[2:])
        ends = any(map(set(keys).issuperset, _END_TITLES))
        return ends or late if table.separator == " " else is_known_header(row)

    guessed = asked or (weighted and table.separator != " ")
    return table.adopt_header(is_known) or (guessed and table.adopt_header(bool))


def _has_row_numbers(table: Table) -> bool:
    """Whether the first row is the header of two ends, beside row numbers without a title."""
    first = table.rows[0]
    return len(first) == 3 and not first[0] and _counts([row[0] for row in table.rows[1:]])


def _has_numbers_for_titles(table: Table) -> bool:
    """Whether the first row is pandas' header `0,1,2`, which may be an edge just as well."""
    first, rest = table.rows[0], table.rows[1:]
    titles = first[not first[0] :]
    if table.separator == " " or len(titles) < 2 or titles != list(map(str, range(len(titles)))):
        return False
    ends = {cell for row in rest for cell in row[:2]}
    if not first[0]:  # above the row numbers, or a blank column
        return bool(rest) and all(row[0] for row in rest)
    if rest and not any(map(is_number, ends)):
        return True
    repeated = any(row[:2] in (["0", "1"], ["1", "0"]) for row in rest)
    unlikely = repeated or (len(titles) > 2 and bool(rest) and "0" not in ends)
    if unlikely and not table.document.recorded:
        cause = "is this an edge, or the header that pandas writes? Give --header or --no-header"
        raise InputError(cause, line=table.lines[0])
    message = "this is read as an edge; if it is the header that pandas writes, give --header"
    table.document.warn(message, line=table.lines[0])
    return False


def find_column(name: str, titles: Collection[str]) -> str:
    """The title that the user means by a name, or by a position counted from 1."""
    found = {str(k): title for k, title in enumerate(titles, 1)}
    found |= {_bare(title): title for title in titles} | {
        title_key(title): title for title in titles
    }
    if title_key(name) not in found:
        listed = ", ".join(map(quote, list(titles)[:12]))
        raise InputError(f"the table has no column {quote(name)}, only {listed}")
    return found[title_key(name)]


def _bare(title: str) -> str:
    return _UNIT.sub("", title_key(title))


def find_roles(
    table: Table, columns: dict[str, list[str]], reading: Reading, header: bool
) -> list[str]:
    """The titles of the two ends, and then of the weight if there is one."""
    if "columns" in reading:
        roles = [find_column(name, columns) for name in reading["columns"]]
        if len(set(roles)) < len(roles):
            raise InputError("--columns names one column twice")
        return roles
    titles = {_bare(title): title for title in reversed(columns)}
    order = list(columns)
    if header and _is_index(table, columns):
        del order[0]
    _refuse_matrix(table, [columns[title] for title in order])
    ends = next(([titles[u], titles[v]] for u, v in _END_TITLES if u in titles and v in titles), [])
    named = [titles[key] for key in _WEIGHT_TITLES if key in titles]
    weight = (named or [title for title in order[2::-1] if _bare(title) in _LIKELY_WEIGHTS])[:1]
    certain = bool(ends and named)
    obvious = len(order) == 3 and bool(ends or weight or not header)
    if not ends:
        if weight and len(order) > 3 and order.index(weight[0]) != 2:
            raise InputError("which columns are the two ends? Give --columns U,V,WEIGHT")
        ends = [title for title in order if [title] != weight][:2]
        if len(ends) < 2:
            raise InputError("an edge list needs two columns for the ends of each edge")
    if not weight:
        taken = reading.get("capacity") and find_column(reading["capacity"], columns)
        later = order[order.index(ends[1]) + 1 :]
        weight = _find_weight(table, {t: columns[t] for t in later if t not in (*ends, taken)})
        for title in order if not weight else ():
            if title not in (*ends, taken) and any(map(is_weight, columns[title])):
                table.document.warn("column {} has numbers, but is not the weight", title)
    certain = certain or (obvious and bool(weight))
    if not certain:
        weighs = "the weight is {}" if weight else "each edge weighs 1"
        table.document.warn(
            f"the ends are the columns {{}} and {{}}, and {weighs} (see --columns)", *ends, *weight
        )
    return ends + weight


def _is_index(table: Table, columns: dict[str, list[str]]) -> bool:
    """Whether the first column holds a data frame's row numbers, which have no title."""
    title, *others = columns
    if len(others) == 2 and table.untitled_first:
        numbered = others == ["0", "1"] or _counts(columns[title])
        return numbered and not is_known_header(["", *others])
    return len(others) > 2 and (table.untitled_first or title == "1")


def _counts(cells: list[str]) -> bool:
    return cells[:1] in (["0"], ["1"]) and cells == [
        str(k + int(cells[0])) for k in range(len(cells))
    ]


def _refuse_matrix(table: Table, columns: list[list[str]]) -> None:
    """A symmetric table with nothing on its diagonal holds the weights of all pairs."""
    if len(columns) < 3 or len(columns) != len(columns[0]) or table.document.recorded:
        return
    symmetric = list(map(list, zip(*columns))) == columns
    if symmetric and all(_NOTHING.fullmatch(cells[k]) for k, cells in enumerate(columns)):
        cause = "this looks like a matrix of weights: list one pair a row, as u,v,weight"
        raise InputError(f"{cause}, or give --columns if it does")


def _find_weight(table: Table, columns: dict[str, list[str]]) -> list[str]:
    """The first column with numbers, or else with money. One with a unit is a doubt."""
    plain = [title for title, cells in columns.items() if any(map(is_number, cells))][:1]
    for title, cells in columns.items():
        if [title] == plain:
            break
        if not plain and all(map(is_weight, cells)):
            return [title]
        amounts = [cell for cell in cells if unit_of(cell) or is_weight(cell) or "weight'" in cell]
        if 2 * len(amounts) > len(cells):
            codes = len(set(map(unit_of, amounts))) > 1 and all(map(str.isalnum, amounts))  # 3A, 4B
            if not (codes or table.document.recorded):
                cause = f"is column {quote(title)}, with {quote(amounts[0])}, the weight?"
                raise InputError(f"{cause} Give --columns U,V,WEIGHT, or U,V if there is none")
            table.document.warn("column {} has numbers, but is not the weight", title)
    return plain
