"""The expected probe readings on a plate, and those above which it is not shown to be safe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from potherm import store
from potherm.assess.result import Assessment
from potherm.assess.trial import trial_values
from potherm.construction.stack import stack_of
from potherm.frozen.flow import FrozenFlow
from potherm.frozen.steady import FrozenPlate, solve_frozen
from potherm.meshing.plate.grid import Array
from potherm.physics.convection import plate_law
from potherm.runs.plate.identity import read_result
from potherm.study.case import PlateCase
from potherm.study.changes import changed
from potherm.study.limits import AGAINST_BURNS, Limits

TOP_POINTS = 5
MOST_GROWTH = 1.25
"""The largest allowed factor on the feed's excess over the bath. A plate that reads hotter than
this factor explains is taken to be faulty, even if it is still safe."""
_TRIAL_GROWTH = 1.03


def measuring_radii(level: FrozenPlate, assessment: Assessment) -> list[float]:
    """Return radii in whole cm: the centre, the worst places, and those over each liner's step."""
    plate, top = level.case.plate, level.faces["top"]
    steps = [plate.radius, *reversed(stack_of(plate).steps()), 0.0]
    wanted = [0.0]
    if assessment.contact:
        wanted.append(assessment.contact.foot.place.hottest_radius_m)
    wanted.append(float(level.volumes.grid.centroids[top.argmax()]))
    if not stack_of(plate).is_plain:
        wanted += [(steps[step] + steps[step + 1]) / 2 for step in reversed(range(len(steps) - 1))]
    wanted += [plate.radius * share for share in (0.9, 0.5, 0.25, 0.7, 0.125, 0.375)]
    chosen: list[float] = []
    for radius in (math.floor(min(each, 0.97 * plate.radius) * 100) / 100 for each in wanted):
        if all(abs(radius - other) >= plate.radius / 9 for other in chosen):
            chosen.append(radius)
    return sorted(chosen[:TOP_POINTS])


def readings(plate: FrozenPlate, radii: Sequence[float]) -> Array:
    """Return the top at the radii, and last the outflow's mean, in kelvin above the bath."""
    top = np.interp(radii, plate.volumes.grid.centroids, plate.faces["top"])
    return np.asarray(np.append(top, plate.outlet_bulk_K) - plate.case.bath.temperature)


def with_difference(case: PlateCase, flow: FrozenFlow, difference: float) -> FrozenPlate:
    """Solve a case with its own law and bath, and with the feed ``difference`` K above the bath."""
    feed = changed(case.feed, temperature=case.bath.temperature + difference)
    return solve_frozen(changed(case, feed=feed), flow, plate_law(case))


@dataclass(frozen=True)
class Response:
    """Each reading as a power law of the feed's excess over the bath, through two solutions."""

    difference: float
    """The feed's excess in the warmer of the two solutions, K."""
    values: Array
    powers: Array

    @classmethod
    def of(
        cls, case: PlateCase, flow: FrozenFlow, radii: Sequence[float], low: float, high: float
    ) -> "Response":
        """Return the response of a case between a ``low`` and a ``high`` excess of the feed."""
        cool, warm = (
            readings(with_difference(case, flow, each), radii).clip(min=1e-6)
            for each in (low, high)
        )
        return cls(high, warm, np.log(warm / cool) / math.log(high / low))

    def at(self, differences: Sequence[float]) -> Array:
        """Return the readings: a row for each excess of the feed, a column for each point."""
        shares = np.array(differences)[:, None] / self.difference
        return np.asarray(self.values * shares**self.powers)


def sides(
    level: FrozenPlate, assessment: Assessment, radii: Sequence[float], out: Path
) -> tuple[Array, Array]:
    """Return the readings on the cool and on the warm side ÷ the level plate's.

    They include the tilt, the gap's skew and the rolls, as far as these were assessed.
    """
    even = readings(level, radii).clip(min=1e-6)
    tilted = rolled = np.zeros_like(even)
    if assessment.tilt:
        worst = assessment.tilt.worst
        on_top = np.interp(radii, worst.radius_m, worst.top_rise_K)
        tilted = np.append(on_top, worst.outlet_bulk_max_K - level.outlet_bulk_K).clip(min=0)
    if row := assessment.rolls.sector:
        sector = read_result(store.case_folder(out, row.name), Limits())
        if sector.status == "converged":
            top = np.interp(radii, sector.profiles.radius_m, sector.profiles.top_K)
            rolled = np.append(top, sector.outlet_bulk_K) - level.case.bath.temperature - even
    cool = (1 + (rolled.clip(max=0) - tilted) / even).clip(min=0)
    return cool, 1 + (rolled.clip(min=0) + tilted) / even


def spare_growth(level: FrozenPlate, assessment: Assessment, limits: Limits) -> tuple[float, str]:
    """Return the factor on the feed's excess at which a limit is first reached, and that limit.

    A reading may be high because the plate gets more heat, or because the bath cools it less well.
    We assume more heat. That is the worse cause for a foot, since the skin must take all of it.
    """
    case = level.case
    bath = case.bath.temperature
    hotter = with_difference(case, level.flow, _TRIAL_GROWTH * (case.feed.temperature - bath))
    # For each limit: how many steps of `_TRIAL_GROWTH` use up its margin, on a logarithmic scale.
    bounds, values, errors = limits.bounds(AGAINST_BURNS), assessment.values, assessment.errors
    before, after, trials = trial_values(level, bounds), trial_values(hotter, bounds), {}
    for each, bound in bounds.items():
        datum = each.scale.datum(bath)
        spare = math.log((bound - datum) / (values[each] + errors[each] - datum))
        trials[each.name] = spare / math.log((after[each] - datum) / (before[each] - datum))
    trials["none"] = math.log(MOST_GROWTH) / math.log(_TRIAL_GROWTH)
    first = min(trials, key=trials.__getitem__)
    return math.pow(_TRIAL_GROWTH, trials[first]), first
