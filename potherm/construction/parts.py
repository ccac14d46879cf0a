"""The plate as it is built: its parts, with their sizes and masses. See docs/guides/workshop.md.

Discs are cut along radii only. In the axisymmetric solution no heat crosses such a cut, whereas a
ring or a stack of sheets would break the conduction that keeps the centre cool.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from potherm.construction.fixings import (
    LEAST_WEB,
    Fixings,
    Ring,
    screw_for,
)
from potherm.construction.guard import Deck, circles_for, post_layout, widest_pitch
from potherm.construction.rim import SEAL, SEAL_SQUEEZED, Gasket, Rim, groove_radius
from potherm.construction.stack import stack_of
from potherm.construction.supports import WIDEST_PITCH, SpacerCircle, SpacerLayout
from potherm.physics.plate.throttle import Holes, throttle_holes
from potherm.study.case import PlateCase
from potherm.study.design import Design
from potherm.study.liners import Liner
from potherm.study.materials import Material
from potherm.study.plate import Plate

MOST_SECTORS = 24
_LEAST_IN_RING = 3
_WIDEST_HOLE = 6e-3  # m, between the seal and the outer spacers
_DENSEST_WATER = 1000.0  # kg/m³
_TOUCHING = 0.2e-3  # m; a rib that comes this near to a boss is interrupted there
_EDGE = 0.1e-3  # m, which keeps a rib's corners on the disc


@dataclass(frozen=True)
class Piece:
    """One kind of part that is made, in ``count`` equal pieces."""

    name: str
    material: Material
    count: int
    volume: float
    """The volume of all pieces, without pockets and holes, m³."""

    @property
    def mass(self) -> float:
        """The mass of all pieces, kg."""
        return self.volume * self.material.density


@dataclass(frozen=True)
class Rib:
    """One unbroken length of a rib: its direction in rad, and the radii of its ends."""

    angle: float
    start: float
    end: float


@dataclass(frozen=True)
class Assembly:
    """A plate with its lower disc and all that joins the two, in SI units.

    >>> built = Assembly(Plate(diameter=0.9, thickness=0.05), Design())
    >>> built.upper_sectors, built.lower_sectors, [ring.count for ring in built.rings]
    (4, 1, [4, 8])
    >>> round(built.mass, 1)
    91.7
    """

    plate: Plate
    design: Design
    layout: SpacerLayout | None = None
    """The supports on which the upper disc was shown to bear a person."""
    holes: Holes | None = None
    """The holes that make the plate's throttle."""

    @classmethod
    def of(cls, case: PlateCase, design: Design, layout: SpacerLayout | None = None) -> Self:
        """Return the plate of a case, with the holes that make its throttle at the case's flow."""
        return cls(case.plate, design, layout, throttle_holes(case))

    @property
    def mass(self) -> float:
        """Mass of the whole assembly with its fasteners, without the feed pipe, kg."""
        return sum(piece.mass for piece in self.pieces) + self.fastener_mass

    @property
    def may_be_cut(self) -> bool:
        """Whether the discs may be cut into sectors. The bending check assumes a whole disc."""
        return not (self.layout or self.plate.liners or self.plate.throttle or self.plate.is_flat)

    @property
    def lower_sectors(self) -> int:
        """The number of pieces of the lower disc."""
        lower = self.design.lower_disc
        return self._sectors(self.plate.area * lower.thickness * lower.material.density)

    @property
    def upper_sectors(self) -> int:
        """The number of pieces of the upper disc. Each lower piece carries whole upper ones."""
        lower = self.lower_sectors
        return lower * min(
            math.ceil(self._sectors(stack_of(self.plate).mass) / lower), MOST_SECTORS // lower
        )

    def _sectors(self, mass: float) -> int:
        return min(math.ceil(mass / self.design.lift_limit), MOST_SECTORS) if self.may_be_cut else 1

    @property
    def spacer_diameter(self) -> float:
        """Diameter of a loose spacer, or width of a boss."""
        return self.layout.spacer_diameter_m if self.layout else screw_for(self.plate.radius).spacer

    @cached_property
    def rings(self) -> list[Ring]:
        """The circles of spacers, from the inside out. Each sector stands on three at least."""
        layout = self.layout
        if not layout and (guard := self.plate.guard):
            layout = post_layout(self.plate, circles_for(self.plate, widest_pitch(guard)))
        if layout:
            return [Ring(circle.radius_m, circle.count) for circle in layout.circles]
        sectors, radius = self.upper_sectors, self.plate.radius
        outer = radius - max(0.1 * radius, self.spacer_diameter)
        count = max(math.ceil(outer / WIDEST_PITCH), 2 if sectors > 1 else 1)
        # The innermost circle lies well outside the jet, and inside a sector's centre of mass.
        inner = max(outer / 2, self.plate.inlet_radius + self.spacer_diameter)
        radii = [outer - (outer - inner) * n / max(count - 1, 1) for n in range(count)]
        rings = []
        for number, at in enumerate(radii):
            wanted = max(math.tau * at / WIDEST_PITCH, _LEAST_IN_RING, 0 if number else 2 * sectors)
            rings.append(Ring(round(at, 3), sectors * math.ceil(wanted / sectors)))
        return rings[::-1]

    @cached_property
    def fixings(self) -> Fixings:
        """The fasteners, with their holes and slots."""
        lower, cut = self.design.lower_disc, self.upper_sectors > 1
        return Fixings(self.plate, lower, self.rings, cut, groove_radius(self.plate, lower))

    @cached_property
    def rim(self) -> Rim | None:
        """The band, seal and groove, if there is a throttle and parts may be milled."""
        milled = not self.plate.is_flat
        return (
            Rim(self.plate, self.design.lower_disc, self.holes) if self.holes and milled else None
        )

    @cached_property
    def gasket(self) -> Gasket | None:
        """The gasket and its holes, if the plate has a throttle and is made of flat parts."""
        flat = self.plate.is_flat
        return (
            Gasket(self.plate, self.design.lower_disc, self.holes) if self.holes and flat else None
        )

    @cached_property
    def deck(self) -> Deck | None:
        """The guard's deck and skirt, if there is a guard."""
        plate, below = self.plate, self.fixings.proud + self.design.lower_disc.thickness
        top = below + plate.gap + plate.thickness
        return Deck(plate, plate.guard, self.rings, top) if plate.guard else None

    @property
    def routed(self) -> bool:
        """Whether the gap is routed into the lower disc. Else loose spacers make it."""
        return bool(self.rim or self.supports.ribs)

    @property
    def lower_radius(self) -> float:
        """Radius of the lower disc."""
        return self.rim.outer_radius if self.rim else self.plate.radius

    @property
    def supports(self) -> SpacerLayout:
        """The spacers and ribs, in the form that `check_weight` judges."""
        circles = [SpacerCircle(radius_m=ring.radius, count=ring.count) for ring in self.rings]
        return self.layout or SpacerLayout(spacer_diameter_m=self.spacer_diameter, circles=circles)

    @cached_property
    def ribs(self) -> list[Rib]:
        """Every length of rib. Where a boss stands in a rib's way, it takes the rib's place."""
        width, last = self.supports.rib_width_m, self.fixings.clear_radius - _EDGE
        ribs = [
            Rib(
                math.tau * (n + 0.5) / ring.count,
                ring.inner_radius_m,
                min(ring.outer_radius_m, last),
            )
            for ring in self.supports.ribs
            for n in range(ring.count)
        ]
        for ring in self.rings:
            ribs = [left for rib in ribs for left in self._broken(rib, ring)]
        return [rib for rib in ribs if rib.end - rib.start >= width]

    def _broken(self, rib: Rib, ring: Ring) -> list[Rib]:
        width, half = self.supports.rib_width_m, self.spacer_diameter / 2
        pitch, moved = math.tau / ring.count, self.fixings.travel(ring)
        turn = rib.angle % pitch - pitch / 2  # from the nearest boss
        if (ring.radius - moved) * abs(math.sin(turn)) > half + width / 2 + _TOUCHING:
            return [rib]
        middle, reach = ring.radius * math.cos(turn), half + moved + width
        return [
            replace(rib, end=min(rib.end, middle - reach)),
            replace(rib, start=max(rib.start, middle + reach)),
        ]

    @property
    def below_sheet(self) -> float:
        """The depth of a liner that is as wide as the plate. The sheet is thinner by that."""
        wide = (each for each in self.plate.liners if math.isclose(each.radius, self.plate.radius))
        return max((liner.thickness for liner in wide), default=0.0)

    @property
    def bands_of_liners(self) -> list[tuple[Liner, float]]:
        """Each liner, from the widest, with its inner radius."""
        stack = stack_of(self.plate)
        return [(liner, stack.innermost(n)) for n, liner in enumerate(self.plate.liners, 1)]

    @cached_property
    def pieces(self) -> list[Piece]:
        """All parts that are made, not bought. The upper and the lower disc come first."""
        plate, lower, fixings = self.plate, self.design.lower_disc, self.fixings
        liners = [self._liner(n, *band) for n, band in enumerate(self.bands_of_liners, 1)]
        drilled = _circle(fixings.hole_diameter) * sum(
            ring.count * fixings.hole_depth(ring) for ring in self.rings
        )
        if gasket := self.gasket:
            drilled += gasket.holes.count * _circle(gasket.holes.bore_m) * plate.thickness
        metal = plate.area * plate.thickness - drilled - sum(liner.volume for liner in liners)
        pieces = [
            Piece("upper disc", plate.material, self.upper_sectors, metal),
            Piece("lower disc", lower.material, self.lower_sectors, self._lower_volume()),
            *liners,
        ]
        if not self.routed:
            each = (_circle(self.spacer_diameter) - _circle(fixings.clearance)) * plate.gap
            pieces.append(Piece("spacer", lower.material, fixings.count, fixings.count * each))
        if rim := self.rim:
            pieces.append(Piece("band", plate.material, 1, rim.band_volume))
            pieces.append(Piece("seal", SEAL, 1, rim.seal_area * SEAL_SQUEEZED))
        if gasket:
            pieces.append(Piece("seal", SEAL, 1, gasket.volume))
        if deck := self.deck:
            pieces.append(Piece("deck", deck.guard.material, 1, deck.volume))
            pieces.append(Piece("skirt", deck.guard.material, deck.strips, deck.skirt_volume))
        return pieces

    def _liner(self, number: int, liner: Liner, inner: float) -> Piece:
        hole, area, count = (
            self.fixings.hole_diameter / 2,
            math.pi * (liner.radius**2 - inner**2),
            1,
        )
        for ring in self.rings:
            shared = [_lens(edge, hole, ring.radius) for edge in (liner.radius, inner)]
            area -= ring.count * (shared[0] - shared[1])
            if max(ring.radius - inner, liner.radius - ring.radius) < hole + 1e-9:
                count = ring.count  # The ring is so narrow that the holes cut it into arcs.
        return Piece(f"liner {number}", liner.material, count, area * liner.thickness)

    def _lower_volume(self) -> float:
        plate, fixings = self.plate, self.fixings

        def ovals(width: float) -> float:
            lengths = sum(2 * ring.count * fixings.travel(ring) for ring in self.rings)
            return fixings.count * _circle(width) + lengths * width

        slots, recesses = ovals(fixings.clearance), fixings.count * _circle(fixings.recess_diameter)
        area = math.pi * (self.lower_radius**2 - plate.inlet_radius**2)
        volume = area * self.design.lower_disc.thickness - slots * fixings.slot_depth
        volume -= (recesses - slots) * fixings.recess_depth
        if self.routed:
            ribs = self.supports.rib_width_m * sum(rib.end - rib.start for rib in self.ribs)
            volume += (ovals(self.spacer_diameter) - slots + ribs) * plate.gap
        return volume - (self.rim.groove_area * self.rim.groove_depth if self.rim else 0.0)

    @property
    def fastener_mass(self) -> float:
        """Mass of all fasteners, kg."""
        return self.fixings.mass + (self.deck.screw_mass if self.deck else 0.0)

    @property
    def buoyancy(self) -> float:
        """The mass of water displaced with air in the gap ÷ its own mass. Above 1, it floats."""
        volume = sum(piece.volume for piece in self.pieces) + self.plate.area * self.plate.gap
        volume += self.fastener_mass / self.fixings.material.density
        return _DENSEST_WATER * volume / self.mass

    @property
    def obstacle(self) -> str | None:
        """Why this plate cannot be made in this way, if that is so."""
        if gasket := self.gasket:
            bore = gasket.holes.bore_m
            if 2 * gasket.ring.count * bore > math.tau * gasket.ring.radius or bore > _WIDEST_HOLE:
                return "the throttle's holes are too wide for the rim: raise or drop plate.throttle"
            if bore < self.plate.thickness / 2:
                return (
                    "the throttle's holes are too small to be cut through so thick a disc: "
                    "drop plate.throttle, or allow machining"
                )
        if not (rim := self.rim):
            return None
        if 2 * rim.holes.count * rim.holes.bore_m > rim.band_length:
            return "the throttle's holes are too wide for the rim: raise plate.throttle, or drop it"
        if (least := rim.groove_depth + LEAST_WEB) > self.design.lower_disc.thickness + 1e-9:
            return (
                "the lower disc is too thin for the groove behind the throttle's holes: "
                f"design.lower_disc.thickness must be at least {math.ceil(least * 1e3 - 1e-6)} mm"
            )
        return None


def _circle(diameter: float) -> float:
    return math.pi / 4 * diameter**2


def _lens(first: float, second: float, apart: float) -> float:
    """Return the area that two circles share, from their radii and the distance between them."""
    if apart >= first + second:
        return 0.0
    if apart <= abs(first - second):
        return math.pi * min(first, second) ** 2
    area = 0.0
    for own, other in ((first, second), (second, first)):
        angle = math.acos(min(max((apart**2 + own**2 - other**2) / (2 * apart * own), -1), 1))
        area += own**2 * (angle - math.sin(2 * angle) / 2)
    return area
