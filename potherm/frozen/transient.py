"""A plate's transient on a frozen flow, after a step change of its feed or its cooling."""

from collections.abc import Iterator

import numpy as np

from potherm.frozen.steady import FrozenPlate, TimeStep, solve_frozen
from potherm.meshing.plate.grid import Array
from potherm.physics.convection import Law
from potherm.study.case import PlateCase

_FIRST_STEP_S, _GROWTH = 0.1, 1.2
_LEAST_CAPACITY = 1e6  # J/(m³·K), if a solid states none; a low value warms up fastest


def heat_capacities(plate: FrozenPlate) -> Array:
    """Return the heat capacity of each cell, J/K."""
    volumes, water = plate.volumes, plate.case.water
    materials = [solid.material for solid in volumes.grid.stack.solids]
    solids = [each.data.capacity or _LEAST_CAPACITY for each in materials]
    per_volume = np.full(volumes.shape, water.density * water.heat_capacity)
    per_volume[:, volumes.wet :] = np.array(solids)[volumes.grid.solid]
    return np.asarray(per_volume * np.outer(volumes.grid.areas, volumes.thick))


def follow(
    start: FrozenPlate, case: PlateCase, law: Law | None = None
) -> Iterator[tuple[float, FrozenPlate]]:
    """Yield time and plate without end, from ``start``, with the feed and bath of ``case``.

    The scheme is implicit Euler, and each time step is 20 % longer than the one before.
    """
    capacities, plate, time, step = heat_capacities(start), start, 0.0, _FIRST_STEP_S
    while True:
        plate = solve_frozen(case, start.flow, law, time_step=TimeStep(plate, capacities / step))
        time, step = time + step, step * _GROWTH
        yield time, plate
