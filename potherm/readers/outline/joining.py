"""Loose curves, joined end to end into closed lines and open ones."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray


@dataclass(frozen=True)
class Joined:
    """The lines formed by joining curves. Each list has its longest line first."""

    closed: list[shapely.LineString]
    """Lines that end where they start. They may cross themselves."""
    open: list[shapely.LineString]


def joined(curves: list[NDArray[np.float64]], gap: float) -> Joined:
    """Join curves whose ends are within a ``gap``, in any order and direction.

    >>> a, b = np.array([[0, 0], [1, 0], [1, 1.0]]), np.array([[0, 0.001], [0, 1], [1, 1.0]])
    >>> [round(line.length, 2) for line in joined([a, b, a[::-1]], 0.002).closed]
    [4.0]
    """
    lines = _without_repeats(_snapped(curves, gap), gap)
    faces, cuts, dangles, crossed = map(shapely.get_parts, shapely.polygonize_full(lines))
    rings = [*shapely.get_exterior_ring(faces), *crossed]
    loose = shapely.line_merge(shapely.MultiLineString([*cuts, *dangles]))
    return Joined(_by_length(rings), _by_length(list(shapely.get_parts(loose))))


def _by_length(lines: list[shapely.LineString]) -> list[shapely.LineString]:
    return sorted(lines, key=lambda line: -line.length)


def _snapped(curves: list[NDArray[np.float64]], gap: float) -> list[shapely.LineString]:
    """Move ends that nearly meet to their mean, and leave out curves that are then a point."""
    ends = np.array([curve[[0, -1]] for curve in curves]).reshape(-1, 2)
    distinct, same = np.unique(ends, axis=0, return_inverse=True)
    tree, group = shapely.STRtree(list(map(shapely.Point, distinct))), np.full(len(distinct), -1)
    # Groups are not merged through shared neighbours. Otherwise a curve made of very short lines
    # would shrink to one point.
    for index, point in enumerate(tree.geometries):
        if group[index] < 0:
            near = tree.query(point, "dwithin", gap)
            near = near[group[near] < 0]
            group[near], distinct[near] = index, distinct[near].mean(axis=0)
    lines = []
    for curve, (first, last) in zip(curves, distinct[same].reshape(-1, 2, 2), strict=True):
        inner = curve[1:-1]
        inner = inner[np.minimum(*(np.hypot(*(inner - end).T) for end in (first, last))) > gap]
        if len(inner) or (first != last).any():
            lines.append(shapely.LineString([first, *inner, last]))
    return lines


def _without_repeats(lines: list[shapely.LineString], gap: float) -> list[shapely.LineString]:
    """Leave out each line that only runs along a longer one."""
    distinct = {line.normalize().wkb: line for line in lines}
    lines = _by_length(list(distinct.values()))
    tree, kept = shapely.STRtree(lines), np.ones(len(lines), dtype=bool)
    for index, line in enumerate(lines):
        if kept[index]:
            # Flat ends, so that a short line which continues this one is not covered by it.
            along = line.buffer(gap, cap_style="flat").union(
                shapely.buffer(line.boundary, 1e-3 * gap)
            )
            covered = tree.query(along, "covers")
            kept[covered[covered > index]] = False
    return [line for line, keep in zip(lines, kept, strict=True) if keep]
