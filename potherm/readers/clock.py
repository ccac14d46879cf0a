"""Finding the columns of a logger's table that tell the time, and reading them."""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from potherm.readers.cells import Column, squash, tidy, unit_of
from potherm.readers.dates import (
    DAY,
    DateOrder,
    UnreadableDate,
    has_date,
    is_stamp,
    parse_times,
    possible_orders,
)
from potherm.readers.samples import Source
from potherm.readers.table import DataTable, Floats
from potherm.study.units import DURATION, Dimension

_ELAPSED = Dimension(
    "time",
    {
        **DURATION.units,
        "ms": 1e-3,
        **dict.fromkeys(("sec", "secs", "seconds"), 1.0),
        "minutes": DURATION.units["min"],
        **dict.fromkeys(("hr", "hrs", "hours"), DURATION.units["h"]),
    },
)
_TIME_NAME = re.compile(
    r"(?:elapsed|relative|unix)?(?:timestamp|datetime|time|date|datum|tijd|zeit|tími|xvalue|epoch)"
    r"|elapsed|t|(?=seconds|minutes|hours)"
)
_COUNTER_NAME = re.compile(r"|no|nr|n|index|record|row|scan|sample|id")
_SERIAL_DAYS = (32874, 60000)  # 1990 to 2064, as spreadsheets count


class Clock:
    """Reads the times of a table's rows. Where it cannot, it says why in `Source.untimed`."""

    def __init__(self, source: Source, first: DataTable) -> None:
        self._source = source
        self._orders: list[DateOrder] = ["dmy"]
        self._origins: dict[DateOrder, float] = {}
        self._latest = np.nan
        self._size = 0.0  # of the unit of a column of numbers, in seconds
        dates, hours, elapsed = _candidates(first)
        self.used = {
            *dates,
            *hours,
            *elapsed,
            *(c for c in first.columns if _counts_rows(first, c)),
        }
        """The columns that are no channels."""
        self._dated = bool(dates)
        self._columns = hours[:1]
        if dates:
            timed = [column for column in dates if ":" in "".join(_some(first, column))]
            self._columns = timed[:1] or dates[:1] + hours[:1]
        if elapsed and not self._columns:
            self._columns, self._dated, self._size = elapsed[:1], False, _unit_size(elapsed[0])
        if not self._columns:
            source.untimed = "the file has no column of times; give --rate"

    def settle_order(self, given: DateOrder | None, tables: Iterable[DataTable]) -> None:
        """Fix the order of day and month, reading as many of ``tables`` as that takes."""
        if given:
            self._orders = [given]
        elif self._dated:
            self._orders = possible_orders(s for t in tables for s in t.stamps(*self._columns))

    def is_footer(self, table: DataTable, empty: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Tell which of the rows without readings have no time either."""
        if not self._columns or not empty.any():
            return np.zeros_like(empty)
        column = self._columns[0]
        timeless = empty & np.isnan(table.readings(column)[0]) if self._size else empty.copy()
        if not self._size:
            cells = table.raw_texts(column)
            timeless[empty] = [
                not re.match(r"\d|\w+ \d", cells[at]) for at in np.flatnonzero(empty)
            ]
        return timeless

    def times(self, table: DataTable) -> Floats:
        """Return the seconds of each row, from an origin that stays the same for the file."""
        times = np.zeros(len(table))
        if self._source.untimed:
            return times
        try:
            times = (
                table.readings(self._columns[0])[0] * self._size
                if self._size
                else self._from_stamps(table)
            )
            if np.isnan(times).any():
                raise UnreadableDate(int(np.isnan(times).argmax()))
        except UnreadableDate as error:
            cell = table.stamps(*self._columns)[error.row]
            fault = f"line {table.lines[error.row]} has {cell!r:.40} for a time"
            self._source.untimed = f"{fault}; mend it, or give --rate"
        return times

    def _from_stamps(self, table: DataTable) -> Floats:
        stamps = table.stamps(*self._columns)
        readings = []
        for order in self._orders:
            read = parse_times(stamps, order)
            seconds = read.seconds - np.nan_to_num(read.utc_offset)
            readings.append(seconds - self._origins.setdefault(order, seconds[0]))
        times = np.round(readings[0], 6)
        if not self._dated:
            steps = np.diff(times, prepend=times[0] if np.isnan(self._latest) else self._latest)
            times -= DAY * np.cumsum(np.round(steps / DAY))  # a time of day passes midnight
            self._latest = times[-1]
        elif len(readings) == 1:
            self._source.epoch = self._origins[self._orders[0]]
            self._source.utc = not np.isnan(read.utc_offset[0])
        elif not np.allclose(readings[0], readings[1], equal_nan=True):
            self._source.untimed = (
                f"in dates such as {stamps[0]!r} the day or the month may come first; "
                "give --date-order dmy or mdy"
            )
        return times


def _some(table: DataTable, column: Column) -> list[str]:
    return [tidy(cell) for cell in table.rows(slice(50)).raw_texts(column) if cell.strip()]


def _unit_size(column: Column) -> float:
    """Return the seconds in the unit of a column of elapsed time; 0 if its name is another's."""
    key = squash(column.name)
    name = _TIME_NAME.match(key)
    typed = column.unit or key[name.end() if name else 0 :]
    if not name and not re.fullmatch(r"column\d+", key):
        return 0.0
    unit = unit_of(_ELAPSED, typed) if name and typed else "s"
    return _ELAPSED.units[unit] if unit else 0.0


def _candidates(table: DataTable) -> tuple[list[Column], list[Column], list[Column]]:
    """Return the columns of dates, of times of day, and of elapsed time."""
    dates, hours, elapsed = [], [], []
    head = table.rows(slice(200))
    filled = [column for column in table.columns if _some(table, column)]
    for column in filled:
        cells = _some(table, column)
        numbers = head.readings(column)[0]
        numbers = numbers[~np.isnan(numbers)]
        if 2 * len(numbers) < len(cells):
            if 2 * sum(map(has_date, cells)) > len(cells):
                dates.append(column)
            elif 2 * sum(map(is_stamp, cells)) > len(cells):
                hours.append(column)
        elif re.fullmatch(r"column \d+", column.name):
            if column is filled[0] and len(filled) > 1 and _even(numbers):
                elapsed.append(column)
        elif _is_counted_date(column, numbers):
            dates.append(column)
        elif _unit_size(column) and (column.label.lower() != "t" or _even(numbers)):
            elapsed.append(column)
    return dates, hours, elapsed


def _even(numbers: Floats) -> bool:
    """Tell whether numbers rise as a clock does, apart from a few gaps."""
    steps = np.diff(numbers)
    rises = steps[steps > 0]
    if not len(rises) or (steps < 0).any():
        return False
    return bool(np.mean(np.abs(rises / np.median(rises) - 1) < 0.2) > 0.7)


def _is_counted_date(column: Column, numbers: Floats) -> bool:
    key = squash(column.name)
    if key == "t" or not (_TIME_NAME.fullmatch(key) or key.startswith(("date", "timestamp"))):
        return False
    serial = not column.unit and _SERIAL_DAYS[0] < numbers[0] < _SERIAL_DAYS[1]
    # Seconds since midnight can be as large, but they are not cut as finely as days are.
    serial = serial and (key != "time" or bool((np.round(numbers, 3) != numbers).any()))
    return serial or numbers[0] > 3e8 or (key.startswith("dat") and numbers[0] > 1.9e7)


def _counts_rows(table: DataTable, column: Column) -> bool:
    if not _COUNTER_NAME.fullmatch(squash(column.name)) or column.unit:
        return False
    numbers = table.rows(slice(200)).readings(column)[0]
    steps = np.diff(numbers[~np.isnan(numbers)])
    return bool((steps == np.round(steps)).all() and (steps != 0).all())
