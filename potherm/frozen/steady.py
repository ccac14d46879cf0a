"""The steady temperatures of a plate on a frozen flow."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dgbtrf, dgbtrs

from potherm.base.errors import ComputationError
from potherm.frozen.flow import FrozenFlow
from potherm.frozen.volumes import Volumes
from potherm.meshing.plate.grid import Array, Indices
from potherm.physics.convection import Law, plate_law
from potherm.physics.guard import touched_peak
from potherm.study.case import PlateCase

_NEWTON_STEPS = 3  # after these the matrix is kept, and only its right side changes
_REFRESH = 8  # later, the matrix is rebuilt once in this many steps
_MOST_STEPS = 200
_EAGER_STEPS, _EAGER, _CAREFUL = 20, 0.8, 0.3  # relaxation factors: at first, and later
_RUNAWAY = 8  # × the first guess: a change this large means divergence
_STEPS_WITH_BACKFLOW = 150
_SETTLED_K = 5e-4


@dataclass(frozen=True, eq=False)
class FrozenPlate:
    """A plate's temperatures in K. Quantities with limits are named as in a CFD result."""

    case: PlateCase
    flow: FrozenFlow
    law: Law
    volumes: Volumes
    field: Array
    """The temperature of each cell of gap and upper disc, by ring and layer."""
    faces: Mapping[str, Array]
    """The temperature of each wetted face, by zone."""
    heat_W: Mapping[str, float]
    """Heat into the plate through each wetted zone."""
    pressure_Pa: Array
    """Mean static pressure in each ring of the gap, relative to the bath."""
    pressure_drop_Pa: float

    @property
    def surface_max_K(self) -> float:
        """Peak of all wetted faces."""
        return max(float(face.max()) for face in self.faces.values())

    @property
    def touched_max_K(self) -> float:
        """The highest temperature that can be touched."""
        return touched_peak(self.case, self.surface_max_K)

    @property
    def top_mean_K(self) -> float:
        """Area mean of the top."""
        return float(np.average(self.faces["top"], weights=self.volumes.grid.areas))

    @property
    def disc_K(self) -> Array:
        """The upper disc's temperature in each ring, as a mean over its thickness."""
        wet = self.volumes.wet
        return np.asarray(np.average(self.field[:, wet:], axis=1, weights=self.volumes.thick[wet:]))

    @property
    def outlet_max_K(self) -> float:
        """Peak of the outflow."""
        return float(self.field[-1, : self.volumes.wet].max())

    @property
    def outlet_bulk_K(self) -> float:
        """Flow-weighted mean of the outflow."""
        outflow = self.field[-1, : self.volumes.wet]
        return float(np.average(outflow, weights=self.volumes.radial[-1]))

    @property
    def backflow(self) -> bool:
        """Whether the eddy behind the inlet reaches the rim. Then the model does not hold."""
        return self.volumes.backflow


@dataclass(frozen=True)
class _Wetted:
    """Wetted faces: the cell behind each, its area, the resistance between them, its radius."""

    cells: Indices
    area: Array
    resistance: Array
    radius: Array


@dataclass(frozen=True)
class TimeStep:
    """One implicit step: the plate before it, and each cell's heat capacity ÷ the step's time."""

    before: FrozenPlate
    storage: Array


def solve_frozen(
    case: PlateCase,
    flow: FrozenFlow,
    law: Law | None = None,
    *,
    fouling: float | Array = 0.0,
    time_step: TimeStep | None = None,
) -> FrozenPlate:
    """Solve ``case`` on a frozen ``flow``, with its own convection law or the given ``law``.

    The nonlinear convection law is solved by Newton's method, and the second-order part of the
    advection by deferred correction, as in the OpenFOAM case. Raises `ComputationError` if that
    does not converge.
    ``fouling`` is the resistance of scale under the upper disc, in m²·K/W.

    With variable properties it is solved again, with the conductivities of the first solution.
    """
    law = law or plate_law(case)
    solved = _solved(case, flow, law, Volumes(case, flow, fouling), time_step)
    if case.plate.properties == "variable":
        solved = _solved(case, flow, law, Volumes(case, flow, fouling, solved.field), time_step)
    return solved


def _solved(
    case: PlateCase, flow: FrozenFlow, law: Law, volumes: Volumes, time_step: TimeStep | None
) -> FrozenPlate:
    plate, bath = case.plate, case.bath.temperature
    wetted, layers = _wetted(case, volumes), volumes.shape[1]
    bands, fed = volumes.bands(), np.zeros(volumes.shape)
    fed[:, 0] = volumes.rising[:, 0] * (case.feed.temperature - bath)
    # All that follows is in kelvin above the bath.
    guess = (case.feed.temperature - bath) / 4
    faces = {zone: np.full_like(each.area, guess) for zone, each in wetted.items()}
    field, gained = np.zeros(volumes.shape), np.zeros((volumes.shape[0], volumes.wet))
    if time_step:
        field = time_step.before.field - bath
        faces = {zone: face - bath for zone, face in time_step.before.faces.items()}
        gained = volumes.second_order(field)
        bands[2 * layers] += time_step.storage.ravel()
        fed += time_step.storage * field
    heat, upwind, matrix = {}, False, np.empty_like(bands)  # reused, as allocation is slow
    for step in range(_MOST_STEPS):
        h = {zone: law.h(face, wetted[zone].radius) for zone, face in faces.items()}
        if step < _NEWTON_STEPS or step % _REFRESH == 0:
            slopes = {zone: (law.exponent + 1) * h[zone] + 1e-9 for zone in faces}
            through = {z: 1 / (1 / slopes[z] + wetted[z].resistance) for z in wetted}
            matrix[:] = bands
            for zone, each in wetted.items():
                matrix[2 * layers, each.cells] += through[zone] * each.area
            factors, pivots, _ = dgbtrf(matrix, layers, layers, overwrite_ab=True)
        # Linearised law: flux = slope·(face − root), exact at the face's present temperature.
        roots = {zone: face - h[zone] * face / slopes[zone] for zone, face in faces.items()}
        right = fed.copy()
        right[:, : volumes.wet] += gained
        for zone, each in wetted.items():
            right.flat[each.cells] += through[zone] * each.area * roots[zone]
        solved = dgbtrs(factors, layers, layers, right.ravel(), pivots)[0].reshape(volumes.shape)
        change = float(np.abs(solved[-1] - field[-1]).max())
        field = solved
        for zone, each in wetted.items():
            behind = field.flat[each.cells]
            flux = through[zone] * (behind - roots[zone])
            face, heat[zone] = behind - flux * each.resistance, -float(each.area @ flux)
            change, faces[zone] = max(change, float(np.abs(face - faces[zone]).max())), face
        if change < _SETTLED_K:
            break
        # Under-relax the deferred correction, since the limiter may switch back and forth.
        gained += (volumes.second_order(field) - gained) * (
            _EAGER if step < _EAGER_STEPS else _CAREFUL
        )
        # The correction may diverge in an eddy that is open at the rim, so fall back to upwind.
        upwind |= volumes.backflow and (
            step >= _STEPS_WITH_BACKFLOW or change > _RUNAWAY * abs(guess)
        )
        if upwind:
            gained[:] = 0
    else:
        raise ComputationError("the frozen-flow model did not converge")
    pressure = flow.pressure_at(np.append(volumes.grid.centroids, plate.radius))
    return FrozenPlate(
        case=case,
        flow=flow,
        law=law,
        volumes=volumes,
        field=bath + field,
        faces={zone: bath + face for zone, face in faces.items()},
        heat_W=heat,
        pressure_Pa=pressure[:-1] - pressure[-1] + plate.throttle,
        pressure_drop_Pa=plate.throttle - float(pressure[-1]),
    )


def _wetted(case: PlateCase, volumes: Volumes) -> dict[str, _Wetted]:
    plate, grid, thick = case.plate, volumes.grid, volumes.thick
    index = np.arange(volumes.conductivity.size).reshape(volumes.shape)
    metal, disc, gap = plate.material.conductivity, np.s_[volumes.wet :], np.s_[grid.core :]
    zones = {
        "top": (index[:, -1], grid.areas, thick[-1] / 2 / metal),
        "rim": (
            index[-1, disc],
            np.pi * plate.diameter * thick[disc],
            (plate.radius - grid.centroids[-1]) / metal,
        ),
        "underside": (index[gap, 0], grid.areas[gap], thick[0] / 2 / volumes.conductivity[gap, 0]),
    }
    return {
        zone: _Wetted(cells, area, np.full_like(area, resistance), grid.wall_distances[zone][0])
        for zone, (cells, area, resistance) in zones.items()
        if zone in plate.wetted
    }
