"""The holes at the rim that give a stated pressure loss."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from potherm.base.cautions import Caution, Code
from potherm.base.records import Result
from potherm.study.case import PlateCase

DISCHARGE_COEFFICIENT = 0.61
"""Of a sharp hole in a thin wall: Kirchhoff's π/(π + 2). ISO 5167-2 gives 0.60 for a small orifice.

Range: a wall thinner than half the bore, and a Reynolds number above a few thousand. Below that,
or in a thicker wall, the coefficient rises to as much as 0.8, so the pressure loss is less than
stated.
"""
_IN_A_SHEET = 0.8  # that upper value, for holes in the upper disc of a plate of flat parts
BLOCKING_BORE = 1.5e-3
"""Below this bore, m, we expect scale and grit to block a hole. It is our own rule of thumb."""

_WANTED_BORE = 2e-3
_CLOSEST_PITCH = 0.05  # m; closer holes would not even out the flow any better
_FEWEST_HOLES = 12
_DRILL_STEP = 1e-4


@dataclass(frozen=True, kw_only=True)
class Holes(Result):
    """The holes, evenly round a closed rim, that make the throttle."""

    count: int
    """Their number."""
    bore_m: float
    """Their diameter."""
    jet_speed_m_s: float
    """The speed of the water where each jet is narrowest."""
    discharge_coefficient: float = DISCHARGE_COEFFICIENT
    """The coefficient that they were sized with."""


def throttle_holes(case: PlateCase) -> Holes | None:
    """Return holes whose pressure loss is at least the plate's throttle, if it has one.

    Their number is the largest that keeps a bore of 2 mm and a spacing of 5 cm, but at least 12.

    >>> holes = throttle_holes(PlateCase().varied(diameter=1.25, throttle=200))
    >>> holes.count, round(holes.bore_m * 1e3, 1), round(holes.jet_speed_m_s, 2)
    (24, 2.0, 0.64)
    """
    plate, density = case.plate, case.water.density
    if not plate.throttle:
        return None
    speed = math.sqrt(2 * plate.throttle / density)
    coefficient = _coefficient(case)
    area = case.feed.flow / (density * coefficient * speed)
    most = min(area / (math.pi / 4 * _WANTED_BORE**2), math.pi * plate.diameter / _CLOSEST_PITCH)
    bore = math.sqrt(4 / math.pi * area / max(math.floor(most), _FEWEST_HOLES))
    bore = round(math.floor(bore / _DRILL_STEP) * _DRILL_STEP, 6) or bore
    count = math.floor(area / (math.pi / 4 * bore**2) + 1e-9)
    return Holes(count=count, bore_m=bore, jet_speed_m_s=speed, discharge_coefficient=coefficient)


def _coefficient(case: PlateCase) -> float:
    return _IN_A_SHEET if case.plate.is_flat else DISCHARGE_COEFFICIENT


def greatest_throttle(case: PlateCase) -> float:
    """Return the throttle, in Pa, above which the holes would be small enough to block.

    >>> round(greatest_throttle(PlateCase()), -2)
    2700.0
    """
    area = _FEWEST_HOLES * math.pi / 4 * BLOCKING_BORE**2
    return (case.feed.flow / (_coefficient(case) * area)) ** 2 / (2 * case.water.density)


def throttle_warnings(holes: Holes | None) -> Iterator[Caution]:
    """Warn of holes that may block."""
    if holes is not None and holes.bore_m < BLOCKING_BORE:
        yield Caution(
            Code.THROTTLE_MAY_BLOCK,
            f"The throttle needs {holes.count} holes of only {holes.bore_m * 1e3:.2g} mm. Scale "
            f"can block holes below {BLOCKING_BORE * 1e3:g} mm, which sends more feed to the "
            "others. Lower plate.throttle.",
        )
