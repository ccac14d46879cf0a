"""A disc seen from one face, drawn from the outlines of its cutting file."""

import cmath
import math

from potherm.construction.flats import Flat
from potherm.construction.outlines import Circle, Outline, along
from potherm.construction.outlines import reach as farthest
from potherm.construction.parts import Assembly
from potherm.workshop.drawing.paper import (
    CHAIN,
    HIDDEN,
    LABEL,
    THICK,
    THIN,
    Paper,
    Point,
    fitting_scale,
    ratio,
)
from potherm.workshop.drawing.sections import LINER_COLOURS
from potherm.workshop.formatting import mm

_CENTRE, _ROOM = 140.0 + 146.0j, 253.0
_STEP = math.radians(1.5)


def _points(outline: Outline) -> list[complex]:
    if isinstance(outline, Circle):
        count = 240 if outline.centre == 0 else 24
        return [
            outline.centre + cmath.rect(outline.radius, math.tau * n / count)
            for n in range(count + 1)
        ]
    points = []
    for start, end, turn in outline.edges:
        steps = math.ceil(abs(turn) / _STEP) if abs(end - start) > 0.02 else 8 * bool(turn)
        points += [start, *(along(start, end, turn, n / steps) for n in range(1, steps))]
    return [*points, points[0]]


class PlanView:
    """The view of one disc. Its pattern is the same from both faces."""

    def __init__(self, paper: Paper, built: Assembly) -> None:
        self._paper, self._built = paper, built
        self._scale = fitting_scale(
            (2 * (built.deck.radius if built.deck else built.lower_radius), _ROOM)
        )

    def _at(self, point: complex) -> Point:
        placed = _CENTRE + point * self._scale
        return placed.real, placed.imag

    def _line(self, outline: Outline, turn: float = 0.0) -> list[Point]:
        return [self._at(point * cmath.rect(1, turn)) for point in _points(outline)]

    def upper(self, flat: Flat) -> None:
        """Draw the upper disc from below, with its liners."""
        liners = self._built.bands_of_liners
        for number, (liner, _) in enumerate(liners):
            self._paper.tint(self._line(Circle(liner.radius)), LINER_COLOURS[number % 2])
        self._paper.lines(self._line(Circle(liner.radius)) for liner, _ in liners)
        self._disc(flat, "bottom", "UPPER DISC from below")
        for number, (liner, inner) in enumerate(liners):
            at = self._at(cmath.rect((liner.radius + inner) / 2, math.radians(-98)))
            self._paper.text(at, f"liner {number + 1}", "center", **LABEL)

    def lower(self, flat: Flat) -> None:
        """Draw the lower disc from above, with its ribs."""
        self._disc(flat, "top", "LOWER DISC from above")
        for number, ring in enumerate(self._built.supports.ribs):
            middle = (ring.inner_radius_m + ring.outer_radius_m) / 2
            # Label a ring only if there is room between its ribs. The table lists all rings.
            if math.tau * middle / ring.count * self._scale > 5:
                self._paper.text(self._at(middle), f"R{number + 1}", "center", size=7, **LABEL)

    def deck(self, flat: Flat) -> None:
        """Draw a guard's deck from above."""
        self._disc(flat, "top", "DECK from above")

    def _disc(self, flat: Flat, face: str, title: str) -> None:
        paper, built, radius = self._paper, self._built, farthest(flat.outline)
        paper.heading((14, 281), f"{title}  {ratio(self._scale)}")
        turns = [turn for turn, _ in flat.copies]
        paper.lines((self._line(flat.outline, turn) for turn in turns), THICK)
        for cut in flat.cuts:
            seen = cut.operation == "through" or cut.face == face
            outlines = [
                each
                for each in (*cut.outlines, *cut.islands, *cut.ribs)
                if not (isinstance(each, Circle) and each.radius > radius)
            ]
            lines = (self._line(each, turn) for each in outlines for turn in turns)
            paper.lines(lines, THIN, "-" if seen else HIDDEN)
        reach = radius + 2.5 / self._scale
        axes = [[self._at(-end), self._at(end)] for end in (reach, 1j * reach)]
        paper.lines([*axes, *(self._line(Circle(r.radius)) for r in built.rings)], 0.25, CHAIN)
        paper.text(self._at(reach + 0.5 / self._scale), "0°")
        for number, ring in enumerate(built.rings, 1):
            between = math.tau * round(0.37 * ring.count) / ring.count
            at = self._at(cmath.rect(ring.radius, between))
            paper.text(at, f"S{number}", "center", **LABEL)
        rim = cmath.rect(radius, math.radians(48))
        cut_up = f", in {len(turns)} sectors" * (len(turns) > 1)
        paper.leader(
            self._at(rim),
            self._at(rim * (1 + 12 / self._scale / radius)),
            f"Ø{mm(2 * radius)}{cut_up}",
        )
