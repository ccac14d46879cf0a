"""Sunshine on a tilted collector."""

import math
from typing import NamedTuple

import numpy as np

from potherm.base.cautions import Caution
from potherm.base.constants import HOUR
from potherm.base.errors import InputError
from potherm.physics.ranges import Range
from potherm.readers.weather.series import Floats, WeatherSeries
from potherm.study.simulation import Collector

_ERBS_RANGE = Range(
    "Erbs's split of the sunshine",
    "an hour's clearness index",
    high=1,
    effect="That is more sunshine than above the atmosphere: check weather.site and the times.",
)


class Sunshine(NamedTuple):
    """Each hour's irradiance in a collector's plane (W/m²), and warnings about it."""

    irradiance: Floats
    warnings: list[Caution]


def collector_heat(collector: Collector, irradiance: float, excess: float) -> float:
    """Return the heat that a collector gives with its valve open, W.

    Q = A·(η·G − U·ΔT), with the ``irradiance`` G in its plane in W/m², and the water ``excess``
    kelvin above the air. It gives nothing without sun, and never cools the water.

    >>> collector_heat(Collector(area=2, efficiency=0.5, loss_coefficient=5), 800.0, 20.0)
    600.0
    """
    gain = collector.efficiency * irradiance
    return collector.area * max(gain - collector.loss_coefficient * excess, 0.0) if gain else 0.0


def collector_irradiance(collector: Collector, weather: WeatherSeries) -> Sunshine:
    """Return each hour's irradiance in the collector's plane, W/m².

    G = G_beam·cos θ + G_sky·(1 + cos β)/2 + albedo·G_level·(1 − cos β)/2, for an isotropic sky,
    with the tilt β and the sun at θ to the plane's normal. The albedo is pvlib's default.
    Source of the split into beam and diffuse irradiance: Erbs et al. (1982), at second hand from
    pvlib.
    Range: hourly means with a clearness index of at most 1.
    """
    horizontal = weather.values["irradiance"]
    if collector.tilt == 0 or not horizontal.any():
        return Sunshine(horizontal, [])
    if (site := weather.site) is None:
        raise InputError(
            f"weather.site: a tilted collector needs it, and {weather.source} does not state it; "
            "give {latitude_deg: ..., longitude_deg: ..., utc_offset_h: ...}"
        )
    import pandas as pd
    from pvlib import irradiance, solarposition  # slow to import

    middles = (np.arange(weather.hours) + 0.5 - site.utc_offset_h) * HOUR
    times = pd.DatetimeIndex(weather.clock(middles), tz="UTC")
    sun = solarposition.get_solarposition(times, site.latitude_deg, site.longitude_deg)
    zenith, azimuth = sun["zenith"].to_numpy(), sun["azimuth"].to_numpy()
    day = times.day_of_year.to_numpy()
    parts = irradiance.erbs(horizontal, zenith, day)
    facing = math.degrees(collector.tilt), math.degrees(collector.azimuth)
    plane = irradiance.get_total_irradiance(
        *facing, zenith, azimuth, parts["dni"], horizontal, parts["dhi"]
    )
    clearness = irradiance.clearness_index(
        horizontal, zenith, irradiance.get_extra_radiation(day), max_clearness_index=math.inf
    )
    return Sunshine(np.asarray(plane["poa_global"], dtype=float), _ERBS_RANGE.warnings(clearness))
