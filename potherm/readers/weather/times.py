"""The time of each row of a weather table."""

import re
from dataclasses import dataclass

import numpy as np

from potherm.base.cautions import Caution
from potherm.base.constants import HOUR
from potherm.base.errors import InputError
from potherm.readers.tables.cells import is_missing
from potherm.readers.tables.dates import DAY, has_date
from potherm.readers.tables.table import DataTable, Floats
from potherm.readers.tables.time_columns import TimeColumns, find_time_columns
from potherm.readers.weather.formats import Format
from potherm.study.weather import Weather


@dataclass(frozen=True)
class RowTimes:
    """Seconds since 1970 on the file's clock, and what the cells say about that clock."""

    seconds: Floats
    zone: float | None
    runs_to_24: bool
    warnings: list[Caution]


def time_columns(table: DataTable) -> TimeColumns:
    """Return the columns of the rows' dates and times, or refuse a table that has no dates."""
    found = find_time_columns(table, hours_as_time=True)
    found.require_stated(table, "weather.columns")
    if not found.dated:
        lack = "times of day but no dates" if found.columns else "no column of dates"
        raise InputError(
            f"{table.path}: has {lack} ({table.labels}). Name them in weather.columns.time, or as "
            "year, month, day and hour in weather.columns. If the air temperature has an unusual "
            "header, name it there too, as air_temperature."
        )
    return found


def without_text(table: DataTable, time: TimeColumns) -> DataTable:
    """Skip the rows without a time that hold no number, or that follow the last time."""
    timeless = time.lacks_time(table)
    if not timeless.any():
        return table
    rows = table.rows(timeless)
    numbers = ~rows.lacks_numbers(table.columns)
    words = [is_missing(cell) or not cell[0].isdigit() for cell in rows.texts(time.columns[0])]
    after = np.flatnonzero(timeless) > np.flatnonzero(~timeless).max(initial=-1)
    timeless[timeless] = np.where(after, np.array(words) | ~numbers, np.array(words) & ~numbers)
    return table.without(timeless)


def row_times(table: DataTable, time: TimeColumns, entry: Format, weather: Weather) -> RowTimes:
    """Join every part of the rows' times."""
    seconds, zone, runs_to_24 = time.days(table), time.zone(table), False
    orders, doubts = time.date_orders([table], weather.date_order, "weather.date_order")
    if "day" in time.parts:
        table.refuse(np.isnan(seconds), time.parts["day"], "expected a month and day that exist")
    if hour := time.parts.get("hour"):
        hours = table.numbers(hour)
        allowed = np.isin(hours, np.arange(entry.times.first_hour, 25))
        table.refuse(~allowed, hour, f"expected an hour from {entry.times.first_hour} to 24")
    of_day = time.time_of_day(table)
    if time.texts:
        stamps = table.stamps(*time.texts)
        order = orders[0] if len(orders) == 1 else None
        times = table.times(*time.texts, order=order, option="weather.date_order")
        if time.date and (times.seconds < 1e7).any():
            bare = [":" in stamp and not has_date(stamp.strip()) for stamp in stamps]
            table.refuse(np.array(bare), time.date, "a time of day without its date")
        seconds = seconds + times.seconds
        runs_to_24 = any(re.search(r"(?:^|[ T])24:00", stamp) for stamp in stamps)
        if len(table) and not np.isnan(times.utc_offset).any():  # keep to standard time in summer
            seconds = seconds - times.utc_offset + times.utc_offset.min()
            zone = float(times.utc_offset.min()) / HOUR
    seconds = seconds + of_day
    table.refuse(np.isnan(seconds), time.columns[0], "expected a time; mend the line, or delete it")
    if entry.times.marks == "end":
        seconds[1:][np.diff(seconds) == HOUR - DAY] += DAY  # a spreadsheet shows 24:00 as 0:00
    return RowTimes(seconds, zone, runs_to_24 or bool(of_day.max(initial=0) >= DAY), doubts)
