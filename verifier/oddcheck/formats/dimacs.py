"""DIMACS graphs: `edge` and `asn` files as matchings, `min` files as minimum-cost flows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

from oddcheck.errors import InputError
from oddcheck.formats.document import Document, split_evenly
from oddcheck.formats.graph import Graph, Numbered, incidence_model, matching_model, vertex_numbers
from oddcheck.formats.reading import GRAPH_OPTIONS, Reading, allow_only
from oddcheck.model import Model
from oddcheck.numbers import Number, quote

# For each problem, the lines that it may have.
_LINES = {
    "edge": {"e": "e U V [WEIGHT]"},
    "asn": {"n": "n VERTEX", "a": "a U V COST"},
    "min": {"n": "n VERTEX SUPPLY", "a": "a U V LOW CAPACITY COST"},
}
_SYNONYMS = {"edges": "edge", "col": "edge", "mat": "edge"}
_COMMENTS = "cC#%"
# In an edge file: the weights and places of vertices, and the settings of its generator.
_DESCRIPTIONS = ("n", "v", "d", "x")


def read_dimacs(document: Document, reading: Reading) -> Model:
    """Read a file whose `p` line says which of the three it is."""
    problem, vertices, edges, start, line = _problem_line(document)
    if problem != "min":
        allow_only(reading, GRAPH_OPTIONS, f"DIMACS {problem} files")
    else:
        is_flow = reading.setdefault("problem", "flow") == "flow"
        allow_only(reading, ["problem"] * is_flow, "DIMACS min files")
    graph = Graph(Numbered(vertices))
    supplies: dict[int, Number] = {}
    lower: list[Number] = []
    upper: list[Number] = []
    for letter, lines, fields in _records(document, problem, start, line + 1):
        tails = vertex_numbers(document, fields[0], lines, vertices)
        if letter == "n":
            if graph.tails and problem == "asn":
                raise InputError("the n lines must come before the a lines", line=lines[0])
            for number, vertex, supply in zip(lines, tails, document.numbers(fields[-1], lines)):
                if vertex in supplies:
                    raise InputError(f"vertex {vertex + 1} has two n lines", line=number)
                supplies[vertex] = supply
            continue
        heads = vertex_numbers(document, fields[1], lines, vertices)
        graph.tails += tails
        graph.heads += heads
        weights = document.numbers if problem == "min" else document.weights
        graph.weights += weights(fields[-1], lines)
        if problem == "min":
            lower += document.sides(fields[2], lines)
            upper += document.sides(fields[3], lines)
        elif problem == "asn" and supplies:
            for number, tail, head in zip(lines, tails, heads):
                if (tail in supplies) == (head in supplies):
                    raise InputError("exactly one end of an arc must have an n line", line=number)
    if len(graph.tails) != edges:
        cause = f"the p line declares {edges} edges, but the file has {len(graph.tails)}"
        raise InputError(cause, line=line)
    if problem != "min":
        graph.drop_forbidden()
        return matching_model(graph, reading, document, "v")
    model = incidence_model(graph, -1, "v")
    model.lower = document.finite(lower, -inf, model.column_names)
    model.upper = document.finite(upper, inf, model.column_names)
    model.row_lower = [supplies.get(vertex, 0) for vertex in range(vertices)]
    model.row_upper = list(model.row_lower)
    amounts = [*supplies.values(), *lower, *upper]
    if any(not isinstance(amount, int | float) for amount in amounts):
        document.warn("some supplies or bounds are fractional, but every flow is a whole number")
    if any(low == 0 and high < 0 for low, high in zip(lower, upper)):
        document.warn("a negative capacity makes the flow infeasible; write inf for no limit")
    return model


def _problem_line(document: Document) -> tuple[str, int, int, int, int]:
    """The problem, its two counts, and the end and the number of the line that gives them."""
    start, line = 0, 0
    while end := document.text.find("\n", start) + 1:
        text, start, line = document.text[start:end].strip(), end, line + 1
        if not text or text[0] in _COMMENTS:
            continue
        fields = text.lower().split()
        if len(fields) != 4 or fields[0] != "p":
            raise InputError(f"expected 'p edge VERTICES EDGES', found {quote(text)}", line=line)
        problem = _SYNONYMS.get(fields[1], fields[1])
        if problem not in _LINES:
            cause = f"DIMACS {quote(problem)} files are not supported, only edge, asn and min"
            raise InputError(cause, line=line)
        return (
            problem,
            document.count(fields[2], line),
            document.count(fields[3], line, listed=True),
            end,
            line,
        )
    raise InputError("the file has no p line")


def _records(
    document: Document, problem: str, start: int, line: int
) -> Iterator[tuple[str, Sequence[int], list[list[str]]]]:
    """Runs of lines with one letter: the letter, the lines, and a list for each later field."""
    shapes = _LINES[problem]
    widths = {letter: len(shape.split()) for letter, shape in shapes.items()}
    for lines, block in document.blocks(start, None, line):
        table = split_evenly(block, lines)
        if table and widths.get(table[0][0]) == len(table) and len(set(table[0])) == 1:
            yield table[0][0], lines, table[1:]
            continue
        runs: list[tuple[str, list[int], list[list[str]]]] = []
        for number, text in zip(lines, block.split("\n")):
            fields = text.split()
            if not fields or fields[0][0] in _COMMENTS:
                continue
            letter = fields[0].lower()
            if problem == "edge" and letter in _DESCRIPTIONS:
                document.warn(f"{letter} lines say nothing of edges, and are ignored", line=number)
                continue
            if letter == "e" and len(fields) == 3:
                fields.append("1")
            if len(fields) != widths.get(letter):
                expected = shapes.get(letter) or "' or '".join(shapes.values())
                raise InputError(f"expected '{expected}', found {quote(text)}", line=number)
            if not runs or runs[-1][0] != letter:
                runs.append((letter, [], []))
            runs[-1][1].append(number)
            runs[-1][2].append(fields[1:])
        for letter, numbers, records in runs:
            yield letter, numbers, list(map(list, zip(*records)))
