"""Finding the main table of a weather file, and the source that wrote it."""

import re
from dataclasses import replace
from pathlib import Path

from potherm.base.errors import InputError
from potherm.readers.tables.cells import Column, squash
from potherm.readers.tables.layout import BLANKS, TableLayout, find_layout, split_row, value_places
from potherm.readers.tables.table import DataTable, parse_rows
from potherm.readers.weather.formats import FORMATS, PLAIN, Format
from potherm.readers.weather.pvlib import as_table

_HEAD_LINES, _LONGEST_LINE = 300, 20_000


def weather_table(path: Path, text: str) -> tuple[Format, DataTable]:
    """Return the format that the content shows, and the table, its cells as they were typed."""
    if converted := as_table(path, text):
        entry, text = converted
        return entry, _rows(path, text, _layout(path, text, text.split("\n", 4)[:4], 2, ""))
    head = [line[:_LONGEST_LINE] for line in text.split("\n", _HEAD_LINES)[:-1]]
    for at, line in enumerate(head):
        cells, above = split_row(line, _separator(line)), "\n".join(head[:at])
        labels = [] if (values := value_places(cells)) else cells
        names = {squash(name) for c in labels for name in (c, Column.from_label(0, c).name)}
        for entry in FORMATS:
            bare = entry.first_row and values and re.fullmatch(entry.first_row, " ".join(cells))
            if bare and not entry.above and re.search(r"[^\W\d]{2}", above):
                continue  # the table has headers of its own
            fits = [any(re.fullmatch(p, name) for name in names) for p in entry.headers.split()]
            if (bare or (fits and all(fits))) and re.search(
                entry.above, f"{above}\n{line}", re.I | re.M
            ):
                table = _rows(
                    path, text, _layout(path, text, head, at, entry.names if bare else "")
                )
                lone = len(table) == 1 < table.passed_over  # one row of current weather
                if not lone and (prepared := entry.prepare(table)) is not None:
                    return entry, prepared
    if path.suffix.lower() == ".epw":
        raise InputError(f"{path}: not an EPW file: it has no rows below a DATA PERIODS line")
    return PLAIN, _rows(path, text, find_layout(path, text))


def _separator(line: str) -> str:
    best = max("\t;,", key=line.count)
    if best == "," and line.count(";") > line.count(",") / 2:  # the commas are decimal
        best = ";"
    return best if best in line.strip(best) else BLANKS


def _layout(path: Path, text: str, head: list[str], at: int, names: str) -> TableLayout:
    """Return the layout of the table whose header (with ``names``: first row) is line ``at``."""
    separator = _separator(head[at])
    cells = split_row(head[at], separator)
    header, skip = ("", at) if names else (head[at], at + 1)
    rest = text.split("\n", skip)[-1]
    if not re.search(r"^[^#\n]*\d", rest, flags=re.M):
        raise InputError(f"{path}: no rows below the header on line {at + 1}")
    if names:
        labels = [name.strip("-") for name in names.split()]
        if len(cells) < len(labels):
            raise InputError(f"{path}: rows of {len(cells)} fields are too short for its format")
        cells = labels + [""] * (len(cells) - len(labels))
    elif not any(value_places(split_row(line, separator)) for line in head[skip : skip + 1]):
        general = find_layout(path, text)  # there may be rows of units
        if general.header == header and general.separator == separator:
            return general
    widest = max((len(split_row(line, separator)) for line in head[skip:]), default=0)
    cells += [""] * (widest - len(cells)) * (separator != ",")
    columns = tuple(Column.from_label(n, cell.strip("# ")) for n, cell in enumerate(cells))
    decimal = "," if separator != "," and re.search(r"\d,\d", rest) else "."
    return TableLayout(separator, decimal, columns, skip, header, "\n".join(head[:skip]))


def _rows(path: Path, text: str, layout: TableLayout) -> DataTable:
    """Parse the rows, as far as the header of a further table, such as one of daily values."""
    rest, further = text.split("\n", layout.skip)[-1], ""
    if layout.header:
        mark = re.escape(layout.separator)
        start = re.escape(layout.header.partition(layout.separator)[0])
        other = rf"\n[{mark} ]*\n(?={start}{mark})(?!{re.escape(layout.header)}\n)"
        if end := re.search(other, rest):
            rest, further = rest[: end.start() + 1], rest[end.end() :]
    table = parse_rows(path, rest, layout, layout.skip + 1, typed=True)
    return replace(table, passed_over=table.passed_over + further.count("\n"))
