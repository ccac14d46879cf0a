"""The plate as the bath's boundary."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from potherm.base import records
from potherm.base.water import Water, nearest_liquid, water_at
from potherm.foam.fields import Patch, Values
from potherm.study.case import PlateCase

FILE = "conditions.json"
# The film's excess over the bath ÷ the feed's. It is half of the top's typical excess.
_FILM = 1 / 8


def bath_water(case: PlateCase) -> Water:
    """Return the water at the film temperature, for which the textbook law is also stated."""
    bath = case.bath.temperature
    return water_at(nearest_liquid(bath + _FILM * (case.feed.temperature - bath)))


@dataclass(frozen=True, kw_only=True)
class PlateBoundary(records.Result):
    """The values of a solved plate that the bath needs."""

    name: str
    """Its case, in the bath's folder ``plate``."""
    heat_W: float
    """Heat from its top into the bath."""
    outflow_K: float
    """Flow-weighted mean of its outflow."""
    outflow_max_K: float
    """Peak of its outflow."""
    rim_K: float
    """Mean temperature of its rim."""
    radius_m: Sequence[float]
    """Radius of each ring."""
    top_K: Sequence[float]
    """Temperature of the top there."""
    flux_W_m2: Sequence[float]
    """Heat flux into the bath."""
    stiffness_W_m2K: Sequence[float]
    """By how much that flux grows when the top is cooled by a kelvin."""

    def on(self, top: Patch, conductivity: float) -> tuple[Values, Values, Values]:
        """Return each face's reference value, value fraction and value, for a mixed condition."""
        radii = np.hypot(*top.centres[:, :2].T)
        face, flux, stiffness = (
            np.asarray(np.interp(radii, self.radius_m, each))
            for each in (self.top_K, self.flux_W_m2, self.stiffness_W_m2K)
        )
        return face + flux / stiffness, stiffness / (stiffness + conductivity / top.distances), face

    @classmethod
    def read(cls, case: Path) -> Self:
        """Return the boundary that the case's last window had."""
        return records.read(cls, case / FILE)

    def write(self, case: Path) -> None:
        """Store it with the case."""
        records.write(case / FILE, self)
