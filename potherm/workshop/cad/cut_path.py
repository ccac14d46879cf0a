"""The path that cuts one piece out of its sheet: closed outlines that do not cross."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from potherm.construction.flats import Flat
from potherm.construction.outlines import Circle, Loop, Outline

_Arc = tuple[complex, complex, float]
_TOUCHING = 1e-9  # m


def cut_path(flat: Flat) -> list[Outline]:
    """Return a piece's holes, and last its outline.

    A round hole that crosses a round edge becomes a notch in that edge. An example is the hole for
    a stud on the edge of a liner. If notches divide a ring into equal arcs, one arc is returned.
    """
    outlines = [*flat.holes, flat.outline]
    grown = list(map(_grown, outlines))
    circles = [each for each in grown if isinstance(each, Circle)]
    edges = [each for each in circles if not each.centre]
    crossed = [(edge, each) for edge in edges for each in circles if _crossings(edge, each)]
    if not crossed:
        return outlines
    meeting = list(dict.fromkeys(each for pair in crossed for each in pair))
    loops = _chained([arc for each in meeting for arc in _kept_arcs(each, meeting, flat.outline)])
    if len(pieces := [loop for loop in loops if loop.area > 0]) > 1:
        return [pieces[0]]
    whole = [each for each, large in zip(outlines, grown, strict=True) if large not in meeting]
    return sorted([*whole, *loops], key=lambda each: abs(each.area))


def _grown(outline: Outline) -> Outline:
    """Widen a round hole a little, so that one which just touches an edge crosses it."""
    if isinstance(outline, Circle) and outline.centre:
        return Circle(outline.radius + 10 * _TOUCHING, outline.centre)
    return outline


def _crossings(own: Circle, other: Circle) -> list[float]:
    """Return the directions, from its centre, in which a circle crosses an ``other``."""
    apart, towards = cmath.polar(other.centre - own.centre)
    least, most = abs(own.radius - other.radius), own.radius + other.radius
    if not least < apart < most:
        return []
    half = math.acos((apart**2 + own.radius**2 - other.radius**2) / (2 * apart * own.radius))
    return [(towards - half) % math.tau, (towards + half) % math.tau]


def _kept_arcs(own: Circle, circles: Sequence[Circle], outline: Outline) -> Iterator[_Arc]:
    """Yield the arcs of a circle that bound the piece, each with the piece on its left."""

    def at(angle: float) -> complex:
        return own.centre + cmath.rect(own.radius, angle)

    others = [each for each in circles if each != own]
    angles = sorted(angle for other in others for angle in _crossings(own, other))
    for start, end in pairwise([*angles, angles[0] + math.tau]):
        middle = at((start + end) / 2)
        if all((abs(middle - each.centre) < each.radius) == (each == outline) for each in others):
            first, last = (start, end) if own == outline else (end, start)
            yield at(first), at(last), last - first


def _chained(arcs: list[_Arc]) -> list[Loop]:
    loops = []
    while arcs:
        chain = [arcs.pop(0)]
        while abs(chain[-1][1] - chain[0][0]) > _TOUCHING:
            ways = [abs(start - chain[-1][1]) for start, _, _ in arcs]
            chain.append(arcs.pop(ways.index(min(ways))))
        loops.append(Loop(tuple((start, turn) for start, _, turn in chain)))
    return loops
