"""The settings that only a sector needs: a seed for rolls, relaxation, and an averaging window."""

import math
from dataclasses import dataclass

from potherm.cases.water import RELAXATIONS, Relaxation
from potherm.construction.stack import stack_of
from potherm.physics.plate.reduced import estimate_plate
from potherm.physics.plate.regime import ONSET_OF_ROLLS, local_rayleigh
from potherm.study.case import PlateCase
from potherm.study.plate import REFINEMENT, Plate

SEED_PECLET = 0.5
"""The speed that seeds the rolls, in units of diffusivity ÷ gap. Developed rolls reach some tens of
these units."""

ROLL_RELAXATIONS = (
    Relaxation(velocity=0.7, pressure=0.3, energy=0.97, pressure_tolerance=0.01),
    Relaxation(velocity=0.5, pressure=0.4, energy=0.93, pressure_tolerance=0.01),
)
"""Stronger under-relaxation than a wedge's. Buoyancy lags by one iteration, so with the wedge's
long pseudo-time steps the rolls would overshoot and never settle."""

# The thin cells at a narrow sector's axis need long pseudo-time steps to converge, and weak rolls
# allow them. Each relaxation is listed with the Rayleigh number up to which it is tried first. A
# finer mesh shortens every step.
_LONGER_STEPS = (
    (ONSET_OF_ROLLS, RELAXATIONS[0]),
    (6_000, Relaxation(velocity=0.93, pressure=0.07, energy=0.97, pressure_tolerance=0.01)),
    (16_000, Relaxation(velocity=0.85, pressure=0.15, energy=0.97, pressure_tolerance=0.01)),
)
_WINDOW = 200


@dataclass(frozen=True)
class Seed:
    """The disturbance: the floor slides slowly sideways, in stripes along the sector's front.

    Each stripe is one gap wide.
    """

    velocity: tuple[float, ...]
    wave: tuple[float, ...]


def seed(case: PlateCase) -> Seed:
    """Return the disturbance, which is the same whatever the sector's angle and cells."""
    gap, half = case.plate.gap, (case.plate.sector or 0.0) / 2
    normal, speed = (math.sin(half), math.cos(half)), SEED_PECLET * case.water.diffusivity / gap
    return Seed(tuple(speed * n for n in normal), tuple(math.pi / gap * n for n in normal))


def averaging_window(plate: Plate) -> int:
    """Return the iterations over which a sector is averaged.

    A finer mesh needs more, since its solution changes less in each iteration.
    """
    return _WINDOW // 2 * max(2, round(2 * plate.resolution))


def relaxations(case: PlateCase) -> list[Relaxation]:
    """Return the settings to try on a sector, one after the other."""
    estimate = estimate_plate(case, stack_of(case.plate))
    rayleigh = local_rayleigh(case, estimate.water.mean(axis=1), estimate.underside)
    if rayleigh > ONSET_OF_ROLLS:
        finer = max(1.0, REFINEMENT * case.plate.resolution)
        rayleigh = max(rayleigh / finer**2, ONSET_OF_ROLLS)
    longer = [steps for most, steps in _LONGER_STEPS if rayleigh < most]
    return [*longer[:1], *ROLL_RELAXATIONS]
