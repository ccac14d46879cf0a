"""A closed line of any shape, and the stations on it at which the mesh has its nodes."""

import math
from collections.abc import Iterable
from typing import Self

import numpy as np
import shapely

from potherm.meshing.pot.drawing import LEAST_SIDES, LONGEST_CELL, SIDEWAYS_GROWTH, Points
from potherm.meshing.pot.spacing import divided, fitted
from potherm.study.pot_outline import Point

_DETAIL = 0.02  # of a cell of the core; a smaller bump in the wall makes no corner
_KINK = math.radians(12)  # a turn at one point
_BEND = math.radians(40)  # a turn within the length of a detail
_SHARP = math.radians(50)  # a corner with finer cells beside it
# An optional node keeps at least this distance from other nodes, in local cell sizes.
_CROWDED = 0.45
_MOST_ERROR = 0.0065  # relative, in area and length; a circle with `LEAST_SIDES` sides meets it
_DEEPEST_CUT = 0.07  # of a cell of the core, between a chord and the line


def turns(points: Points) -> Points:
    """Return the angle by which a closed line turns left at each of its points."""
    legs = np.roll(points, -1, axis=0) - points
    headings = np.arctan2(legs[:, 1], legs[:, 0])
    return np.asarray((headings - np.roll(headings, 1) + math.pi) % math.tau - math.pi)


class Course:
    """A closed line with straight pieces. A station is a distance along it from its first point."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self._closed = np.vstack([points, points[:1]])
        self.line = shapely.LineString(self._closed)
        self.stations = np.append(0, np.cumsum(np.hypot(*np.diff(self._closed, axis=0).T)))
        self.length = float(self.stations[-1])

    def at(self, stations: Points) -> Points:
        """Return x and y of each station. They may run on past the first point, either way."""
        within = stations % self.length
        return np.column_stack([np.interp(within, self.stations, axis) for axis in self._closed.T])

    def nearest(self, points: Points) -> Points:
        """Return the station that is nearest to each point."""
        return np.asarray(shapely.line_locate_point(self.line, shapely.points(points)))

    def corners(self, core: float) -> dict[int, float]:
        """Return the angle of each corner that a mesh must keep, by the index of its point."""
        kept = shapely.get_coordinates(self.line.simplify(_DETAIL * core))[:-1]
        indices = [int(np.hypot(*(self.points - point).T).argmin()) for point in kept]
        kinks = abs(turns(self.points))
        return {
            index: turn
            for index, turn in zip(indices, abs(turns(kept)).tolist(), strict=True)
            if turn > _BEND or min(turn, kinks[index]) > _KINK
        }

    @classmethod
    def clear_of(cls, points: Points, places: Iterable[Point], core: float) -> Self:
        """Return the line that starts far from some places, and in a corner if it has one."""
        starts = list(cls(points).corners(core)) or list(range(len(points)))
        distances = [np.hypot(*(points[starts] - place).T) for place in places]
        first = starts[int(np.min(distances, axis=0).argmax()) if distances else 0]
        return cls(np.roll(points, -first, axis=0))


class Spacing:
    """Places the nodes on a `Course`, from the required nodes and the requested cell sizes."""

    def __init__(self, course: Course, core: float, resolution: float) -> None:
        self.course, self._core, self._resolution = course, core, resolution
        self._longest = min(LONGEST_CELL * core, resolution * course.length / LEAST_SIDES)
        corners = {float(course.stations[i]): turn for i, turn in course.corners(core).items()}
        self._joints = sorted({0.0, *corners, course.length})
        self._fixed = list(self._joints)
        self._wanted = [(at, core / 3) for at, turn in corners.items() if turn > _SHARP]
        sides = np.diff(self._joints) * resolution  # a short side is one cell, on every mesh
        self._wanted += zip(np.add(self._joints[:-1], self._joints[1:]) / 2, 2 * sides, strict=True)

    def add_opening(self, place: Point, width: float, cell: float) -> tuple[float, float]:
        """Return the stations of an opening's edges. It stays on one side, if that can hold it."""
        centre = float(self.course.nearest(np.array([place]))[0])
        side = min(int(np.searchsorted(self._joints, centre, "right")), len(self._joints) - 1)
        room = self._joints[side - 1], self._joints[side]
        if room[1] - room[0] < width:
            room = 0.0, self.course.length
        edges = fitted(centre, width, self._fixed, room)
        self._fixed += edges
        self._wanted += [(edge, cell) for edge in edges]
        return edges

    def refine_near(self, points: Points, cells: Iterable[float]) -> None:
        """Ask for those ``cells`` where the line is nearest to each of the ``points``."""
        self._wanted += zip(self.course.nearest(points).tolist(), cells, strict=True)

    @property
    def wishes(self) -> tuple[Points, Points]:
        """The points at which finer cells are requested, and the cell sizes there."""
        stations, cells = np.array(self._wanted).T
        return self.course.at(stations[cells < self._longest]), cells[cells < self._longest]

    def nodes(self, opposite: Points | None = None) -> Points:
        """Return the rising stations of the nodes, from zero to the line's length.

        Where there is room, there is a node across from each of the ``opposite`` points.
        """
        lines = list(self._fixed)
        for at in () if opposite is None else self.course.nearest(opposite).tolist():
            if abs(np.subtract(lines, at)).min() > _CROWDED * self._cell(at) / self._resolution:
                lines.append(at)
        return self._close_to_the_line(divided(sorted(lines), self._cells, self._resolution))

    def _cell(self, station: float) -> float:
        return float(self._cells(np.array([station]))[0])

    def _cells(self, stations: Points) -> Points:
        """Return the standard mesh's cell at each station."""
        places, wanted = np.array(self._wanted).T
        apart = abs(stations[:, None] - places)
        grown = wanted + SIDEWAYS_GROWTH * np.minimum(apart, self.course.length - apart)
        return np.asarray(np.minimum(grown.min(axis=1), self._longest))

    def _close_to_the_line(self, stations: Points) -> Points:
        """Split the worst chords until the polygon matches the line's shape, area and length."""
        course = self.course
        area = shapely.Polygon(course.points).area
        while True:
            ends = course.at(stations)
            chords = np.diff(ends, axis=0)
            lengths = np.hypot(*chords.T)
            # Each point of the line, with its chord and its distance from that.
            of = np.searchsorted(stations, course.stations[:-1], "right") - 1
            x, y = (course.points - ends[of]).T
            cuts = abs(x * chords[of, 1] - y * chords[of, 0]) / lengths[of]
            lost = np.diff(stations) - lengths
            if lost.sum() > _MOST_ERROR * course.length:
                worst = int(lost.argmax())
            elif cuts.max() > _DEEPEST_CUT * self._core:
                worst = of[cuts.argmax()]
            elif abs(shapely.Polygon(ends).area / area - 1) > _MOST_ERROR:
                worst = of[(cuts * lengths[of]).argmax()]
            else:
                return stations
            start, end = stations[worst : worst + 2]
            farthest = course.stations[np.where(of == worst, cuts, -1).argmax()]
            is_central = abs(farthest - (start + end) / 2) < 0.35 * (end - start)
            stations = np.insert(stations, worst + 1, farthest if is_central else (start + end) / 2)
