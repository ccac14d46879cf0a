"""Hourly weather without gaps, as the readers give it and a simulation takes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from potherm.base.cautions import Caution
from potherm.base.constants import HOUR
from potherm.base.records import Result
from potherm.study.weather import Site, Weather

NOMINAL_YEAR = 2001
"""The year given to weather that has none of its own. It starts on a Monday and has 365 days."""

Floats = NDArray[np.float64]
Quantity = Literal["air_temperature", "wind", "humidity", "irradiance"]
UnitSource = Literal["study", "file", "format", "assumed"]
WORDS: dict[Quantity, str] = {
    "air_temperature": "air temperature",
    "wind": "wind speed",
    "humidity": "relative humidity",
    "irradiance": "solar irradiance",
}


@dataclass(frozen=True, kw_only=True)
class Origin(Result):
    """Where a quantity of the weather was read from."""

    column: str
    """The header of its column."""
    unit: str
    """The unit that it was read in; empty for a fraction from 0 to 1."""
    unit_from: UnitSource
    """What gave that unit: the `study`, the `file`, its `format`, or nothing (`assumed`)."""


@dataclass(frozen=True)
class WeatherSeries:
    """One value for each hour from ``start``, on the source's own clock.

    ``values`` holds the quantities that were read: air temperature (K), wind at ``wind_height``
    (m/s), relative humidity (0 to 1) and global horizontal irradiance (W/m²).
    """

    source: str
    format: str
    start: datetime
    values: Mapping[Quantity, Floats]
    wind_height: float
    site: Site | None = None
    filled: Mapping[Quantity, int] = field(default_factory=dict)
    warnings: tuple[Caution, ...] = ()
    origins: Mapping[Quantity, Origin] = field(default_factory=dict)
    convention: str = ""
    """How the file's times were read."""
    passed_over: int = 0
    """The number of lines below the file's header that were skipped because they are not data."""
    unused: tuple[str, ...] = ()
    """The headers of the columns of numbers that were not read."""

    @property
    def hours(self) -> int:
        """Length of the series."""
        return len(self.values["air_temperature"])

    @property
    def end(self) -> datetime:
        """The end of the last hour."""
        return self.start + timedelta(hours=self.hours)

    def clock(self, seconds: Floats) -> NDArray[np.datetime64]:
        """Return the times that lie so many ``seconds`` after the start."""
        elapsed = np.round(seconds).astype("timedelta64[s]")
        times: NDArray[np.datetime64] = np.datetime64(self.start, "s") + elapsed
        return times


def constant_weather(weather: Weather, duration: float) -> WeatherSeries:
    """Return the design conditions, without sun, for the whole hours nearest to ``duration``."""
    hours = max(round(duration / HOUR), 1)
    values: dict[Quantity, Floats] = {
        "air_temperature": np.full(hours, weather.air_temperature),
        "wind": np.full(hours, weather.wind),
        "humidity": np.full(hours, weather.humidity),
        "irradiance": np.zeros(hours),
    }
    return WeatherSeries("design weather", "constant", datetime(NOMINAL_YEAR, 1, 1), values, 2.0)
