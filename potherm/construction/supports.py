"""What stands in the gap: screwed spacers that hold the upper disc, and ribs that it rests on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from potherm.base.records import Result
from potherm.construction.stack import Array

WIDEST_PITCH = 0.35
"""The greatest distance between two spacers, m."""
PERSON, HEEL = 120.0, 0.05
"""The mass of a person who stands on one heel in kg, and the heel's diameter in m."""


@dataclass(frozen=True, kw_only=True)
class SpacerCircle(Result):
    """Round spacers, fixed to both discs. The first lies half a pitch from 0°."""

    radius_m: float
    """Radius of the circle through their centres."""
    count: int
    """Their number."""

    @property
    def pitch(self) -> float:
        """Distance along the circle from one to the next, m."""
        return math.tau * self.radius_m / self.count


@dataclass(frozen=True, kw_only=True)
class RibRing(Result):
    """Radial ribs on the lower disc, as high as the gap. The first lies half a pitch from 0°."""

    inner_radius_m: float
    """Where they begin."""
    outer_radius_m: float
    """Where they end."""
    count: int
    """Their number."""

    @property
    def pitch(self) -> float:
        """Distance from one to the next at their outer ends, m."""
        return math.tau * self.outer_radius_m / self.count


@dataclass(frozen=True, kw_only=True)
class SpacerLayout(Result):
    """All that stands between the discs."""

    spacer_diameter_m: float
    """Diameter of a round spacer."""
    circles: Sequence[SpacerCircle]
    """The circles of round spacers, from the inside out."""
    rib_width_m: float = 0.003
    """Width of a rib."""
    ribs: Sequence[RibRing] = ()
    """The rings of ribs, from the inside out. A thick disc needs none."""

    @property
    def blocked(self) -> float:
        """The greatest share of the gap's circumference that spacers and ribs take together."""
        starts = np.array([ring.inner_radius_m for ring in self.ribs])
        radii, pitches = np.array([(circle.radius_m, circle.pitch) for circle in self.circles]).T
        at_spacers = self.covered(radii) + self.spacer_diameter_m / pitches
        return float(np.append(self.covered(starts), at_spacers).max())

    def covered(self, radii: Array) -> Array:
        """Return the share of the upper disc's underside that ribs cover at some radii."""
        ribs = sum(
            ring.count * ((ring.inner_radius_m <= radii) & (radii <= ring.outer_radius_m))
            for ring in self.ribs
        )
        return np.asarray(ribs * self.rib_width_m / (math.tau * radii))

    @property
    def rib_area(self) -> float:
        """The area that all ribs cover, m²."""
        lengths = (ring.count * (ring.outer_radius_m - ring.inner_radius_m) for ring in self.ribs)
        return self.rib_width_m * sum(lengths)
