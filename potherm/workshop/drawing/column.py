"""Tables and numbered notes, set one below another in a column of a sheet."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from potherm.base.cautions import Caution
from potherm.base.style import INK, RED
from potherm.base.tables import Table
from potherm.workshop.drawing.paper import TEXT, Paper
from potherm.workshop.drawing.wording import for_the_workshop
from potherm.workshop.lettering import printable

_MM_A_POINT = 25.4 / 72
_LEADING, _BOLD = 1.42, 1.15  # line height ÷ font size; width of bold ÷ plain text
_INDENT, _GUTTER = 2.2, 1.1  # in units of the font size


@cache
def _advance(letter: str) -> float:
    """Return a letter's width, in units of the font size."""
    font = FontProperties(family="DejaVu Sans", size=100)
    with_it, without = (
        text_to_path.get_text_width_height_descent(text, font, False)[0]
        for text in (f"|{letter}|", "||")
    )
    return 1.04 * (with_it - without) / 100


def _width(text: str) -> float:
    return sum(map(_advance, text))


def wrapped(text: str, width: float) -> list[str]:
    """Break text into lines of at most that ``width``, in units of the font size."""
    lines = [""]
    # A unit stays on the same line as its number.
    for word in re.split(r"\s+(?!°C|(?:mm|K|Pa|s|%)(?!\w))", text.strip()):
        if lines[-1] and _width(f"{lines[-1]} {word}") > width:
            lines.append("")
        lines[-1] += " " * bool(lines[-1])
        if _width(word) <= width:
            lines[-1] += word
            continue
        for letter in word:
            if _width(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines


@dataclass(frozen=True)
class _Line:
    """Cells side by side, each with its distance from the left and its lines."""

    cells: Sequence[tuple[float, Sequence[str]]]
    bold: bool = False
    ruled: bool = False
    after: float = 0.35
    colour: str = INK

    @property
    def height(self) -> float:
        return _LEADING * max(len(lines) for _, lines in self.cells) + self.after


def _rows(table: Table, width: float) -> Iterator[_Line]:
    colour = RED if any(isinstance(note, Caution) for note in table.notes) else INK
    yield _Line([(0, [table.title.upper()])], bold=True, after=0.5, colour=colour)
    if table.rows:
        texts = [list(map(printable, row)) for row in (table.header, *table.rows)]
        columns = zip(*texts, strict=True)
        widths = [max(_BOLD * _width(head), *map(_width, rest)) + 0.01 for head, *rest in columns]
        widths[-1] *= _BOLD if table.rows[-1][0] == "total" else 1
        while sum(widths) + _GUTTER * (len(widths) - 1) > width:
            widths[widths.index(max(widths))] *= 0.97
        spare = min((width - sum(widths)) / max(len(widths) - 1, 1), 3 * _GUTTER)
        lefts = [sum(widths[:number]) + number * spare for number in range(len(widths))]
        for number, row in enumerate(texts):
            cells = list(zip(lefts, map(wrapped, row, widths), strict=True))
            yield _Line(cells, bold=not number or row[0] == "total", ruled=True)
        yield _Line([(0, [])], after=0.5)
    for number, note in enumerate(map(str, table.notes), 1):
        note = printable(for_the_workshop(note))
        if table.rows:
            yield _Line([(0, wrapped(note, width))])
        else:
            yield _Line(
                [(0, [f"{number}."]), (_INDENT, wrapped(note, width - _INDENT))], colour=colour
            )
    yield _Line([(0, [])], after=1.2)


def set_column(
    paper: Paper,
    tables: Sequence[Table],
    x: tuple[float, float],
    y: tuple[float, float],
    size: float = TEXT,
) -> None:
    """Set the ``tables`` between two ``x``, from the upper ``y`` down. Shrink the text to fit."""
    while True:
        unit = size * _MM_A_POINT
        rows = [row for table in tables for row in _rows(table, (x[1] - x[0]) / unit)]
        if sum(row.height for row in rows[:-1]) * unit <= y[1] - y[0]:
            break
        size *= 0.96
    level, rules = y[1], []
    for row in rows:
        weight = "bold" if row.bold else "normal"
        for left, lines in row.cells:
            for number, line in enumerate(lines):
                if line:
                    at = x[0] + left * unit, level - (number * _LEADING + 1.2) * unit
                    paper.text(at, line, va="baseline", size=size, color=row.colour, weight=weight)
        level -= row.height * unit
        rules += [[(x[0], level), (x[1], level)]] * row.ruled
    paper.lines(rules, width=0.25)
