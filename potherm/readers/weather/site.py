"""Where a weather file was recorded, and whether its sunshine agrees with the sun there."""

import math
import re
from dataclasses import dataclass

import numpy as np

from potherm.base.constants import HOUR
from potherm.readers.tables.cells import split_number, squash
from potherm.readers.tables.layout import TableLayout, split_row
from potherm.readers.weather.series import WeatherSeries

SENSOR_HEIGHT = r"(?:wind|windspeed|anemometer|sensor|measur\w*).?heightm?|messhöhe|mäthöjd"
_NUMBER = r"[^\d\n-]{0,30}(-?\d+(?:[.,]\d+)?)"
_DAYLIGHT = 50.0
"""W/m². Irradiance is capped at this to find the daylight hours. Higher values only show clouds."""
MOST_SHIFT = 0.75
"""The shift that is tolerated, in hours. Hourly values locate midday only to half an hour."""


@dataclass(frozen=True)
class StatedSite:
    """What the lines above a table say about the site."""

    latitude: float | None = None
    longitude: float | None = None
    zone: float | None = None
    sun_after: float | None = None
    """Hours after a row's time at which its sunshine was sampled, as PVGIS states."""
    wind_height: float | None = None


def stated_place(layout: TableLayout, format_name: str, station: str | None) -> StatedSite:
    """Read the site from a line of fixed fields, a small table, or lines of ``key: value``."""
    text = layout.preamble.removesuffix(layout.header)
    rows = [split_row(line[:5000], layout.separator) for line in text.split("\n")]
    facts: dict[str, str] = {}
    for at, row in reversed([*enumerate(rows[:-1])]):
        if not any(map(split_number, row)) and not re.search(r":\s*-?\d", "".join(row)):
            keys = [squash(re.sub(r"\(.*", "", cell)) for cell in row]
            own = [r for r in rows[at + 1 :] if keys[:1] == ["locationid"] and r[:1] == [station]]
            facts |= zip(keys, (own or [rows[at + 1]])[0], strict=False)

    def fact(headings: str, in_lines: str = "") -> float | None:
        cells = [cell for key, cell in facts.items() if re.fullmatch(headings, key)]
        cells += re.findall(f"(?:{in_lines}){_NUMBER}", text, re.I) if in_lines else []
        return next((number[0] for number in map(split_number, cells) if number), None)

    sun_after = fact("irradiancetimeoffset", "Irradiance Time Offset")
    fixed = {"EPW": (6, 7, 8), "TMY3": (4, 5, 3), "SolarAnywhere": (4, 5, 3)}.get(format_name, ())
    for row in rows if fixed else ():
        if len(row) > max(fixed) and (format_name != "EPW" or "LOCATION" in row[0].upper()):
            north, east, zone = ((split_number(row[at]) or [None])[0] for at in fixed)
            if "ECMWF/ERA" in row and sun_after is None:  # older PVGIS files state no offset
                sun_after = -1.0
            return StatedSite(north, east, 0.0 if sun_after is not None else zone, sun_after)
    seconds = 0.0 if re.search(r"\bin UTC\b", text) else fact("utcoffsetseconds")
    return StatedSite(
        fact("lat|latitude?", r"\blatitude"),
        fact("lon|longitude?", r"\blongitude"),
        fact("timezone|tz") if seconds is None else seconds / HOUR,
        sun_after,
        fact(
            SENSOR_HEIGHT,
            rf"{SENSOR_HEIGHT}|\bwind[^\n;,]{{0,40}}?\bat(?= [\d.]+ ?m(?:\b|et)(?!/))",
        ),
    )


def sunshine_shift(weather: WeatherSeries) -> float | None:
    """Return by how many hours the series' daylight is later than the sun at its site.

    None if the series cannot tell: it has no site, no whole day, or no night.
    """
    hours, site = weather.hours // 24 * 24, weather.site
    if site is None or not hours or "irradiance" not in weather.values:
        return None
    daylight = np.minimum(weather.values["irradiance"][:hours], _DAYLIGHT)
    middles = weather.clock((np.arange(hours) + 0.5 - site.utc_offset_h) * HOUR)
    days = (middles - middles.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    b = 2 * np.pi * (days - 80) / 364
    correction = 0.1645 * np.sin(2 * b) - 0.1255 * np.cos(b) - 0.025 * np.sin(b)  # FAO 56, eq. 32
    solar_time = days % 1 * 24 + site.longitude_deg / 15 + correction
    mean = complex((daylight * np.exp(2j * np.pi * (solar_time - 12) / 24)).sum())
    if abs(mean) <= 0.1 * daylight.sum():
        return None
    return math.atan2(mean.imag, mean.real) * 12 / math.pi
