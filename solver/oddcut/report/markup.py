"""The few pieces of HTML that every section uses. Text is escaped here, and nowhere else."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from oddcheck.numbers import Number, format_number
from oddcut import options


def text(value: str, longest: int | None = options.PAGE_LONGEST_TEXT) -> str:
    """A user's name as inert text, cut short if it would swamp the page."""
    short = value if longest is None or len(value) <= longest else value[: longest - 1] + "…"
    return escape("".join(c if c.isprintable() else "\ufffd" for c in short))


def number(value: Number | None, absent: str = "none") -> str:
    return absent if value is None else format_number(value)


def document(title: str, heading: str, sections: Iterable[str], footer: str) -> str:
    """A whole page, which may run no script and load nothing."""
    from importlib.resources import files

    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        f"<title>{text(title)}</title><style>{style}</style></head><body><h1>{text(heading)}</h1>"
        f"{''.join(sections)}<footer>{text(footer, None)}</footer></body></html>\n"
    )


def section(title: str, *parts: str) -> str:
    return f"<section><h2>{text(title)}</h2>{''.join(parts)}</section>"


def note(sentence: str) -> str:
    """A paragraph in full: the part left out could be the one that matters."""
    return f"<p>{text(sentence, None)}</p>"


def table(titles: Sequence[str], rows: Iterable[Sequence[str]], total: int = 0) -> str:
    """A table, and a line on how many of `total` rows it leaves out."""
    head = "".join(f"<th>{text(title)}</th>" for title in titles)
    body = ["<tr>" + "".join(f"<td>{text(cell)}</td>" for cell in row) + "</tr>" for row in rows]
    rest = note(f"The first {len(body)} of {total:,}.") if total > len(body) else ""
    return f'<div class="scroll"><table><tr>{head}</tr>{"".join(body)}</table></div>{rest}'


def svg(width: float, height: float, label: str, shapes: Iterable[str]) -> str:
    box = f"0 0 {width:.0f} {height:.0f}"
    return f'<svg viewBox="{box}" role="img" aria-label="{text(label)}">{"".join(shapes)}</svg>'
