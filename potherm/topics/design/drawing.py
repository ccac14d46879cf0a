"""The workshop's drawing of a designed plate: one A3 sheet, in millimetres and to scale."""

import math
import textwrap
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from potherm import __version__
from potherm.meshing.assembly.fixings import Ring
from potherm.postprocessing.style import GREY, INK, RED, figure
from potherm.postprocessing.wording import name
from potherm.topics.design.result import (
    SafeDesign,
)
from potherm.topics.design.tables import conditions, mass

Point = tuple[float, float]

_SHEET = (420.0, 297.0)
_MM_AN_INCH = 25.4
_SCALES = (0.2, 0.5, 1, 2, 2.5, 5, 10, 20)  # of the plate to the paper
_PLAN, _SECTION = (108.0, 184.0), (108.0, 36.0)
_COLUMN, _RIGHT = 222.0, 410.0
_THIN, _THICK = 0.5, 1.2
_CHAIN, _HIDDEN = (0, (12, 3, 1, 3)), (0, (4, 2))
_HATCHES = {"upper disc": "///", "lower disc": "xxx", "spacer": "\\\\\\\\\\\\"}


def draw_workshop(design: SafeDesign, title: str, path: Path) -> None:
    """Draw the safe plate of a ``design``, as PNG or PDF by the suffix of ``path``."""
    with figure(path, _SHEET[0] / _MM_AN_INCH, _SHEET[1] / _MM_AN_INCH) as drawing:
        drawing.set_layout_engine("none")
        sheet = _Sheet(drawing.add_axes((0, 0, 1, 1)))
        sizes = _Sizes(design)
        scale = next(s for s in _SCALES if sizes.radius / s <= 92 and sizes.height / s <= 24)
        _plan(sheet, sizes, scale)
        _section(sheet, sizes, scale)
        _detail(sheet, sizes)
        _notes(sheet, design)
        _title_block(sheet, design, title)


class _Sizes:
    """The plate's sizes in millimetres."""

    def __init__(self, design: SafeDesign) -> None:
        built = design.assembly
        self.radius, self.bore = design.diameter_m * 500, design.inlet_radius_m * 2e3
        self.upper, self.gap = design.thickness_m * 1e3, design.gap_m * 1e3
        self.lower, self.hole = built.lower_thickness_m * 1e3, built.hole_depth_m * 1e3
        self.spacer, self.clearance = built.spacer_diameter_m * 1e3, built.clearance_m * 1e3
        self.height = self.lower + self.gap + self.upper
        self.tolerance = (built.gap_tolerance_m or 0.0) * 1e3
        self.screw: str = built.screw
        self.screwed: bool = built.screwed
        self.drill = built.hole_diameter_m * 1e3
        self.rings = [Ring(ring.radius_m * 1e3, ring.count) for ring in built.rings]
        self.sectors, self.lower_sectors, self.spacers = (p.pieces for p in built.parts)


class _Sheet:
    """The paper, with its origin at the lower left corner."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        axes.set(xlim=(0, _SHEET[0]), ylim=(0, _SHEET[1]))
        axes.set_axis_off()
        axes.add_patch(Rectangle((10, 10), 400, 277, fill=False, color=INK, lw=_THICK))

    def line(self, *points: Point, width: float = _THIN, style: object = "-") -> None:
        self.axes.plot(*zip(*points, strict=True), color=INK, lw=width, ls=style)

    def circle(self, at: Point, radius: float, width: float = _THIN, style: object = "-") -> None:
        self.axes.add_patch(Circle(at, radius, fill=False, color=INK, lw=width, ls=style))

    def text(self, at: Point, text: str, ha: str = "left", **look: Any) -> None:
        look = {"ha": ha, "va": "center", "color": INK} | look
        self.axes.text(*at, text, **look)

    def cut(self, part: str | None, x: Point, z: Point) -> None:
        """Draw a part's cut face between two ``x`` and two ``z``; with no part, a hole."""
        box = (x[0], z[0]), x[1] - x[0], z[1] - z[0]
        hatch = _HATCHES.get(part or "")  # It takes its patch's edge colour.
        self.axes.add_patch(Rectangle(*box, fc="white", ec=GREY, lw=0, hatch=hatch))
        self.axes.add_patch(Rectangle(*box, fill=False, ec=INK, lw=0.9))

    def arrow(self, start: Point, end: Point, style: str = "-|>", colour: str = INK) -> None:
        look = {"arrowstyle": style, "color": colour, "lw": _THIN, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate("", end, start, arrowprops=look | {"mutation_scale": 9})

    def leader(self, target: Point, at: Point, text: str) -> None:
        self.arrow(at, target)
        self.line(at, (at[0] + 2, at[1]))
        self.text((at[0] + 3, at[1]), text)

    def width(self, x: Point, edge: float, level: float, text: str) -> None:
        """Dimension the distance between two ``x``, from the part's ``edge`` out to ``level``."""
        away = math.copysign(1, level - edge)
        for end in x:
            self.line((end, edge + away), (end, level + 2 * away))
        self.arrow((x[0], level), (x[1], level), "<|-|>")
        self.text((sum(x) / 2, level + 2.5), text, "center")

    def height(self, z: Point, edge: float, level: float, text: str) -> None:
        """Dimension the distance between two ``z``, with the arrows outside."""
        for end, outside in zip(z, (-5, 5), strict=True):
            self.line((edge + 1, end), (level + 2, end))
            self.arrow((level, end + outside), (level, end))
        self.line((level, z[0]), (level, z[1]))
        self.text((level + 3, sum(z) / 2), text)


def _ratio(scale: float) -> str:
    return f"1:{scale:g}" if scale >= 1 else f"{1 / scale:g}:1"


def _plan(sheet: _Sheet, sizes: _Sizes, scale: float) -> None:
    def polar(radius: float, degrees: float) -> Point:
        angle = math.radians(degrees)
        return _PLAN[0] + radius * math.cos(angle), _PLAN[1] + radius * math.sin(angle)

    radius = sizes.radius / scale
    sheet.text((16, 280), f"PLAN  {_ratio(scale)}", weight="bold")
    sheet.circle(_PLAN, radius, _THICK)
    sheet.circle(_PLAN, sizes.bore / 2 / scale, style=_HIDDEN)
    for angle in (0, 90):
        sheet.line(polar(radius + 4, angle), polar(-radius - 4, angle), style=_CHAIN)
    for count, ring in enumerate(sizes.rings):
        sheet.circle(_PLAN, ring.radius / scale, style=_CHAIN)
        for turn in ring.angles:
            at = polar(ring.radius / scale, math.degrees(turn))
            sheet.circle(at, sizes.spacer / 2 / scale, _THICK / 1.5)
        pitch = 360 / ring.count
        sheet.text(
            (16, 85 - 4.5 * count),
            f"Circle {count + 1}: {ring.count} spacers on Ø{2 * ring.radius:g}, every "
            f"{pitch:.4g}°, the first at {pitch / 2:.4g}°",
        )
        sheet.text(polar(ring.radius / scale - 3, 0.05 * pitch + 182), str(count + 1), "center")
    sheet.text(polar(radius + 5, 0), "0°")
    if sizes.sectors > 1:
        pitch = 360 / sizes.sectors
        for joint in range(sizes.sectors):
            sheet.line(_PLAN, polar(radius, joint * pitch), width=_THICK)
        target = polar(0.97 * radius, pitch * max(round(70 / pitch), 1) * (sizes.sectors > 2))
        sheet.leader(target, (172, 276), f"{sizes.sectors} sectors of {pitch:.4g}°,\njoints sealed")


def _section(sheet: _Sheet, sizes: _Sizes, scale: float) -> None:
    centre, floor = _SECTION
    radius, bore = sizes.radius / scale, sizes.bore / 2 / scale
    lower, gap, top = (
        floor + z / scale for z in (sizes.lower, sizes.lower + sizes.gap, sizes.height)
    )
    sheet.text(
        (16, 16), f"SECTION through the axis, between spacers  {_ratio(scale)}", weight="bold"
    )
    sheet.cut("upper disc", (centre - radius, centre + radius), (gap, top))
    for side in (-1, 1):
        sheet.cut("lower disc", (centre + side * bore, centre + side * radius), (floor, lower))
    sheet.line((centre, floor - 3), (centre, top + 3), style=_CHAIN)
    sheet.width(
        (centre - radius, centre + radius), top, top + 7, f"Ø{2 * sizes.radius:g}, both discs"
    )
    sheet.height((floor, top), centre + radius, centre + radius + 6, f"({sizes.height:.5g})")
    sheet.leader((centre + bore, floor), (centre + 16, floor - 10), f"Ø{sizes.bore:g} feed bore")
    sheet.arrow((centre, floor - 14), (centre, floor - 4), colour=RED)
    sheet.text((centre - 3, floor - 10), "feed", "right", color=RED)


def _detail(sheet: _Sheet, sizes: _Sizes) -> None:
    """Cut through a spacer of the outer circle, out to the rim."""
    reach = sizes.radius - sizes.rings[-1].radius
    length = reach + 1.5 * sizes.spacer
    scale = next(s for s in _SCALES if sizes.height / s <= 75 and length / s <= 110)
    left, floor = _COLUMN + 8, 200.0
    rim, axis = left + length / scale, left + 1.5 * sizes.spacer / scale
    lower, gap, top = (
        floor + z / scale for z in (sizes.lower, sizes.lower + sizes.gap, sizes.height)
    )

    def across(diameter: float) -> Point:
        return axis - diameter / 2 / scale, axis + diameter / 2 / scale

    sheet.text((_COLUMN, 280), f"DETAIL of a spacer and the rim  {_ratio(scale)}", weight="bold")
    sheet.cut("upper disc", (left, rim), (gap, top))
    sheet.cut("lower disc", (left, rim), (floor, lower))
    sheet.cut("spacer", across(sizes.spacer), (lower, gap))
    sheet.cut(None, across(sizes.clearance), (floor, gap))
    hole = gap + sizes.hole / scale
    sheet.cut(None, across(sizes.drill), (gap, hole))
    sheet.line((axis, floor - 3), (axis, hole + 3), style=_CHAIN)
    sheet.axes.plot((left, left), (floor - 1, top + 1), color="white", lw=2.5)  # broken off
    sheet.line((left, floor - 3), (left, top + 3), style=_HIDDEN)
    tolerance = f" ± {sizes.tolerance:g}" if sizes.tolerance else ""
    sheet.height((gap, top), rim, rim + 6, f"{sizes.upper:.5g}")
    sheet.height((floor, lower), rim, rim + 22, f"{sizes.lower:g}")
    sheet.height((lower, gap), rim, rim + 36, f"{sizes.gap:.4g}{tolerance} gap")
    fixing = f"tapped {sizes.screw}" if sizes.screwed else f"Ø{sizes.drill:g} over the screw's end"
    sheet.leader(
        (across(sizes.clearance)[1], floor),
        (axis + 10, floor - 12),
        f"{sizes.spacers} × Ø{sizes.clearance:g} for countersunk {sizes.screw} screws, sealed in. "
        f"Spacers Ø{sizes.spacer:g}.\nUpper disc: blind holes, {sizes.hole:g} deep, {fixing}.",
    )


def _notes(sheet: _Sheet, design: SafeDesign) -> None:
    notes = conditions(design)
    if not design.assembly.gap_tolerance_m:
        notes.append("The gap was solved at its nominal size only.")
    lines = [
        line
        for count, note in enumerate(notes, 1)
        for line in textwrap.wrap(f"{count}.  {note}", 96, subsequent_indent="     ")
    ]
    sheet.text((_COLUMN, 172), "NOTES", weight="bold")
    sheet.text((_COLUMN, 168), "\n".join(lines), va="top", linespacing=1.45)


def _title_block(sheet: _Sheet, design: SafeDesign, title: str) -> None:
    built = design.assembly
    rows = [("Part", "Material", "Pieces", "Each", "All")]
    rows += [
        (
            part.name,
            name(part.material)[:26],
            str(part.pieces),
            mass(part.piece_mass_kg),
            mass(part.mass_kg),
        )
        for part in built.parts
    ]
    rows.append(("total", "", "", "", mass(built.mass_kg)))
    left, top = _COLUMN - 3, 36 + 7 * len(rows)
    for count, row in enumerate(rows):
        level = top - 7 * count
        sheet.line((left, level), (_RIGHT, level), width=_THIN if count else _THICK)
        for at, cell in zip((0, 38, 98, 124, 156), row, strict=True):
            sheet.text((_COLUMN + at, level - 3.6), cell, weight="normal" if count else "bold")
    sheet.line((left, 36), (_RIGHT, 36), width=_THICK)
    sheet.line((left, 10), (left, top), width=_THICK)
    heading = textwrap.shorten(title, 56, placeholder=" …")
    sheet.text((_COLUMN, 30), heading, size=13, weight="bold")
    cautions = ["The flow does not meet the demand."] * (not design.feasible)
    cautions += ["Not checked in the 3D pot."] * (not design.pot)
    if cautions:
        sheet.text((_COLUMN, 22), " ".join(cautions), color=RED, weight="bold")
    case = design.optimum.plate.name.rpartition("_")[2]
    sheet.text(
        (_COLUMN, 15),
        f"Double plate. Millimetres; scales for A3. potherm {__version__}, case {case}",
    )
