"""The rows of a weather table, in SI units and on the file's own clock."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pydantic import ValidationError

from potherm.base.cautions import Caution, Code
from potherm.base.constants import HOUR
from potherm.base.errors import InputError
from potherm.readers.tables import long_tables
from potherm.readers.tables.cells import squash
from potherm.readers.tables.column_map import mapped, unused
from potherm.readers.tables.dates import DAY
from potherm.readers.tables.table import DataTable, Floats
from potherm.readers.tables.time_columns import TIME_ROLES, TimeColumns
from potherm.readers.weather.columns import Readings, height_in, read_quantities
from potherm.readers.weather.formats import Format
from potherm.readers.weather.long import by_quantity, heights, one_station
from potherm.readers.weather.series import Quantity
from potherm.readers.weather.site import SENSOR_HEIGHT, StatedSite, stated_place
from potherm.readers.weather.table import weather_table
from potherm.readers.weather.times import RowTimes, row_times, time_columns, without_text
from potherm.study.weather import Site, Weather

_FEW_REPEATS = 3
_HEIGHTS = (0.5, 300.0)


@dataclass(frozen=True)
class Rows:
    """A file's rows. ``seconds``, since 1970 on its clock, lie within each row's interval."""

    entry: Format
    table: DataTable
    seconds: Floats
    readings: Mapping[Quantity, Readings]
    clock: str
    site: Site | None
    sun_before: bool
    """Whether the sunshine's intervals end at ``seconds``, while the others' start there."""
    wind_height: float | None
    yearless: bool
    warnings: Sequence[Caution]
    unused: tuple[str, ...]


def weather_rows(path: Path, text: str, weather: Weather, wanted: Collection[Quantity]) -> Rows:
    """Read a weather file's text, telling its format from its content. A missing value is NaN."""
    entry, table = weather_table(path, text)
    key, stated = f"{path}: weather.columns", weather.columns.model_dump(exclude_none=True)
    of_time = {role: stated.pop(role) for role in TIME_ROLES if role in stated}
    table = table.with_columns(mapped(table.columns, of_time, key))
    time, own = time_columns(table), table.columns
    if not len(table := without_text(table, time)):
        raise InputError(f"{path}: no rows with a time")
    table = by_quantity(one_station(table, time, entry, weather))
    table = table.with_columns(mapped(table.columns, stated, key))
    times = row_times(table, time, entry, weather)
    _require_hours(table, times.seconds, weather)
    steps = np.diff(np.unique(times.seconds))
    found = read_quantities(table, entry, wanted, float(np.median(steps)) if len(steps) else HOUR)
    air, sun, wind = found["air_temperature"], found.get("irradiance"), found.get("wind")
    warnings = times.warnings + _repeats(table, entry, weather, times.seconds, air.values)
    if time.yearless:
        if (np.diff(times.seconds) < -DAY).any():
            raise InputError(f"{path}: its days have no year, and are not in order; add the year")
        said = "The file names no year, so it is taken for a typical one."
        warnings.append(Caution(Code.TYPICAL_YEAR_ASSUMED, said))
    marks = weather.time_marks or entry.times.marks
    ends = marks == "end" if marks else times.runs_to_24
    before = (
        sun and not (marks or ends) and re.fullmatch(entry.times.sun_ends, squash(sun.column.name))
    )
    place = stated_place(table.layout, entry.name, weather.station)
    zone = _zone(entry, times, place)
    clock = (
        f"{', '.join(column.label for column in time.columns)}: "
        + (entry.times.clock if zone is None else f"UTC{zone:+g}" if zone else "UTC")
        + f"; a row's time marks the {'end' if ends else 'start'} of its interval"
        + ", but the end for solar irradiance" * bool(before)
    )
    offset = None if zone is None else round(zone + _sun_lead(entry, time, times, place, ends), 6)
    in_column = np.fmax.reduce(heights(table, SENSOR_HEIGHT))
    levels = (height_in(wind.column.label), in_column, place.wind_height) if wind else ()
    height = next((float(h) for h in levels if h and _HEIGHTS[0] <= h <= _HEIGHTS[1]), None)
    used = [*time.columns, *time.others, *long_tables.named(table, long_tables.STATION)]
    used += [r.column for r in found.values()] + [*own] * (len(table.columns) > len(own))
    spare = tuple(column.label for column in unused(table, used, numbers=True))
    seconds, site = times.seconds - ends, _site(weather, place, offset)
    return Rows(
        entry,
        table,
        seconds,
        found,
        clock,
        site,
        bool(before),
        height,
        time.yearless,
        warnings,
        spare,
    )


def _require_hours(table: DataTable, seconds: Floats, weather: Weather) -> None:
    """Refuse rows that have only dates, unless ``weather.max_gap`` allows filling whole days."""
    if len(seconds) < 2 or (seconds % DAY).any() or np.abs(np.diff(seconds)).min() > 31 * DAY:
        return
    if long_tables.repeats(seconds) or weather.max_gap < DAY - HOUR:
        raise InputError(
            f"{table.path}: its rows have dates but no time of day ({table.labels}). Hourly "
            "weather is needed; if a column has the hours, name it in weather.columns.hour."
        )


def _repeats(
    table: DataTable, entry: Format, weather: Weather, seconds: Floats, air: Floats
) -> list[Caution]:
    """Warn of rows that repeat a time, or refuse many that disagree."""
    seconds, air = seconds[~np.isnan(air)], air[~np.isnan(air)]
    repeated = long_tables.repeats(seconds)
    if not repeated or (entry.name == "EPW" and 2 * repeated >= len(seconds)):
        return []  # EPW may have several rows for every hour
    differing = len(np.unique(seconds + 1j * air)) - (len(seconds) - repeated)
    many = differing > max(_FEW_REPEATS, long_tables.MANY_REPEATS * len(seconds))
    if many and not (weather.average_repeats or entry.times.repeats_times):
        raise InputError(
            f"{table.path}: {repeated} of its {len(seconds)} rows repeat an earlier time, with "
            "other values. If they are of several stations, keep one; if minutes are in a column "
            "of their own, name it in weather.columns.minute. To average them, set "
            "weather.average_repeats to true."
        )
    text = f"{repeated} row(s) repeat an earlier time, and were averaged with it."
    return [Caution(Code.TIMES_REPEATED, text)]


def _zone(entry: Format, times: RowTimes, place: StatedSite) -> float | None:
    """Return the hours that the file's clock is ahead of UTC, if that is known."""
    for zone in (times.zone, place.zone):
        if zone is not None:
            return zone
    if entry.times.zone == "solar":
        return None if place.longitude is None else round(place.longitude / 15)
    return entry.times.zone


def _sun_lead(
    entry: Format, time: TimeColumns, times: RowTimes, place: StatedSite, ends: bool
) -> float:
    """Return the hours from the moment when irradiance was sampled to the middle of its hour."""
    if entry.name == "EPW" and place.sun_after is not None:
        return -0.5 - place.sun_after
    if entry.times.marks != "instant" or ends or not (time.date or "minute" in time.parts):
        return 0.0
    return 0.5 - float(np.mean(times.seconds % HOUR)) / HOUR - (place.sun_after or 0.0)


def _site(weather: Weather, place: StatedSite, offset: float | None) -> Site | None:
    """Return the study's site or the file's, with the UTC offset that times the sun correctly."""
    if weather.site and (offset is None or "utc_offset_h" in weather.site.model_fields_set):
        return weather.site
    north, east = place.latitude, place.longitude
    if weather.site:
        north, east = weather.site.latitude_deg, weather.site.longitude_deg
    if north is None or east is None or offset is None:
        return None
    try:
        return Site(latitude_deg=north, longitude_deg=east, utc_offset_h=offset)
    except ValidationError:
        return weather.site
