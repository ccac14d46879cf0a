"""The one closed outline of a DXF file, or a message that says what to fix in the drawing."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

import numpy as np
import shapely

from potherm.base.errors import InputError
from potherm.readers.outline.dxf import Curve, read_sketch
from potherm.readers.outline.joining import Joined, joined
from potherm.study.pot_outline import MOST_POINTS, SPANS, DrawingUnit, Point
from potherm.study.pot_traced import crossing
from potherm.study.units import LENGTH

GAP = 0.002
"""Ends within this distance of each other are joined, m."""

_UNITS = {**LENGTH.units, "ft": 12 * LENGTH.units["in"]}
_SMALL_MARK = 0.25  # of the outline's size: an open line that is smaller is a leader or a symbol
_THINNING = 2e-4  # of the outline's size: the tolerance for reducing its number of points
_MOST_NAMED = 3
_DIGITS = 7  # decimals of a metre; a smaller self-crossing is only round-off


@dataclass(frozen=True)
class _Frame:
    """Converts between the drawing's coordinates, used in messages, and metres near the origin."""

    origin: Point
    unit: float

    def in_metres(self, curve: Curve) -> Curve:
        return Curve(curve.layer, (curve.points - self.origin) * self.unit)

    def place(self, point: tuple[float, ...]) -> str:
        digits = max(0, math.ceil(math.log10(self.unit / 1e-4) - 1e-9))
        x, y = (
            round(at / self.unit + start, digits) + 0.0
            for at, start in zip(point, self.origin, strict=True)
        )
        return f"({x:.12g}, {y:.12g})"


def read_outline(
    path: Path, unit: DrawingUnit | None = None, layer: str | None = None
) -> list[Point]:
    """Return the points of a drawing's outline in m, from the middle of its bounding box."""
    sketch = read_sketch(path, layer)
    if not sketch.curves:
        raise InputError(f"{path}: every curve of the drawing is only a point")
    everything = np.concatenate([curve.points for curve in sketch.curves])
    length, width = np.ptp(everything, axis=0)
    if not (metres := _UNITS[unit] if unit else sketch.unit):
        raise InputError(
            f"{path}: the drawing states no unit, and is {length:.6g} × {width:.6g} in size; "
            f"{_state_unit(path)}"
        )
    if max(length, width) * metres < SPANS[0]:  # so small that its gaps would seem closed
        raise InputError(
            f"{path}: the drawing {_wrong_size(path, length * metres, width * metres)}"
        )
    frame = _Frame(tuple(np.median(everything, axis=0).tolist()), metres)
    curves = [frame.in_metres(curve) for curve in sketch.curves]
    found = joined([curve.points for curve in curves], GAP)
    if problem := _not_one_outline(path, found, curves, frame):
        raise InputError(f"{path}: {problem}")
    return _points(path, found.closed[0])


def _state_unit(path: Path) -> str:
    return (
        f"state its unit in the study, as in outline: {{file: {path.name}, unit: mm}}. "
        f"Allowed: {', '.join(get_args(DrawingUnit))}"
    )


def _wrong_size(path: Path, length: float, width: float) -> str:
    return (
        f"is {length:.4g} × {width:.4g} m, and a pot may be {SPANS[0]:g} to {SPANS[1]:g} m each "
        f"way. Draw it at full size, or {_state_unit(path)}"
    )


def _spans(line: shapely.LineString) -> tuple[float, float]:
    left, near, right, far = line.bounds
    return right - left, far - near


def _not_one_outline(path: Path, found: Joined, curves: list[Curve], frame: _Frame) -> str | None:
    """Say why the lines are not one closed outline; None if they are. Small marks are allowed."""
    size = max(_spans(found.closed[0])) if found.closed else 0.0
    bent = [line for line in found.open if len(line.simplify(GAP).coords) > 2]
    unfinished = [line for line in bent if max(_spans(line)) > min(_SMALL_MARK * size, SPANS[0])]
    choose = ""
    if len({curve.layer for curve in curves}) > 1:
        choose = f", or name the wall's layer, as in outline: {{file: {path.name}, layer: NAME}}"
    if unfinished or (found.open and not found.closed):
        line = (unfinished or found.open)[0]
        return (
            f"the outline{_on_layer(line, curves)} is open: {_gap_at(line, found, frame)}. "
            f"Join the ends to within {GAP * 1e3:g} mm{choose}"
        )
    if not found.closed:
        return "no curve of the drawing encloses an area, seen from above"
    if len(found.closed) > 1:
        named = [
            "{:.3g} × {:.3g} m".format(*_spans(line))
            + f" through {frame.place(line.coords[0])}{_on_layer(line, curves)}"
            for line in found.closed[:_MOST_NAMED]
        ]
        more = "; …" * (len(found.closed) > _MOST_NAMED)
        return (
            f"the drawing has {len(found.closed)} closed outlines: {'; '.join(named)}{more}. Keep "
            f"only the wall at the water's surface{choose or ', or give it a layer of its own'}"
        )
    if at := crossing(shapely.get_coordinates(found.closed[0]).round(_DIGITS).tolist()):
        return f"the outline crosses or touches itself at {frame.place(at)}; redraw it there"
    return None


def _on_layer(line: shapely.LineString, curves: list[Curve]) -> str:
    """Name the layer of the curve that runs through the middle of a line."""
    middle = line.interpolate(0.5, normalized=True)
    nearest = min(curves, key=lambda curve: shapely.LineString(curve.points).distance(middle))
    return f" on layer {nearest.layer!r}"


def _gap_at(line: shapely.LineString, found: Joined, frame: _Frame) -> str:
    """Describe the smallest gap between a free end of an open line and any other end."""
    ends = [each.coords[index] for each in found.open for index in (0, -1)]
    own = [line.coords[0], line.coords[-1]]
    free = [end for end in own if ends.count(end) == 1] or own
    pairs = [(math.dist(a, b), a, b) for a in free for b in ends if a != b]
    gap, start, end = min(pairs, default=(0.0, own[0], own[0]))
    return (
        f"it ends at {frame.place(start)}, and the nearest other end is {gap * 1e3:.4g} mm away, "
        f"at {frame.place(end)}"
    )


def _points(path: Path, ring: shapely.LineString) -> list[Point]:
    spans = _spans(ring)
    if not all(SPANS[0] <= round(span, 6) <= SPANS[1] for span in spans):
        raise InputError(f"{path}: the outline {_wrong_size(path, *spans)}")
    if len(ring.coords) - 1 > MOST_POINTS:
        ring = shapely.LineString(ring.simplify(_THINNING * math.sqrt(math.prod(spans))).coords)
    if len(ring.coords) - 1 > MOST_POINTS:
        raise InputError(
            f"{path}: the outline needs {len(ring.coords) - 1:,} points, which is more than the "
            f"limit of {MOST_POINTS:,}; smooth it, or leave out its small details"
        )
    points = shapely.get_coordinates(ring)[:-1]
    return [(x, y) for x, y in (points - (points.min(axis=0) + points.max(axis=0)) / 2).tolist()]
