"""The error of the two results of a pot that do not converge with its mesh.

A single pot case has no grid study. So the errors that three grids gave for the two examples are
scaled to it. The validation checks that they still cover those examples.
"""

from potherm.postprocessing.pot.result import ConvergedPot

_SPREAD_SHARE = 1.2  # of the spread
_FLOOR_SHARE = 1.6  # of the floor's difference from the water's mean
_LEAST_K = 0.5


def spread_error(pot: ConvergedPot) -> float:
    """Return the error of the spread, K."""
    return _scaled(_SPREAD_SHARE * pot.spread_K, pot)


def floor_error(pot: ConvergedPot) -> float:
    """Return the error of the floor's temperatures, K."""
    return _scaled(_FLOOR_SHARE * abs(pot.water_mean_K - pot.zones["floor"].mean_K), pot)


def _scaled(error: float, pot: ConvergedPot) -> float:
    """Increase the error for a coarser mesh, but do not reduce it for a finer one."""
    return max(error, _LEAST_K) / min(pot.resolution, 1.0)
