"""The stress in a guard's deck under a heel, by beam statics.

The deck consists of rings of width p/3 on posts that stand p apart, and radial bars from ring to
ring. The heel presses with a force F on a circle of diameter d. Each formula gives one member all
the load that it can get, and assumes no load sharing with its neighbours.
"""

import math

RING_SHARE = 1 / 3
"""The width of a ring ÷ the pitch p of the rings."""

_CONTINUOUS = 0.171  # M/(F·L) under a point load in one of many equal spans
_ON_THREE = 1.3  # the moment in a disc on three points ÷ that on a continuous edge, at most


def bar_stress(pitch: float, thickness: float, force: float, heel: float) -> float:
    """Return σ = 6·M/(b·t²) in the bar under the heel's middle, as a simply supported beam, Pa.

    It carries the pressure q on twice its width b, over a length a: M = 2·b·q·a·(2·L − a)/8.
    """
    span, pressure = (1 - RING_SHARE) * pitch, force / (math.pi / 4 * heel**2)
    loaded = min(heel, span)
    return 6 * 2 * pressure * loaded * (2 * span - loaded) / 8 / thickness**2


def ring_stress(span: float, width: float, thickness: float, force: float, heel: float) -> float:
    """Return the stress in a ring between two posts: M = F·(0.171·L − d/(3π)), Pa."""
    relief = min(heel / (3 * math.pi), _CONTINUOUS * span / 2)
    return 6 * force * (_CONTINUOUS * span - relief) / (width * thickness**2)


def edge_stress(
    overhang: float, pitch: float, thickness: float, force: float, heel: float
) -> float:
    """Return the stress in the bars that hold the outer ring level, with the heel at the edge, Pa.

    The bars within a pitch and the heel's width share the moment F·(overhang − d/2).
    """
    return 6 * force * max(overhang - heel / 2, 0.0) / ((pitch + heel) / 2 * thickness**2)


def centre_stress(radius: float, thickness: float, force: float, heel: float) -> float:
    """Return the stress in the solid middle, inside the first posts, Pa.

    M = F/(4π)·((1 + ν)·ln(2r/d) + 1) for a simply supported disc (Timoshenko and
    Woinowsky-Krieger 1959, § 19), with ν at most ½.
    """
    moment = force / (4 * math.pi) * (1.5 * math.log(max(2 * radius / heel, 1.0)) + 1)
    return 6 * _ON_THREE * moment / thickness**2
