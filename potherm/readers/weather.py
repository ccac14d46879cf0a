"""From a weather file to one value for every hour of the days that a study asks for."""

import zipfile
import zlib
from collections.abc import Collection
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from potherm.encoding import detect_encoding
from potherm.errors import InputError
from potherm.readers.text import pieces
from potherm.readers.weather_formats import Rows, weather_rows
from potherm.readers.weather_series import (
    HOUR,
    NOMINAL_YEAR,
    WORDS,
    Floats,
    Quantity,
    WeatherSeries,
)
from potherm.study.weather import Weather

MAX_WEATHER_BYTES = 100_000_000
"""Of a file, or of a zip file's content. KNMI's files of ten years have 13 MB."""
MAX_HOURS = 100 * 8766

_EPOCH = datetime(1970, 1, 1)
_LEAP_DAY = 59 * 24  # the first hour of 29 February

_Hours = NDArray[np.int64]


def read_weather(weather: Weather, needed: Collection[Quantity] | None = None) -> WeatherSeries:
    """Read ``weather.file`` from ``weather.start`` to ``weather.end``, filling short gaps.

    Air temperature is always read. Of the rest, those ``needed`` are, or else all that the file
    has. Raises `InputError`, naming the quantity, for one that is absent or has a long gap.

    >>> read_weather(Weather(file="pvlib:703165TY.csv")).hours
    8760
    """
    if (path := weather.path) is None:
        raise InputError("weather.file: name a weather file")
    rows = weather_rows(path, _text(path), weather)
    recorded = np.floor(rows.seconds / HOUR).astype(np.int64)
    notes = []
    if _is_typical(rows, recorded):
        recorded = _in_leap_year(recorded)
        hours = _typical_span(path, weather, recorded)
        wanted = _in_leap_year(hours)
        if not _on_leap_day(recorded).any() and _on_leap_day(wanted).any():
            wanted = wanted - 24 * _on_leap_day(wanted)
            notes.append("The typical year has no 29 February, so 28 February is used twice.")
    else:
        wanted = hours = _span(path, weather, int(recorded.min()), int(recorded.max()))
    if repeated := _repeats(rows, recorded):
        notes.append(f"{repeated} row(s) repeat an earlier time, and were averaged with it.")

    values, filled = {}, {}
    for quantity, word in WORDS.items():
        required = quantity == "air_temperature" or quantity in (needed or ())
        if needed is not None and not required:
            continue
        hourly = _hourly_means(recorded, rows.values.get(quantity), wanted)
        missing = np.isnan(hourly)
        if missing.all() and not required:
            notes.append(f"The file has no {word}.")
            continue
        _refuse_long_gaps(path, word, missing, hours, weather.max_gap)
        values[quantity] = np.interp(hours, hours[~missing], hourly[~missing])
        if missing.any():
            filled[quantity] = int(missing.sum())
            notes.append(
                f"Filled {filled[quantity]} missing hour(s) of {word} by interpolation, the first "
                f"at {_moment(hours[missing][0]):%Y-%m-%d %H:%M}."
            )
    start, site = _moment(hours[0]), weather.site or rows.site
    return WeatherSeries(
        path.name, rows.format, start, values, weather.wind_height, site, filled, tuple(notes)
    )


def _text(path: Path) -> str:
    text = _unzipped(path) if path.is_file() and zipfile.is_zipfile(path) else None
    return "".join(pieces(path, MAX_WEATHER_BYTES)) if text is None else text


def _unzipped(path: Path) -> str | None:
    """Return the one weather file in a zip file, or None if that is a workbook."""
    try:
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
            if "[Content_Types].xml" in names:
                return None
            found = [name for name in names if name.lower().endswith(".epw")]
            found = found or [name for name in names if name.lower().endswith((".txt", ".csv"))]
            if len(found) != 1:
                raise InputError(
                    f"{path}: expected one .txt, .csv or .epw file inside, and found "
                    f"{', '.join(found) or 'none':.300}; unpack the one to use"
                )
            if archive.getinfo(found[0]).file_size > MAX_WEATHER_BYTES:
                raise InputError(f"{path}: unpacks to more than {MAX_WEATHER_BYTES / 1e6:g} MB")
            data = archive.read(found[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise InputError(f"{path}: a damaged or protected zip file; download it again") from None
    return "\n".join(data.decode(detect_encoding(data), errors="replace").splitlines()) + "\n"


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
    """Tell whether the rows run through one calendar, with months that come from several years.

    An EPW or TMY3 file that passes over the 29 February of its year counts too.
    """
    placed = _in_leap_year(recorded)
    changes_year = (np.abs(np.diff(recorded)) > 300 * 24) & np.isin(np.diff(placed), (1, 25))
    skips_leap_day = (np.diff(recorded) == 25) & (placed[1:] == _LEAP_DAY + 24)
    stitched = changes_year.any() or (rows.format in ("EPW", "TMY3") and skips_leap_day.any())
    return bool(stitched and (np.diff(placed) >= 0).all())


def _typical_span(path: Path, weather: Weather, placed: _Hours) -> _Hours:
    """Return the hours asked for; a typical year stands for any year."""
    stated = weather.start or weather.end
    year = stated.year if stated else 2004 if _on_leap_day(placed).any() else NOMINAL_YEAR
    first = _first_hour(date(year, 1, 1))
    hours = np.arange(first, _first_hour(date(year, 12, 31)) + 24)
    covered = hours[(_in_leap_year(hours) >= placed[0]) & (_in_leap_year(hours) <= placed[-1])]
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


def _repeats(rows: Rows, recorded: _Hours) -> int:
    """Count the rows whose time occurs before. EPW may have several rows for every hour."""
    if rows.format == "EPW" and len(recorded) >= 2 * len(np.unique(recorded)):
        return 0
    return len(rows.seconds) - len(np.unique(rows.seconds))


def _hourly_means(recorded: _Hours, values: Floats | None, wanted: _Hours) -> Floats:
    if values is None:
        return np.full(len(wanted), np.nan)
    first, last = wanted.min(), wanted.max()
    used = ~np.isnan(values) & (recorded >= first) & (recorded <= last)
    bins, size = recorded[used] - first, int(last - first + 1)
    counts = np.bincount(bins, minlength=size)
    means = np.bincount(bins, values[used], size) / np.where(counts, counts, np.nan)
    return np.asarray(means[wanted - first], dtype=float)


def _refuse_long_gaps(
    path: Path, word: str, missing: NDArray[np.bool_], hours: _Hours, longest: float
) -> None:
    if missing.all():
        raise InputError(
            f"{path}: has no {word} from {_moment(hours[0]):%Y-%m-%d} to "
            f"{_moment(hours[-1]):%Y-%m-%d}, and it is needed"
        )
    edges = np.flatnonzero(np.diff(missing, prepend=False, append=False))
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if (end - start) * HOUR > longest:
            raise InputError(
                f"{path}: {word} is missing for {end - start} hours from "
                f"{_moment(hours[start]):%Y-%m-%d %H:%M}. Gaps of up to {longest / HOUR:g} hours "
                "are filled; choose other days, or raise weather.max_gap"
            )
