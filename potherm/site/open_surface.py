"""The heat loss of open water. Temperatures are in K, and fluxes q in W/m² out of the water.

In the formulas, ΔT is the water's temperature less the air's, Δp the vapour pressure at the water
less that in the air, and v the wind 2 m above the water in m/s.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, assert_never

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potherm.base.cautions import Caution
from potherm.base.constants import ATMOSPHERE, HOUR, MILLIBAR, STEFAN_BOLTZMANN, ZERO_CELSIUS
from potherm.physics.air import (
    BRUTSAERT_RANGE,
    BUCK_RANGE,
    LATENT_HEAT_RANGE,
    Air,
    dry_air_density,
    humidity_ratio,
    latent_heat,
    saturation_pressure,
    sky_emissivity_brutsaert,
)
from potherm.physics.ranges import Range
from potherm.study.envelope import EvaporationModel, Lid

_WATER_EMISSIVITY = 0.96
_THESIS_ALLOWANCE = 0.1  # of convection and evaporation, for all other losses
_RIMSHA_DONCHENKO_UNIT = 4.19  # W/m² for one of the formula's own units
_SHAH_STILL_AIR = 0.15  # m/s
_MOST_VAPOUR = 0.99 * ATMOSPHERE  # so that some dry air is left over boiling water
# The coefficients of each formula, in the order of the letters in its docstring.
_FREE_CONVECTION = (0.93, 0.04)
_WIND_CONVECTION = 0.45
_RIMSHA_DONCHENKO = (1.56, 0.70)
_CARRIER = (0.089, 0.0782)
_SHAH = (35.0, 5e-5, 0.7)

_WARMER_THAN_AIR = Range(
    "Rimsha and Donchenko's formula", "water minus air temperature", 0, unit="K"
)
_SHAH_WATER = Range("Shah's evaporation model", "the water temperature", high=94, unit="°C")
_SHAH_WIND = Range("Shah's evaporation model", "the wind", high=1.3, unit="m/s")
_EVAPORATING = Range(
    "The evaporation model",
    "the vapour pressure at the water minus that in the air",
    low=0,
    unit="Pa",
    effect="Vapour then condenses on the water.",
)


class SurfaceFlux(NamedTuple):
    """The losses of open water, W/m². ``radiation`` holds the allowance, if the lid asks for it."""

    convection: float
    evaporation: float
    radiation: float

    @property
    def total(self) -> float:
        """All losses together, W/m²."""
        return self.convection + self.evaporation + self.radiation


def _free_convection_term(water: float, air: Air) -> float:
    """Return Rimsha and Donchenko's k = a + b·ΔT. Air warmer than the water adds no buoyancy."""
    a, b = _FREE_CONVECTION
    return a + b * max(water - air.temperature, 0.0)


def convection_rimsha_donchenko(water: float, air: Air) -> float:
    """Return the flux by convection.

    q = unit·(k + a·v)·ΔT, with the k of `_free_convection_term`.
    Source: Rimsha and Donchenko (1957), at second hand from Jalilinasrabady (2008), Eq. 2.2 and
    2.3. Range: water that is warmer than the air.

    >>> round(convection_rimsha_donchenko(313.15, Air.humid(268.15, 8.0, 0.6)), -1)
    1190.0
    """
    transfer = _free_convection_term(water, air) + _WIND_CONVECTION * air.wind
    return _RIMSHA_DONCHENKO_UNIT * transfer * (water - air.temperature)


def evaporation_rimsha_donchenko(water: float, air: Air) -> float:
    """Return the flux by evaporation.

    q = unit·(a·k + b·v)·Δp, with Δp in mbar and the k of `_free_convection_term`.
    Source: Rimsha and Donchenko (1957), at second hand from Jalilinasrabady (2008), Eq. 2.4, but
    linear in the wind. Range: water that is warmer than the air.

    >>> round(evaporation_rimsha_donchenko(313.15, Air.humid(268.15, 8.0, 0.6)), -1)
    2940.0
    """
    a, b = _RIMSHA_DONCHENKO
    millibars = (saturation_pressure(water) - air.vapour_pressure) / MILLIBAR
    transfer = a * _free_convection_term(water, air) + b * air.wind
    return _RIMSHA_DONCHENKO_UNIT * transfer * millibars


def evaporation_ashrae(water: float, air: Air) -> float:
    """Return the flux by evaporation.

    q = (a + b·v)·Δp, with Δp in Pa.
    Source: Carrier (1918) as in the ASHRAE Handbook, at second hand. Range: pools in use, without
    condensation.

    >>> round(evaporation_ashrae(313.15, Air.humid(268.15, 8.0, 0.6)), -1)
    5090.0
    """
    a, b = _CARRIER
    return (a + b * air.wind) * (saturation_pressure(water) - air.vapour_pressure)


def evaporation_shah(water: float, air: Air) -> float:
    """Return the flux by evaporation: the greater of those by free and by forced convection.

    In kg/(m²·h), these are a·ρ·Δρ^(1/3)·ΔW and b·(v/v_still)^c·Δp, with v at least v_still and Δp
    in Pa. ρ is the dry air's density at the water in kg/m³, Δρ by how much that of the air is
    greater, and ΔW the humidity ratio at the water less that in the air.
    Source: Shah (2014), Eq. 1, 2 and 7, at second hand. Range: unused pools up to 94 °C, without
    condensation. The wind term was compared with a real pool up to 1.3 m/s.

    >>> flux = evaporation_shah(308.15, Air.humid(303.15, 0.0, 0.3))
    >>> round(flux / latent_heat(308.15) * 3600, 3)  # kg/(m²·h)
    0.443
    """
    a, b, c = _SHAH
    saturated = min(saturation_pressure(water), _MOST_VAPOUR)
    density = dry_air_density(water, saturated)
    buoyancy = max(dry_air_density(air.temperature, air.vapour_pressure) - density, 0.0)
    moisture = humidity_ratio(saturated) - humidity_ratio(air.vapour_pressure)
    free = a * density * math.cbrt(buoyancy) * moisture
    draught = math.pow(max(air.wind / _SHAH_STILL_AIR, 1.0), c)
    forced = b * draught * (saturated - air.vapour_pressure)
    return max(free, forced) / HOUR * latent_heat(water)


EVAPORATION: dict[EvaporationModel, Callable[[float, Air], float]] = {
    "rimsha_donchenko": evaporation_rimsha_donchenko,
    "ashrae": evaporation_ashrae,
    "shah": evaporation_shah,
}


def sky_radiation(water: float, air: Air) -> float:
    """Return the net long-wave flux to a clear sky, which is more than that to a cloudy one.

    q = ε_water·σ·(T_water⁴ − ε_sky·T_air⁴), by the Stefan–Boltzmann law for a grey surface.

    >>> round(sky_radiation(313.15, Air.humid(268.15, 8.0, 0.6)))
    344
    """
    sky = sky_emissivity_brutsaert(air) * air.temperature**4
    return _WATER_EMISSIVITY * STEFAN_BOLTZMANN * (water**4 - sky)


def surface_flux(lid: Lid, water: float, air: Air, area: float) -> SurfaceFlux:
    """Return the losses of open water by the models that ``lid`` names.

    A stated h gives q = (h + h_wind·v)·ΔT. A stated rate of evaporation in kg/s gives
    q = (ṁ + ṁ_wind·v)·L/A, with the latent heat L and A the ``area`` (m²).
    """
    film, evaporating = lid.convection, lid.evaporation
    if film is None:
        convection = convection_rimsha_donchenko(water, air)
    else:
        convection = (film.coefficient + film.per_wind * air.wind) * (water - air.temperature)
    if evaporating.rate is None:
        evaporation = EVAPORATION[evaporating.model](water, air)
    else:
        rate = evaporating.rate + evaporating.per_wind * air.wind
        evaporation = rate * latent_heat(water) / area
    match lid.other_losses:
        case "computed":
            others = sky_radiation(water, air)
        case "allowance":
            others = _THESIS_ALLOWANCE * (convection + evaporation)
        case "none":
            others = 0.0
        case _:
            assert_never(lid.other_losses)
    return SurfaceFlux(convection, evaporation, others)


def other_losses_term(lid: Lid) -> str | None:
    """Return the name that results give to `SurfaceFlux.radiation`; none if it is left out."""
    match lid.other_losses:
        case "computed":
            return "radiation"
        case "allowance":
            return "allowance"
        case "none":
            return None
        case _:
            assert_never(lid.other_losses)


def surface_warnings(
    lid: Lid, water: ArrayLike, air: ArrayLike, wind: ArrayLike, humidity: ArrayLike
) -> list[Caution]:
    """Warn of each correlation that `surface_flux` uses outside its range.

    The arguments are one state of the open surface, or arrays of many. Temperatures are in K.
    """
    water, air, wind, humidity = np.broadcast_arrays(np.atleast_1d(water), air, wind, humidity)
    model = lid.evaporation.model if lid.evaporation.rate is None else None
    radiates = lid.computes_other_losses
    needs_warm_water, own = _limits_of(model, water, wind) if model else (False, [])
    warnings = LATENT_HEAT_RANGE.warnings(water - ZERO_CELSIUS)
    if model or radiates:
        warnings += BUCK_RANGE.warnings(air - ZERO_CELSIUS)
    if lid.convection is None or needs_warm_water:
        warnings += _WARMER_THAN_AIR.warnings(water - air)
    if model:
        warnings += _EVAPORATING.warnings(
            [
                saturation_pressure(water[at]) - humidity[at] * saturation_pressure(air[at])
                for at in np.flatnonzero(water < air)  # warmer water always evaporates
            ]
        )
    warnings += own
    if radiates:
        warnings += BRUTSAERT_RANGE.warnings(air - ZERO_CELSIUS)
    return warnings


def _limits_of(
    model: EvaporationModel, water: NDArray[np.float64], wind: NDArray[np.float64]
) -> tuple[bool, list[Caution]]:
    """Return whether a model needs water warmer than the air, and its other ranges' warnings."""
    match model:
        case "rimsha_donchenko":
            return True, []
        case "ashrae":
            return False, []
        case "shah":
            return False, _SHAH_WATER.warnings(water - ZERO_CELSIUS) + _SHAH_WIND.warnings(wind)
        case _:
            assert_never(model)
