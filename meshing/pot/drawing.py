"""Drawing the pot's plan in gmsh: closed lines, bands of thin cells, and free surfaces."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potherm.meshing.pot.spacing import GROWTH

Points = NDArray[np.float64]
Loop = tuple[list[int], list[int]]
"""The points and the lines of a closed line in gmsh."""

SEAT, WELL, PLATE = range(3)
"""What lies below a cell of the plan."""

# Sizes on the standard mesh.
WALL_CELL = 0.0025  # m; the water's film on the wall is some 5 mm thick
ABOVE_EDGE_CELL = 0.015  # m, where the seat's or the plate's edge is no wall
CELLS_ACROSS = 14
LONGEST_CELL = 1.3  # along a wall, in cells of the core
BROADEST_BAND = 0.8  # in cells of the core
SIDEWAYS_GROWTH = 0.45
LEAST_SIDES = 32  # a polygon of 32 sides lacks 0.64 % of its circle's area


def left_of(vectors: Points) -> Points:
    """Return the unit vector that points to the left of each vector."""
    return np.asarray(vectors[:, ::-1] * [-1, 1] / np.hypot(*vectors.T)[:, None])


@dataclass(frozen=True)
class Walls:
    """What the rest of the plan needs, once the walls and the seat are drawn."""

    cores: list[list[int]]
    """The lines round each free part of the floor. The plate lies in the first."""
    core_size: float
    """The width of the standard mesh's largest cells, m."""
    openings: dict[str, Points]
    """Each opening's stretch of the wall, as a line of points."""


class Drawing:
    """Closed lines in gmsh, and the surfaces between them."""

    def __init__(self, gmsh: Any, resolution: float) -> None:
        self._geo = gmsh.model.geo
        self._resolution = resolution
        self.surfaces: dict[int, int] = {}

    def loop(self, corners: Points) -> Loop:
        """Draw a polygon with one cell on each side; return its points and its lines."""
        points = [self._geo.addPoint(x, y, 0) for x, y in corners]
        lines = [self._geo.addLine(a, b) for a, b in itertools.pairwise([*points, points[0]])]
        for line in lines:
            self._geo.mesh.setTransfiniteCurve(line, 2)
        return points, lines

    def band(
        self,
        fine: Loop,
        coarse: Loop,
        breadth: float | Points,
        first: float,
        below: int,
    ) -> None:
        """Fill the ring between two loops with layers that grow from ``first`` at ``fine``.

        The ring has one ``breadth``, or one at each point.
        """
        stretches = np.broadcast_to(1 + GROWTH * breadth / first, len(fine[0])).tolist()
        layers = max(1, round(self._resolution * math.log(max(stretches)) / GROWTH))
        spokes = [self._geo.addLine(a, b) for a, b in zip(fine[0], coarse[0], strict=True)]
        for spoke, stretch in zip(spokes, stretches, strict=True):
            self._geo.mesh.setTransfiniteCurve(spoke, layers + 1, coef=stretch ** (1 / layers))
        for i, (left, right) in enumerate(itertools.pairwise([*spokes, spokes[0]])):
            sector = self.fill([[fine[1][i], right, -coarse[1][i], -left]], below)
            self._geo.mesh.setTransfiniteSurface(sector)

    def fill(self, loops: list[list[int]], below: int) -> int:
        """Add the surface inside the first loop and outside the others."""
        surface: int = self._geo.addPlaneSurface([self._geo.addCurveLoop(loop) for loop in loops])
        self._geo.mesh.setRecombine(2, surface)
        self.surfaces[surface] = below
        return surface
