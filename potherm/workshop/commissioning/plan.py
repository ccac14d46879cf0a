"""From a plate and its assessment to the figures of its commissioning."""

import math
import shlex
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from string import ascii_uppercase

import numpy as np

from potherm import store
from potherm.assess.result import Assessment
from potherm.base.constants import ZERO_CELSIUS
from potherm.construction.stack import stack_of
from potherm.frozen.steady import FrozenPlate
from potherm.meshing.plate.grid import Array
from potherm.physics.convection import plate_law_in_words
from potherm.readers.points import plate_mark
from potherm.runs.plate.flow import frozen_plate
from potherm.study.limits import OUTFLOW, Limits
from potherm.workshop.commissioning.expected import (
    Response,
    measuring_radii,
    sides,
    spare_growth,
)
from potherm.workshop.commissioning.readings_file import readings_name
from potherm.workshop.commissioning.result import Commissioning, MeasuringPoint
from potherm.workshop.order import Order

_BATH_WINDOW = 5.0  # K; in a colder bath convection is weaker, and a good plate would fail the test
_ROWS = 9
_COOL_SHARE = 1 / 3  # of the top's hottest reading above the bath
_FLOW_WINDOW = 0.05  # by which the flow may fall short of its setting
_LEAST_BUCKET_S = 100.0  # so that a timing error of one second is at most 1 %
_MOST_UNASSESSED_TILT = math.radians(0.5)
_TIME_CONSTANTS, _LEAST_SETTLE_S, _SETTLE_STEP_S = 5, 600.0, 300.0
_MOST_CAPACITY = 4e6  # J/(m³·K), of any solid


def plan_commissioning(order: Order, out: Path) -> Commissioning:
    """Return the figures for a plate whose assessment in ``out`` calls it safe."""
    stated, assessed, assessment, study = order.case, order.judged, order.assessment, order.study
    if not (assessment and assessment.safe):
        raise ValueError("only a plate that is assessed as safe can be commissioned")
    level = frozen_plate(assessed.wedge, out)
    hottest, warmest = assessed.feed.temperature, assessed.bath.temperature
    coldest = max(warmest - _BATH_WINDOW, ZERO_CELSIUS)
    flow, differences = min(stated.feed.flow, assessed.feed.flow), _differences(hottest - coldest)
    radii = measuring_radii(level, assessment)
    cool, warm = sides(level, assessment, radii, out)
    growth, binding = spare_growth(level, assessment, study.limits)

    # Liners that conduct better make the centre hotter, and those that conduct worse make the rim
    # hotter. The search has kept both cases safe.
    at_corners = (
        corner.applied_to(stated).plate.liners for corner in order.study.ranges.corners(stated)
    )
    lined = dict.fromkeys([assessed.plate.liners, *at_corners])
    usual, *weakest = (
        Response.of(case.varied(flow=flow), level.flow, radii, differences[0] / 2, differences[-1])
        for case in (stated, *(level.case.varied(liners=liners) for liners in lined))
    )

    def warm_side(values: Sequence[float]) -> Array:
        return np.asarray(warm * np.max([each.at(values) for each in weakest], axis=0))

    least = cool * np.min([each.at(differences) for each in (usual, *weakest)], axis=0)
    most = warm_side(differences)
    *shut_off, at_corner = warm_side([growth * each for each in (*differences, hottest - warmest)])
    shut_off = list(_with_floor(np.array(shut_off), most[:, -1], assessment, study.limits))
    points = [
        MeasuringPoint(
            name="O" if radius is None else ascii_uppercase[at],
            radius_m=radius,
            least_K=least[:, at].tolist(),
            most_K=most[:, at].tolist(),
            shut_off_K=[float(row[at]) for row in shut_off],
        )
        for at, radius in enumerate([*radii, None])
    ]
    tilt, bucket, mark = _tilt(assessment), _bucket(flow), plate_mark(stated.plate)
    return Commissioning(
        plate_mark=mark,
        tilt_rad=tilt,
        unlevel_m=stated.plate.diameter * math.sin(tilt),
        gap_skew_m=assessment.tilt.worst.gap_skew_m if assessment.tilt else 0.0,
        flow_kg_s=flow,
        bucket_kg=bucket,
        bucket_s=(math.ceil(bucket / flow), math.floor(bucket / flow / (1 - _FLOW_WINDOW))),
        feed_max_K=hottest,
        bath_K=(coldest, warmest),
        settle_s=_settling_time(level),
        differences_K=differences,
        points=points,
        binding=binding,
        burn_time_s=assessment.burn_time_s,
        top_at_shut_off_K=warmest + float(at_corner[:-1].max()),
        peak_over_outflow_K=level.outlet_max_K - level.outlet_bulk_K,
        laws=(plate_law_in_words(stated), plate_law_in_words(assessed)),
        command=_command(out, mark, bool(study.optimize or study.design)),
    )


def _with_floor(shut_off: Array, outflow: Array, assessment: Assessment, limits: Limits) -> Array:
    """Raise the shut-off values at cool places, where a probe's error could fail a good plate.

    ``outflow`` is the highest expected reading of the outflow. Its shut-off value is raised only as
    far as the outflow's limit allows.
    """
    bath, error = assessment.plate.bath_K, assessment.errors[OUTFLOW]
    floor = np.zeros_like(shut_off) + _COOL_SHARE * shut_off[:, :-1].max(axis=1, keepdims=True)
    spare = (limits.outflow - bath) / (assessment.outlet_max_K + error - bath)
    floor[:, -1] = np.minimum(floor[:, -1], spare * outflow)
    return np.asarray(np.maximum(shut_off, floor))


def _differences(greatest: float) -> list[float]:
    """Return round values of the feed's excess over the bath, up to the ``greatest``.

    >>> _differences(41.85)
    [24, 26, 28, 30, 32, 34, 36, 38, 40]
    """
    step = max(round(greatest / 20), 1)
    last = max(math.floor(greatest / step + 1e-6), 1)
    return [step * row for row in range(max(last - _ROWS, last // 2) + 1, last + 1)]


def _tilt(assessment: Assessment) -> float:
    """Return the assessed tilt, or else half the greatest tilt that is safe, up to 0.5°."""
    if assessment.tilt and assessment.tilt.worst.tilt_rad:
        return assessment.tilt.worst.tilt_rad
    return min((assessment.greatest_tilt_rad or 0.0) / 2, _MOST_UNASSESSED_TILT)


def _bucket(flow: float) -> float:
    """Return the least round mass of water that takes long enough to be timed by hand, kg.

    >>> _bucket(0.03), _bucket(0.0126)
    (5.0, 2.0)
    """
    masses = (digit * 10.0**power for power in count(-1) for digit in (1, 2, 5))
    return next(mass for mass in masses if mass >= _LEAST_BUCKET_S * flow)


def _settling_time(level: FrozenPlate) -> float:
    """Return the settling time: five time constants of the upper disc and the gap's water.

    The bath cools both. The time is rounded up to 5 min, and is at least 10 min.
    """
    plate, water, stack = level.case.plate, level.case.water, stack_of(level.case.plate)
    held = plate.area * plate.gap * water.density * water.heat_capacity + sum(
        mass * (solid.material.data.heat_capacity or _MOST_CAPACITY / solid.material.density)
        for solid, mass in zip(stack.solids, stack.masses, strict=True)
    )
    excess = level.top_mean_K - level.case.bath.temperature
    conductance = level.law.mean_h(excess, plate.radius) * plate.area
    steps = math.ceil(_TIME_CONSTANTS * held / conductance / _SETTLE_STEP_S)
    return max(steps * _SETTLE_STEP_S, _LEAST_SETTLE_S)


def _command(out: Path, mark: str, is_optimum: bool) -> str:
    """Return the command, to be run in the folder that holds ``out``."""
    name = out.resolve().name
    words = ["potherm", "convection", f"{name}/{readings_name(mark)}"]
    words += ["--optimum"] if is_optimum else ["--assess", "--study", f"{name}/{store.STUDY}"]
    return shlex.join(words + ["--out", name] * (name != "results"))
