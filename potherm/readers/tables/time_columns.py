"""The columns that together tell a row's date and time of day."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from potherm.base.cautions import Caution, Code
from potherm.base.constants import HOUR
from potherm.base.errors import InputError
from potherm.readers.tables.cells import Column, split_number, squash
from potherm.readers.tables.dates import (
    DAY,
    ZONES,
    DateOrder,
    has_date,
    is_stamp,
    seconds_of,
    weigh_orders,
)
from potherm.readers.tables.header import is_value
from potherm.readers.tables.table import DataTable, Floats
from potherm.readers.weather.series import NOMINAL_YEAR

_ZONE = re.compile(rf"(?<![A-Z])({'|'.join(ZONES)})(?![A-Z])(?: ?([-+]\d\d?)(?::?(\d\d))?)?")
_TIME_NAME = r".*(?:time|dat[eo]|datum|zeit|tijd|t[ií]mi|epoch).*|tid.*|dt|ts|valid|yyyymmdd"
_PARTS = {
    "year": ("year|y|yyyy|yy|yr|[aáå]r|jahr|jaar", 2200, 0.0),
    "month": ("month|m|mo|mm|m[aá]n|m[aá]nu[dð]ur|monat|maand|måned|månad", 12, 0.0),
    "day": ("day|d|dy|dd|dagur|dag|tag", 31, 0.0),
    "day of year": ("doy|dayofyear|julianday|jday|day", 366, 0.0),
    "hour": ("hours?|hr|hh|h|klst|stunde|uur|timme", 24, HOUR),
    "hhmm": (f"hhmm|hrmn|hourminute|lst|{'|'.join(ZONES).lower()}", 2400, 60.0),
    "minute": ("minutes?|min|mi|mn|mm", 60, 60.0),
    "second": ("seconds?|secs?|ss", 60, 1.0),
    "millisecond": ("ms|msec|millis|milliseconds?", 999, 1e-3),
    "microsecond": ("us|μs|usec|microseconds?", 999_999, 1e-6),
}
"""The parts of a time that are whole numbers: header pattern, maximum, and seconds per unit."""
_CALENDAR = ("year", "month", "day", "hour", "minute", "second")
TIME_ROLES = ("time", *_CALENDAR)
"""The keys of a map of columns that tell the time."""


@dataclass(frozen=True)
class TimeColumns:
    """A date, a time of day or both as text, and the parts that are in columns of numbers."""

    date: Column | None = None
    clock: Column | None = None
    parts: Mapping[str, Column] = field(default_factory=dict)
    others: tuple[Column, ...] = ()
    """Further columns of times, which are not used."""

    @property
    def texts(self) -> list[Column]:
        """The columns whose cells, joined, are read as a time."""
        return [column for column in (self.date, self.clock) if column]

    @property
    def columns(self) -> list[Column]:
        """All columns that are used."""
        return [*self.texts, *self.parts.values()]

    @property
    def dated(self) -> bool:
        """Whether they give the day, with or without the year."""
        return bool(self.date) or "day" in self.parts or "day of year" in self.parts

    @property
    def yearless(self) -> bool:
        """Whether they tell the month and the day, but not the year."""
        return "day" in self.parts and "year" not in self.parts

    def zone(self, table: DataTable) -> float | None:
        """Return the hours ahead of UTC as stated in a header or in a time zone column."""
        zones = [c for c in table.columns if re.fullmatch("(time)?zone|tz", squash(c.name))]
        cells = [set(table.texts(column)) for column in zones]
        headers = (f"{column.label} {column.unit}" for column in self.columns)
        for text in (*headers, *(names.pop() for names in cells if len(names) == 1)):
            if match := _ZONE.search(text.upper()):
                minutes = int(match[3] or 0) / 60 * (-1 if "-" in (match[2] or "") else 1)
                return ZONES[match[1]] + int(match[2] or 0) + minutes
        return None

    def date_orders(
        self, tables: Iterable[DataTable], stated: DateOrder | None, option: str
    ) -> tuple[list[DateOrder], list[Caution]]:
        """Return the ``stated`` order or those that fit the file, and a warning for a guess."""
        if stated or not self.date:
            return [stated or "dmy"], []
        orders, reason = weigh_orders(s for table in tables for s in table.stamps(*self.texts))
        header = re.search("(mmdd|ddmm)yy", squash(self.date.label + self.date.unit))
        if header and len(orders) > 1:  # only then, since a spreadsheet may have changed the dates
            return ["mdy" if header[1] == "mmdd" else "dmy"], []
        text = (
            f"The dates in {self.date.label!r:.60} may have the day or the month first. They were "
            f"read as {orders[0]}, since {reason}. If that is wrong, give {option}."
        )
        return orders, [Caution(Code.DATE_ORDER_ASSUMED, text)] if reason else []

    def require_stated(self, table: DataTable, key: str) -> None:
        """Refuse the user's map ``key`` if a column that it names for the time is not used."""
        for column in (c for c in table.columns if c.role in TIME_ROLES and c not in self.columns):
            raise InputError(
                f"{table.path}: {key}.{column.role}: {column.label!r} is not usable as a time. It "
                "needs dates, or a unit of time, or the other parts of a date"
            )

    def lacks_time(self, table: DataTable) -> NDArray[np.bool_]:
        """Tell in which rows the first of the columns holds neither a time nor a number."""
        cells = table.texts(self.columns[0])
        return np.array([not is_value(cell) for cell in cells], bool)

    def days(self, table: DataTable) -> Floats:
        """Return the seconds from 1970 to each row's day, from its parts; NaN if there is none."""
        if self.date or not self.dated:
            return np.zeros(len(table))
        found = {name: table.readings(column)[0] for name, column in self.parts.items()}
        month, day = found.get("month", 1.0), found.get("day", 1.0)
        year = found.get("year", 2004 if np.any((month == 2) & (day == 29)) else NOMINAL_YEAR)
        year = year + np.where(year < 70, 2000, np.where(year < 100, 1900, 0))
        numbers = pd.DataFrame({"year": year, "month": month, "day": day}, range(len(table)))
        numbers = numbers.where((numbers > 0) & (numbers < 1e4))
        dates = pd.to_datetime(numbers, errors="coerce")
        seconds: Floats = (dates - pd.Timestamp(0)).dt.total_seconds().to_numpy()
        return seconds + (found.get("day of year", 1.0) - 1) * DAY

    def time_of_day(self, table: DataTable) -> Floats:
        """Return the seconds that the parts add to the day; NaN where one is out of range."""
        seconds = np.zeros(len(table))
        for name, column in self.parts.items():
            (_, most, size), numbers = _PARTS[name], table.readings(column)[0]
            numbers = np.where((numbers >= 0) & (numbers <= most), numbers, np.nan)
            if name == "hhmm":
                numbers = numbers // 100 * 60 + np.where(numbers % 100 < 60, numbers % 100, np.nan)
            seconds += numbers * size if size else 0.0
        return seconds


def find_time_columns(table: DataTable, hours_as_time: bool = False) -> TimeColumns:
    """Find the columns by their roles in the user's map, or else by what they hold.

    With ``hours_as_time``, numbers headed ``time`` beside a date are hours, or hours and minutes.
    """
    samples = {column: cells for column in table.columns if (cells := table.sample(column))}
    dates = [column for column, cells in samples.items() if _holds_dates(column, cells)]
    stamped = [c for c, cells in samples.items() if 2 * sum(map(is_stamp, cells)) > len(cells)]
    clocks = [column for column in stamped if column not in dates]
    others = (*dates, *clocks)
    parts = _parts({c: cells for c, cells in samples.items() if c not in others}, hours_as_time)
    roles = {column.role for column in samples}
    dates = [c for c in dates if c.role == "time"] or ([] if "day" in roles else dates)
    stated_clocks = [c for c in clocks if c.role in TIME_ROLES]
    clocks = stated_clocks or ([] if "hour" in roles else clocks)
    timed = [column for column in dates if any(seconds_of(t) % DAY > 0 for t in samples[column])]
    date = _best(timed or dates, samples) if dates else None
    if date and timed and not stated_clocks:
        clock, wanted = None, _finer_parts(samples[date])
    else:
        clock = _best(clocks, samples) if clocks else None
        wanted = [] if date else _day_parts(parts)
        if clock:
            wanted += _finer_parts(samples[clock])
        elif "hhmm" in parts and "hour" not in parts and (date or wanted):
            wanted += ["hhmm", "second"]
        elif "hour" in parts and (date or wanted or "minute" in parts):
            wanted += ["hour", "minute", "second", "millisecond"]
    return TimeColumns(date, clock, {name: parts[name] for name in wanted if name in parts}, others)


def _holds_dates(column: Column, cells: list[str]) -> bool:
    numbers = np.array([number[0] for number in map(split_number, cells) if number])
    if 2 * len(numbers) <= len(cells):
        return 2 * sum(map(has_date, cells)) > len(cells)
    key, unit = squash(column.name), column.stated_unit or column.unit
    # The first column may hold dates under any name, if it rises in steps of minutes or hours. A
    # station's number does not.
    steps = np.diff([seconds_of(cell) for cell in cells]) if column.index == 0 else np.zeros(0)
    rises = len(steps) and (steps >= 0).all() and 60 < steps.mean() < DAY / 2
    named = re.fullmatch(_TIME_NAME, key) and not re.search("elapsed|relative|runtime|uptime", key)
    key = "date" if column.role == "time" or (rises and not named) else key if named else ""
    if not key or np.isnan(seconds_of(cells[0])):
        return False
    if numbers[0] > 1e5:
        return bool(numbers[0] > 3e8 or re.search("^dat|^yyyy|date$|datum$", key))
    # Seconds since midnight can be as large as a spreadsheet's serial dates, but have fewer
    # decimals.
    finely = (np.round(numbers, 3) != numbers).any() or key.startswith(("dat", "timestamp"))
    return bool(not unit and 32874 < numbers[0] < 60000 and finely)


def _best(columns: list[Column], samples: Mapping[Column, list[str]]) -> Column:
    """Take the first column that changes often, so not one such as each day's start or sunrise."""
    most = max(len(set(samples[column])) for column in columns)
    return next(column for column in columns if 2 * len(set(samples[column])) > most)


def _finer_parts(cells: list[str]) -> list[str]:
    """Name the finer parts, such as seconds, that other columns could add to times like these."""
    if not any(":" in cell for cell in cells) or any(seconds_of(cell) % 1 > 0 for cell in cells):
        return []
    whole_minutes = not any(re.search(r":\d\d:\d\d", cell) for cell in cells)
    return ["second"] * whole_minutes + ["millisecond", "microsecond"]


def _day_parts(parts: Mapping[str, Column]) -> list[str]:
    if "month" in parts and "day" in parts:
        return ["year", "month", "day"]
    return ["year", "day of year"] if "year" in parts and "day of year" in parts else []


def _parts(samples: Mapping[Column, list[str]], hours_as_time: bool) -> dict[str, Column]:
    found: dict[str, Column] = {}
    for column, cells in sorted(samples.items(), key=lambda item: not item[0].role):
        key = squash(re.sub(r"\(.*\)", "", column.name))
        names = [name for name, part in _PARTS.items() if re.fullmatch(part[0], column.role or key)]
        hours = hours_as_time and re.fullmatch("(utc|lst|local)?(time|tid|zeit|tijd)(utc)?", key)
        if hours or column.role == "hour":
            names = ["hour" if _fits(cells, "hour") else "hhmm"]
        if "hour" in found and "month" in names:  # mm
            names.reverse()
        for name in names:
            if name not in found and _fits(cells, name):
                found[name] = column
                if name != "day":
                    break
    by_place = _by_place(samples)
    taken = [column for name, column in found.items() if name in by_place or column.role]
    return {name: column for name, column in by_place.items() if column not in taken} | found


def _fits(cells: list[str], name: str) -> bool:
    numbers = [number[0] for number in map(split_number, cells) if number]
    fitting = sum(0 <= n <= _PARTS[name][1] and (n % 1 == 0 or name == "second") for n in numbers)
    return fitting > (0.9 if len(cells) > 20 else 0.5) * len(cells)


def _by_place(samples: Mapping[Column, list[str]]) -> dict[str, Column]:
    """Find year, month, day and so on by their order, under any names. The dates must not fall."""
    columns = list(samples)
    for at in (at for at, c in enumerate(columns) if re.fullmatch(r"(19|20)\d\d", samples[c][0])):
        found: dict[str, Column] = {}
        for name, column in zip(_CALENDAR, columns[at:], strict=False):
            if not all(map(str.isdecimal, samples[column])) or not _fits(samples[column], name):
                break
            rows = [*zip(*(map(int, samples[c]) for c in (*found.values(), column)), strict=False)]
            if rows != sorted(rows):
                break
            found[name] = column
            if "day" in found and len(set(rows)) == len(rows):
                break
        if "day" in found:
            return found
    return {}
