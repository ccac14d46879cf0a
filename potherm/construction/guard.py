"""A guard as it is built: a deck of rings and radial bars on posts, and a slotted skirt.

::

      ring   slots   ring   slots   ring
    #######=========#######=========#########|
       |               |               |     |  skirt
       | post          |               |     |
    ---+---------------+---------------+--   |  upper disc
    ---+---------------+---------------+--   |  lower disc
       V               V               V        the posts' heads, on the floor

Each post passes through a spacer in the gap, so the same posts support the deck and the upper disc.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from potherm.base.constants import GRAVITY
from potherm.construction.fixings import Ring, post_mass, screw_for, sliding
from potherm.construction.outlines import Circle, Outline, bar, oval
from potherm.construction.properties import is_plastic, warm_strength
from potherm.construction.stack import Array
from potherm.construction.supports import HEEL, PERSON, WIDEST_PITCH, SpacerCircle, SpacerLayout
from potherm.physics.plate import deck
from potherm.study.guard import Guard
from potherm.study.limits import DECK
from potherm.study.plate import Plate

OPEN_SHARE = 1 / 4
"""The approximate share of a deck's area that is slots."""
OVERHANG, SKIRT = 0.012, 0.004
"""How far the deck reaches past the plate, and the thickness of a plastic skirt, m."""
FOOT_GAP = 0.004
"""The gap between the floor and the skirt, m."""
SKIRT_SCREW, _SCREW_MASS = 4e-3, 0.002
"""The diameter of the skirt's screws in m, and the mass of one in kg."""

_METAL_SKIRT = 1e-3
_EDGE = 0.022  # m, from the outer posts to the plate's rim
_LONGEST_STRIP = 1.95  # m, to be cut from a sheet of 2 m
_ALONG = math.pi / 3  # the pitch along a circle ÷ that from circle to circle
_LEAST_PITCH = 0.02
_BELOW_THE_TOP = 0.01  # m, about how far a skirt reaches below the plate's top


def post_layout(plate: Plate, circles: int) -> SpacerLayout:
    """Return posts on evenly spaced circles, as far apart along each as from one to the next.

    >>> [each.count for each in post_layout(Plate(diameter=0.9, guard=True), 4).circles]
    [3, 9, 15, 21]
    """
    size = screw_for(plate.radius).spacer
    outer = plate.radius - min(_EDGE, plate.radius / 3)
    inner = min(max(outer / (2 * circles - 1), plate.inlet_radius + size), outer)
    pitch = (outer - inner) / (circles - 1) if circles > 1 else 2 * outer
    radii = dict.fromkeys(np.linspace(outer, inner, circles)[::-1].round(4).tolist())
    threes = (max(math.tau * r / (3 * _ALONG * max(pitch, size)), 1) for r in radii)
    return SpacerLayout(
        spacer_diameter_m=size,
        circles=[
            SpacerCircle(radius_m=radius, count=3 * math.ceil(count - 0.05))
            for radius, count in zip(radii, threes, strict=True)
        ],
    )


def circles_for(plate: Plate, pitch: float) -> int:
    """Return the fewest circles of a `post_layout` that are at most ``pitch`` apart."""
    return max(math.ceil((plate.radius - _EDGE) / pitch + 0.5), 1)


@lru_cache(maxsize=64)
def widest_pitch(guard: Guard) -> float:
    """Estimate the widest pitch of posts at which a deck can carry a person on one heel, m."""
    pitches, load = np.arange(_LEAST_PITCH, WIDEST_PITCH, 1e-3), (PERSON * GRAVITY, HEEL)
    allowed = DECK.fixed * warm_strength(guard.material)

    def stress(pitch: float) -> float:
        ring = deck.ring_stress(_ALONG * pitch, deck.RING_SHARE * pitch, guard.thickness, *load)
        return max(ring, deck.bar_stress(pitch, guard.thickness, *load))

    return float(max((each for each in pitches if stress(each) <= allowed), default=_LEAST_PITCH))


def likely_guard(guard: Guard, radius: Array, pitch: Array) -> tuple[Array, Array, Array]:
    """Return for many plates the mass of deck and skirt, the posts' number and their mass.

    They are continuous in the plate's ``radius`` and the posts' ``pitch``, to steer a search.
    """
    edge = radius + OVERHANG
    skirt = (
        math.tau * edge * _skirt(guard) * (guard.clearance / 2 + guard.thickness + _BELOW_THE_TOP)
    )
    volume = math.pi * edge**2 * (1 - OPEN_SHARE) * guard.thickness + skirt
    posts = 3 * ((radius - _EDGE) / pitch + 1) ** 2  # 3·n², with n rounded up by a half
    return volume * guard.material.density, posts, posts * post_mass(screw_for(math.inf), guard)


def _skirt(guard: Guard) -> float:
    return min(SKIRT, guard.thickness) if is_plastic(guard.material) else _METAL_SKIRT


@dataclass(frozen=True)
class Band:
    """The radial slots between two rings of a deck. The first lies half a pitch from 0°."""

    inner: float
    outer: float
    count: int


@dataclass(frozen=True)
class Deck:
    """The deck and the skirt of a ``plate``, whose top is ``top`` above the floor, in SI units."""

    plate: Plate
    guard: Guard
    rings: Sequence[Ring]
    top: float

    @property
    def radius(self) -> float:
        """The deck's radius."""
        return self.plate.radius + OVERHANG

    @property
    def pitch(self) -> float:
        """The widest distance from one circle of posts to the next."""
        radii = [ring.radius for ring in self.rings]
        return max((b - a for a, b in pairwise(radii)), default=2 * radii[0])

    @cached_property
    def bands(self) -> list[Band]:
        """The slots, from the inside out. No bar is narrower than a slot."""
        half, slot, found = deck.RING_SHARE * self.pitch / 2, self.guard.slot, []
        for inside, outside in pairwise(self.rings):
            ends = (
                ring.radius + way * max(half, self._hole(ring))
                for ring, way in ((inside, 1), (outside, -1))
            )
            inner, outer = (round(end, 4) for end in ends)
            if outer - inner > slot:
                found.append(Band(inner, outer, math.floor(math.pi * inner / slot)))
        return found

    def _hole(self, ring: Ring) -> float:
        return screw_for(self.plate.radius).clearance + self.travel(ring)

    def travel(self, ring: Ring) -> float:
        """Return how far the deck may move on a post along the radius, either way."""
        return sliding(self.plate.material, self.guard.material, ring.radius)

    @property
    def washer(self) -> float:
        """Diameter of the washers that cover a post's slot, above and below the deck."""
        screw = screw_for(self.plate.radius)
        return (
            math.ceil(
                max(screw.clearance + 4 * self.travel(self.rings[-1]), 3 * screw.diameter) / 5e-3
            )
            * 5e-3
        )

    @cached_property
    def holes(self) -> list[Outline]:
        """All that is cut out of the deck: a short slot for each post, and the bands' slots."""
        slot, width = self.guard.slot, screw_for(self.plate.radius).clearance
        posts = [oval(a, r.radius, self.travel(r), width) for r in self.rings for a in r.angles]
        return posts + [
            oval(angle, (band.inner + band.outer) / 2, (band.outer - band.inner - slot) / 2, slot)
            for band in self.bands
            for angle in Ring(band.inner, band.count).angles
        ]

    @property
    def volume(self) -> float:
        """The deck's volume, m³."""
        area = math.pi * self.radius**2 - sum(each.area for each in self.holes)
        return area * self.guard.thickness

    def stress(self, force: float, heel: float) -> tuple[float, str]:
        """Return the greatest stress under a heel in Pa, and the member that has it."""
        pitch, load = self.pitch, (self.guard.thickness, force, heel)
        span = max(math.tau * ring.radius / ring.count for ring in self.rings)
        overhang = self.radius - self.rings[-1].radius
        return max(
            (deck.bar_stress(pitch, *load), "a bar"),
            (deck.ring_stress(span, deck.RING_SHARE * pitch, *load), "a ring"),
            (deck.edge_stress(overhang, pitch, *load), "the edge"),
            (deck.centre_stress(self.rings[0].radius, *load), "the middle"),
        )

    # The skirt consists of equal strips, bent round the deck and screwed to its edge.

    @property
    def skirt_thickness(self) -> float:
        """The thickness of the skirt's sheet."""
        return _skirt(self.guard)

    @property
    def strips(self) -> int:
        """The number of strips in the skirt."""
        return math.ceil(math.tau * self.radius / _LONGEST_STRIP)

    @property
    def strip_length(self) -> float:
        """The length of one strip when it lies flat."""
        return math.tau * (self.radius + self.skirt_thickness / 2) / self.strips

    @property
    def skirt_height(self) -> float:
        """The skirt's height, from its lower edge to the top of the deck."""
        return self.top + self.guard.clearance + self.guard.thickness - FOOT_GAP

    @property
    def skirt_slot(self) -> tuple[float, float]:
        """The heights of the two ends of the skirt's upright slots, above its lower edge."""
        deck_level = self.skirt_height - self.guard.thickness
        return max(deck_level - self.guard.clearance, self.guard.slot), deck_level

    @property
    def slot_places(self) -> list[float]:
        """The middle of each slot, along a strip."""
        return self._spread(math.floor(self.strip_length / (2 * self.guard.slot)))

    @property
    def screw_places(self) -> list[float]:
        """The middle of each screw's hole, along a strip. They are level with the deck's middle."""
        return self._spread(max(math.ceil(self.rings[-1].count / self.strips), 2))

    def _spread(self, count: int) -> list[float]:
        return [self.strip_length * (number + 0.5) / count for number in range(count)]

    @property
    def screw_hole(self) -> float:
        """The diameter of the screw holes in the skirt."""
        return min(SKIRT_SCREW + 0.5e-3, self.guard.thickness / 2)

    @cached_property
    def strip_holes(self) -> list[Outline]:
        """All that is cut out of a strip, which lies along x about y = 0."""
        (low, high), middle = self.skirt_slot, self.skirt_height / 2
        upright = bar(math.pi / 2, low - middle, high - middle, self.guard.slot)
        level = middle - self.guard.thickness / 2
        return [
            *(upright.moved(x) for x in self.slot_places),
            *(Circle(self.screw_hole / 2, complex(x, level)) for x in self.screw_places),
        ]

    @property
    def skirt_volume(self) -> float:
        """The volume of all strips, m³."""
        area = self.strip_length * self.skirt_height - sum(each.area for each in self.strip_holes)
        return self.strips * area * self.skirt_thickness

    @property
    def skirt_screws(self) -> int:
        """The number of screws in the skirt."""
        return self.strips * len(self.screw_places)

    @property
    def screw_mass(self) -> float:
        """The mass of the skirt's screws, kg."""
        return self.skirt_screws * _SCREW_MASS
