"""A reduced model of the double plate: an estimate that takes milliseconds per design.

The water moves outward in stream tubes, which exchange heat by conduction across the gap. The top
tube meets the upper disc, which conducts in radius and height and loses heat to the bath. Under
the feed pipe, a stagnation-point film represents the jet. The flow is laminar and attached,
so the model includes neither the eddy behind the inlet's edge nor buoyancy. A profile gives each
ring its own gap and thickness, and the top its sloping area. The water's properties are constant.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_banded

from potherm.base.errors import ComputationError
from potherm.physics.convection import Law, plate_law
from potherm.physics.guard import touched_peak
from potherm.physics.model import Model
from potherm.physics.plate.gap import estimated_pressure_drop
from potherm.study.case import PlateCase

Array = NDArray[np.float64]

_CORE_RINGS, _TUBES, _LAYERS = 6, 12, 5
_WELL_MIXED = 1e4  # W/K between tubes under the feed pipe
_MOST_STEPS, _SETTLED_K = 200, 1e-4
_SIBULKIN, _SIBULKIN_PRANDTL = 0.763, 0.4
_BOUNDARY_LAYER = 2.5  # × √(νr/u)


@dataclass(frozen=True)
class ReducedPlate:
    """Temperatures in K, by ring (first index) and by height (second), and what follows from them.

    ``water_height`` and ``disc_height`` are the heights of those values above the lower disc, in a
    flat plate whose gap and thickness are those on the axis.
    """

    radius: Array
    water_height: Array
    water: Array
    disc_height: Array
    disc: Array
    underside: Array
    """The upper disc's lower face, which is a liner's where there is one."""
    top: Array
    top_mean_K: float
    surface_min_K: float
    surface_max_K: float
    touched_max_K: float
    outlet_bulk_K: float
    outlet_mean_K: float
    outlet_max_K: float
    pressure_drop_Pa: float
    heat: dict[str, float]
    """Watts into the plate through the top, the rim and the underside."""

    @property
    def top_max_K(self) -> float:
        """The top's peak temperature."""
        return float(self.top.max())


REDUCED_MODEL: Model[ReducedPlate, float] = Model("the reduced model", {})
"""It gives first guesses and trends, and judges no requirement."""


class Layers(Protocol):
    """What the model needs of the plate's construction."""

    def against_plain(self, edges: Array) -> tuple[Array, Array]:
        """Return each ring's added resistance, and its share of a plain disc's conduction."""

    def sizes_at(self, radii: Array, gap: float) -> tuple[Array, Array]:
        """Return the thickness and the gap at some radii, given the ``gap`` of a level plate."""


def estimate_plate(case: PlateCase, layers: Layers, rings: int = 160) -> ReducedPlate:
    """Solve the reduced model for a case, whose upper disc has these ``layers``.

    The time taken is proportional to ``rings``, the number of steps along the gap.
    """
    plate, feed, water = case.plate, case.feed, case.water
    law = plate_law(case)
    edges = _ring_edges(case, rings)
    radius, area = (edges[1:] + edges[:-1]) / 2, math.pi * np.diff(edges**2)
    share_edges = np.sin(np.linspace(0, math.pi / 2, _TUBES + 1)) ** 2
    share_edges = share_edges**2 / (share_edges**2 + (1 - share_edges) ** 2)  # thin at the walls
    thickness, gaps = layers.sizes_at(radius, plate.gap)
    heights = _tube_heights(case, radius, gaps, share_edges)
    centres = (heights[:, 1:] + heights[:, :-1]) / 2
    k, layer = plate.material.conductivity, thickness / _LAYERS
    # Liners are a resistance under each ring, and leave less metal to conduct along the radius.
    liner_resistance, metal = layers.against_plain(edges)

    # Conductances in W/K: upward within a ring, and outward between the disc's rings.
    film = (gaps - centres[:, -1]) / water.conductivity
    film[:_CORE_RINGS] = 1 / _stagnation_h(case)
    upward = np.zeros((radius.size, _TUBES + _LAYERS))
    upward[:, : _TUBES - 1] = water.conductivity * area[:, None] / np.diff(centres)
    upward[:_CORE_RINGS, : _TUBES - 1] = _WELL_MIXED
    upward[:, _TUBES - 1] = area / (film + liner_resistance + layer / 2 / k)
    upward[:, _TUBES:-1] = (k * area / layer)[:, None]
    outward = np.zeros_like(upward)
    between = (layer[1:] + layer[:-1]) / 2
    outward[:-1, _TUBES:] = (k * 2 * math.pi * edges[1:-1] * between / np.diff(radius))[:, None]
    outward[:-1] *= (2 / (1 / metal[1:] + 1 / metal[:-1]))[:, None]
    capacity = np.zeros_like(upward)
    capacity[:, :_TUBES] = feed.flow * water.heat_capacity * np.diff(share_edges)

    index = np.arange(upward.size).reshape(upward.shape)
    sloping = np.hypot(1, np.diff(np.add(*layers.sizes_at(edges, plate.gap))) / np.diff(edges))
    faces = {"top": _Faces(index[:, -1], area * sloping, layer / 2 / k / sloping, radius)}
    if plate.rim_loss:
        rim = np.full(_LAYERS, math.pi * plate.diameter * layer[-1])
        depth = np.full(_LAYERS, (plate.radius - radius[-1]) / k)
        faces["rim"] = _Faces(index[-1, _TUBES:], rim, depth, np.full(_LAYERS, plate.radius))
    if plate.underside_loss:
        gap = slice(_CORE_RINGS, None)
        below = centres[gap, 0] / water.conductivity
        faces["underside"] = _Faces(index[gap, 0], area[gap], below, radius[gap])

    bath = case.bath.temperature
    excess, wetted = _solve(upward, outward, capacity, faces, law, feed.temperature - bath)
    field = bath + excess.reshape(upward.shape)
    outflow = field[-1, :_TUBES]
    heat = {
        zone: -float(faces[zone].area @ (law.h(face, faces[zone].radius) * face))
        for zone, face in wetted.items()
    }
    peak = bath + max(float(face.max()) for face in wetted.values())
    return ReducedPlate(
        radius=radius,
        water_height=centres * (plate.gap / gaps)[:, None],
        water=field[:, :_TUBES],
        disc_height=plate.gap + plate.thickness / _LAYERS * (np.arange(_LAYERS) + 0.5),
        disc=field[:, _TUBES:],
        underside=field[:, _TUBES - 1]
        - (field[:, _TUBES - 1] - field[:, _TUBES]) * film * upward[:, _TUBES - 1] / area,
        top=bath + wetted["top"],
        top_mean_K=bath + float(np.average(wetted["top"], weights=faces["top"].area)),
        surface_min_K=bath + min(float(face.min()) for face in wetted.values()),
        surface_max_K=peak,
        touched_max_K=touched_peak(case, peak),
        outlet_bulk_K=float(outflow @ np.diff(share_edges)),
        outlet_mean_K=float(np.average(outflow, weights=np.diff(heights[-1]))),
        outlet_max_K=float(outflow.max()),
        pressure_drop_Pa=estimated_pressure_drop(case) + plate.throttle,
        heat={"top": 0.0, "rim": 0.0, "underside": 0.0} | heat,
    )


@dataclass(frozen=True)
class _Faces:
    """Wetted faces: the unknown behind each, its area, the resistance between them, its radius."""

    cell: NDArray[np.int_]
    area: Array
    resistance: Array
    radius: Array


def _solve(
    upward: Array,
    outward: Array,
    capacity: Array,
    faces: dict[str, _Faces],
    law: Law,
    feed: float,
) -> tuple[Array, dict[str, Array]]:
    """Return the excess over the bath in cells and on wetted faces, by Newton's method."""
    width = upward.shape[1]
    bands = np.zeros((2 * width + 1, upward.size))  # as LAPACK stores them
    bands[0, width:] = -outward.ravel()[:-width]
    bands[width - 1, 1:] = bands[width + 1, :-1] = -upward.ravel()[:-1]
    bands[2 * width, :-width] = -(outward + capacity).ravel()[:-width]
    own = upward + np.roll(upward, 1, axis=1) + outward + np.roll(outward, 1, axis=0) + capacity
    source = np.zeros(upward.size)
    source[:width] = capacity[0] * feed

    wetted = {zone: np.full_like(face.area, feed / 3) for zone, face in faces.items()}
    n = law.exponent
    for _ in range(_MOST_STEPS):
        diagonal, right = own.flatten(), source.copy()
        tangents = {}
        for zone, face in faces.items():
            slope = (n + 1) * law.h(wetted[zone], face.radius) + 1e-9
            conductance, root = 1 / (1 / slope + face.resistance), wetted[zone] * n / (n + 1)
            diagonal[face.cell] += conductance * face.area
            right[face.cell] += conductance * face.area * root
            tangents[zone] = conductance, root
        bands[width] = diagonal
        excess = solve_banded((width, width), bands, right, check_finite=False)
        change = 0.0
        for zone, (conductance, root) in tangents.items():
            behind = excess[faces[zone].cell]
            updated = behind - conductance * (behind - root) * faces[zone].resistance
            change = max(change, float(abs(updated - wetted[zone]).max()))
            wetted[zone] = updated
        if change < _SETTLED_K:
            return excess, wetted
    raise ComputationError("the reduced plate model did not converge")


def _ring_edges(case: PlateCase, rings: int) -> Array:
    """Space the rings evenly under the pipe, then closely behind its edge and evenly beyond."""
    inlet, rim = case.plate.inlet_radius, case.plate.radius
    s = np.linspace(0, 1, rings + 1)
    core = np.linspace(0, inlet, _CORE_RINGS + 1)[:-1]
    return np.concatenate([core, inlet + (rim - inlet) * 1.2 * s**2 / (s + 0.2)])


def _stagnation_h(case: PlateCase) -> float:
    """Return the film coefficient under the jet, in W/(m²·K): Nu = 0.763·Re^0.5·Pr^0.4.

    The law is that of Sibulkin (1952).

    Range: a laminar, axisymmetric stagnation point and Pr near 1. For water it lies 2 to 11 % above
    the exact solution.
    """
    water, plate = case.water, case.plate
    strain = case.inlet_speed / (2 * min(plate.gap, plate.inlet_radius))
    reynolds_root = math.sqrt(strain / water.kinematic_viscosity)  # for each metre
    return float(_SIBULKIN * water.conductivity * water.prandtl**_SIBULKIN_PRANDTL * reynolds_root)


def _tube_heights(case: PlateCase, radius: Array, gaps: Array, share_edges: Array) -> Array:
    """Return the heights that divide the flow into the given shares, at each radius.

    The profile is a flat core between two parabolic boundary layers, which grow until they meet.
    Their thickness, 2.5·√(νr/u), is our own assumption: half that on a flat plate. Range: laminar,
    attached flow.
    """
    plate, water = case.plate, case.water
    r = np.maximum(radius, plate.inlet_radius)
    speed = case.feed.flow / (water.density * 2 * math.pi * r * gaps)
    layer = np.minimum(_BOUNDARY_LAYER * np.sqrt(water.kinematic_viscosity * r / speed), gaps / 2)
    y = gaps[:, None] * np.sin(np.linspace(0, math.pi / 2, 81)) ** 2
    depth = np.minimum(np.minimum(y, gaps[:, None] - y) / layer[:, None], 1)
    u = depth * (2 - depth)
    below = np.cumsum((u[:, 1:] + u[:, :-1]) * np.diff(y), axis=1)
    below = np.hstack([np.zeros((r.size, 1)), below / below[:, -1:]])
    return np.array([np.interp(share_edges, *ring) for ring in zip(below, y, strict=True)])
