"""The summary of a weather file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from potherm.base.records import Summary
from potherm.readers.weather.series import Origin


@dataclass(frozen=True, kw_only=True)
class WeatherResult(Summary):
    """The hours of a weather file. A quantity that the file lacks is null."""

    hours: int
    """Number of hours."""
    source: str
    """The file's name."""
    format: str
    """The format that the file was read as."""
    start: str
    """Start of the first hour, on the file's clock."""
    end: str
    """End of the last hour."""
    air_temperature_mean_K: float
    """Mean air temperature."""
    air_temperature_min_K: float
    """Lowest hourly air temperature."""
    air_temperature_max_K: float
    """Highest hourly air temperature."""
    wind_mean_m_s: float | None
    """Mean wind at the height of measurement."""
    wind_min_m_s: float | None
    """Lowest hourly wind at the height of measurement."""
    wind_max_m_s: float | None
    """Highest hourly wind at the height of measurement."""
    humidity_mean: float | None
    """Mean relative humidity, from 0 to 1."""
    humidity_min: float | None
    """Lowest hourly relative humidity, from 0 to 1."""
    humidity_max: float | None
    """Highest hourly relative humidity, from 0 to 1."""
    irradiance_mean_W_m2: float | None
    """Mean sunshine on a horizontal surface."""
    irradiance_min_W_m2: float | None
    """Lowest hourly sunshine on a horizontal surface."""
    irradiance_max_W_m2: float | None
    """Highest hourly sunshine on a horizontal surface."""
    wind_height_m: float
    """Height at which the wind was measured."""
    wind_at_2m_mean_m_s: float | None
    """Mean wind 2 m above the water."""
    filled_hours: Mapping[str, int]
    """For each quantity with gaps, the hours that were interpolated."""
    columns: Mapping[str, Origin] = field(default_factory=dict)
    """For each quantity, the column and the unit that it was read from."""
    clock: str = ""
    """The columns of the time, their zone, and which end of its interval a row's time marks."""
    passed_over: int = 0
    """The number of skipped lines below the header, such as totals and a legend."""
    unused_columns: Sequence[str] = ()
    """The headers of the columns of numbers that were not read."""
