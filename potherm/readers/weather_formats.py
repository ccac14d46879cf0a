"""The rows of a KNMI, EPW, TMY3 or plain weather file, in SI units and as they stand."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from potherm.errors import InputError
from potherm.readers.cells import Column, split_number, squash, tidy, to_si
from potherm.readers.dates import DAY, possible_orders
from potherm.readers.layout import Layout, find_layout
from potherm.readers.table import DataTable, parse_rows
from potherm.readers.weather_series import HOUR, WORDS, Floats, Quantity
from potherm.study.units import FRACTION, SPEED, TEMPERATURE, Dimension
from potherm.study.weather import Site, Weather

_WIND = Dimension("speed", {**SPEED.units, "mph": 0.44704, "kn": 0.514444, "knots": 0.514444})
_IRRADIANCE = Dimension(
    "irradiance",
    {"W/m²": 1.0, "kW/m²": 1e3, "Wh/m²": 1.0, "J/cm²": 1e4 / HOUR, "MJ/m²": 1e6 / HOUR},
)
_MISSING_CODES = (99.9, 999.0, 999.9, 9999.0, 99999.0)
_NEGATIVE_CODES = (-99.0, -9900.0, *(-code for code in _MISSING_CODES))
_HEAD_LINES = 300


@dataclass(frozen=True)
class _Kind:
    """A quantity's units, the SI values that weather can have, and its usual headers."""

    dimension: Dimension
    usual_unit: str
    possible: tuple[float, float]
    names: str


_KINDS: dict[Quantity, _Kind] = {
    "air_temperature": _Kind(
        TEMPERATURE,
        "°C",
        (180.0, 335.0),
        "air_temperature temp_air air_temp dry_bulb dry_bulb_temperature temperature_2m t2m "
        "outdoor_temperature t_air temperature temp ta t",
    ),
    "wind": _Kind(
        _WIND, "m/s", (0.0, 75.0), "wind_speed wind_speed_10m wspd ws10m ws wind_velocity wind"
    ),
    "humidity": _Kind(
        FRACTION, "%", (0.0, 1.1), "relative_humidity relative_humidity_2m rhum humidity rh"
    ),
    "irradiance": _Kind(
        _IRRADIANCE,
        "W/m²",
        (-30.0, 1600.0),  # a pyranometer reads a little below zero at night
        "irradiance ghi global_horizontal_irradiance solar_irradiance global_radiation "
        "solar_radiation shortwave_radiation radiation solar",
    ),
}


@dataclass(frozen=True)
class Rows:
    """A file's rows. ``seconds``, since 1970 on its clock, lie within each row's interval."""

    format: str
    seconds: Floats
    values: Mapping[Quantity, Floats]
    site: Site | None = None


def weather_rows(path: Path, text: str, weather: Weather) -> Rows:
    """Read a weather file's text, telling its format from its content. A missing value is NaN."""
    head = text.split("\n", _HEAD_LINES)[:-1]
    for at, line in enumerate(head):
        cells = {squash(cell) for cell in line[:5000].split(_separator(line))}
        if "yyyymmdd" in cells and cells & {"stn", "hh"}:
            return _knmi(_table_below(path, text, at))
        if "dataperiods" in cells:
            return _epw(_table_below(path, text, at, named=False), head[:at])
        if {"datemmddyyyy", "timehhmm"} <= cells:
            return _tmy3(_table_below(path, text, at), head[:at])
    if path.suffix.lower() == ".epw":
        raise InputError(f"{path}: not an EPW file: its header has no DATA PERIODS line")
    layout = find_layout(path, text)
    rest = text.split("\n", layout.skip)[-1]
    return _plain(parse_rows(path, rest, layout, layout.skip + 1, typed=True), weather)


def _separator(line: str) -> str:
    return max(",;\t", key=line.count)


def _table_below(path: Path, text: str, at: int, named: bool = True) -> DataTable:
    """Return the table below line ``at``, which holds its names or else ends its header."""
    *_, header, rest = text.split("\n", at + 1)
    separator = _separator(header)
    first = re.search(r"^[^#\n]*\d.*", rest, flags=re.M)
    if first is None:
        raise InputError(f"{path}: no rows below the header on line {at + 1}")
    labels = [cell.strip('#" ') for cell in header.split(separator)]
    if not named:
        labels = [""] * (first[0].count(separator) + 1)
    columns = tuple(Column.from_label(index, label) for index, label in enumerate(labels))
    decimal = "," if separator != "," and re.search(r"\d,\d", rest) else "."
    layout = Layout(separator, decimal, columns, at + 1, header)
    return parse_rows(path, rest, layout, at + 2)


def _checked(table: DataTable, column: Column, quantity: Quantity, si: Floats) -> Floats:
    """Turn the codes for a missing value into NaN, and refuse what no weather can be."""
    low, high = _KINDS[quantity].possible
    impossible = (si < low) | (si > high)
    raw = table.numbers(column)
    coded = (impossible & np.isin(raw, _MISSING_CODES)) | np.isin(raw, _NEGATIVE_CODES)
    if (wrong := impossible & ~coded).any():
        row = int(wrong.argmax())
        raise table.problem(
            row,
            column,
            f"{raw[row]:g} is not a possible {WORDS[quantity]}; check the unit, and leave a "
            "missing value empty",
        )
    return np.where(coded, np.nan, np.clip(si, 0.0, 1.0 if quantity == "humidity" else None))


def _fixed(table: DataTable, column: Column, quantity: Quantity, scale: float = 1.0) -> Floats:
    """Read a column that its format defines as ``scale`` times the quantity's usual unit."""
    kind = _KINDS[quantity]
    si = to_si(table.numbers(column) * scale, kind.dimension, kind.usual_unit)
    return _checked(table, column, quantity, si)


def _required(table: DataTable, column: Column, values: Floats, what: str) -> Floats:
    if np.isnan(values).any():
        raise table.problem(int(np.isnan(values).argmax()), column, f"expected {what}")
    return values


def _hours(table: DataTable, column: Column, first: int) -> Floats:
    hours = table.numbers(column)
    hours = np.where(np.isin(hours, np.arange(first, 25)), hours, np.nan)
    return _required(table, column, hours, f"an hour from {first} to 24") * HOUR


def _days(table: DataTable, year: Column, month: Column, day: Column) -> Floats:
    parts = {"year": year, "month": month, "day": day}
    numbers = pd.DataFrame({name: table.numbers(column) for name, column in parts.items()})
    numbers = numbers.where((numbers > 0) & (numbers < 1e4))
    dates = pd.to_datetime(numbers, errors="coerce")
    seconds = (dates - pd.Timestamp(0)).dt.total_seconds().to_numpy()
    return _required(table, day, seconds, "a year, month and day that exist")


def _site(lines: list[str], latitude: int, longitude: int, zone: int) -> Site | None:
    """Return the site from the first header line that has its numbers at these places."""
    for line in lines:
        cells = re.sub(r'"[^"]*[a-zA-Z][^"]*"', "", line).replace('"', "").split(_separator(line))
        with suppress(IndexError, ValueError):
            found = [split_number(tidy(cells[at])) for at in (latitude, longitude, zone)]
            north, east, offset = (number[0] for number in found if number)
            return Site(latitude_deg=north, longitude_deg=east, utc_offset_h=offset)
    return None


def _knmi(table: DataTable) -> Rows:
    """KNMI's hours 1 to 24 mark the hour's end. `U` is humidity, and `RH` is rain."""
    hour = table.find("HH", "H")
    if hour is None:
        raise InputError(f"{table.path}: a KNMI file of days; download the hourly data instead")
    if station := table.find("STN"):
        numbers = table.numbers(station)
        if len(stations := np.unique(numbers[~np.isnan(numbers)])) > 1:
            listed = ", ".join(f"{number:g}" for number in stations)
            raise InputError(f"{table.path}: holds stations {listed:.200}; give a file with one")
    date = table.require("YYYYMMDD")
    days = table.times(date, order=None, option="weather.date_order").seconds
    seconds = _required(table, date, days, "a date") + _hours(table, hour, 1) - HOUR / 2
    if (air := table.find("T")) and (fractional := table.numbers(air) % 1 > 0).any():
        raise table.problem(
            int(fractional.argmax()),
            air,
            "KNMI's temperatures are whole tenths of a degree; if these are converted, give the "
            "columns plain names, such as 'date', 'hour' and 'air temperature'",
        )
    sources: dict[Quantity, tuple[tuple[str, ...], float]] = {
        "air_temperature": (("T",), 0.1),
        "wind": (("FH", "FF"), 0.1),
        "humidity": (("U",), 1.0),
        "irradiance": (("Q",), _IRRADIANCE.units["J/cm²"]),
    }
    values = {
        quantity: _fixed(table, column, quantity, scale)
        for quantity, (names, scale) in sources.items()
        if (column := table.find(*names))
    }
    return Rows("KNMI", seconds, values)


def _epw(table: DataTable, header: list[str]) -> Rows:
    """EPW's hours 1 to 24 mark the hour's end, and its fields are known by their places."""
    places: dict[Quantity, int] = {
        "air_temperature": 6,
        "humidity": 8,
        "irradiance": 13,
        "wind": 21,
    }
    columns = table.columns
    if len(columns) <= max(places.values()):
        raise InputError(f"{table.path}: rows of {len(columns)} fields are too short for EPW")
    seconds = _days(table, *columns[:3]) + _hours(table, columns[3], 1) - HOUR / 2
    values = {
        quantity: _fixed(table, replace(columns[at], label=WORDS[quantity]), quantity)
        for quantity, at in places.items()
    }
    location = [line for line in header if "LOCATION" in line[:12].upper()]
    return Rows("EPW", seconds, values, _site(location, 6, 7, 8))


def _tmy3(table: DataTable, header: list[str]) -> Rows:
    """TMY3's times, 01:00 to 24:00, mark the hour's end."""
    date, clock = table.require("Date (MM/DD/YYYY)"), table.require("Time (HH:MM)")
    orders = possible_orders(table.stamps(date, clock))
    times = table.times(date, clock, order="mdy" if "mdy" in orders else orders[0], option="")
    seconds = _required(table, date, times.seconds, "a date and a time").copy()
    seconds[1:][np.diff(seconds) == HOUR - DAY] += DAY  # a spreadsheet shows 24:00 as 0:00
    return Rows("TMY3", seconds - HOUR / 2, _named(table, Weather()), _site(header, 4, 5, 3))


def _named(table: DataTable, weather: Weather) -> dict[Quantity, Floats]:
    values = {}
    for quantity, kind in _KINDS.items():
        if stated := getattr(weather.columns, quantity):
            name = Column.from_label(0, stated).name
            column: Column | None = table.require(name, dimension=kind.dimension)
        else:
            column = table.find(*kind.names.split(), dimension=kind.dimension)
        if column is not None:
            unit = _unstated_unit(quantity, table.numbers(column))
            si = table.quantity(column, kind.dimension, default_unit=unit)
            values[quantity] = _checked(table, column, quantity, si)
    return values


def _unstated_unit(quantity: Quantity, numbers: Floats) -> str:
    """Take the usual unit, unless most numbers make sense only in kelvin or as a share."""
    kind = _KINDS[quantity]
    known = numbers[~np.isnan(numbers)]
    low, high = kind.possible
    in_si = np.count_nonzero((low <= known) & (known <= high)) > len(known) / 2
    return kind.dimension.si if in_si else kind.usual_unit


def _plain(table: DataTable, weather: Weather) -> Rows:
    values = _named(table, weather)
    if "air_temperature" not in values:
        present = ", ".join(column.label for column in table.columns)
        raise InputError(
            f"{table.path}: no air temperature among its columns ({present:.300}); head it "
            "'air temperature', or name it in weather.columns.air_temperature"
        )
    seconds, runs_to_24 = _plain_times(table, weather)
    marks_end = weather.time_marks == "end" if weather.time_marks else runs_to_24
    return Rows("CSV", seconds - marks_end, values)


def _plain_times(table: DataTable, weather: Weather) -> tuple[Floats, bool]:
    """Return the rows' times, and whether their hours run to 24."""
    stated = weather.columns.time
    names = ("date time", "timestamp", "time utc", "date", "time")
    parts = [part for name in ("year", "month", "day") if (part := table.find(name))]
    clock = table.find("time", "hour", "hh")
    if len(parts) == 3 and clock and not stated:
        hours = _hours(table, clock, 0)
        return _days(table, *parts) + hours, bool(hours.max() == DAY)
    date = table.require(stated) if stated else table.find(*names) or table.columns[0]
    if clock == date or any(":" in cell for cell in table.raw_texts(date)[:3]):
        clock = None
    whole_hours = clock is not None and not table.readings(clock)[1].any()
    columns = (date, clock) if clock and not whole_hours else (date,)
    times = table.times(*columns, order=weather.date_order, option="weather.date_order")
    seconds = _required(table, date, times.seconds, "a date and a time")
    if clock and whole_hours:
        hours = _hours(table, clock, 0)
        return seconds + hours, bool(hours.max() == DAY)
    if not np.isnan(times.utc_offset).any():  # keep to standard time through the summer
        seconds = seconds - times.utc_offset + times.utc_offset.min()
    return seconds, any(re.search(r"[ T]24:00", stamp) for stamp in table.stamps(*columns))
