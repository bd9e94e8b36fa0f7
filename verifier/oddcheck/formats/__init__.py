"""Exact readers of models, graphs and tables. They are trusted: `oddcheck --model` runs them."""

from __future__ import annotations

import gc
import os
import re
from collections.abc import Callable

from oddcheck.errors import InputError, Rejected
from oddcheck.formats.document import Document
from oddcheck.formats.reading import Reading, allow_only, check_reading, describe_reading
from oddcheck.formats.source import read_text
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.model import Model

__all__ = ["describe_reading", "format_of_name", "format_of_text", "read_model"]

_EXTENSIONS = {
    "MPS": ".mps .fmps .qps",
    "LP": ".lp",
    "JSON": ".json",
    "DIMACS": ".dimacs .edge .asn .min .col .dmx",
    "TSPLIB": ".tsp .atsp .hcp",
    "CSV": ".csv .tsv",
}
# How a file of each format starts, after its comments. The first that matches decides.
_OPENINGS = {
    "JSON": r"\s*\{",
    "TSPLIB": r"\s*(?:NAME|TYPE|COMMENT|DIMENSION)[ \t]*:",
    "MPS": r"(?:\*.*+|\s)*+(?:NAME.*+(?:\n\*.*+|\s)*+)?(?:ROWS|OBJSENSE?|OBJNAME)\s",
    "LP": r"(?:\\.*+|\s)*+(?:(?:min|max)(?:imi[sz]e|imum)?|subject +to|s\.t\.)[\s:]",
    "DIMACS": r"(?:[c#%].*+|\s)*+p[ \t]+[a-z]+[ \t]+[0-9]",
}


def read_model(
    path: str | os.PathLike[str],
    reading: Reading | None = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
    warn: Callable[[str], None] | None = None,
    text: str | None = None,
) -> Model:
    """Read a file in any format. The same file and `model.reading` give the same model again.

    `reading` holds the options of `formats.reading`. `warn` hears of each choice that the reader
    made where another would choose differently. Anything unreadable raises InputError.
    `text` is the file's content, if it was read already.
    """
    name = os.fspath(path)
    warnings: list[str] = []
    collecting = gc.isenabled()
    gc.disable()  # Millions of new lists would set off collections that can free nothing.
    try:
        options = check_reading({} if reading is None else reading)
        if text is None:
            text = read_text(name, limits, options.get("encoding"), warnings.append)
        if not text or text.isspace():
            raise InputError("the file is empty")
        document = Document(text, limits, options)
        model = _read(format_of_name(name) or format_of_text(text), document, options)
    except InputError as error:
        raise InputError(error.cause, name, error.line) from None
    except Rejected as error:  # from a JSON model, which may also be part of a certificate
        raise InputError(str(error), name) from None
    except MemoryError:
        raise InputError("the model does not fit in memory", name) from None
    finally:
        if collecting:
            gc.enable()
    if warn:
        for message in [*warnings, *document.warnings.values()]:
            warn(f"{name}: {message}")
    options.pop("recorded", None)
    options.pop("infinity", None)
    model.reading = options | ({"infinity": document.infinity} if document.infinity_matters else {})
    if hasattr(model, "blocks"):
        from oddcheck.formats.graph import WholeGraphModel

        return WholeGraphModel.of(model)
    return model


def format_of_name(path: str) -> str | None:
    """The format that a file's extension announces, with or without `.gz`."""
    extension = os.path.splitext(path.lower().removesuffix(".gz"))[1]
    return next((key for key, known in _EXTENSIONS.items() if extension in known.split()), None)


def format_of_text(text: str) -> str:
    """The format that a file's first lines suggest."""
    found = (key for key, opening in _OPENINGS.items() if re.match(opening, text, re.IGNORECASE))
    return next(found, "CSV")


def _read(file_format: str, document: Document, reading: Reading) -> Model:
    """Import only the reader that is needed: start-up is most of a small model's time."""
    if file_format == "DIMACS":
        from oddcheck.formats.dimacs import read_dimacs

        return read_dimacs(document, reading)
    if file_format == "TSPLIB":
        from oddcheck.formats.tsplib import read_tsplib

        return read_tsplib(document, reading)
    if file_format == "CSV" and reading.get("table") == "points":
        from oddcheck.formats.point_table import read_points

        return read_points(document, reading)
    if file_format == "CSV" and "table" in reading:
        from oddcheck.formats.matrix_table import read_matrix

        return read_matrix(document, reading)
    if file_format == "CSV":
        from oddcheck.formats.edge_list import read_edge_list

        return read_edge_list(document, reading)
    allow_only(reading, ["maximize"], f"{file_format} files")
    maximize = reading.pop("maximize", False)
    if file_format == "MPS":
        from oddcheck.formats.mps import read_mps

        model, sense_is_open = read_mps(document, maximize)
        if maximize and sense_is_open:
            model.maximize = reading["maximize"] = True
    elif file_format == "LP":
        from oddcheck.formats.lp import read_lp

        model = read_lp(document)
    else:
        from oddcheck.formats.json_file import read_json

        model = read_json(document)
    if maximize and not model.maximize:
        raise InputError("--maximize does not apply to a file that says to minimise")
    return model
