"""The table of weather sources: how to recognise each one's export, and its conventions.

docs/reference/data-files.md gives the evidence for each entry.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from potherm.readers.tables.table import DataTable
from potherm.readers.weather import cells


@dataclass(frozen=True)
class Convention:
    """What a source's times mean."""

    zone: float | Literal["solar"] | None = None
    """Hours that its clock is ahead of UTC, unless the file says."""
    marks: Literal["start", "end", "instant"] | None = None
    """What a row's time marks. By default it is the end if the hours run to 24."""
    clock: str = "the file's own clock, whose zone is not stated"
    sun_ends: str = ""
    """The pattern of irradiance columns that are means over the interval before a row's time."""
    first_hour: int = 0
    skips_leap_day: bool = False
    repeats_times: bool = False
    """Whether it has several reports of one station at the same time."""


UNSTATED, UTC, LOCAL = Convention(), Convention(zone=0), Convention(clock="local standard time")
TYPICAL = replace(LOCAL, marks="end", skips_leap_day=True)
SAMPLED = Convention(0, "instant", skips_leap_day=True)
_AIRPORT = replace(LOCAL, repeats_times=True)


@dataclass(frozen=True)
class Format:
    """A source's export. Patterns match whole headers in `squash`'s spelling."""

    name: str
    headers: str = ""
    """Space-separated patterns. Each must match a header of this source's table."""
    times: Convention = UNSTATED
    columns: str = ""
    """Its map of columns: the patterns and the unit of each quantity, where they are unusual."""
    prepare: Callable[[DataTable], DataTable | None] = lambda table: table
    """Turns the source's own way of writing cells into numbers; None if another source wrote it."""
    above: str = ""
    """A pattern that the lines down to the table's header must contain."""
    first_row: str = ""
    """For a table without headers: the pattern of a row, its cells joined by blanks."""
    names: str = ""
    """For a table without headers: the names of its columns."""
    units_vary: bool = False
    """Whether its users can choose other units, so that these are only assumed."""

    def column(self, quantity: str) -> tuple[list[str], str]:
        """Return the patterns of a quantity's column, the best first, and its unit."""
        match = re.search(rf"{quantity}:([^;\[]*)(?:\[(.*?)\])?", self.columns)
        return (match[1].split(), match[2] or "") if match else ([], "")


PLAIN = Format("CSV", units_vary=True)
_PVGIS, _LCD = "time(utc)? t2m", "date hourlydrybulbtemp(erature|f)"
_TENTHS = "air_temperature: tmp [0.1 °C]; wind: wnd [0.1 m/s]; dew_point: dew [0.1 °C]"
FORMATS = (
    Format(
        "KNMI",
        "yyyymmdd stn|hh",
        Convention(0, "end", first_hour=1),
        "air_temperature: t [0.1 °C]; wind: fh ff [0.1 m/s]; humidity: u; irradiance: q [J/cm²]",
        cells.require_knmi_hours,
    ),
    Format(
        "EPW",
        times=replace(TYPICAL, first_hour=1),
        above=r"^\W*DATA PERIODS.*\n",
        first_row=r".*\d.*",
        names="year month day hour - - dry-bulb - humidity - - - - global - - - - - - - wind",
    ),
    Format("TMY3", "datemmddyyyy timehhmm", TYPICAL),
    Format("Icelandic Met Office", "t[ií]mi|st[oö][dð]|f[gx] t f|st[oö][dð]", UTC, "wind: f"),
    Format(
        "Open-Meteo",
        r"time|date temperature2m\w*",
        Convention(sun_ends="(shortwave|direct|diffuse)radiation(?!instant).*"),
        r"air_temperature: temperature2m temperature2m(?!ma|mi|me)\w+; "
        r"wind: windspeed10m windspeed10m(?!ma|me)\w+ windspeed\d+m [km/h]; "
        r"humidity: relativehumidity2m\w*; "
        r"irradiance: shortwaveradiation(?!instant|sum)\w* shortwaveradiationinstant",
        above="temperature[_ ]2m",
        units_vary=True,
    ),
    Format(
        "Meteostat",
        "temp wspd wpgt|coco|dwpt|rhum|tsun",
        Convention(clock="UTC, unless another zone was chosen for the export"),
        "wind: [km/h]",
    ),
    Format(
        "Meteostat bulk",
        times=UTC,
        columns="wind: [km/h]",
        first_row=r"[-/.\d]{8,10} \d\d?( (-?[\d.,]*)){10} \d{0,2}(\.0)?",
        names="date hour temp dwpt rhum prcp snow wdir wspd",
    ),
    Format("PVGIS", f"{_PVGIS} gb?i|gh|ws10m", SAMPLED, "irradiance: gh", cells.level_plane),
    Format(
        "NASA POWER", "year mo dy t2m", Convention("solar"), "irradiance: allskysfcswdwn [Wh/m²]"
    ),
    Format(
        "NSRDB or SAM",
        "year month day hour",
        replace(SAMPLED, zone=None),
        "irradiance: ghi gh",
        above=r"^\W?(Source|Location).*Time ?Zone",
    ),
    Format("MIDC", "datemmddyyyy|doy [ecmph]st", Convention(marks="start"), units_vary=True),
    Format("PVWatts", "month day hour ambienttemperature", LOCAL, units_vary=True),
    Format("SolarAnywhere", "observationtimelst", TYPICAL),
    Format("Environment Canada", "datetime.* temp tempflag|relhum", LOCAL, units_vary=True),
    Format(
        "DWD",
        "stationsid messdatum",
        Convention(0, sun_ends="fglberg|gs10"),
        "air_temperature: tttu tt10 tt lufttemperatur; wind: f ff ff10 windgeschwindigkeit; "
        "humidity: rftu rf10 rfstd relfeuchte; irradiance: fglberg gs10 [J/cm²]",
    ),
    Format(
        "DWD test reference year",
        "mm dd hh t wg",
        Convention(1, "end", first_hour=1),
        "wind: wg; humidity: rf; irradiance: bd",
        lambda table: cells.with_sum(table, "B + D", "B", "D"),
    ),
    Format("SMHI", "datum tidutc"),
    Format("Seklima", "tidnorsknormaltid|timenorwegianmeantime", Convention(zone=1)),
    Format("NOAA LCD, metric", _LCD, _AIRPORT, prepare=cells.metric_lcd, units_vary=True),
    Format("NOAA LCD", _LCD, _AIRPORT, "air_temperature: [°F]; wind: [mph]", cells.unflag),
    Format(
        "NOAA ISD",
        "date tmp wnd|dew|reporttype",
        replace(UTC, repeats_times=True),
        _TENTHS,
        cells.decode_isd,
        first_row=r"\w+ \S+T\S+ .* \d{3},\w,\w,\d{4},\w \S+ \S+ [-+]\d{4},\w .*",
        names="- date - - - - - - - - wnd - - tmp dew",
    ),
    Format(
        "NOAA ISD-Lite",
        times=UTC,
        columns=_TENTHS,
        first_row=r"(19|20)\d\d( \d\d?){3}( -?\d+){8}",
        names="year month day hour tmp dew - - wnd",
    ),
    Format(
        "Iowa Mesonet ASOS",
        "station valid(utc)? tmp[fc]",
        Convention(repeats_times=True),
        "wind: sknt [kn]",
        cells.unflag,
    ),
    Format(
        "Campbell TOA5",
        "timestamp|tmstamp",
        Convention(marks="end"),
        above=r"^\W?TOA5\b",
        units_vary=True,
    ),
)
