"""The first guess of a plate case's fields. A uniform start often diverges; this one does not."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from potherm.base.constants import GRAVITY
from potherm.cases.render import nonuniform
from potherm.construction.stack import stack_of
from potherm.physics.plate.gap import flow_above, friction_beyond, gaps_at
from potherm.physics.plate.reduced import estimate_plate
from potherm.study.case import PlateCase

Array = NDArray[np.float64]


def first_guess(case: PlateCase, centres: Mapping[str, Array]) -> dict[str, str | float]:
    """Return each field's entry, from the reduced model and a flow that conserves mass.

    The ``centres`` are those of the level mesh.
    """
    plate, fluid, stack = case.plate, case.water, stack_of(case.plate)
    estimate = estimate_plate(case, stack)
    # The guess is axisymmetric, so a sector's cell centres are rotated into the x–z plane.
    turn = np.arctan2(centres["water"][:, 1], centres["water"][:, 0]) * bool(plate.sector)
    centres = {region: _turned_to_x(points) for region, points in centres.items()}
    r, z = centres["water"][:, 0], centres["water"][:, 2]
    water = _sample(estimate.radius, estimate.water_height, estimate.water, centres["water"])
    water[z < 0] = case.feed.temperature
    disc_height = np.broadcast_to(estimate.disc_height, estimate.disc.shape)
    disc = _sample(estimate.radius, disc_height, estimate.disc, centres["disc"])
    if not stack.is_plain:
        # Across a liner, the temperature falls from the water's side to the metal's.
        at, above = centres["disc"][:, 0], centres["disc"][:, 2] - plate.gap
        depth = np.array([stack.depth_at(radius) for radius in at])
        share = np.clip(1 - above / np.maximum(depth, 1e-12), 0, 1)
        disc += share * (np.interp(at, estimate.radius, estimate.underside) - disc)

    volume_flow = case.feed.flow / fluid.density
    s = np.clip(z / plate.gap, 0, 1)
    arrived = np.minimum(r / plate.inlet_radius, 1) ** 2
    outward = volume_flow * arrived / (2 * math.pi * r * gaps_at(case, r)) * 6 * s * (1 - s)
    upward = case.inlet_speed * flow_above(s)
    upward[r > plate.inlet_radius] = 0
    pressure = friction_beyond(case, r)
    if plate.buoyant:  # the solver subtracts this hydrostatic part again, to find p_rgh
        density = fluid.density * (1 - fluid.expansion * (water - fluid.temperature))
        pressure -= density * GRAVITY * z
    velocity = np.column_stack([outward * np.cos(turn), outward * np.sin(turn) + 0.0, upward])
    return {
        "water": nonuniform(water.tolist()),
        "disc": nonuniform(disc.tolist()),
        "face": estimate.top_mean_K,
        "velocity": nonuniform(map(tuple, velocity.tolist()), "vector"),
        "pressure": nonuniform(pressure.tolist()),
    }


def _turned_to_x(points: Array) -> Array:
    x, y, z = points.T
    return np.column_stack([np.hypot(x, y), np.zeros_like(y), z])


def _sample(radius: Array, heights: Array, values: Array, points: Array) -> Array:
    """Interpolate a field given by ring and height at ``points``, one column of cells at a time."""
    sampled = np.empty(len(points))
    columns, column_of = np.unique(points[:, 0].round(9), return_inverse=True)
    for column, place in enumerate(np.interp(columns, radius, np.arange(radius.size))):
        inner = min(int(place), radius.size - 2)
        cells = column_of == column
        near, far = (np.interp(points[cells, 2], heights[i], values[i]) for i in (inner, inner + 1))
        sampled[cells] = near + (place - inner) * (far - near)
    return sampled
