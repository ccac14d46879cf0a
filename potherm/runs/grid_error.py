"""Discretisation error from three grids, after Celik et al. (2008), J. Fluids Eng. 130, 078001."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

_SAFETY = 1.25
_CAUTIOUS_SAFETY = 3.0  # Roache's factor for a sequence whose order cannot be relied on
_LEAST_ORDER = 0.5


@dataclass(frozen=True)
class GridConvergence:
    """How one quantity behaves under refinement.

    ``order``, ``extrapolated`` and ``gci`` (the fine grid's index, as a fraction of its value)
    follow Celik, and are ``None`` where the sequence does not define them. ``fine_error`` and
    ``medium_error`` are the error bars of those two grids, in the quantity's unit, and are always
    given.
    """

    behaviour: Literal["monotone", "oscillating", "diverging", "constant"]
    order: float | None
    extrapolated: float | None
    gci: float | None
    fine_error: float
    medium_error: float


def grid_convergence(
    cells: Sequence[int], values: Sequence[float], dimensions: int, formal_order: float = 2.0
) -> GridConvergence:
    """Judge ``values`` on three grids of ``cells`` cells, both from the finest to the coarsest.

    An error bar is 1.25 times the distance to the value extrapolated with the observed order, held
    between 0.5 and the schemes' ``formal_order``: a higher order is a coincidence, and a lower one
    would extrapolate without bound. A sequence that oscillates or does not converge gets at least
    three times its spread instead, which is a guess and not an estimate.

    >>> found = grid_convergence([18_000, 8_000, 4_500], [6.063, 5.972, 5.863], dimensions=2)
    >>> found.behaviour, round(found.order, 2), round(found.extrapolated, 4), round(found.gci, 3)
    ('monotone', 1.53, 6.1685, 0.022)
    """
    if not cells[0] > cells[1] > cells[2] > 0:
        raise ValueError("give three grids, from the finest to the coarsest")
    fine, medium, coarse = values
    r21, r32 = ((cells[i] / cells[i + 1]) ** (1 / dimensions) for i in (0, 1))
    e21, e32 = medium - fine, coarse - medium
    at_formal_order = _SAFETY * abs(e21) / (1 - r21**-formal_order)
    guess = max(_CAUTIOUS_SAFETY * (max(values) - min(values)), at_formal_order)
    if e21 == 0:
        return GridConvergence("constant", None, fine, 0.0, guess, guess)
    oscillating = e32 / e21 < 0
    # As the order tends to zero, the ratio of the two changes tends to that of the logarithms.
    if not oscillating and e32 / e21 <= math.log(r32) / math.log(r21):
        return GridConvergence("diverging", None, None, None, guess, guess)
    order = _observed_order(e32 / e21, r21, r32)
    if order is None:
        behaviour: Literal["oscillating", "diverging"] = (
            "oscillating" if oscillating else "diverging"
        )
        return GridConvergence(behaviour, None, None, None, guess, guess)
    remainder = -e21 / (r21**order - 1)
    gci = _SAFETY * abs(remainder / fine) if fine else None
    if oscillating:
        return GridConvergence("oscillating", order, fine + remainder, gci, guess, guess)
    trusted = abs(e21) / (r21 ** min(max(order, _LEAST_ORDER), formal_order) - 1)
    return GridConvergence(
        "monotone", order, fine + remainder, gci, _SAFETY * trusted, _SAFETY * (trusted + abs(e21))
    )


def _observed_order(ratio: float, r21: float, r32: float) -> float | None:
    """Solve Celik's Eq. 3 by fixed-point iteration; return none if that does not settle."""
    sign, order = math.copysign(1.0, ratio), 1.0
    for _ in range(500):
        q = math.log((r21**order - sign) / (r32**order - sign))
        step = abs(math.log(abs(ratio)) + q) / math.log(r21) - order
        order += step / 2
        if not 1e-3 < order < 100:
            return None
        if abs(step) < 1e-10:
            return order
    return None
