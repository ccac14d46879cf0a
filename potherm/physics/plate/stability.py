"""How much buoyant rolls can grow on their way through the gap, by linear stability theory.

Rolls that lie along the flow have a vertical velocity w(z)·cos(a·y) and a temperature disturbance
θ(z)·cos(a·y). Lengths are in units of the gap. The coordinate along the flow is s = k·A/(gap·ṁ·c),
where A is the area that the water has passed. Then

    (D² − a²)² w = a²·Ra·θ          u(z)·∂θ/∂s = (D² − a²)·θ + G(z)·w

with D = d/dz, the speed u and the downward gradient G of the undisturbed flow. The walls are rigid,
and each has a Biot number. Inertia is left out, which can only overestimate the growth. The
equations are those of Chandrasekhar (1961), with s in place of time.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Legendre
from numpy.typing import ArrayLike, NDArray

from potherm.physics.plate.gap import BULK_SHARE, flow_above

Array = NDArray[np.float64]

_POLYNOMIALS = 8


@dataclass(frozen=True)
class Layer:
    """An undisturbed layer, over heights from 0 to 1."""

    gradient: Callable[[Array], Array]
    """G, in units of ΔT/gap, where ΔT is the temperature difference in the Rayleigh number."""
    speed: Callable[[Array], Array]
    """u, with a mean of one."""
    floor: float = 0.0
    """The floor's Biot number."""

    def growth(self, ra: ArrayLike, wavenumber: ArrayLike, ceiling: ArrayLike) -> Array:
        """Return d(ln θ)/ds of the fastest mode (Galerkin method). ``ceiling`` is a Biot number."""
        z, weights = np.polynomial.legendre.leggauss(3 * _POLYNOMIALS)
        z, weights = (z + 1) / 2, weights / 2
        warmth = [Legendre.basis(n, domain=[0, 1]) for n in range(_POLYNOMIALS)]
        rise = [each * Legendre.fromroots([0, 0, 1, 1], domain=[0, 1]) for each in warmth]
        w, dw, ddw = (np.array([each.deriv(n)(z) for each in rise]) for n in range(3))
        t, dt = (np.array([each.deriv(n)(z) for each in warmth]) for n in range(2))
        low, high = (np.array([each(at) for each in warmth]) for at in (0, 1))

        def inner(one: Array, other: Array) -> Array:
            return (one * weights) @ other.T

        ra, a, biot = (np.asarray(each)[..., None, None] for each in (ra, wavenumber, ceiling))
        friction = inner(ddw, ddw) + 2 * a**2 * inner(dw, dw) + a**4 * inner(w, w)
        lifted = inner(t * self.gradient(z), w) @ np.linalg.inv(friction) @ inner(w, t)
        walls = self.floor * np.outer(low, low) + biot * np.outer(high, high)
        gained = ra * a**2 * lifted - inner(dt, dt) - a**2 * inner(t, t) - walls
        rates = np.linalg.eigvals(np.linalg.inv(inner(t * self.speed(z), t)) @ gained)
        return np.asarray(rates.real.max(axis=-1))


GAP_LAYER = Layer(lambda z: (1 - flow_above(z)) * 2 / BULK_SHARE, lambda z: 6 * z * (1 - z))
"""Developed flow over an insulated floor, with Ra based on bulk minus ceiling temperature."""
