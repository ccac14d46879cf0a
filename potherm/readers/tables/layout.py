"""Finding the table in a text: its separator, its decimal mark, its header and its first row."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from potherm.base.errors import InputError
from potherm.readers.tables import header
from potherm.readers.tables.cells import Column, decimal_marks, is_missing, split_number, tidy
from potherm.readers.tables.dates import is_stamp
from potherm.readers.tables.header import Row, is_value, used

MAX_COLUMNS = 5000
BLANKS = " "
"""The separator of a table whose cells are separated by one or more spaces."""

NOT_A_ROW = (
    r'"?(?:#(?![A-Z/0]+[!?]|N/A|#{2,}(?:[\t;,"]|$))|```|(?i:totals?|sum|mean|average):?"?[\t;,| ])'
)
"""The start of a comment or of a line of totals."""

_SAMPLE_LINES, _SAMPLE_CHARACTERS, _MAX_LINE = 300, 60_000, 100_000
_DECIMAL_INSIDE = re.compile(r"(?:^|\s)\W?\d+[.,]\d+\W?$")


@dataclass(frozen=True)
class TableLayout:
    """How a file's table is written."""

    separator: str
    decimal: str | None
    """The decimal mark, if the first rows show it."""
    columns: tuple[Column, ...]
    skip: int
    """Lines before the first row of data."""
    header: str = ""
    """The header's line as typed; empty if the table has none."""
    preamble: str = ""
    """All text above the first row of data."""
    quoted: bool = True
    timed_rows_above: int = 0
    """The number of preamble lines with times and numbers, which belong to another table."""


def find_layout(path: Path, text: str) -> TableLayout:
    """Work out the layout from the start of a file's text."""
    lines = _sample(path, text)
    separator = _separator(lines)
    rows = [split_row(line, separator) for line in lines]
    if max(map(len, rows), default=0) > MAX_COLUMNS:
        raise InputError(f"{path}: more than the limit of {MAX_COLUMNS} columns")
    values = [
        frozenset()
        if re.match(NOT_A_ROW, line) or (row[:1] == [""] and header.is_levels(row))
        else value_places(row)
        for line, row in zip(lines, rows, strict=True)
    ]
    if not any(values):
        raise InputError(f"{path}: " + ("no rows with numbers" if text.strip() else "it is empty"))
    start = _main_table(rows, values)
    values[:start] = [frozenset()] * start
    first, usual = _first_row(rows, values)
    body = [row for row, places in zip(rows[first:], values[first:], strict=True) if places]
    above = rows[:first]
    if separator == BLANKS:
        above = [header.aligned(lines[at], lines[first]) or row for at, row in enumerate(above)]
    typed, columns = header.read_header(above, lines, body, usual)
    columns = columns or header.legend_columns(lines[:first], body)
    timed = [row for row in rows[:first] if _stamp_places(row) == _stamp_places(body[0]) != []]
    unread = sum(any(map(split_number, row)) for row in timed)
    decimal, preamble = _decimal(path, body, separator), "\n".join(lines[:first])
    return TableLayout(separator, decimal, tuple(columns), first, typed, preamble, True, unread)


def _sample(path: Path, text: str) -> list[str]:
    lines: list[str] = []
    size = 0
    for line in text.split("\n", _SAMPLE_LINES)[:-1]:
        if len(line) > _MAX_LINE:
            raise InputError(f"{path}, line {len(lines) + 1}: longer than {_MAX_LINE} characters")
        lines.append(line)
        size += len(line)
        if size > _SAMPLE_CHARACTERS:
            break
    return join_quoted(lines)


def join_quoted(lines: list[str]) -> list[str]:
    """Join each row that has a line break in a quoted cell, and leave its other lines empty."""
    for at, line in enumerate(lines):
        if line.count('"') % 2 and re.search(r'(?:^|[\t;,|] ?)"[^"]*$', line):
            ends = (end for end in range(at + 1, len(lines)) if lines[end].count('"') % 2)
            end = next(ends, at) + 1
            lines[at:end] = [" ".join(lines[at:end]), *[""] * (end - at - 1)]
    return lines


def split_row(line: str, separator: str) -> Row:
    """Return the tidy cells of a line."""
    if separator == BLANKS:
        line = line.replace("\t", " ").strip().removeprefix("# ")
    return [
        tidy(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    ]


def value_places(row: Row) -> frozenset[int]:
    """Return the places of the cells that hold a number or a time."""
    return frozenset(at for at, cell in enumerate(row) if is_value(cell))


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _separator(lines: Sequence[str]) -> str:
    """Take the first separator that cuts most lines into values; commas may be decimal."""
    lines = [line for line in lines if line.strip()]
    last = [line[:2000] for line in lines[-40:]]

    def score(separator: str) -> int:
        rows = [split_row(line, separator) for line in last]
        needed = 0.5 if separator == BLANKS else 0.0
        return sum(len(row) > 1 and len(value_places(row)) > needed * len(row) for row in rows)

    scores = {separator: score(separator) for separator in ("\t", ";", "|", ",", BLANKS)}
    enough = max(max(scores.values()) / 2, len(last) / 5)
    best = next((mark for mark, count in scores.items() if count > enough), None)
    best = best or next((mark for mark, count in scores.items() if count and mark != BLANKS), "\t")
    if best == ",":
        numbers = [line.split() for line in last if re.match(r"\s*[-+]?\d", line)]
        if numbers and all(re.fullmatch(r"[-+]?\d+(,\d+)?", n) for row in numbers for n in row):
            if min(map(len, numbers)) > 1:
                return BLANKS
            if not any("," in line for line in lines if re.search(r"[^-+\d\s,]", line)):
                return "\t" if re.search(r"[^-+\d\s,]", lines[0]) else ","
    return best


def _stamp_places(row: Row) -> list[int]:
    return [at for at, cell in enumerate(row) if is_stamp(cell)]


def _usual_places(values: list[frozenset[int]]) -> frozenset[int]:
    counts = Counter(places for places in values if places)
    return max(counts, key=lambda places: counts[places] * len(places))


def _main_table(rows: list[Row], values: list[frozenset[int]]) -> int:
    """Return the row at which the main table starts, below smaller ones such as a site's."""
    usual, start = _usual_places(values), 0
    filled = [at for at, places in enumerate(values) if places]
    for count, (before, after) in enumerate(pairwise(filled), 1):
        between = [row for row in rows[before + 1 : after] if not all(map(is_missing, row))]
        names = [row for row in between if _filled(row) >= max(len(usual), 2)]
        if not names or names[0] in rows[:before] or values[after:].count(usual) < count:
            continue
        earlier = [rows[at] for at in filled[:count] if at >= start]
        alike = any(
            used(row) == used(rows[after]) and _stamp_places(row) == _stamp_places(rows[after])
            for row in earlier
        )
        set_apart = len(earlier) == 1 and not _filled(rows[before + 1])
        if not alike or set_apart:
            start = before + 1
    return start


def _first_row(rows: list[Row], values: list[frozenset[int]]) -> tuple[int, frozenset[int]]:
    """Return the first row of data, and the places at which rows usually hold values."""
    usual = _usual_places(values)

    def is_data(at: int) -> bool:
        lacking = [rows[at][place] for place in usual - values[at] if place < len(rows[at])]
        goes_on = any(values[at + 1 : at + 2]) and len(rows[at]) > max(usual)
        return usual <= values[at] or (
            bool(values[at]) and goes_on and all(map(is_missing, lacking))
        )

    def is_spoilt(at: int) -> bool:
        cells = [rows[at][place] for place in usual if place < len(rows[at])]
        lacks_values = re.search(r"\w", "".join(rows[at])) and all(map(is_missing, cells))
        spoilt = values[at] or lacks_values or any(map(_DECIMAL_INSIDE.search, cells))
        return bool(spoilt) and not header.is_levels(rows[at], rows[first])

    first = top = next(filter(is_data, range(len(rows))))
    # Rows with a faulty cell are data too, if there is a header above them or they hold readings.
    while top and is_spoilt(top - 1):
        top -= 1
    if top and _filled(rows[top - 1]) >= max(len(usual), _filled(rows[top])):
        return top, usual
    while first > top and len(rows[first - 1]) > max(usual):
        decimals = [p for p in values[first - 1] & usual if not rows[first - 1][p].isdigit()]
        if 2 * len(decimals) < len(usual):
            break
        first -= 1
    return first, usual


def _decimal(path: Path, body: list[Row], separator: str) -> str | None:
    marks = decimal_marks(cell for row in body for cell in row)
    if marks:
        return marks.pop() if len(marks) == 1 else None
    for at in range(max(map(len, body))):
        cells = [row[at] for row in body if at < len(row) and split_number(row[at])]
        commas = [cell for cell in cells if cell.count(",") == 1]
        if commas and separator != ";" and (separator == "," or len(commas) < len(cells)):
            raise InputError(
                f"{path}: {commas[0]!r} may have a decimal comma or a thousands comma; "
                "save the file with decimal points and no thousands marks"
            )
        if commas:
            return ","
    return None
