"""The finite volumes of gap and upper disc, with the schemes of the OpenFOAM case.

Arrays of cells are by ring and by layer, from the gap's floor to the disc's top. The feed pipe is
left out: its water enters the floor at the feed's temperature.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval

from potherm.base.constants import BOILING, ZERO_CELSIUS
from potherm.base.water import transport_polynomials
from potherm.frozen.flow import FrozenFlow
from potherm.meshing.plate.grid import Array, PlateGrid
from potherm.physics.model import require_unshaped
from potherm.study.case import PlateCase


class Volumes:
    """The conductances and the flows between a plate's cells, for the full circle, in W/K."""

    def __init__(
        self,
        case: PlateCase,
        flow: FrozenFlow,
        fouling: float | Array = 0.0,
        field: Array | None = None,
    ) -> None:
        """Map ``flow`` to the mesh of ``case``. ``fouling`` is scale under the disc, m²·K/W.

        With a ``field`` of temperatures, the water's conductivity follows the local temperature.
        """
        require_unshaped(case.plate, "the frozen-flow model")
        self.grid = grid = PlateGrid.of(case.plate)
        self.wet = grid.ceiling - grid.floor
        """The number of layers of water."""
        self.thick = np.diff(grid.heights)[grid.floor :]
        """The thickness of each layer."""
        water = np.full((grid.areas.size, self.wet), case.water.conductivity)
        if field is not None:
            kelvins = field[:, : self.wet].clip(ZERO_CELSIUS, BOILING)
            water = polyval(kelvins, transport_polynomials().conductivity)
        self.conductivity = np.hstack([water, grid.conductivity])
        self._inside = grid.centroids - grid.radii[:-1]
        self._outside = grid.radii[1:] - grid.centroids

        half = self.thick / 2 / self.conductivity
        series = half[:, 1:] + half[:, :-1]
        series[:, self.wet - 1] += fouling
        self.upward = grid.areas[:, None] / series
        """Conductance from each cell to the one above."""
        resistance = (
            self._outside[:-1, None] / self.conductivity[:-1]
            + self._inside[1:, None] / self.conductivity[1:]
        )
        self.outward = 2 * np.pi * grid.radii[1:-1, None] * self.thick / resistance
        """Conductance from each cell to the next one out."""

        levels = grid.heights[grid.floor : grid.ceiling + 1] / case.plate.gap
        stream = flow.stream_at(grid.radii, levels) * case.feed.flow * case.water.heat_capacity
        self.radial: Array = -np.diff(stream, axis=1)
        """Capacity rate outward through each mesh line, the axis and the rim included."""
        self.rising: Array = np.diff(stream, axis=0)
        """Capacity rate upward through each mesh line of the water. The first is the feed."""

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rings and of layers."""
        return self.conductivity.shape

    @property
    def backflow(self) -> bool:
        """Whether water flows inward anywhere at the rim."""
        return bool((self.radial[-1] <= 0).any())

    def bands(self) -> Array:
        """Return conduction and upwind advection as a banded matrix, with LAPACK's spare rows."""
        rings, layers = self.shape
        below, above, inner, outer = np.zeros((4, rings, layers))  # neighbour coefficients
        below[:, 1:] = above[:, :-1] = self.upward
        inner[1:] = outer[:-1] = self.outward
        below[:, 1 : self.wet] += self.rising[:, 1:-1].clip(min=0)
        above[:, : self.wet - 1] -= self.rising[:, 1:-1].clip(max=0)
        inner[1:, : self.wet] += self.radial[1:-1].clip(min=0)
        outer[:-1, : self.wet] -= self.radial[1:-1].clip(max=0)
        own = below + above + inner + outer
        own[:, 0] += self.rising[:, 0]
        bands = np.zeros((3 * layers + 1, rings * layers), order="F")
        bands[layers, layers:] = -outer.ravel()[:-layers]
        bands[2 * layers - 1, 1:] = -above.ravel()[:-1]
        bands[2 * layers] = own.ravel()
        bands[2 * layers + 1, :-1] = -below.ravel()[1:]
        bands[3 * layers, :-layers] = -inner.ravel()[layers:]
        return bands

    def ceiling(self, field: Array) -> Array:
        """Return the temperature of the upper disc's lower face."""
        water, solid = field[:, self.wet - 1], field[:, self.wet]
        flux = self.upward[:, self.wet - 1] / self.grid.areas * (water - solid)
        half = self.thick[self.wet - 1] / 2
        return np.asarray(water - flux * half / self.conductivity[:, self.wet - 1])

    def second_order(self, field: Array) -> Array:
        """Return each water cell's deferred correction: limited linear upwind minus upwind, W."""
        water, thick, radii = field[:, : self.wet], self.thick[: self.wet], self.grid.radii
        inside, outside = self._inside[:, None], self._outside[:, None]
        # The temperature difference to each neighbour, or to the boundary's face.
        down, up, inward, outward = np.zeros((4, *water.shape))
        up[:, :-1], outward[:-1] = np.diff(water), np.diff(water, axis=0)
        down[:, 1:], inward[1:] = -up[:, :-1], -outward[:-1]
        up[:, -1] = self.ceiling(field) - water[:, -1]
        most = np.maximum(np.maximum(up, down), np.maximum(inward, outward)).clip(min=0)
        least = np.minimum(np.minimum(up, down), np.minimum(inward, outward)).clip(max=0)

        # The Gauss gradient, from the differences between cell and faces.
        up[:, :-1] *= thick[:-1] / (thick[:-1] + thick[1:])
        down[:, 1:] *= thick[1:] / (thick[:-1] + thick[1:])
        outward[:-1] *= outside[:-1] / (outside[:-1] + inside[1:])
        inward[1:] *= inside[1:] / (outside[:-1] + inside[1:])
        to_top = (up - down) / 2
        slope = 2 * np.pi * (outward * radii[1:, None] - inward * radii[:-1, None])
        slope /= self.grid.areas[:, None]
        to_outer, to_inner = slope * outside, -slope * inside

        # One limiter for each cell keeps all its face values between its neighbours' values.
        highest = np.maximum(np.abs(to_top), np.maximum(to_outer, to_inner))
        lowest = np.minimum(-np.abs(to_top), np.minimum(to_outer, to_inner))
        limiter = np.minimum(most / (highest + 1e-30), least / (lowest - 1e-30)).clip(max=1)
        to_top, to_outer, to_inner = to_top * limiter, to_outer * limiter, to_inner * limiter

        rising, radial = self.rising[:, 1:-1], self.radial[1:-1]
        carried_up = rising * np.where(rising > 0, to_top[:, :-1], -to_top[:, 1:])
        carried_out = radial * np.where(radial > 0, to_outer[:-1], to_inner[1:])
        gained = np.zeros_like(water)
        gained[:, 1:] += carried_up
        gained[:, :-1] -= carried_up
        gained[1:] += carried_out
        gained[:-1] -= carried_out
        return gained
