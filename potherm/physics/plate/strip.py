"""A strip of sheet between two ribs, under a heel. These estimates only steer the search for ribs.

The force F presses evenly on a circle of radius c, and the ribs stand p apart. The finite-element
model in `potherm.assess.bending` judges every layout that they lead to.
"""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
_Size = TypeVar("_Size", float, Array)

_POINT_SAG = 0.017  # sag·D/(F·p²) under a point load on a long, simply supported strip
_SPREAD = 5.0  # our own fit, for how much the heel's width reduces that sag
_MOMENT = 1 / (6 * math.pi)  # our own fit, between the limits of a narrow and a wide pitch
_LARGEST_EXPONENT = 20.0  # beyond it, any pitch is strong enough


def rigidity(modulus: float, poisson: float, thickness: _Size) -> _Size:
    """Return a sheet's flexural rigidity D = E·t³/(12·(1 − ν²)), in N·m."""
    return modulus * thickness**3 / (12 * (1 - poisson**2))


def bearable_moment(stress: float, thickness: _Size) -> _Size:
    """Return the moment M = σ·t²/6 that gives a sheet's surface a ``stress``, in N·m/m."""
    return stress * thickness**2 / 6


def moment_between_ribs(pitch: float, force: float, heel_radius: float) -> float:
    """Return the moment under the heel, M = F/(6π)·ln(1 + p²/c²), in N·m/m.

    It grows as the square of a small pitch, and as the logarithm of a large one.
    """
    return _MOMENT * force * math.log1p((pitch / heel_radius) ** 2)


def pitch_for_moment(moment: Array | float, force: float, heel_radius: float) -> Array:
    """Invert `moment_between_ribs`.

    >>> round(float(pitch_for_moment(moment_between_ribs(0.07, 1e3, 0.025), 1e3, 0.025)), 9)
    0.07
    """
    exponent = np.minimum(moment / (_MOMENT * force), _LARGEST_EXPONENT)
    return np.asarray(heel_radius * np.sqrt(np.expm1(exponent)))


def pitch_for_sag(sag: Array, stiffness: Array, force: float, heel_radius: float) -> Array:
    """Return the pitch at which a sheet of that `rigidity` deflects by ``sag``, in m.

    w = 0.017·F·p²/D × p²/(p² + 5c²). The first factor is that of a point load (Timoshenko and
    Woinowsky-Krieger 1959, § 34), and the second allows for the heel's width.
    """
    point = sag * stiffness / (_POINT_SAG * force)
    return np.asarray(
        np.sqrt((point + np.sqrt(point**2 + 4 * _SPREAD * heel_radius**2 * point)) / 2)
    )
