"""The walls of a pot of any shape. The wall and the seat's edge each have their own nodes.

Where the seat fills a whole bay, its edge has fewer corners than the wall. The edge may also
consist of several closed lines. So unstructured cells fill the space between the band along the
wall and the band along that edge.
"""

import math

import numpy as np
import shapely
from numpy.typing import NDArray

from potherm.meshing.pot.band import far_edge
from potherm.meshing.pot.course import Course, Spacing
from potherm.meshing.pot.drawing import (
    ABOVE_EDGE_CELL,
    BROADEST_BAND,
    CELLS_ACROSS,
    SEAT,
    WALL_CELL,
    WELL,
    Drawing,
    Loop,
    Points,
    Walls,
)
from potherm.meshing.pot.tips import blunted
from potherm.study.pot import Pot
from potherm.study.pot_flow import Inlet

_WALL_BAND, _EDGE_BAND = 0.35, 0.25  # of the seat's width


def draw_traced_walls(
    drawing: Drawing, pot: Pot, openings: dict[str, Inlet], plate_radius: float | None, rim: float
) -> Walls:
    """Draw the wall, the seat and their bands, clear of the plate and of a ``rim`` round it."""
    core = math.sqrt(pot.plan.area / (math.pi / 4)) / CELLS_ACROSS  # as in a round pot of that area
    wall, edges, stretches = _nodes(pot, openings, plate_radius, core)
    plate = shapely.Point(pot.plate_centre).buffer(plate_radius or 0.0).boundary
    rings = [shapely.LinearRing(nodes) for nodes in (wall, *edges)]
    drawn = [*rings, plate.buffer(rim)]

    def band(
        nodes: Points,
        loop: Loop,
        breadth: float,
        clear_of: shapely.Geometry,
        below: int,
        side: int = 1,
    ) -> list[int]:
        breadth, others = min(breadth, BROADEST_BAND * core), shapely.GeometryCollection(drawn)
        far, breadths = far_edge(nodes, breadth, clear_of, others, side)
        drawn.append(shapely.LinearRing(far))
        beyond = drawing.loop(far)
        drawing.band(loop, beyond, breadths, WALL_CELL if side > 0 else ABOVE_EDGE_CELL, below)
        return beyond[1]

    loops = [drawing.loop(edge) for edge in edges]
    if pot.seat:
        lines, width = shapely.GeometryCollection(rings), pot.seat.width
        outer = band(wall, drawing.loop(wall), _WALL_BAND * width, lines, SEAT)
        inner = [
            band(edge, loop, _EDGE_BAND * width, lines, SEAT, side=-1)
            for edge, loop in zip(edges, loops, strict=True)
        ]
        drawing.fill([outer, *inner], SEAT)
    cores = [band(edge, loop, core, plate, WELL) for edge, loop in zip(edges, loops, strict=True)]
    return Walls(cores, core, stretches)


def _nodes(
    pot: Pot, openings: dict[str, Inlet], plate_radius: float | None, core: float
) -> tuple[Points, list[Points], dict[str, Points]]:
    """Return the nodes of the wall, of each line round the floor, and of each opening."""
    places = {name: pot.place_of(opening) for name, opening in openings.items()}

    def spacing(points: Points) -> Spacing:
        return Spacing(Course.clear_of(points, places.values(), core), core, pot.resolution)

    centre = shapely.Point(pot.plate_centre)
    floors = sorted(pot.well.loops, key=lambda loop: shapely.Polygon(loop).distance(centre))
    edges = [spacing(loop) for loop in floors]
    wall = spacing(pot.plan.loops[0]) if pot.seat else edges[0]
    placed = {}
    for name, opening in openings.items():
        at = shapely.Point(places[name])
        among = edges if pot.height_of(opening) < pot.well_depth else [wall]
        line = min(among, key=lambda each: each.course.line.distance(at))
        cell = opening.side / (2 if name == "inlet" else 1)
        placed[name] = line, line.add_opening(places[name], opening.side, cell)
    if plate_radius:
        _refine_by_the_plate(edges[0], pot, plate_radius)
    if pot.seat:
        _share_wishes(wall, edges, pot.seat.width)

    stations = {edge: edge.nodes() for edge in edges}
    if pot.seat:
        around = [edge.course.at(stations[edge][:-1]) for edge in edges]
        stations[wall] = wall.nodes(np.concatenate(around))
    lines = {line: blunted(line.course.at(at[:-1])) for line, at in stations.items()}
    stretches = {
        name: _stretch(*lines[on], stations[on], ends) for name, (on, ends) in placed.items()
    }
    return lines[wall][0], [lines[edge][0] for edge in edges], stretches


def _stretch(
    nodes: Points, former: NDArray[np.intp], stations: Points, ends: tuple[float, float]
) -> Points:
    """Return those of the `blunted` nodes that lie between two of their former stations."""
    first, last = (abs(stations - end).argmin() for end in ends)
    start, end = np.searchsorted(former, [first + 1, last])
    return nodes.take(np.arange(start - 1, end + 1), axis=0, mode="wrap")


def _refine_by_the_plate(edge: Spacing, pot: Pot, radius: float) -> None:
    """Shorten the cells where the plate is near, so that their chords stay clear of it."""
    points = edge.course.at(np.arange(0, edge.course.length, radius / 4))
    gaps = np.hypot(*(points - pot.plate_centre).T) - radius
    edge.refine_near(points[gaps < radius], np.sqrt(gaps[gaps < radius] * radius).tolist())


def _share_wishes(wall: Spacing, edges: list[Spacing], width: float) -> None:
    """Give both sides of the seat similar cell sizes, so that the cells between are not skewed."""
    wishes = {line: line.wishes for line in (wall, *edges)}
    for edge in edges:
        for line, other in ((wall, edge), (edge, wall)):
            points, cells = wishes[other]
            apart = shapely.distance(line.course.line, shapely.points(points))
            line.refine_near(points, (cells + np.maximum(apart - width, 0) + width / 4).tolist())
