"""Reading the times of a logger's table."""

import re
from collections.abc import Iterable
from copy import copy

import numpy as np
from numpy.typing import NDArray

from potherm.base.errors import InputError
from potherm.readers.logs.samples import Source
from potherm.readers.tables.cells import Column, squash, unit_of
from potherm.readers.tables.dates import DAY, DateOrder, UnreadableDate, parse_times
from potherm.readers.tables.table import DataTable, Floats
from potherm.readers.tables.time_columns import TimeColumns, find_time_columns
from potherm.study.units import DURATION, Dimension

_ELAPSED = Dimension("time", {**DURATION.units, "ms": 1e-3, "millis": 1e-3})
_TIME_NAME = re.compile(
    r"(?:elapsed|relative|unix)?(?:timestamp|datetime|time|date|datum|tijd|zeit|tími|xvalue|epoch)"
    r"|elapsed|t|(?=seconds|minutes|hours|millis|ms$)"
)
_SUMMARY = re.compile(
    r"(?:min|max|avg|average|mean|median|st\w*\W*dev|sum|total|count|mittel|gemiddeld|meðal).*|.*:",
    re.I,
)
_EDGE_ROWS = 30


class Clock:
    """Reads the times of a table's rows. Where it cannot, it says why in `Source.untimed`."""

    def __init__(self, source: Source, first: DataTable, tables: Iterable[DataTable]) -> None:
        """Read as many of ``tables`` as it takes to settle the order of day and month."""
        self._source = source
        self._origins: dict[DateOrder, float] = {}
        self._latest = np.nan
        self._size = 0.0  # of the unit of a column of numbers, in seconds
        self._time = time = find_time_columns(first)
        stamped = {*time.columns, *time.others}
        elapsed = [column for column in _elapsed(first) if column not in stamped]
        self.timing = {*stamped, *elapsed}
        """The columns of dates, times of day and elapsed time."""
        stated = any(column.role == "time" for column in elapsed)
        if elapsed and (stated or not time.columns or self._tells_only_days(first)):
            self._time, self._size = TimeColumns(clock=elapsed[0]), _unit_size(elapsed[0])
        self._time.require_stated(first, "measurements.log.columns")
        if not self._time.columns:
            advice = "name it in measurements.log.columns.time, or give --rate"
            source.untimed = f"no column of times was found; {advice}"
        source.time_columns = [column.label for column in self._time.columns]
        if source.log.rate:
            source.untimed, tables = "the rate is given", [first]
        self._orders, doubts = self._time.date_orders(tables, source.log.date_order, "--date-order")
        source.warnings += [] if source.untimed else doubts
        start = "".join(first.sample(self._time.clock, 1)) if self._time.clock else "1"
        self.starts_at_zero = not (self._time.dated or re.search("[1-9]", start))
        """Whether the times count from the start of the log."""

    def trial_times(self, table: DataTable) -> Floats:
        """Return the times of the first rows without side effects; row numbers on failure."""
        trial = copy(self)
        trial._source, trial._origins = Source(self._source.log, ""), {}
        times = trial.times(table) if self._time.columns and len(table) else np.zeros(0)
        return times if len(times) and np.ptp(times) > 0 else np.arange(len(table), dtype=float)

    def _tells_only_days(self, table: DataTable) -> bool:
        date = self._time.date
        cells = table.sample(date) if date and len(self._time.columns) == 1 else []
        return len(set(cells)) < len(cells) and not any(":" in cell for cell in cells)

    def is_no_data(self, table: DataTable, empty: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Tell which rows have no time, and either no readings or a summary of the others."""
        found = np.zeros_like(empty)
        if not self._time.columns:
            return found
        suspects = empty.copy()
        suspects[:_EDGE_ROWS] = suspects[-_EDGE_ROWS:] = True
        rows = table.rows(suspects)
        titles = zip(rows.texts(table.columns[0]), rows.texts(self._time.columns[0]), strict=True)
        summary = np.array([bool(_SUMMARY.fullmatch(a or b)) for a, b in titles], bool)
        found[suspects] = self._time.lacks_time(rows) & (empty[suspects] | summary)
        return found

    def times(self, table: DataTable) -> Floats:
        """Return the seconds of each row, from an origin that stays the same for the file."""
        times = np.zeros(len(table))
        if self._source.untimed:
            return times
        try:
            elapsed = self._size and table.readings(self._time.columns[0])[0] * self._size
            times = np.asarray(elapsed) if self._size else self._from_stamps(table)
            if np.isnan(times).any():
                raise UnreadableDate(int(np.isnan(times).argmax()))
        except UnreadableDate as error:
            cell = self._spelling(table, error.row)
            fault = f"line {table.lines[error.row]} has {cell!r:.40} for a time"
            if self._source.log.date_order and error.by_order:
                order = f"which is no date in the order {self._orders[0]}"
                raise InputError(f"{table.path}: {fault}, {order}; correct --date-order") from None
            self._source.untimed = f"{fault}; mend it, or give --rate"
        return times

    def _spelling(self, table: DataTable, row: int) -> str:
        one = table.rows(slice(row, row + 1))
        return " ".join(one.texts(column)[0] for column in self._time.columns)

    def _from_stamps(self, table: DataTable) -> Floats:
        time, zoned, readings = self._time, False, []
        stamps = table.stamps(*time.texts) if time.texts else None
        parts = time.days(table) + time.time_of_day(table)
        for order in self._orders:
            seconds = parts
            if stamps is not None:
                read = parse_times(stamps, order)
                seconds = parts + read.seconds - np.nan_to_num(read.utc_offset)
                zoned = not np.isnan(read.utc_offset[0])
            readings.append(seconds - self._origins.setdefault(order, np.nan_to_num(seconds[0])))
        times: Floats = np.round(readings[0], 6)
        if not time.dated:
            steps = np.diff(times, prepend=times[0] if np.isnan(self._latest) else self._latest)
            times -= DAY * np.cumsum(np.round(steps / DAY))  # a time of day passes midnight
            self._latest = times[-1]
        elif len(readings) == 1:
            self._source.epoch = None if time.yearless else self._origins[self._orders[0]]
            self._source.utc = zoned
        elif not np.allclose(readings[0], readings[1], equal_nan=True):
            self._source.untimed = (
                f"in dates such as {self._spelling(table, 0)!r} the day or the month may come "
                "first; give --date-order dmy or mdy"
            )
        return times


def _unit_size(column: Column) -> float:
    """Return the seconds in the unit of a column of elapsed time; 0 if not named as a time."""
    key = "time" if column.role == "time" else squash(column.name)
    name = _TIME_NAME.match(key)
    rest = key[name.end() if name else 0 :]
    typed = column.stated_unit or column.measuring(_ELAPSED).unit or rest
    if not name and not re.fullmatch(r"column\d+", key):
        return 0.0
    unit = unit_of(_ELAPSED, typed) if name and typed else "s"
    return _ELAPSED.units[unit] if unit else 0.0


def _elapsed(table: DataTable) -> list[Column]:
    """Return the columns of elapsed time."""
    found = []
    head = table.rows(slice(200))
    filled = [column for column in table.columns if table.sample(column, 50)]
    for column in filled:
        numbers = head.readings(column)[0]
        numbers = numbers[~np.isnan(numbers)]
        if 2 * len(numbers) < len(table.sample(column, 50)):
            continue
        if column.role == "time":
            return [column] if _unit_size(column) else []
        if re.fullmatch(r"column \d+", column.name):
            if column is filled[0] and len(filled) > 1 and _even(numbers):
                found.append(column)
        elif _unit_size(column) and (column.label.lower() != "t" or _even(numbers)):
            found.append(column)
    return found


def _even(numbers: Floats) -> bool:
    """Tell whether numbers rise as a clock does, apart from a few gaps."""
    steps = np.diff(numbers)
    rises = steps[steps > 0]
    if not len(rises) or (steps < 0).any():
        return False
    return bool(np.mean(np.abs(rises / np.median(rises) - 1) < 0.2) > 0.7)
