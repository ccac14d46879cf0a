"""Closed outlines of lines and arcs, in metres."""

import cmath
import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Circle:
    """A circle. Points are complex numbers, x + iy."""

    radius: float
    centre: complex = 0j

    @property
    def length(self) -> float:
        """Its circumference."""
        return math.tau * self.radius

    @property
    def area(self) -> float:
        """The area inside it."""
        return math.pi * self.radius**2


@dataclass(frozen=True)
class Loop:
    """Corners, anticlockwise, each with the angle of the arc that leads on to the next one."""

    corners: tuple[tuple[complex, float], ...]

    @property
    def edges(self) -> list[tuple[complex, complex, float]]:
        """The start, the end and the angle of each edge. A line's angle is 0."""
        ends = [point for point, _ in (*self.corners[1:], self.corners[0])]
        return [(start, end, turn) for (start, turn), end in zip(self.corners, ends, strict=True)]

    def moved(self, shift: complex) -> "Loop":
        """Return the same loop in another place."""
        return Loop(tuple((point + shift, turn) for point, turn in self.corners))

    @property
    def length(self) -> float:
        """Its perimeter."""
        return sum(
            abs(turn * _radius(start, end, turn) if turn else end - start)
            for start, end, turn in self.edges
        )

    @property
    def area(self) -> float:
        """The polygon's area, and a segment r²·(θ − sin θ)/2 for each arc; negative if clockwise.

        >>> half = sector(2, 1.0)
        >>> round(half.area / math.pi, 9), round(half.length - math.pi, 9)
        (0.5, 2.0)
        """
        return sum(
            (start.conjugate() * end).imag / 2
            + (turn and _radius(start, end, turn) ** 2 * (turn - math.sin(turn)) / 2)
            for start, end, turn in self.edges
        )


Outline = Circle | Loop


def reach(outline: Outline) -> float:
    """Return the radius of a circle, or how far a loop's corners lie from the origin at most."""
    if isinstance(outline, Circle):
        return outline.radius
    return max(abs(point) for point, _ in outline.corners)


def _radius(start: complex, end: complex, turn: float) -> float:
    return abs(end - start) / abs(2 * math.sin(turn / 2))


def along(start: complex, end: complex, turn: float, share: float) -> complex:
    """Return the point at that ``share`` of an arc.

    >>> round(along(1, -1, math.pi, 0.5).imag, 9)
    1.0
    """
    chord = (end - start) * math.sin(share * turn / 2) / math.sin(turn / 2)
    return start + chord * cmath.rect(1, (share - 1) * turn / 2)


def bar(angle: float, start: float, end: float, width: float) -> Loop:
    """Return a rectangle along a radius."""
    half, turned = width / 2, cmath.rect(1, angle)
    points = ((start, -half), (end, -half), (end, half), (start, half))
    return Loop(tuple((complex(*point) * turned, 0.0) for point in points))


def oval(angle: float, radius: float, travel: float, width: float) -> Outline:
    """Return a radial slot: the outline swept by a circle that moves ``travel`` either way."""
    if not travel:
        return Circle(width / 2, cmath.rect(radius, angle))
    points = (point for point, _ in bar(angle, radius - travel, radius + travel, width).corners)
    return Loop(tuple(zip(points, (0.0, math.pi, 0.0, math.pi), strict=True)))


def sector(count: int, outer: float, inner: float = 0.0) -> Loop:
    """Return the first of ``count`` equal sectors of a disc or a ring."""
    turn = math.tau / count
    tip = ((cmath.rect(inner, turn), -turn), (complex(inner), 0.0)) if inner else ((0j, 0.0),)
    return Loop(((complex(outer), turn), (cmath.rect(outer, turn), 0.0), *tip))


def toothed(count: int, root: float, tip: float, width: float) -> Loop:
    """Return a circle with teeth, the first at 0°."""
    half, pitch = width / root / 2, math.tau / count
    tooth = ((root, -half, 0.0), (tip, -half, 2 * half), (tip, half, 0.0))
    steps = (*tooth, (root, half, pitch - 2 * half))
    return Loop(
        tuple((cmath.rect(r, n * pitch + a), turn) for n in range(count) for r, a, turn in steps)
    )
