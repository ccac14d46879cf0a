"""A bound on the growth of buoyant rolls along one plate's gap."""

import numpy as np
from numpy.typing import ArrayLike

from potherm.construction.stack import OWN, stack_of
from potherm.physics.convection import rayleigh
from potherm.physics.plate.stability import GAP_LAYER
from potherm.study.case import PlateCase

_WAVENUMBERS = np.arange(0.25, 6, 0.25)  # per gap


def roll_growth(case: PlateCase, radii: ArrayLike, excess: ArrayLike) -> float:
    """Return an upper bound N on the growth of rolls from inlet to rim, which is a factor e^N.

    ``excess`` is the bulk's temperature over the ceiling's at the ``radii``, in K. Each ring
    contributes the growth of its fastest-growing wavenumber, or zero if rolls would decay there.
    The ceiling's Biot number is that of the layers under an insulated top, which is too low. The
    flow is taken as developed, though a thinner thermal layer is more stable.
    """
    radii, water, stack = np.asarray(radii, float), case.water, stack_of(case.plate)
    thickness, gap = stack.sizes_at(radii, case.plate.gap)
    annulus = np.searchsorted(stack.steps(), radii, side="right")
    layers = np.take([stack.resistance(each) for each in stack.annuli], annulus)
    metal = thickness - np.take([each.depth for each in stack.annuli], annulus)
    waves = _WAVENUMBERS[:, None] / gap
    sideways = stack.solids[OWN].material.conductivity * waves * np.tanh(waves * metal)
    biot = gap / water.conductivity / (layers + 1 / sideways)
    ra = rayleigh(water, 1.0, 1.0) * np.clip(excess, 0, None) * gap**3
    rates = GAP_LAYER.growth(ra, _WAVENUMBERS[:, None], biot).max(axis=0).clip(min=0)
    edges = np.concatenate([[0], (radii[1:] + radii[:-1]) / 2, [case.plate.radius]])
    capacity = case.feed.flow * water.heat_capacity
    return float(rates @ (water.conductivity * np.pi * np.diff(edges**2) / (gap * capacity)))
