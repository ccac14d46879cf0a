"""The pot's plan, meshed by gmsh: bands of thin quadrilaterals at each wall, and a free core."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potherm.meshing.pot.drawing import ABOVE_EDGE_CELL, LEAST_SIDES, PLATE, WELL, Drawing, Points
from potherm.meshing.pot.parallel_walls import draw_parallel_walls
from potherm.study.pot import Pot
from potherm.study.pot_flow import Inlet
from potherm.study.pot_shape import ParallelOutline, on_circle

# Sizes on the standard mesh.
_RIM_CELL = 0.006  # m
_JET_GROWTH = 0.3


@dataclass(frozen=True)
class FloorPlan:
    """The plan's mesh.

    ``cells`` holds the point indices of the cells. Its key is what lies below them (seat, well or
    plate) and their number of corners.

    ``openings`` holds each opening's stretch of the wall, as a line of points.
    """

    points: Points
    cells: dict[tuple[int, int], NDArray[np.int64]]
    openings: dict[str, Points]

    @property
    def is_folded(self) -> bool:
        """Whether two cells lie on the same side of an edge."""
        ends = [np.stack([cells, np.roll(cells, -1, axis=1)], 2) for cells in self.cells.values()]
        edges = np.concatenate([each.reshape(-1, 2) for each in ends])
        return len(np.unique(edges, axis=0)) < len(edges)


def mesh_plan(
    gmsh: Any, pot: Pot, openings: dict[str, Inlet], plate_radius: float | None
) -> FloorPlan:
    """Mesh the plan in gmsh's current model."""
    plan, resolution = pot.plan, pot.resolution
    drawing = Drawing(gmsh, resolution)
    free = pot.clear_floor / 2 - plate_radius if plate_radius else pot.well.clear_diameter / 2
    rim = min(free / 3, (plate_radius or 0.0) / 4)
    if isinstance(plan, ParallelOutline) and not pot.is_traced:
        walls = draw_parallel_walls(drawing, pot, plan, openings, free)
    else:
        from potherm.meshing.pot.traced_walls import draw_traced_walls  # shapely

        walls = draw_traced_walls(drawing, pot, openings, plate_radius, rim)
    holes = [] if plate_radius is None else [_draw_plate(drawing, pot, plate_radius, rim)]
    drawing.fill([walls.cores[0], *holes], WELL)
    for core in walls.cores[1:]:
        drawing.fill([core], WELL)
    gmsh.model.geo.synchronize()

    jet = walls.openings["inlet"].mean(axis=0) if plate_radius is None else pot.plate_centre
    at_jet = openings["inlet"].side if plate_radius is None else plate_radius / 10
    gmsh.model.mesh.setSizeCallback(
        lambda _dimension, _tag, x, y, _z, _size: (
            min(walls.core_size, at_jet + _JET_GROWTH * math.dist(jet, (x, y))) / resolution
        )
    )
    gmsh.option.setNumber("Mesh.Algorithm", 8)  # frontal, for quadrilaterals
    gmsh.option.setNumber("Mesh.RecombinationAlgorithm", 0)  # may leave triangles, never fails
    for smoothing in (5, 0):  # smoothing can pull a node across a sharp corner
        gmsh.option.setNumber("Mesh.Smoothing", smoothing)
        gmsh.model.mesh.clear()
        gmsh.model.mesh.generate(2)
        meshed = FloorPlan(*_collect(gmsh, drawing.surfaces), walls.openings)
        if not meshed.is_folded:
            break
    return meshed


def _draw_plate(drawing: Drawing, pot: Pot, radius: float, breadth: float) -> list[int]:
    """Draw the plate and the band round its rim; return the band's outer lines."""
    sides = max(LEAST_SIDES, round(pot.resolution * LEAST_SIDES))
    angles = np.linspace(0, math.tau, sides, endpoint=False)
    inner, rim, outer = (
        drawing.loop(on_circle(angles, at) + pot.plate_centre)
        for at in (0.8 * radius, radius, radius + breadth)
    )
    drawing.band(rim, outer, breadth, _RIM_CELL, WELL)
    drawing.band(rim, inner, 0.2 * radius, ABOVE_EDGE_CELL, PLATE)
    drawing.fill([inner[1]], PLATE)
    return outer[1]


def _collect(
    gmsh: Any, surfaces: dict[int, int]
) -> tuple[Points, dict[tuple[int, int], NDArray[np.int64]]]:
    """Return the plan's points, and its cells with their corners in anticlockwise order."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 2))
    points[tags] = coordinates.reshape(-1, 3)[:, :2]
    found: dict[tuple[int, int], list[NDArray[np.int64]]] = {}
    for surface, below in surfaces.items():
        _, elements, nodes = gmsh.model.mesh.getElements(2, surface)
        for numbers, corners in zip(elements, nodes, strict=True):
            cells = corners.astype(np.int64).reshape(len(numbers), -1)
            x, y = points[cells].T
            clockwise = (x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0)).sum(axis=0) < 0
            cells[clockwise] = cells[clockwise, ::-1]
            found.setdefault((below, cells.shape[1]), []).append(cells)
    return points, {key: np.concatenate(cells) for key, cells in found.items()}
