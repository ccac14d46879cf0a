"""Radial sections: the whole plate with its heights stretched, a spacer, and the rim."""

from collections.abc import Sequence
from dataclasses import dataclass

from potherm.base.style import RED
from potherm.construction.fixings import HEAD_WIDTH, SCREW
from potherm.construction.parts import Assembly
from potherm.construction.rim import SEAL_SQUEEZED
from potherm.construction.stack import stack_of
from potherm.workshop.drawing.paper import (
    CHAIN,
    HIDDEN,
    LABEL,
    Paper,
    Point,
    fitting_scale,
    ratio,
)
from potherm.workshop.formatting import mm

LINER_COLOURS = ("#fbe0a6", "#f4c264")
METAL, PLASTIC = ("#dde3ea", "////"), ("#e3f1e8", "\\\\\\")
BEHIND, FASTENER, SEAL = "#eeeeee", "#9aa5b1", "#444444"
_ABOVE_A_SHEET = 0.008  # m, the length of a post that its detail view shows
_FLOOR, _DETAIL_HEIGHT, _DETAIL_WIDTH = 114.0, 66.0, 132.0


@dataclass(frozen=True)
class View:
    """The plate between two radii and up to a height, m. Scales are in millimetres per metre."""

    paper: Paper
    built: Assembly
    origin: Point
    radii: tuple[float, float]
    top: float
    across: float
    up: float

    def at(self, radius: float, z: float) -> Point:
        """Return a point's place on the paper. A point outside the view is moved to its edge."""
        radius = min(max(radius, self.radii[0]), self.radii[1]) - self.radii[0]
        return self.origin[0] + radius * self.across, self.origin[1] + min(z, self.top) * self.up

    def box(self, r: Point, z: Point, colour: str = "white", hatch: str | None = None) -> None:
        """Draw as much of a rectangle as lies in the view."""
        if r[1] > self.radii[0] and r[0] < self.radii[1] and z[1] != z[0]:
            corners = (r[0], z[0]), (r[1], z[0]), (r[1], z[1]), (r[0], z[1])
            self.paper.face([self.at(*corner) for corner in corners], colour, hatch)

    @property
    def levels(self) -> tuple[float, float, float]:
        """The heights of the gap's floor, its ceiling and the plate's top."""
        plate, floor = self.built.plate, self.built.design.lower_disc.thickness
        return floor, floor + plate.gap, floor + plate.gap + plate.thickness

    def plate(self) -> None:
        """Draw the discs, the liners and the rim."""
        built, plate, (floor, ceiling, top) = self.built, self.built.plate, self.levels
        edge = [(plate.radius, floor)]
        if rim := built.rim:
            bed = floor - rim.groove_depth
            edge = [(rim.outer_radius, bed), (rim.groove_radius, bed), (rim.groove_radius, floor)]
            self.box((rim.groove_radius, rim.dam_radius), (bed, floor), BEHIND)
        bore = [(plate.inlet_radius, floor), (plate.inlet_radius, 0), (built.lower_radius, 0)]
        self.paper.face([self.at(*corner) for corner in (*bore, *edge)], *PLASTIC)
        self.box((0, plate.radius), (ceiling, top), *METAL)
        for number, (liner, inner) in enumerate(built.bands_of_liners):
            z = ceiling, ceiling + liner.thickness
            self.box((inner, liner.radius), z, LINER_COLOURS[number % 2])
        if rim:
            band, foot = (plate.radius, plate.radius + rim.band_thickness), bed + SEAL_SQUEEZED
            self.box((rim.dam_radius, rim.outer_radius), (bed, foot), SEAL)
            self.box(band, (foot, top), FASTENER)
            hole, half = foot + rim.hole_level, rim.holes.bore_m / 2
            self.box(band, (hole - half, hole + half))
        if gasket := built.gasket:
            half = gasket.holes.bore_m / 2
            self.box((gasket.inner_radius, plate.radius), (floor, ceiling), SEAL)
            self.box((gasket.ring.radius - half, gasket.ring.radius + half), (ceiling, top))

    def broken(self, *radii: float) -> None:
        """Mark the edges at which the view breaks off."""
        edges = [[self.at(r, 0), self.at(r, self.top)] for r in radii]
        if self.top < self.levels[2]:
            edges.append([self.at(r, self.top) for r in (0, self.built.plate.radius)])
        for edge in edges:
            self.paper.axes.plot(*zip(*edge, strict=True), color="white", lw=1.6, zorder=1.5)
        self.paper.lines(edges, style=HIDDEN)

    def notes(self, notes: Sequence[tuple[Point, str]], spread: float = 70.0) -> None:
        """Point at places from a stack of notes on the right, the highest first."""
        x, pitch = self.at(self.radii[1], 0)[0] + 9, spread / max(len(notes), 4)
        first = self.origin[1] + self.top * self.up / 2 + pitch * (len(notes) - 1) / 2
        for number, (target, text) in enumerate(sorted(notes, key=lambda note: -note[0][1])):
            self.paper.leader(self.at(*target), (x, first - number * pitch), text)


def half_section(paper: Paper, built: Assembly, gap: str) -> None:
    """Draw the plate from its axis to its rim. ``gap`` is the gap's size, with any tolerance."""
    plate, radius = built.plate, built.lower_radius
    height = built.design.lower_disc.thickness + plate.gap + plate.thickness
    sizes = [(plate.radius, f"Ø{mm(plate.diameter)}")]
    sizes += [
        (liner.radius, f"liner {number}: Ø{mm(liner.diameter)} × {mm(liner.thickness)}")
        for number, liner in enumerate(plate.liners, 1)
    ]
    across = fitting_scale((radius, 320))
    up = fitting_scale((height, min(71 - 4.4 * len(sizes), 50)))
    view = View(paper, built, (32, 207), (0, radius), height, across, up)
    floor, ceiling, top = view.levels
    stretched = f"radii {ratio(across)}, heights {ratio(up)}" if up != across else ratio(up)
    paper.heading((14, 281), f"HALF SECTION between the supports  {stretched}")
    for ribs in built.supports.ribs:
        view.box((ribs.inner_radius_m, ribs.outer_radius_m), (floor, ceiling), BEHIND)
    view.plate()
    if built.routed:
        paper.text((404, 281), "Light grey: any ribs and dams behind the cut.", "right")
    metal = ceiling + stack_of(plate).depth_at(0.3 * radius), top
    for part, z in (("upper disc", metal), ("lower disc", (0, floor))):
        if (z[1] - z[0]) * up > 3.5:
            paper.text(view.at(0.3 * radius, sum(z) / 2), part, "center", size=8, **LABEL)
    half = built.spacer_diameter / 2
    for number, ring in enumerate(built.rings, 1):
        reach = half + built.fixings.travel(ring) * built.routed
        view.box((ring.radius - reach, ring.radius + reach), (floor, ceiling), FASTENER)
        x, y = view.at(ring.radius, 0)
        paper.line((x, y - 2), view.at(ring.radius, ceiling), style=CHAIN)
        paper.text((x, y - 4), f"S{number}", "center")
    (axis, bottom), upper = view.at(0, 0), view.at(0, top)[1]
    paper.line((axis, bottom - 2), (axis, upper + 4.4 * len(sizes) + 3), style=CHAIN)
    for number, (edge, text) in enumerate(reversed(sizes), 1):
        x, level = view.at(edge, 0)[0], upper + 4.4 * number - 1
        paper.line(view.at(edge, ceiling), (x, level + 1), width=0.25)
        paper.arrow((axis, level), (x, level))
        paper.text((max(x - 4, axis + 42), level + 1.7), text, "right", size=8)
    x, rim = view.at(plate.inlet_radius / 2, 0)[0], view.at(radius, 0)[0]
    paper.arrow((x, bottom - 11), (x, bottom - 1), RED, head=3.5)
    paper.text((x + 3, bottom - 9), f"feed, Ø{mm(2 * plate.inlet_radius)}", color=RED)
    heights = [view.at(0, z)[1] for z in (0, floor, ceiling, top)]
    paper.height((heights[0], heights[1]), rim, rim + 6, mm(floor))
    paper.height((heights[2], heights[3]), rim, rim + 18, mm(plate.thickness))
    paper.height((heights[1], heights[2]), rim, rim + 33, f"gap\n{gap}")


def detail(paper: Paper, built: Assembly, left: float, radii: Point, title: str) -> View:
    """Draw an enlarged section between two ``radii``, and return its view."""
    floor, plate = built.design.lower_disc.thickness, built.plate
    deepest = max(map(built.fixings.hole_depth, built.rings))
    top = (
        floor
        + plate.gap
        + _ABOVE_A_SHEET * bool(plate.guard)
        + min(plate.thickness, max(deepest, stack_of(plate).depth_at(radii[0])) + 0.004)
    )
    raised = built.fixings.proud * plate.is_flat
    scale = fitting_scale((top + raised, _DETAIL_HEIGHT), (radii[1] - radii[0], _DETAIL_WIDTH))
    paper.heading((left, 188), f"{title}  {ratio(scale)}")
    view = View(paper, built, (left + 2, _FLOOR + raised * scale), radii, top, scale, scale)
    view.plate()
    return view


def spacer_detail(paper: Paper, built: Assembly) -> None:
    """Draw a spacer of the outer circle, with its fastener."""
    fixings, ring, screw = built.fixings, built.rings[-1], built.fixings.screw
    moved, recess = fixings.travel(ring), fixings.recess_depth
    reach = max(fixings.recess_diameter * (fixings.kind.holds), 2 * screw.spacer) / 2 + 0.002
    radii = ring.radius - reach, min(ring.radius + reach, built.lower_radius)
    view = detail(paper, built, 14, radii, f"SPACER on S{len(built.rings)}")
    floor, ceiling, _ = view.levels

    def across(width: float) -> Point:
        return ring.radius - width / 2, ring.radius + width / 2

    slot, end = fixings.clearance + 2 * moved, ceiling + fixings.hole_depth(ring)
    boss = across(built.spacer_diameter + 2 * moved * built.routed)
    view.box(boss, (floor, ceiling), *PLASTIC)
    view.box(across(slot), (floor - fixings.slot_depth, ceiling if built.routed else floor))
    view.box(across(fixings.clearance), (floor, ceiling) if not built.routed else (0, 0))
    view.box(across(fixings.hole_diameter), (ceiling, end))
    view.box(across(fixings.recess_diameter), (0, recess))
    tip = end - 0.001 * (fixings.kind is SCREW)
    foot = end - fixings.length(ring) if not fixings.kind.holds else -fixings.proud
    view.box(across(screw.diameter), (foot, tip), FASTENER)
    fixed = f"{screw.name} stud, welded on;\nno hole in the metal"
    if not fixings.kind.welded:
        deep = mm(end - ceiling - built.below_sheet)
        fixed = f"{screw.name} {fixings.kind.name} in a blind\nthread, {deep} deep"
    spacer = f"spacer Ø{mm(built.spacer_diameter)}"
    if built.routed:
        spacer = f"boss {mm(built.spacer_diameter)} × {mm(boss[1] - boss[0])}"
    notes = [
        ((across(screw.diameter)[1], tip), fixed),
        ((boss[1], (floor + ceiling) / 2), spacer),
        (
            (across(slot)[1], floor - min(floor - recess, fixings.slot_depth) / 2),
            f"slot {mm(fixings.clearance)} × {mm(slot)}, radial",
        ),
    ]
    if fixings.kind.holds:
        under = recess - 0.25 * screw.head
        view.box(across(fixings.washer), (under, recess), SEAL)
        view.box(across(HEAD_WIDTH * screw.diameter), (-fixings.proud, under), FASTENER)
        notes.append(
            (
                (across(fixings.washer)[1], under),
                f"sealing washer Ø{mm(fixings.washer)},\nfree to slide",
            )
        )
    if recess:
        text = f"recess Ø{mm(fixings.recess_diameter)} × {mm(recess)}"
        notes.append(((across(fixings.recess_diameter)[1], recess / 4), text))
    x = view.at(ring.radius, 0)[0]
    paper.line((x, _FLOOR - 3), (x, view.at(0, view.top)[1] + 3), style=CHAIN)
    view.broken(*(radius for radius in radii if radius < built.lower_radius))
    view.notes(notes)


def rim_detail(paper: Paper, built: Assembly) -> None:
    """Draw the rim. If there is a throttle, the section passes through one of its holes."""
    plate, rim = built.plate, built.rim
    radii = (
        max(built.fixings.clear_radius - (0.008 if built.holes else 0.03), plate.inlet_radius),
        built.lower_radius,
    )
    view = detail(paper, built, 222, radii, "RIM, through a hole" if built.holes else "RIM")
    floor, ceiling, top = view.levels
    view.broken(radii[0])
    notes = [
        ((plate.radius, (ceiling + min(view.top, top)) / 2), "bare; its top edge rounded"),
        ((plate.radius, (floor + ceiling) / 2), "open all round"),
    ]
    if gasket := built.gasket:
        bore, circle = mm(gasket.holes.bore_m), mm(2 * gasket.ring.radius)
        cut = f"{gasket.holes.count} holes Ø{bore} on Ø{circle}"
        seal = f"seal, {mm(plate.radius - gasket.inner_radius)} wide,\nsqueezed to {mm(plate.gap)}"
        notes = [((gasket.ring.radius, top), cut), ((plate.radius, (floor + ceiling) / 2), seal)]
    if rim:
        outside, bed = plate.radius + rim.band_thickness, floor - rim.groove_depth
        hole, holes = bed + SEAL_SQUEEZED + rim.hole_level, rim.holes
        band = (
            f"band {mm(rim.band_height)} × {mm(rim.band_thickness)}, bonded on;\ntop edge rounded"
        )
        notes = [
            ((outside, (ceiling + view.top) / 2), band),
            (
                (outside, hole),
                f"{holes.count} holes Ø{mm(holes.bore_m)}, centres {mm(rim.hole_level)}\n"
                "above the band's lower edge",
            ),
            ((rim.outer_radius, bed + SEAL_SQUEEZED / 2), f"seal, squeezed to {mm(SEAL_SQUEEZED)}"),
            (
                ((rim.groove_radius + rim.dam_radius) / 2, bed),
                f"groove, {mm(rim.groove_depth)} below the gap,\nwith a dam between holes",
            ),
        ]
    view.notes(notes)
