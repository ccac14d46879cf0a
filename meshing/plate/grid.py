"""The plate's mesh as rings and layers of cells, with the solid that fills each."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from potherm.construction.stack import Stack, stack_of
from potherm.meshing.plate.layout import plate_layout
from potherm.meshing.warp import Warp
from potherm.study.plate import Plate

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class PlateGrid:
    """The lines of a plate's level mesh. Arrays of cells are by ring (first index) and by layer."""

    plate: Plate
    radii: Array
    heights: Array
    """The heights of the mesh lines, starting at the feed pipe's inlet. The lower disc's face is at
    0."""
    core: int
    """The number of rings over the feed pipe."""
    floor: int
    """The first layer of the gap."""
    ceiling: int
    """The first layer of the upper disc."""
    warp: Warp | None = None
    """What bends the mesh of a shaped plate."""

    @classmethod
    def of(cls, plate: Plate) -> "PlateGrid":
        """Return the grid that the plate is meshed with."""
        layout = plate_layout(plate)
        core = sum(layout.x[i].cells for (i, _), _ in layout.patches["inlet"])
        floor, ceiling = (sum(span.cells for span in layout.z[:n]) for n in (1, 3))
        return cls(plate, layout.x_edges, layout.z_edges, core, floor, ceiling, layout.warp)

    @cached_property
    def centroids(self) -> Array:
        """The radius of each ring's centre of volume."""
        return 2 / 3 * np.diff(self.radii**3) / np.diff(self.radii**2)

    @cached_property
    def areas(self) -> Array:
        """The area of each ring, seen from above."""
        return np.pi * np.diff(self.radii**2)

    @cached_property
    def levels(self) -> Array:
        """The height of each layer's centre."""
        return (self.heights[1:] + self.heights[:-1]) / 2

    @cached_property
    def true_heights(self) -> Array:
        """The height of each node of gap and disc, by radius and by line from the gap's floor."""
        radii, heights = np.meshgrid(self.radii, self.heights[self.floor :], indexing="ij")
        return self.warp.shaped(radii, heights)[1] if self.warp else heights

    @cached_property
    def wall_distances(self) -> dict[str, tuple[Array, Array]]:
        """By zone: the radius of each face, and its distance from its cell's centre of volume.

        The distance is along the face's normal, as OpenFOAM takes it. For the rim, it is a single
        mean value.
        """
        # Two-point Gauss quadrature is exact for the moments of a straight-sided ring.
        shares = (0.5 + np.array([-0.5, 0.5]) / math.sqrt(3))[:, None, None]
        widths, rises = np.diff(self.radii)[:, None], np.diff(self.true_heights, axis=0)
        r, lines = self.radii[:-1, None] + shares * widths, self.true_heights[:-1] + shares * rises
        volumes, slopes = r * np.diff(lines), rises / widths

        def centre(values: Array) -> Array:
            return np.asarray((values * volumes).sum(axis=0) / volumes.sum(axis=0))

        half = centre(np.diff(lines) / 2)  # from a cell's top or bottom, measured upward
        top, underside = (half[:, n] / np.hypot(1, slopes[:, n]) for n in (-1, 0))
        to_rim = self.radii[-1] - centre(r)[-1, self.ceiling - self.floor :].mean(keepdims=True)
        return {
            "top": (self.centroids, top),
            "rim": (self.radii[-1:], to_rim),
            "underside": (self.centroids[self.core :], underside[self.core :]),
        }

    @property
    def stack(self) -> Stack[float]:
        """The solids of the upper disc."""
        return stack_of(self.plate)

    @cached_property
    def solid(self) -> Indices:
        """For each cell of the upper disc: the number of its solid in the `stack`."""
        return self.stack.solid_at(self.centroids, self.levels[self.ceiling :] - self.plate.gap)

    @cached_property
    def conductivity(self) -> Array:
        """The conductivity of each cell of the upper disc, W/(m·K).

        The contact resistance of a joint is included in the cells below it.
        """
        own, joints = self.stack.conductivities(self.solid), self.stack.joints(self.solid)
        return np.asarray(own / (1 + own * joints / np.diff(self.heights)[self.ceiling :]))

    def cells_at(self, centres: Array) -> tuple[Indices, Indices]:
        """Return the ring and the layer of the cells that have these level ``centres``."""
        rings = np.searchsorted(self.radii, np.hypot(centres[:, 0], centres[:, 1]))
        return rings - 1, np.searchsorted(self.heights, centres[:, 2]) - 1
