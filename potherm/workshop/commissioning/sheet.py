"""The commissioning sheet: one A4 page, to be filled in at the pot's edge."""

import math
import textwrap
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from potherm.assess.contact.results import HORIZON_S
from potherm.base.constants import ZERO_CELSIUS
from potherm.base.files import atomic
from potherm.base.formatting import duration
from potherm.base.style import GREY, INK, RED, degrees, figure
from potherm.study.limits import OUTFLOW, TEMPERATURES, TOUCHES, Limits
from potherm.study.plate import Plate
from potherm.workshop.commissioning.readings_file import readings_name
from potherm.workshop.commissioning.result import Commissioning
from potherm.workshop.commissioning.sketch import draw_sketch
from potherm.workshop.drawing.column import wrapped
from potherm.workshop.drawing.wording import for_the_workshop
from potherm.workshop.formatting import hottest, rounded_down
from potherm.workshop.lettering import printable

_WIDTH, _HEIGHT, _LEFT, _RIGHT = 210.0, 297.0, 13.0, 197.0  # mm, as are all places on the page
_MM_PER_INCH = 25.4
_DPI = 130
_FONT, _LINE, _LETTER = 8.5, 3.9, 1.55  # points; a line's height and a letter's mean width in mm
_BESIDE_SKETCH = 132.0
_COMMAND_LETTERS = 98
_TITLE_WIDTH = 44.0  # in sizes of the text
_ROW, _WRITTEN_ROW, _FIRST_COLUMN = 4.4, 6.6, 28.0
_TYPED = "DejaVu Sans Mono"
_PALE_RED, _PALE = "#fbe9e0", "#f1f3f5"


class _Page:
    """A page that is filled from the top down."""

    def __init__(self, axes: Axes) -> None:
        self.axes, self.y = axes, 11.0
        axes.set(xlim=(0, _WIDTH), ylim=(_HEIGHT, 0))
        axes.set_axis_off()

    def put(self, x: float, y: float, text: str, **style: Any) -> None:
        style = {"size": _FONT, "color": INK, **style}
        self.axes.text(x, y, text, **style)

    def rule(self, left: float, right: float, top: float, bottom: float | None = None) -> None:
        self.axes.plot([left, right], [top, bottom or top], color=GREY, linewidth=0.4)

    def shade(self, left: float, right: float, top: float, bottom: float, colour: str) -> None:
        self.axes.add_patch(Rectangle((left, top), right - left, bottom - top, color=colour, lw=0))

    def heading(self, text: str) -> None:
        self.y += 6.4
        self.put(_LEFT, self.y, text, size=10, weight="bold")
        self.y += 0.6

    def write(self, text: str, right: float = _RIGHT, left: float = _LEFT, **style: Any) -> None:
        """Add a paragraph. No line ends between a number and the word after it."""
        words = text.split(" ")
        tied = "".join(word + ("\xa0" if word[-1:].isdigit() else " ") for word in words)
        letter = _LETTER * style.get("size", _FONT) / _FONT * (1.14 if "weight" in style else 1)
        for line in textwrap.wrap(tied, int((right - left) / letter), break_on_hyphens=False):
            self.y += _LINE
            self.put(left, self.y, line, **style)

    def blanks(self, *fields: tuple[str, str], right: float = _RIGHT) -> None:
        """Add a line to write on for each pair of a name and a unit."""
        self.y += _WRITTEN_ROW
        width = (right - _LEFT) / len(fields)
        for at, (name, unit) in enumerate(fields):
            left, end = _LEFT + at * width, _LEFT + (at + 1) * width - 1.7 * len(unit) - 7
            self.put(left, self.y, name)
            self.rule(left + _LETTER * len(name) + 2, end, self.y + 0.5)
            self.put(end + 1, self.y, unit)

    def alarm(self, text: str) -> None:
        self.y += 2.6
        top = self.y
        self.y += 0.6
        self.write(text, _RIGHT - 2, _LEFT + 3, weight="bold")
        self.y += 2.2
        self.shade(_LEFT, _RIGHT, top, self.y, _PALE_RED)
        self.shade(_LEFT, _LEFT + 1.2, top, self.y, RED)


def draw_sheet(
    plan: Commissioning, plate: Plate, limits: Limits, title: str, revision: str, pdf: Path
) -> None:
    """Draw the sheet for one ``revision`` of the drawing as ``pdf``, and as a PNG beside it."""
    inches = _WIDTH / _MM_PER_INCH, _HEIGHT / _MM_PER_INCH
    with figure(pdf, *inches) as drawing:
        drawing.set_layout_engine("none")
        page = _Page(drawing.add_axes((0, 0, 1, 1)))
        _head(page, plan, plate, title, revision)
        draw_sketch(page.axes, 167, page.y + 39, 26, plate, plan)
        _set_up(page, plan, plate)
        _measure(page, plan, plate)
        _table(page, plan)
        _shut_off(page, plan, plate, limits)
        _clear(page, plan)
        with atomic(pdf.with_suffix(".png")) as scratch:
            drawing.savefig(scratch, dpi=_DPI)


def _head(page: _Page, plan: Commissioning, plate: Plate, title: str, revision: str) -> None:
    page.y += 5
    page.put(_LEFT, page.y, "Commissioning sheet", size=15, weight="bold")
    size = f"Ø {plate.diameter * 1e3:.0f} mm × {plate.thickness * 1e3:.3g} mm"
    page.put(_RIGHT, page.y, f"Plate {plan.plate_mark}: {size}", ha="right", size=9)
    page.y += 4.8
    lines = wrapped(printable(title), _TITLE_WIDTH)
    page.put(_LEFT, page.y, lines[0] + " …" * (len(lines) > 1), color=GREY)
    page.put(_RIGHT, page.y, f"Drawing's revision {revision}", ha="right", color=GREY)
    page.alarm(
        "Nobody may be in the pot during this test, or before step 5 has cleared the plate. "
        "The feed scalds: wear gloves, and keep the probe on a pole."
    )


def _set_up(page: _Page, plan: Commissioning, plate: Plate) -> None:
    beside, (soonest, latest) = _BESIDE_SKETCH, plan.bucket_s
    skew = f"± {plan.gap_skew_m * 1e3:.2g} mm" if plan.gap_skew_m else "mm and even"
    tilt = float(rounded_down(math.degrees(plan.tilt_rad), 2))
    page.heading("1  Level the plate")
    page.write(
        f"The highest point of the rim may lie at most {rounded_down(plan.unlevel_m * 1e3, 0)} mm "
        f"above the lowest ({tilt:g}°). Check it by the water's depth over the rim. "
        f"The gap must be {plate.gap * 1e3:.3g} {skew} all round.",
        beside,
    )
    page.blanks(("Deepest", "mm"), ("Shallowest", "mm"), right=beside)
    page.heading("2  Set the flow limiter")
    page.write(
        f"Set it to at most {rounded_down(plan.flow_kg_s * 60, 2)} l/min. Open every valve "
        "fully, and hold the hose's end over a bucket on a scale, as high as the pot's water. "
        f"{plan.bucket_kg:g} kg must take {soonest:.0f} to {latest:.0f} s, and never less. "
        "Read the feed's temperature in that stream. Then lock the limiter.",
        beside,
    )
    flow = f"Flow = {plan.bucket_kg * 60:g} ÷ time"
    page.blanks(("Time", "s"), (flow, "kg/min"), right=beside)


def _measure(page: _Page, plan: Commissioning, plate: Plate) -> None:
    coldest, warmest = plan.bath_K
    outlet = "just inside the rim's holes" if plate.throttle else "in the mouth of the gap"
    if plate.throttle and plate.is_flat:
        outlet = "in the holes near the rim"
    page.heading("3  Measure")
    page.write(
        f"Have the bath at {coldest - ZERO_CELSIUS:.1f} to "
        f"{hottest(warmest)}, with pumps and jets off and nothing on the plate. Let the feed run "
        f"for {plan.settle_s / 60:.0f} min without a break. Use one thin probe, good to 0.2 K, for "
        "all readings. Start cool, since the bath warms.",
        _BESIDE_SKETCH,
    )
    page.write(
        f"Read the outflow O {outlet}, all round: where it is hottest is the warm side. Then read "
        f"the top along that diameter{', slanting through the slots' * bool(plate.guard)}. "
        "Press the probe flat on the metal under a foam pad of 1 cm, "
        "since a bare probe reads too low. Read the bath beside the plate, at half depth, before "
        "and after, and take the mean."
    )
    page.blanks(("Feed", "°C"), ("Bath", "°C"), ("Feed less bath", "K"))


def _table(page: _Page, plan: Commissioning) -> None:
    page.heading("4  Compare")
    page.write(
        "Find the row for your feed minus bath, or the next smaller one. Its figures are in K "
        "above the bath. Much lower readings may mean a loose probe or too little flow. Up to the "
        "shut-off value, go on to step 5."
    )
    width = (_RIGHT - _LEFT - _FIRST_COLUMN) / len(plan.points)
    lefts = [_LEFT + _FIRST_COLUMN + at * width for at in range(len(plan.points))]
    top = page.y + 2
    body = top + 2 * _ROW + 0.4
    written = body + len(plan.differences_K) * _ROW
    page.y = bottom = written + 3 * _WRITTEN_ROW
    page.put(_LEFT + 1.5, body - 1.3, "Feed less bath", weight="bold", size=8)
    for row, difference in enumerate(plan.differences_K):
        if row % 2:
            page.shade(_LEFT, _RIGHT, body + row * _ROW, body + (row + 1) * _ROW, _PALE)
        page.put(_LEFT + 1.5, body + (row + 0.75) * _ROW, f"{difference:g} K", weight="bold")
    for row, name in enumerate(("Warm side, °C", "Cool side, °C", "Warm less bath, K")):
        page.put(_LEFT + 1.5, written + (row + 0.65) * _WRITTEN_ROW, name, size=7.5)
    for left, point in zip(lefts, plan.points, strict=True):
        radius, band, limit = point.radius_m, left + 0.29 * width, left + 0.77 * width
        where = "outflow" if radius is None else f"at {radius * 100:.0f} cm" if radius else "centre"
        page.put(left + width / 2, top + 3.7, f"{point.name}  {where}", ha="center", weight="bold")
        page.put(band, body - 1.3, "expect", ha="center", size=7)
        page.put(limit, body - 1.3, "shut off", ha="center", size=7, color=RED)
        cells = zip(point.least_K, point.most_K, point.shut_off_K, strict=True)
        for row, (least, most, shut_off) in enumerate(cells):
            y = body + (row + 0.75) * _ROW
            page.put(
                band,
                y,
                "–".join(dict.fromkeys(map(rounded_down, (least, most)))),
                ha="center",
                size=7.5,
            )
            page.put(limit, y, rounded_down(shut_off), ha="center", weight="bold", color=RED)
    page.put(lefts[0] + width / 2, written + 1.65 * _WRITTEN_ROW, "–", ha="center")
    for x in (_LEFT, *lefts, _RIGHT):
        page.rule(x, x, top, bottom)
    for y in (top, body, *(written + row * _WRITTEN_ROW for row in range(4))):
        page.rule(_LEFT, _RIGHT, y)


def _shut_off(page: _Page, plan: Commissioning, plate: Plate, limits: Limits) -> None:
    page.alarm(
        "Shut off the feed as soon as a reading less the bath is above its shut-off value, the "
        "feed is above "
        f"{hottest(plan.feed_max_K)}, or the bath is above {hottest(plan.bath_K[1])}. Then "
        f"check the flow, the level{', the liners' * bool(plate.liners)} and the rim."
    )
    top = hottest(plan.top_at_shut_off_K)
    burns = {
        touch.name: f"{touch.who} may be burnt within {duration(time)}, though the bare top is "
        f"only at {top}"
        if not plate.guard
        else f"{touch.who} on the deck may be burnt within {duration(time)}"
        for touch, time in limits.bounds(TOUCHES).items()
    }
    beyond = {"none": "the plate is hotter than was computed", **burns}
    for each, bound in limits.bounds(TEMPERATURES).items():
        beyond[each.name] = f"the {each.label.lower()} may pass {degrees(bound)}"
    if burns:  # The outflow's limit is reached first, but the high reading may be one on the top.
        beyond[OUTFLOW.name] += f", or {next(iter(burns.values()))}"
    unjudged = ""
    if limits.contact_time is None and plan.burn_time_s and plan.burn_time_s < HORIZON_S:
        unjudged = f" A foot is not protected: it is burnt in {duration(plan.burn_time_s)}."
    page.y += 0.5
    page.write(
        f"Above these values, with the hottest feed in the warmest bath, {beyond[plan.binding]}. "
        f"The outflow's values allow for a peak in the gap {plan.peak_over_outflow_K:.1f} K above "
        f"what a probe reads.{unjudged}"
    )


def _clear(page: _Page, plan: Commissioning) -> None:
    page.heading("5  Clear the plate for use")
    page.write(
        f"Type the top's temperatures into {readings_name(plan.plate_mark)}, in the results "
        "folder. Give the bath, the feed and the flow in its first row. Then run, in the folder "
        "above:"
    )
    page.y += 1.5
    page.y += _LINE
    command = printable(plan.command, _TYPED)
    command += "  # with the folder's own spelling" * (command != plan.command)
    size = min(_FONT, _FONT * _COMMAND_LETTERS / len(command))  # on one line, to be typed
    page.put(_LEFT + 5, page.y, command, size=size, family=_TYPED, weight="bold")
    page.y += 1.5
    page.write(
        "It fits the bath's convection to your readings, and assesses the plate with it. Use the "
        "pot only if it prints “Cleared for use”. That is an estimate and no certificate. "
        "Repeat this test each season."
    )
    page.blanks(("Cleared on", ""), ("By", ""))
    usual, weakest = (printable(for_the_workshop(law)) for law in plan.laws)
    page.y += 1.5
    laws = f"The expected readings reach from {usual}, to {weakest}."
    page.write(
        laws if usual != weakest else f"The expected readings are for {usual}.",
        _RIGHT - 8,
        size=6.5,
        color=GREY,
    )
