"""Free convection from a heated horizontal plate to the water above it."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from potherm.constants import GRAVITY
from potherm.study.plate import Bath
from potherm.water import Water, water_at

_Excess = TypeVar("_Excess", float, NDArray[np.float64])


@dataclass(frozen=True)
class PowerLaw:
    """The law h = coefficient·ΔT^exponent, in W/(m²·K) for ΔT in K."""

    coefficient: float
    exponent: float

    def h(self, excess: _Excess) -> _Excess:
        """Return the heat transfer coefficient of a face ``excess`` kelvin above the bath.

        >>> PowerLaw(1000.0, 0.25).h(16.0)
        2000.0
        """
        h: _Excess = self.coefficient * abs(excess) ** self.exponent
        return h


def rayleigh(water: Water, difference: float, length: float) -> float:
    """Return the Rayleigh number for a temperature ``difference`` (K) across ``length`` (m).

    >>> f"{rayleigh(water_at(330.0), 10.0, 0.003):.1e}"
    '1.7e+04'
    """
    buoyancy = GRAVITY * abs(water.expansion * difference)
    return buoyancy * length**3 / (water.kinematic_viscosity * water.diffusivity)


def horizontal_plate_law(correlation: str, diameter: float, bath: float, excess: float) -> PowerLaw:
    """Return a textbook correlation for a disc facing up, as the power law that it is.

    The regime and the water's properties are those of a disc ``excess`` kelvin above a ``bath``
    at that temperature in K.

    ``mcadams``: Nu = 0.54 Ra^(1/4) up to Ra = 1e7, then 0.15 Ra^(1/3) up to 1e11, on the length
    area ÷ perimeter (McAdams 1954, with the constants of Lloyd and Moran 1974).
    ``fujii_imura``: Nu = 0.16 Ra^(1/3) up to Ra = 2e8, then 0.13 Ra^(1/3) up to 6e10, on the
    width, measured in water (Fujii and Imura 1972).

    >>> law = horizontal_plate_law("mcadams", 0.63, 310.0, 10.0)
    >>> round(law.coefficient), round(law.exponent, 3)
    (325, 0.333)
    """
    film = water_at(bath + excess / 2)
    length = diameter / 4 if correlation == "mcadams" else diameter
    ra = rayleigh(film, excess, length)
    if correlation == "mcadams":
        factor, exponent = (0.54, 1 / 4) if ra <= 1e7 else (0.15, 1 / 3)
    else:
        factor, exponent = (0.16 if ra <= 2e8 else 0.13), 1 / 3
    return PowerLaw(factor * (ra / excess) ** exponent * film.conductivity / length, exponent)


def bath_law(bath: Bath, diameter: float, feed_temperature: float) -> PowerLaw:
    """Return the law that a study's ``bath.convection`` stands for."""
    stated = bath.convection
    if stated.correlation is None:
        return PowerLaw(stated.coefficient, stated.exponent)
    typical_excess = (feed_temperature - bath.temperature) / 4
    return horizontal_plate_law(stated.correlation, diameter, bath.temperature, typical_excess)
