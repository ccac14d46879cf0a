"""How far the built plate may differ from the drawing, and which calculation covers that."""

import math
from collections.abc import Iterator

from potherm.study.as_built import AsBuilt
from potherm.study.search import FLAT_TOLERANCE
from potherm.workshop.formatting import mm
from potherm.workshop.order import Order
from potherm.workshop.result import Tolerance

GENERAL = "ISO 2768-m"
"""The medium class of ISO 2768-1, for each size that has no tolerance of its own."""

_NOMINAL = "not assessed: solved as drawn only"
_SEARCHED, _ASSESSED = "kept by the search", "assessed"
_UNSTATED_FLATNESS = 0.05  # of the gap
# m; the fine class of ISO 2768-1, since the medium class allows a third of a thin liner's thickness
_DEPTH = 5e-5
_FINEST = 1e-5  # m, the precision of the sizes on the drawing


def _as_built(order: Order) -> AsBuilt:
    return (order.assessment and order.study.as_built) or AsBuilt()


def flatness(order: Order) -> float:
    """Return the flatness of each of the gap's two faces, m.

    Two faces of flatness f let the gap vary by 2f. So f must not exceed the mean gap's tolerance.
    Nor must it exceed half the skew, so that no place is further from the mean than the skew.
    """
    stated = filter(None, (_as_built(order).gap_skew / 2, order.study.ranges.gap_tolerance))
    if order.case.plate.is_flat:  # its spacers hold both faces, so they bend together
        return max(order.study.ranges.gap_tolerance or 0.0, FLAT_TOLERANCE)
    allowed = min(stated, default=_UNSTATED_FLATNESS * order.case.plate.gap)
    return max(math.floor(allowed / _FINEST + 1e-6), 1) * _FINEST


def tolerances(order: Order) -> Iterator[Tolerance]:
    """Yield the tolerances that the study states, and the workshop's for all other sizes."""
    plate, ranges, built = order.case.plate, order.study.ranges, _as_built(order)

    def row(name: str, allowed: object, basis: str, otherwise: str) -> Tolerance:
        if not allowed:
            return Tolerance(name=name, allowed=otherwise, basis=_NOMINAL)
        return Tolerance(name=name, allowed=str(allowed), basis=basis)

    def unassessed(name: str, allowed: str) -> Tolerance:
        return Tolerance(name=name, allowed=allowed, basis=_NOMINAL)

    gap, off = mm(plate.gap), ranges.gap_tolerance
    yield row("Mean gap", off and f"{gap} ± {mm(off)} mm", _SEARCHED, f"{gap} mm")
    skew = built.gap_skew and f"within {mm(built.gap_skew)} mm of the mean"
    yield row("Gap round the rim", skew, _ASSESSED, "even")
    flat = f"{mm(flatness(order))} mm for each face of the gap, clamped flat (ISO 1101)"
    yield row("Flatness", skew and off and flat, "follows from those two", flat)
    rise = mm(round(math.sin(built.tilt) * plate.diameter - 0.5e-4, 4))
    tilt = built.tilt and f"{math.degrees(built.tilt):.3g}°: {rise} mm across the plate"
    yield row("Tilt", tilt, _ASSESSED, "level")
    bores = ranges.inlet_radius and " to ".join(mm(2 * each) for each in ranges.inlet_radius)
    yield row("Feed bore", bores and f"{bores} mm", _SEARCHED, f"{mm(2 * plate.inlet_radius)} mm")
    if plate.liners:
        own = dict.fromkeys(f"{liner.material.conductivity:g}" for liner in plate.liners)
        ends = ranges.liner_conductivity
        allowed = ends and f"{ends[0]:g} to {ends[1]:g} W/(m·K)"
        yield row("Liners' conductivity", allowed, _SEARCHED, f"{', '.join(own)} W/(m·K)")
        yield unassessed("Liner with its glue", f"± {mm(_DEPTH)} mm thick, and flush below")
    yield unassessed("Upper disc", "no narrower, and its metal nowhere thinner, than drawn")
    if plate.throttle:
        yield unassessed(
            f"Holes {'near the rim' if plate.is_flat else 'in the band'}", "no wider than drawn"
        )
    if guard := plate.guard:
        yield unassessed(
            "Slots of the guard", f"at most {mm(guard.slot)} mm wide, and no more than 1 mm less"
        )
    yield unassessed("All other sizes", GENERAL)
