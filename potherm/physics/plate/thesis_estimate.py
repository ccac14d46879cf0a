"""The thesis's estimate of a plate (Jalilinasrabady 2008, Eq. 2.39 to 2.51).

It gives the upper disc one temperature. It is a first guess of mean temperatures, not of peaks.
Range: the gap's heat transfer is that of a laminar boundary layer on a flat plate, so it needs Re
up to 5e5, and boundary layers that are thinner than half the gap.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from scipy.optimize import brentq

from potherm.base.cautions import Caution, Code
from potherm.base.water import Water, water_at
from potherm.physics.model import shape_keys
from potherm.physics.ranges import Range
from potherm.study.plate import Plate

_LAMINAR = Range(
    "The quick estimate",
    "the gap's Reynolds number",
    high=5e5,
    code=Code.QUICK_ESTIMATE_OUT_OF_RANGE,
)
_BLASIUS_THICKNESS = 5.0  # δ·√Re/x


class Estimate(NamedTuple):
    """Temperatures of outflow and disc (K), and the disc's coefficient to the bath (W/(m²·K))."""

    outlet: float
    disc: float
    coefficient: float


def estimate_plate(
    plate: Plate, flow: float, feed: float, bath: float, film: Callable[[float], float]
) -> Estimate:
    """Balance the heat that ``flow`` (kg/s) gives the disc with what the disc gives the bath.

    ``film`` gives h from the disc's temperature above the ``bath``, in K.

    >>> estimate = estimate_plate(Plate(), 0.03, 350.0, 310.0, lambda excess: 1000 * excess**0.25)
    >>> round(estimate.outlet), round(estimate.disc)
    (341, 313)
    """
    water = water_at((feed + bath) / 2)
    reynolds = _reynolds(plate, flow, water)
    nusselt = 0.332 * math.sqrt(reynolds) * math.cbrt(water.prandtl)
    capacity = flow * water.heat_capacity
    effectiveness = -math.expm1(
        -2 * math.pi * water.conductivity * nusselt * plate.radius / capacity
    )

    def residual(excess: float) -> float:
        return (
            capacity * effectiveness * (feed - bath - excess) - film(excess) * plate.area * excess
        )

    excess = float(brentq(residual, 1e-12, feed - bath, xtol=1e-9))
    return Estimate(feed - effectiveness * (feed - bath - excess), bath + excess, film(excess))


def estimate_warnings(plate: Plate, flow: float, feed: float, bath: float) -> list[Caution]:
    """Warn if `estimate_plate` is used outside its range."""
    reynolds = _reynolds(plate, flow, water_at((feed + bath) / 2))
    thin = Range(
        "The quick estimate",
        "its boundary layer at the rim",
        high=round(plate.gap / 2 * 1e3, 3),
        unit="mm",
        effect="The layers fill the gap, so the real outflow can be much cooler.",
        code=Code.QUICK_ESTIMATE_OUT_OF_RANGE,
    )
    thickness = _BLASIUS_THICKNESS * plate.radius / math.sqrt(reynolds)
    found = _LAMINAR.warnings(reynolds) + thin.warnings(thickness * 1e3)
    if plate.is_shaped:
        text = (
            f"The quick estimate does not describe {shape_keys(plate)}. It assumes a flat plate "
            "whose gap is that on the axis; 'potherm plate' solves the shape."
        )
        found.append(Caution(Code.QUICK_ESTIMATE_OUT_OF_RANGE, text))
    return found


def _reynolds(plate: Plate, flow: float, water: Water) -> float:
    """Return Re on the radius, which is the same at every radius."""
    return flow / (2 * math.pi * plate.gap * water.viscosity)
