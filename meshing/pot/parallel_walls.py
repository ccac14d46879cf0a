"""The walls of a round or rectangular pot: parallel lines, with the same stations on each."""

import math

import numpy as np

from potherm.meshing.pot.drawing import (
    ABOVE_EDGE_CELL,
    BROADEST_BAND,
    CELLS_ACROSS,
    LEAST_SIDES,
    LONGEST_CELL,
    SEAT,
    SIDEWAYS_GROWTH,
    WALL_CELL,
    WELL,
    Drawing,
    Points,
    Walls,
)
from potherm.meshing.pot.spacing import fitted, graded
from potherm.study.pot import Pot
from potherm.study.pot_flow import Inlet
from potherm.study.pot_shape import ParallelOutline


class _Wall:
    """The wall, and the lines parallel to it. A station is a distance along the wall."""

    def __init__(self, outline: ParallelOutline, angles: list[float]) -> None:
        self._outline = outline
        first, last = sorted(angle % math.tau for angle in (angles * 2)[:2])
        # Unless the stations must start in a corner, they start as far from the openings as
        # possible.
        self._start = (first + last) / 2 + (math.pi if last - first < math.pi else 0)

    def at(self, stations: Points, inset: float) -> Points:
        """Return the points of ``stations`` on the line that lies ``inset`` inside the wall."""
        return self._outline.points(stations, inset, self._start)

    def place(
        self, angle: float, size: float, inset: float, taken: list[float]
    ) -> tuple[float, float]:
        """Return the stations of an opening's edges."""
        outline, joints = self._outline, self._outline.joints
        stations = np.linspace(0, joints[-1], 100_000, endpoint=False)
        x, y = self.at(stations, inset).T
        centre = float(stations[np.cos(np.arctan2(y, x) - angle).argmax()])
        side, width = outline.side_at(centre), size / outline.shrinkage(centre, inset)
        return fitted(centre, width, taken, (joints[side], joints[side + 1]))

    def cell_lengths(self, core: float, resolution: float) -> tuple[float, dict[float, float]]:
        """Return the longest cell along the wall, and the cell at each joint, for that ``core``."""
        outline, longest = self._outline, LONGEST_CELL * core
        if outline.curved:  # so that the mesh's polygon stays close to the curve
            longest = min(longest, resolution * outline.perimeter / LEAST_SIDES)
        return longest, dict.fromkeys(outline.joints, longest if outline.curved else core / 3)


def _angle_of(pot: Pot, opening: Inlet) -> float:
    x, y = pot.place_of(opening)
    return math.atan2(y, x) if opening.position else opening.angle


def draw_parallel_walls(
    drawing: Drawing, pot: Pot, plan: ParallelOutline, openings: dict[str, Inlet], free: float
) -> Walls:
    """Draw the wall, the seat and their bands, given the ``free`` width of the floor."""
    resolution, size = pot.resolution, math.sqrt(math.prod(plan.spans)) / CELLS_ACROSS
    seat = pot.seat.width if pot.seat else 0.0
    angles = {name: _angle_of(pot, opening) for name, opening in openings.items()}
    outline = _Wall(plan, list(angles.values()))
    along, sizes = outline.cell_lengths(size, resolution)
    edges = {}
    for name, opening in openings.items():
        inset = seat if pot.height_of(opening) < pot.well_depth else 0.0
        start, end = outline.place(angles[name], opening.side, inset, list(sizes))
        edges[name] = start, end, inset
        cell = (end - start) / (2 if name == "inlet" else 1)
        sizes |= {edge: min(cell, sizes.get(edge, cell)) for edge in (start, end)}
    stations = graded(sizes, along, resolution, SIDEWAYS_GROWTH)
    stretches = {
        name: outline.at(stations[abs(stations - (start + end) / 2) < 0.501 * (end - start)], inset)
        for name, (start, end, inset) in edges.items()
    }

    wall = drawing.loop(outline.at(stations[:-1], 0.0))
    if seat:
        parting = drawing.loop(outline.at(stations[:-1], 0.6 * seat))
        edge = drawing.loop(outline.at(stations[:-1], seat))
        drawing.band(wall, parting, 0.6 * seat, WALL_CELL, SEAT)
        drawing.band(edge, parting, 0.4 * seat, ABOVE_EDGE_CELL, SEAT)
        wall = edge
    breadth = min(BROADEST_BAND * size, free / 3)
    core = drawing.loop(outline.at(stations[:-1], seat + breadth))
    drawing.band(wall, core, breadth, WALL_CELL, WELL)
    return Walls([core[1]], size, stretches)
