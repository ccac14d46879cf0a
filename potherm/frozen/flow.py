"""The flow in the gap, as a stream function that can be mapped to any plate's mesh."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from potherm.meshing.plate.grid import Array
from potherm.physics.plate.gap import (
    KINETIC_ENERGY,
    estimated_pressure_drop,
    flow_above,
    friction_of,
)
from potherm.study.case import PlateCase
from potherm.study.changes import changed


@dataclass(frozen=True, eq=False)
class FrozenFlow:
    """The flow of a solved ``case``, on that case's mesh lines."""

    case: PlateCase
    radii: Array
    levels: Array
    """The heights of the mesh lines in the gap, as fractions of the gap."""
    stream: Array
    """The share of the feed that passes above each mesh point, by radius and by level."""
    rings: Array
    """The radii at which ``pressure`` is known."""
    pressure: Array
    """Mean static pressure in the gap, less the total pressure at the inlet, Pa."""

    @cached_property
    def _in_gap(self) -> CubicSpline:
        """The stream function past the inlet's edge. Linear interpolation flattens the eddy."""
        edge = int(np.abs(self.radii - self.case.plate.inlet_radius).argmin())
        return CubicSpline(self.radii[edge:], self.stream[edge:])

    @property
    def eddy_radius(self) -> float:
        """The greatest radius at which any water flows inward; 0 if none does."""
        return float(self.radii[(np.diff(self.stream) > 1e-9).any(axis=1)].max(initial=0.0))

    def stretched_to(self, case: PlateCase) -> "FrozenFlow":
        """Return this flow, scaled to the gap and inlet radius of another plate, approximately.

        The stream function keeps its shape across the gap. Each radius is moved so that the area
        between it and the inlet's edge stays the same.
        """
        plate, wanted = self.case.plate, case.plate
        narrower = plate.gap / wanted.gap
        # Friction scales with 1/gap³, and inertia with 1/gap². Use the greater factor.
        pressure = self.pressure * max(narrower**3, narrower**2)
        regapped = changed(self.case, plate=changed(plate, gap=wanted.gap))
        if wanted.inlet_radius == plate.inlet_radius:
            return replace(self, case=regapped, pressure=pressure)
        old, new = plate.inlet_radius, wanted.inlet_radius
        moved = changed(regapped, plate=changed(regapped.plate, inlet_radius=new))

        def shifted(radii: Array) -> Array:
            beyond = np.sqrt(np.maximum(radii, old) ** 2 - old**2 + new**2)
            return np.where(radii < old, radii * new / old, beyond)

        pressure = pressure * estimated_pressure_drop(moved) / estimated_pressure_drop(regapped)
        return replace(
            self,
            case=moved,
            radii=shifted(self.radii),
            rings=shifted(self.rings),
            pressure=pressure,
        )

    def stream_at(self, radii: Array, levels: Array) -> Array:
        """Return the stream function on other radii and levels. Its differences conserve mass.

        Beyond the solved plate's rim, the deviation from developed flow decays with 1/r², as
        inertia does.
        """
        place = np.interp(radii**2, self.radii**2, np.arange(self.radii.size))
        inner = np.minimum(place.astype(int), self.radii.size - 2)
        share = (place - inner)[:, None]
        stream = (1 - share) * self.stream[inner] + share * self.stream[inner + 1]
        in_gap = radii > self._in_gap.x[0]
        stream[in_gap] = self._in_gap(np.minimum(radii[in_gap], self.radii[-1]))
        developed = flow_above(self.levels)
        left = (self.radii[-1] / np.maximum(radii, self.radii[-1]))[:, None] ** 2
        stream = developed + left * (stream - developed)
        if levels.size == self.levels.size:
            return np.asarray(stream)
        return np.asarray(CubicSpline(self.levels, stream, axis=1, bc_type="clamped")(levels))

    def pressure_at(self, radii: Array) -> Array:
        """Return the mean static pressure at some radii, less the inlet's total pressure, Pa."""
        water, gap, last = self.case.water, self.case.plate.gap, self.rings[-1]
        volume, beyond = self.case.feed.flow / water.density, np.maximum(radii, last)
        head = KINETIC_ENERGY * water.density / 2 * (volume / (2 * math.pi * gap)) ** 2
        regained = head * (last**-2 - beyond**-2)  # as the water slows
        further = regained - friction_of(self.case) * np.log(beyond / last)
        return np.asarray(np.interp(radii, self.rings, self.pressure) + further)
