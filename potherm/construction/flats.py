"""Each part as a blank of sheet, and the cuts that make it.

The cutting files, the STEP file, the plans of the drawing, the bill and the cost are all made from
these. So to add a part, add a `Piece` to `Assembly.pieces`, and a `Flat` here.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from potherm.construction.fixings import POST, Ring
from potherm.construction.guard import FOOT_GAP, Deck
from potherm.construction.outlines import Circle, Outline, bar, oval, sector, toothed
from potherm.construction.parts import Assembly
from potherm.construction.rim import SEAL_SQUEEZED, SEAL_STOCK, Rim

_OVERRUN = 5e-3  # m, by which a pocket that is open to the edge reaches past it

Stock = Literal["sheet", "sheet to face", "sheet or washers", "foil", "strip", "tape"]


@dataclass(frozen=True)
class Cut:
    """One operation, on one face of a blank. The top is the face that lies uppermost in the pot."""

    operation: Literal["through", "pocket", "seat", "drill", "mark"]
    outlines: Sequence[Outline]
    face: Literal["top", "bottom"] = "top"
    depth: float = 0.0
    """The depth from that face of the blank; 0 for a mark, and for a cut right through."""
    islands: Sequence[Outline] = ()
    """What is left standing inside the outlines."""
    ribs: Sequence[Outline] = ()
    """More islands, which no other cut meets."""


@dataclass(frozen=True)
class Flat:
    """One piece of a part, and where its copies lie in the assembly."""

    name: str
    outline: Outline
    thickness: float
    level: float
    """Height of its bottom above the lower disc's."""
    cuts: Sequence[Cut] = ()
    copies: Sequence[tuple[float, complex]] = ((0.0, 0j),)
    """The angle of rotation about the axis, and the shift, of each copy."""
    stock: Stock = "sheet"
    """What it is made from."""
    bought: float | None = None
    """Its thickness as it is bought, if it is squeezed in use."""
    bent_to: float | None = None
    """The inner radius to which a strip is bent. It then stands upright on its ``level``."""

    @property
    def is_bought(self) -> bool:
        """Whether it comes off a roll, and so is priced with the bought parts."""
        return self.stock == "tape"

    @property
    def holes(self) -> list[Outline]:
        """All that is cut right through, inside its outline or across it."""
        return [each for cut in self.cuts if cut.operation == "through" for each in cut.outlines]

    @property
    def cut_length(self) -> float:
        """The length of the outlines and holes of all copies, m."""
        one = sum(each.length for each in (self.outline, *self.holes))
        return 0.0 if self.is_bought else len(self.copies) * one

    @property
    def milled_area(self) -> float:
        """The milled area of all copies, m². On each face, the widest pocket contains the rest."""
        widest = {"top": 0.0, "bottom": 0.0}
        for cut in self.cuts:
            if cut.operation == "pocket":
                area = min(sum(each.area for each in cut.outlines), self.outline.area)
                widest[cut.face] = max(widest[cut.face], area)
        return len(self.copies) * sum(widest.values())


def flats(built: Assembly) -> list[Flat]:
    """Return the parts in the order of `Assembly.pieces`. Strips are flat, as before bending."""
    plate, fixings, floor = built.plate, built.fixings, built.design.lower_disc.thickness
    found = [_upper(built), _lower(built), *_liners(built)]
    if not built.routed:
        places = [(0.0, cmath.rect(r.radius, angle)) for r in built.rings for angle in r.angles]
        bore = [Cut("through", [Circle(fixings.clearance / 2)])]
        outline = Circle(built.spacer_diameter / 2)
        found.append(Flat("spacer", outline, plate.gap, floor, bore, places, "sheet or washers"))
    if rim := built.rim:
        bed, inside = floor - rim.groove_depth, [Cut("through", [Circle(rim.dam_radius)])]
        found.append(_band(rim, bed + SEAL_SQUEEZED))
        found.append(
            Flat(
                "seal",
                Circle(rim.outer_radius),
                SEAL_SQUEEZED,
                bed,
                inside,
                stock="tape",
                bought=SEAL_STOCK,
            )
        )
    if gasket := built.gasket:
        inside, edge = [Cut("through", [Circle(gasket.inner_radius)])], Circle(plate.radius)
        found.append(
            Flat("seal", edge, plate.gap, floor, inside, stock="tape", bought=gasket.stock)
        )
    if built.deck:
        found += _guard(built.deck, fixings.proud)
    return found


def _turned(sectors: int) -> list[tuple[float, complex]]:
    return [(math.tau * number / sectors, 0j) for number in range(sectors)]


def _circles(ring: Ring, diameter: float, sectors: int = 1) -> list[Outline]:
    """Return a circle at each spacer of the first sector."""
    return [oval(a, ring.radius, 0.0, diameter) for a in ring.angles[: ring.count // sectors]]


def _upper(built: Assembly) -> Flat:
    plate, fixings, sectors = built.plate, built.fixings, built.upper_sectors
    cuts, reached, below = [], 0.0, built.below_sheet
    for liner in plate.liners:
        if (depth := liner.thickness - below) > reached:
            cuts.append(Cut("pocket", [Circle(liner.radius)], "bottom", reached := depth))
    for ring in built.rings:
        holes = _circles(ring, fixings.hole_diameter, sectors)
        depth = fixings.hole_depth(ring) - below
        if fixings.kind is POST:
            cuts.append(Cut("through", holes))
            continue
        if not fixings.kind.welded:
            cuts.append(Cut("drill", holes, "bottom", depth))
            continue
        if fixings.on_step(ring):
            cuts.append(Cut("seat", holes, "bottom", depth))
        cuts.append(Cut("mark", _circles(ring, fixings.screw.diameter), "bottom"))
    if gasket := built.gasket:
        cuts.append(Cut("through", _circles(gasket.ring, gasket.holes.bore_m)))
    outline = sector(sectors, plate.radius) if sectors > 1 else Circle(plate.radius)
    level = built.design.lower_disc.thickness + plate.gap + below
    return Flat("upper disc", outline, plate.thickness - below, level, cuts, _turned(sectors))


def _lower(built: Assembly) -> Flat:
    plate, fixings, sectors = built.plate, built.fixings, built.lower_sectors

    def ovals(width: float) -> list[Outline]:
        return [
            oval(angle, ring.radius, fixings.travel(ring), width)
            for ring in built.rings
            for angle in ring.angles[: ring.count // sectors]
        ]

    cuts, beyond = [], [Circle(built.lower_radius + _OVERRUN)]
    if rim := built.rim:
        dams = toothed(rim.holes.count, rim.groove_radius, rim.dam_radius, rim.dam_width)
        cuts.append(Cut("pocket", beyond, "top", plate.gap + rim.groove_depth, [dams]))
    if built.routed:
        ribs = [bar(r.angle, r.start, r.end, built.supports.rib_width_m) for r in built.ribs]
        cuts.append(Cut("pocket", beyond, "top", plate.gap, ovals(built.spacer_diameter), ribs))
    if not fixings.kind.holds:
        cuts.append(Cut("pocket", ovals(fixings.clearance), "top", fixings.slot_depth))
    else:
        cuts.append(Cut("through", ovals(fixings.clearance)))
    if fixings.recess_depth:
        recesses = [c for ring in built.rings for c in _circles(ring, fixings.recess_diameter)]
        cuts.append(Cut("pocket", recesses, "bottom", fixings.recess_depth))
    outline: Outline = Circle(built.lower_radius)
    if sectors > 1:
        outline = sector(sectors, built.lower_radius, plate.inlet_radius)
    else:
        cuts.append(Cut("through", [Circle(plate.inlet_radius)]))
    thickness = built.design.lower_disc.thickness + plate.gap * built.routed
    stock: Stock = "sheet to face" if built.routed else "sheet"
    return Flat("lower disc", outline, thickness, 0.0, cuts, _turned(sectors), stock)


def _liners(built: Assembly) -> Iterator[Flat]:
    size, level = built.fixings.hole_diameter, built.design.lower_disc.thickness + built.plate.gap
    for number, (liner, inner) in enumerate(built.bands_of_liners, 1):
        holes: list[Outline] = [Circle(inner)] if inner else []
        for ring in built.rings:
            if inner - size / 2 < ring.radius < liner.radius + size / 2:
                holes += _circles(ring, size)
        cuts = [Cut("through", holes)] if holes else []
        outline = Circle(liner.radius)
        yield Flat(f"liner {number}", outline, liner.thickness, level, cuts, stock="foil")


def _band(rim: Rim, level: float) -> Flat:
    """Return the strip. Its lower edge is the one at the least y, and its ends meet at 0°."""
    pitch, height = rim.band_length / rim.holes.count, rim.hole_level - rim.band_height / 2
    holes = [
        Circle(rim.holes.bore_m / 2, complex((number + 0.5) * pitch, height))
        for number in range(rim.holes.count)
    ]
    strip = bar(0.0, 0.0, rim.band_length, rim.band_height)
    cuts, radius = [Cut("through", holes)], rim.plate.radius
    return Flat("band", strip, rim.band_thickness, level, cuts, stock="strip", bent_to=radius)


def _guard(deck: Deck, proud: float) -> list[Flat]:
    """Return the deck and one strip of the skirt. The floor lies ``proud`` below the lower disc."""
    guard, strip = deck.guard, bar(0.0, 0.0, deck.strip_length, deck.skirt_height)
    level, slots = deck.top - proud + guard.clearance, [Cut("through", deck.strip_holes)]
    return [
        Flat("deck", Circle(deck.radius), guard.thickness, level, [Cut("through", deck.holes)]),
        Flat(
            "skirt",
            strip,
            deck.skirt_thickness,
            FOOT_GAP - proud,
            slots,
            _turned(deck.strips),
            stock="strip",
            bent_to=deck.radius,
        ),
    ]
