"""The one reader of users' tables: CSV and its relatives in any encoding, and xlsx.

It finds the separator, the decimal mark and the header by itself, and skips title lines,
comments, empty rows and totals. Every fault is an `InputError` that names the file and the line::

    table = read_table(path)
    air = table.require("air temperature", "temp", dimension=TEMPERATURE)
    kelvin = table.quantity(air, TEMPERATURE, default_unit="°C")

`read_blocks` gives a file of any size as a series of such tables.
"""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from potherm.base.errors import InputError
from potherm.readers.tables.cells import (
    LARGEST,
    Column,
    is_missing,
    listed,
    matching,
    split_number,
    squash,
    tidy,
    to_si,
    unit_of,
)
from potherm.readers.tables.dates import (
    DateOrder,
    Times,
    UnreadableDate,
    parse_times,
    possible_orders,
)
from potherm.readers.tables.layout import (
    BLANKS,
    NOT_A_ROW,
    TableLayout,
    find_layout,
    join_quoted,
    split_row,
    value_places,
)
from potherm.readers.tables.text import pieces
from potherm.study.units import Dimension

MAX_TABLE_BYTES = 50_000_000

_MIDNIGHT = re.compile(r"[ T]0?0:00(:00)?$")

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class DataTable:
    """Rows of a user's table. Cells become numbers or times only when they are asked for."""

    path: Path
    layout: TableLayout
    _cells: Any  # a pandas frame, indexed by line number
    next_line: int
    """The line that follows the text of these rows."""
    passed_over: int = 0
    """The number of skipped lines among these rows: comments, totals and other text."""

    def __len__(self) -> int:
        return len(self._cells)

    @property
    def columns(self) -> tuple[Column, ...]:
        """The columns, from left to right."""
        return self.layout.columns

    @property
    def lines(self) -> NDArray[np.int64]:
        """The line of the file on which each row stands."""
        return np.asarray(self._cells.index)

    def rows(self, chosen: slice | NDArray[np.bool_]) -> "DataTable":
        """Return some of the rows."""
        return replace(self, _cells=self._cells.iloc[chosen])

    def without(self, no_data: NDArray[np.bool_]) -> "DataTable":
        """Return the table without some rows, which are counted in `passed_over`."""
        if not no_data.any():
            return self
        return replace(self.rows(~no_data), passed_over=self.passed_over + int(no_data.sum()))

    def with_columns(self, columns: Sequence[Column]) -> "DataTable":
        """Return the same cells under other names or units."""
        return replace(self, layout=replace(self.layout, columns=tuple(columns)))

    def with_cells(self, column: Column, texts: Sequence[str]) -> "DataTable":
        """Return the table with other cells in a column, which may be a new one on the right."""
        cells = self._cells.copy(deep=False)
        cells[column.index] = np.array(texts, dtype=object)
        columns = [*self.columns[: column.index], column, *self.columns[column.index + 1 :]]
        return replace(self.with_columns(columns), _cells=cells)

    def sample(self, column: Column, rows: int = 200) -> list[str]:
        """Return the filled cells among a column's first rows, as trimmed text."""
        return [cell for cell in map(tidy, self.raw_texts(column, rows)) if not is_missing(cell)]

    def holds_numbers(self, column: Column) -> bool:
        """Tell whether there is a number among a column's first rows."""
        return any(map(split_number, self.sample(column)))

    def find(self, *names: str, dimension: Dimension | None = None) -> Column | None:
        """Return the column with the first of ``names`` that occurs, however it is spelt.

        With a ``dimension``, a header may also end in one of its units, as ``hot_kg_min`` does.
        """
        found = matching(self.columns, [re.escape(squash(name)) for name in names], dimension)
        if len(found) > 1:
            raise InputError(
                f"{self.path}: columns {found[0].index + 1} and {found[1].index + 1} "
                f"are both {found[0].name!r}; keep only one column of that name"
            )
        return found[0] if found else None

    def require(self, *names: str, dimension: Dimension | None = None) -> Column:
        """Return the column that `find` gives, or refuse the file for lack of it."""
        if column := self.find(*names, dimension=dimension):
            return column
        raise InputError(f"{self.path}: no column {names[0]!r}; its columns are {self.labels}")

    @property
    def labels(self) -> str:
        """The headers, listed for a message."""
        return listed(self.columns)

    def problem(self, row: int, column: Column, message: str) -> InputError:
        """Return the error to raise about one cell."""
        return InputError(f"{self.path}, line {self.lines[row]}, {column.mention}: {message}")

    def refuse(self, faulty: NDArray[np.bool_], column: Column, message: str) -> None:
        """Raise the error about the first of the ``faulty`` rows, if there is one."""
        if faulty.any():
            raise self.problem(int(faulty.argmax()), column, message)

    def at_most(self, rows: int) -> "DataTable":
        """Return this table, unless it has more than so many rows."""
        if len(self) > rows:
            raise InputError(f"{self.path}: {len(self)} rows are more than the limit of {rows}")
        return self

    def texts(self, column: Column) -> list[str]:
        """Return a column's cells as trimmed text."""
        return list(map(tidy, self.raw_texts(column)))

    def raw_texts(self, column: Column, rows: int | None = None) -> list[str]:
        """Return a column's cells as text, without the cost of trimming them."""
        cells = np.asarray(self._cells[column.index].array[:rows])
        texts: list[str] = np.where(pd.isna(cells), "", cells.astype(object)).tolist()
        return texts if cells.dtype == object else [str(cell).removesuffix(".0") for cell in texts]

    def readings(self, column: Column) -> tuple[Floats, NDArray[np.bool_], set[str]]:
        """Return a column's numbers, a mask of cells with other text, and the units in cells."""
        cells = self._cells[column.index]
        if cells.dtype.kind in "fiu":
            values = cells.to_numpy(dtype=float, copy=True)
            values[abs(values) > LARGEST] = np.nan
            return values, np.zeros(len(self), bool), set()
        codes, distinct = pd.factorize(cells)
        texts = [*(tidy(str(cell)) for cell in distinct), ""]  # code -1 is an empty cell
        read = [split_number(text, self.layout.decimal) for text in texts]
        values = np.array([number[0] if number else np.nan for number in read])
        other = np.array([not n and not is_missing(t) for n, t in zip(read, texts, strict=True)])
        return values[codes], other[codes], {number[1] for number in read if number} - {""}

    def lacks_numbers(self, columns: Sequence[Column]) -> NDArray[np.bool_]:
        """Tell which rows have a number in none of the columns."""
        lacking = np.ones(len(self), bool)
        for column in columns:
            lacking &= np.isnan(self.readings(column)[0])
        return lacking

    def numbers(self, column: Column) -> Floats:
        """Return a column's numbers, NaN where one is missing. Other text is refused."""
        values, other, _ = self.readings(column)
        if other.any():
            row = int(other.argmax())
            raise self.problem(row, column, f"{self.texts(column)[row]!r:.40} is not a number")
        return values

    def quantity(self, column: Column, dimension: Dimension, default_unit: str = "") -> Floats:
        """Return a column in SI units. Without a ``default_unit``, the file must state one."""
        values, typed = self.numbers(column), self.readings(column)[2]
        stated = typed | {column.unit} - {""} or {default_unit}
        units = {unit_of(dimension, unit) for unit in stated}
        unit = units.pop()
        if units or unit is None:
            said = " and ".join(sorted(stated)) or "no unit"
            raise InputError(
                f"{self.path}: {column.mention} has {said}; put one unit of "
                f"{dimension.name} in its header: {', '.join(filter(None, dimension.units))}"
            )
        return to_si(values, dimension, unit)

    def stamps(self, *columns: Column) -> Sequence[str]:
        """Return the text of a column of times, or of a date and a time of day joined."""
        if len(columns) == 1:
            return self.raw_texts(columns[0])
        days, clocks = map(self.texts, columns)
        bare = {day: _MIDNIGHT.sub("", day) for day in set(days)}
        return [
            f"{bare[day]} {clock}" if day and clock else ""
            for day, clock in zip(days, clocks, strict=True)
        ]

    def times(self, *columns: Column, order: DateOrder | None, option: str) -> Times:
        """Read a column of times, or a column of dates with one of times of day.

        If the order of day and month is ambiguous and ``order`` is None, the error names
        ``option``.
        """
        stamps = self.stamps(*columns)
        orders = [order] if order else possible_orders(stamps)
        try:
            if len(orders) == 1:
                return parse_times(stamps, orders[0])
            row = next(row for row, stamp in enumerate(stamps) if stamp)
            fault = f"may have the day or the month first; set {option} to dmy or mdy"
        except UnreadableDate as error:
            row, fault = error.row, "is not a date and time, such as 2019-04-30 14:00"
            fault = (
                f"is no date in the order {orders[0]}; see {option}" if error.by_order else fault
            )
        raise self.problem(row, columns[0], f"{stamps[row]!r:.40} {fault}")


def read_table(path: Path, max_bytes: int = MAX_TABLE_BYTES) -> DataTable:
    """Read the whole of a table, keeping its cells as they were typed."""
    text = ""
    with closing(pieces(path, max_bytes)) as stream:
        for piece in stream:
            text += piece
            if len(text) > max_bytes:
                raise InputError(f"{path}: larger than the limit of {max_bytes / 1e6:g} MB")
    layout = find_layout(path, text)
    return parse_rows(path, text.split("\n", layout.skip)[-1], layout, layout.skip + 1, typed=True)


def read_blocks(path: Path, max_bytes: float) -> Iterator[DataTable]:
    """Read a table of any length in bounded memory, some megabytes of rows at a time."""
    with closing(pieces(path, max_bytes)) as stream:
        head = next(stream, "")
        yield from parse_blocks(path, chain([head], stream), find_layout(path, head))


def parse_blocks(path: Path, text: Iterator[str], layout: TableLayout) -> Iterator[DataTable]:
    """Parse the pieces of a file's text, whose layout is known."""
    line = layout.skip + 1
    for piece in chain([next(text).split("\n", layout.skip)[-1]], text):
        yield (table := parse_rows(path, piece, layout, line))
        line = table.next_line


def only_numbers(text: str) -> bool:
    """Tell, at little cost, that a text holds nothing but numbers and separators."""
    return not text.encode().translate(None, b"0123456789+-.,;eE \t\n")


def parse_rows(
    path: Path, text: str, layout: TableLayout, line: int, typed: bool = False
) -> DataTable:
    """Parse rows that start at ``line``; with ``typed``, numbers keep their spelling."""
    width, text, passed_over = len(layout.columns), "\n" + text, 0
    if has_words := not only_numbers(text):
        repeated = f"|{re.escape(layout.header)}$" if layout.header else ""
        text, passed_over = re.subn(f"\n(?:{NOT_A_ROW}{repeated}).*", "\n", text, flags=re.M)
    try:
        try:
            cells = _frame(text, layout, typed)
        except pd.errors.ParserError:
            text, prose = _without_prose(text, layout)
            cells, passed_over = _frame(text, layout, typed), passed_over + prose
        if '"' in text and len(cells) < text.count("\n"):  # or rows would lose their line numbers
            text = "\n".join(join_quoted(text.split("\n")))
            cells = _frame(text, layout, typed)
    except pd.errors.ParserError as error:
        at = re.search(r"(line|row) (\d+)", str(error))
        number = line + (int(at[2]) - 1 - (at[1] == "line") if at else 0)
        if "EOF" in str(error):
            raise InputError(f"{path}, line {number}: a quotation mark is never closed") from None
        raise InputError(
            f"{path}, line {number}: more cells than the table's {width} columns. "
            "If a cell holds the separator, such as a decimal comma, put it in quotation marks."
        ) from None
    cells.index += line - 1
    kept = np.zeros(len(cells), bool)
    for place in range(width):
        kept |= cells[place].notna().to_numpy()
        if kept[1:].all():
            break
    if has_words and (empty := np.flatnonzero(~kept)[1:]).size:
        lines = text.split("\n")  # keep a row that says NaN, but not an empty one
        kept[empty] = [any(map(str.isalpha, lines[at])) for at in empty]
    rows = cells.iloc[1:] if kept[1:].all() else cells.iloc[kept]
    return DataTable(path, layout, rows, line + len(cells) - 1, passed_over)


def _without_prose(text: str, layout: TableLayout) -> tuple[str, int]:
    """Empty the lines that are too wide for the table and hold no value, and count them."""
    lines, width = text.split("\n"), len(layout.columns)
    prose = [
        at
        for at, line in enumerate(lines)
        if line.count(layout.separator) >= width
        and re.match(r"\W*[^\W\d]", line)
        and len(row := split_row(line[:5000], layout.separator)) > width
        and (not value_places(row) or (layout.separator == BLANKS and len(row) > 2 * width))
    ]
    for at in prose:
        lines[at] = ""
    return "\n".join(lines), len(prose)


def _frame(text: str, layout: TableLayout, typed: bool) -> Any:
    def parse(rows: str) -> Any:
        # A first row of full width keeps pandas from taking a row's surplus cells for an index.
        ruler = layout.separator.join(["nan"] * len(layout.columns))
        return pd.read_csv(
            io.BytesIO((ruler + rows).encode()),
            sep=r"\s+" if layout.separator == BLANKS else layout.separator,
            decimal=layout.decimal or ".",
            header=None,
            dtype=object if typed else None,
            quoting=csv.QUOTE_MINIMAL if layout.quoted else csv.QUOTE_NONE,
            skipinitialspace=True,
            skip_blank_lines=False,
            keep_default_na=False,
            na_values=["", "nan", "NaN", "NAN", "#N/A"],
            low_memory=False,
        )

    try:
        return parse(text)
    except pd.errors.ParserError:  # surplus cells do no harm if they are empty
        rows = (row.rstrip(layout.separator + " ") for row in text.split("\n"))
        empty = layout.separator + '""'
        return parse("\n".join(row.removesuffix(empty) for row in rows))
