"""Outdoor air: its water vapour, its wind and its sky."""

import math
from typing import NamedTuple

from potherm.base.constants import ATMOSPHERE, MILLIBAR, ZERO_CELSIUS
from potherm.physics.ranges import Range
from potherm.study.weather import Weather

_DRY_AIR_GAS_CONSTANT = 287.05  # J/(kg·K)
_VAPOUR_TO_AIR = 0.622  # the ratio of their molar masses
_POOL_WIND_HEIGHT = 2.0  # m
# The coefficients of each formula, in the order of the letters in its docstring.
_BUCK = (611.21, 18.678, 234.5, 257.14)
_LATENT_HEAT = (2.501e6, 2370.0)
_BRUTSAERT = (1.24, 1 / 7)
_WIND_PROFILE = (67.8, 5.42)

BUCK_RANGE = Range("Buck's vapour pressure", "the air temperature", -40, 100, "°C")
LATENT_HEAT_RANGE = Range(
    "The linear latent heat", "the water temperature", 0, 60, "°C", "Its error stays below 0.4 %."
)
BRUTSAERT_RANGE = Range(
    "Brutsaert's sky emissivity",
    "the air temperature",
    low=0,
    unit="°C",
    effect="The loss by radiation is then overestimated.",
)


class Air(NamedTuple):
    """Air at a temperature (K), with a wind 2 m above the water (m/s) and vapour (Pa)."""

    temperature: float
    wind: float
    vapour_pressure: float

    @classmethod
    def humid(cls, temperature: float, wind: float, humidity: float) -> "Air":
        """Return air of a relative ``humidity``, from 0 to 1."""
        return cls(temperature, wind, humidity * saturation_pressure(temperature))


def design_air(weather: Weather, lid_open: bool) -> Air:
    """Return the constant air that a study states for steady results."""
    temperature = weather.open_air_temperature if lid_open else None
    return Air.humid(temperature or weather.air_temperature, weather.wind, weather.humidity)


def saturation_pressure(temperature: float) -> float:
    """Return the vapour pressure over liquid water, Pa.

    p = a·exp((b − t/c)·t/(d + t)), with t in °C; ``temperature`` is in K.
    Source: Buck (1996), at second hand. Range: −40 to 100 °C; the lower limit is unconfirmed.

    >>> round(saturation_pressure(313.15) / 100, 1)
    73.8
    """
    a, b, c, d = _BUCK
    t = temperature - ZERO_CELSIUS
    return a * math.exp((b - t / c) * t / (d + t))


def latent_heat(temperature: float) -> float:
    """Return water's heat of vaporisation, J/kg.

    L = a − b·t, with t in °C; ``temperature`` is in K.
    Source: a straight line through the values of IAPWS-IF97. Range: 0 to 60 °C.

    >>> round(latent_heat(313.15) / 1e3)
    2406
    """
    a, b = _LATENT_HEAT
    return a - b * (temperature - ZERO_CELSIUS)


def dry_air_density(temperature: float, vapour_pressure: float) -> float:
    """Return the mass of dry air in a cubic metre of moist air at sea level, kg/m³.

    ρ = (p₀ − p)/(R·T), the ideal gas law, with the vapour's pressure p in Pa and T in K.
    """
    return (ATMOSPHERE - vapour_pressure) / (_DRY_AIR_GAS_CONSTANT * temperature)


def humidity_ratio(vapour_pressure: float) -> float:
    """Return the mass of vapour per unit mass of dry air, at sea level.

    W = (M_vapour/M_air)·p/(p₀ − p), for ideal gases, with the vapour's pressure p in Pa.
    """
    return _VAPOUR_TO_AIR * vapour_pressure / (ATMOSPHERE - vapour_pressure)


def sky_emissivity_brutsaert(air: Air) -> float:
    """Return the emissivity of a clear sky at the air's temperature.

    ε = a·(p/T)^b, at most 1, with the vapour's pressure p in mbar and T in K.
    Source: Brutsaert (1975), at second hand. Range: air at 0 °C or warmer; in colder air the
    emissivity is too low (Aase and Idso 1978, of which only the abstract was seen).

    >>> round(sky_emissivity_brutsaert(Air(288.15, 0.0, 1000.0)), 2)
    0.77
    """
    a, b = _BRUTSAERT
    return min(1.0, a * math.pow(air.vapour_pressure / MILLIBAR / air.temperature, b))


def wind_share_at_two_metres(height: float) -> float:
    """Return the wind at 2 m as a share of that at ``height`` (m).

    The wind at a height z in m is proportional to ln(a·z − b).
    Source: Allen et al. (1998), Eq. 47, at second hand. Range: open, level ground with short grass.

    >>> round(wind_share_at_two_metres(10.0), 3), wind_share_at_two_metres(2.0)
    (0.748, 1.0)
    """
    a, b = _WIND_PROFILE
    return math.log(a * _POOL_WIND_HEIGHT - b) / math.log(a * height - b)
