"""From a weather file to one value for every hour of the days that a study asks for."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from potherm.base.cautions import Caution, Code
from potherm.base.constants import HOUR
from potherm.base.errors import InputError
from potherm.readers.weather.files import weather_text
from potherm.readers.weather.plausibility import plausibility_warnings
from potherm.readers.weather.rows import Rows, weather_rows
from potherm.readers.weather.series import NOMINAL_YEAR, WORDS, Floats, Quantity, WeatherSeries
from potherm.study.weather import Weather

MAX_HOURS = 100 * 8766

_EPOCH = datetime(1970, 1, 1)
_LEAP_DAY = 59 * 24  # the first hour of 29 February

_Hours = NDArray[np.int64]


def read_weather(weather: Weather, needed: Collection[Quantity] | None = None) -> WeatherSeries:
    """Read ``weather.file`` from ``weather.start`` to ``weather.end``, filling short gaps.

    Air temperature is always read. Of the other quantities, those in ``needed`` are read; without
    ``needed``, all that the file has. Raises `InputError`, naming the quantity, for one that is
    absent or has a long gap.

    >>> read_weather(Weather(file="pvlib:703165TY.csv")).hours
    8760
    """
    if (path := weather.path) is None:
        raise InputError("weather.file: name a weather file")
    asked = [q for q in WORDS if needed is None or q in needed or q == "air_temperature"]
    rows = weather_rows(path, weather_text(path), weather, asked)
    recorded = np.floor(rows.seconds / HOUR).astype(np.int64)
    ended = np.floor((rows.seconds - 1) / HOUR).astype(np.int64)
    warnings = [*rows.warnings]
    if _is_typical(rows, recorded):
        recorded, ended = _in_leap_year(recorded), _in_leap_year(ended)
        hours = _typical_span(path, weather, recorded)
        wanted = _in_leap_year(hours)
        if not _on_leap_day(recorded).any() and _on_leap_day(wanted).any():
            wanted = wanted - 24 * _on_leap_day(wanted)
            said = "The typical year has no 29 February, so 28 February is used twice."
            warnings.append(Caution(Code.LEAP_DAY_FILLED, said))
    else:
        wanted = hours = _span(path, weather, int(recorded.min()), int(recorded.max()))

    values, filled = {}, {}
    for quantity in asked:
        word, readings = WORDS[quantity], rows.readings.get(quantity)
        at = ended if quantity == "irradiance" and rows.sun_before else recorded
        if readings and len(faulty := rows.table.rows(readings.faulty & np.isin(at, wanted))):
            number = faulty.numbers(readings.column)[0]
            raise faulty.problem(0, readings.column, f"{number:g} {readings.fault}")
        hourly = _hourly_means(
            at, readings.values if readings else np.full(len(at), np.nan), wanted
        )
        missing = np.isnan(hourly)
        advice = (
            f" These columns were not used: {', '.join(rows.unused):.300}. If one of them is the "
            f"{word}, name it in weather.columns.{quantity}."
        ) * bool(rows.unused and not readings)
        if missing.all() and (needed is not None or quantity == "air_temperature"):
            raise InputError(
                f"{path}: has no {word} from {_moment(hours[0]):%Y-%m-%d} to "
                f"{_moment(hours[-1]):%Y-%m-%d}, and it is needed.{advice}"
            )
        if missing.all():
            said = f"No {word} was found.{advice}" if advice else f"The file has no {word}."
            warnings.append(Caution(Code.QUANTITY_MISSING, said))
            continue
        _refuse_long_gaps(path, word, missing, hours, weather.max_gap)
        values[quantity] = np.interp(hours, hours[~missing], hourly[~missing])
        if missing.any():
            filled[quantity] = int(missing.sum())
            said = (
                f"Filled {filled[quantity]} missing hour(s) of {word} by interpolation, the first "
                f"at {_moment(hours[missing][0]):%Y-%m-%d %H:%M}."
            )
            warnings.append(Caution(Code.GAPS_INTERPOLATED, said))
    warnings += [warning for quantity in values for warning in rows.readings[quantity].warnings]
    stated = "wind_height" in weather.model_fields_set
    series = WeatherSeries(
        source=path.name,
        format=rows.entry.name,
        start=_moment(hours[0]),
        values=values,
        wind_height=weather.wind_height if stated else rows.wind_height or weather.wind_height,
        site=rows.site,
        filled=filled,
        origins={quantity: rows.readings[quantity].origin for quantity in values},
        convention=rows.clock,
        passed_over=rows.table.passed_over,
        unused=rows.unused,
    )
    return replace(series, warnings=(*warnings, *plausibility_warnings(series)))


def _moment(hour: int | np.int64) -> datetime:
    return _EPOCH + timedelta(hours=int(hour))


def _first_hour(day: date) -> int:
    return (day - _EPOCH.date()).days * 24


def _in_leap_year(hours: _Hours) -> _Hours:
    """Return the hour of a leap year that has the same month, day and time."""
    months = hours.astype("datetime64[h]").astype("datetime64[M]")
    leap_months = np.arange("2004-01", "2005-01", dtype="datetime64[M]").astype("datetime64[h]")
    starts = (leap_months - leap_months[0]).astype(np.int64)
    into_month = hours - months.astype("datetime64[h]").astype(np.int64)
    placed: _Hours = starts[months.astype(np.int64) % 12] + into_month
    return placed


def _on_leap_day(placed: _Hours) -> NDArray[np.bool_]:
    return (placed >= _LEAP_DAY) & (placed < _LEAP_DAY + 24)


def _is_typical(rows: Rows, recorded: _Hours) -> bool:
    """Tell whether the rows are a typical year: one calendar, with months from several years.

    Rows without a year also count, as do rows that skip 29 February in a format known to do so.
    """
    placed = _in_leap_year(recorded)
    changes_year = (np.abs(np.diff(recorded)) > 300 * 24) & np.isin(np.diff(placed), (1, 25))
    skips_leap_day = (np.diff(recorded) == 25) & (placed[1:] == _LEAP_DAY + 24)
    stitched = changes_year.any() or (rows.entry.times.skips_leap_day and skips_leap_day.any())
    return rows.yearless or bool(stitched and (np.diff(placed) >= 0).all())


def _typical_span(path: Path, weather: Weather, placed: _Hours) -> _Hours:
    """Return the hours asked for; a typical year stands for any year."""
    stated = weather.start or weather.end
    year = stated.year if stated else 2004 if _on_leap_day(placed).any() else NOMINAL_YEAR
    first = _first_hour(date(year, 1, 1))
    hours = np.arange(first, _first_hour(date(year, 12, 31)) + 24)
    covered = hours[(_in_leap_year(hours) >= placed.min()) & (_in_leap_year(hours) <= placed.max())]
    return _asked(path, weather, int(covered[0]), int(covered[-1]))


def _asked(path: Path, weather: Weather, first: int, last: int) -> _Hours:
    start = _first_hour(weather.start) if weather.start else first
    end = _first_hour(weather.end) + 23 if weather.end else last
    if end - start >= MAX_HOURS:
        raise InputError(
            f"{path}: {_moment(start):%Y-%m-%d} to {_moment(end):%Y-%m-%d} is more than the "
            "limit of 100 years; check the dates"
        )
    if end >= _first_hour(date.max):
        raise InputError(f"{path}: the days run to the end of the calendar; check the dates")
    if end < start:
        raise _not_covered(path, weather, first, last)
    return np.arange(start, end + 1)


def _span(path: Path, weather: Weather, first: int, last: int) -> _Hours:
    for day in (weather.start, weather.end):
        if day and not first - 23 <= _first_hour(day) <= last:
            raise _not_covered(path, weather, first, last)
    return _asked(path, weather, first, last)


def _not_covered(path: Path, weather: Weather, first: int, last: int) -> InputError:
    return InputError(
        f"{path}: covers {_moment(first):%Y-%m-%d} to {_moment(last):%Y-%m-%d}, and weather.start "
        f"and weather.end ask for {weather.start or 'its start'} to {weather.end or 'its end'}"
    )


def _hourly_means(recorded: _Hours, values: Floats, wanted: _Hours) -> Floats:
    first, last = wanted.min(), wanted.max()
    used = ~np.isnan(values) & (recorded >= first) & (recorded <= last)
    bins, size = recorded[used] - first, int(last - first + 1)
    counts = np.bincount(bins, minlength=size)
    means = np.bincount(bins, values[used], size) / np.where(counts, counts, np.nan)
    return np.asarray(means[wanted - first], dtype=float)


def _refuse_long_gaps(
    path: Path, word: str, missing: NDArray[np.bool_], hours: _Hours, longest: float
) -> None:
    edges = np.flatnonzero(np.diff(missing, prepend=False, append=False))
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if (end - start) * HOUR > longest:
            raise InputError(
                f"{path}: {word} is missing for {end - start} hours from "
                f"{_moment(hours[start]):%Y-%m-%d %H:%M}. Gaps of up to {longest / HOUR:g} hours "
                "are filled; choose other days, or raise weather.max_gap"
            )
