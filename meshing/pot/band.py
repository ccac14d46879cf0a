"""The far edge of a band of thin cells along a closed line of any shape.

An exact offset curve folds over itself in a tight bend, and meets other bands in a narrow place. So
the spokes, which are the mesh lines across the band, lean away from corners, and the band becomes
narrower where it lacks room. A leg is the edge between two neighbouring nodes of the line.
"""

import numpy as np
import shapely

from potherm.meshing.pot.course import Course
from potherm.meshing.pot.drawing import Points, left_of
from potherm.meshing.session import MeshError

_LEAN_REACH = 4.0  # breadths along the line, over which the spokes lean away from a corner
_LOOK_AHEAD = 2.5  # breadths that must be free in front of the line, so that two bands leave a gap
_LEAST_COSINE = 0.5  # between a spoke and the normals beside it
_LONGEST_SPOKE = 2.0  # in breadths
_LEAST_SHARE = 0.35  # a cell's length at the far edge ÷ its length at the line
_STEEPEST = 0.4  # change of the breadth ÷ distance along the line
_NARROWING = 0.85
_MOST_ROUNDS = 80


def far_edge(
    nodes: Points, breadth: float, obstacles: shapely.Geometry, drawn: shapely.Geometry, side: int
) -> tuple[Points, Points]:
    """Return the far end of each node's spoke, and the band's breadth there.

    The band lies to the left of the nodes, or to the right for a ``side`` of −1. It keeps clear
    of their own line, and of the lines of the ``obstacles``. It crosses no line that is ``drawn``.
    """
    course = Course(nodes)
    legs = np.roll(nodes, -1, axis=0) - nodes
    normals = side * left_of(legs)
    apart = abs(course.stations[:-1, None] - course.stations[:-1])
    apart = np.minimum(apart, course.length - apart)
    lines = shapely.GeometryCollection([course.line, obstacles])
    breadths = np.full(len(nodes), breadth)
    for _ in range(_MOST_ROUNDS):
        reach = np.minimum(_LEAN_REACH * breadths, course.length / 8)
        chords = course.at(course.stations[:-1] + reach) - course.at(course.stations[:-1] - reach)
        directions = side * left_of(chords)
        cosines = np.array([np.vecdot(directions, np.roll(normals, k, axis=0)) for k in (0, 1)])
        lengths = breadths / np.maximum(cosines.mean(axis=0), 1 / _LONGEST_SPOKE)
        spokes = directions * lengths[:, None]
        faulty = _folded(legs, spokes, side) | _hemmed_in(nodes, spokes, lines)
        faulty |= _crossing(nodes + spokes, drawn)
        unfit = faulty | np.roll(faulty, 1) | (cosines.min(axis=0) < _LEAST_COSINE)
        if not unfit.any():
            return nodes + spokes, breadths
        breadths[unfit] *= _NARROWING
        breadths = (breadths + _STEEPEST * apart).min(axis=1)
    x, y = nodes[unfit][0]
    raise MeshError(f"the pot is too narrow or too pointed to be meshed at [{x:.3f}, {y:.3f}] m")


def _folded(legs: Points, spokes: Points, side: int) -> np.ndarray:
    """Tell for each leg whether its spokes converge too much, or make a cell that is not convex."""
    following = np.roll(spokes, -1, axis=0)
    far = legs + following - spokes
    convex = [side * np.vecdot(left_of(far), spoke) > 0 for spoke in (spokes, following)]
    short = np.vecdot(far, legs) < _LEAST_SHARE * np.vecdot(legs, legs)
    return np.asarray(short | ~np.all(convex, axis=0))


def _crossing(points: Points, drawn: shapely.Geometry) -> np.ndarray:
    """Tell for each leg whether it meets a ``drawn`` line, or crosses the line of its own points.

    gmsh would hang on such a crossing.
    """
    legs = np.asarray(shapely.linestrings(np.stack([points, np.roll(points, -1, axis=0)], axis=1)))
    met = np.bincount(shapely.STRtree(legs).query(legs, "intersects")[0], minlength=len(legs))
    return np.asarray((met > 3) | shapely.intersects(legs, drawn))  # itself and its neighbours


def _hemmed_in(nodes: Points, spokes: Points, lines: shapely.Geometry) -> np.ndarray:
    """Tell for each leg whether the space in front of it holds one of the ``lines``."""
    near, far = nodes + 0.5 * spokes, nodes + _LOOK_AHEAD * spokes
    corners = np.stack([near, far, np.roll(far, -1, axis=0), np.roll(near, -1, axis=0)], axis=1)
    return np.asarray(shapely.intersects(shapely.convex_hull(shapely.multipoints(corners)), lines))
