"""The whole optimisation: search, check every corner, add the grid error, try the sensitivities."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from potherm.errors import ComputationError
from potherm.optimizer.grid_study import GridError, grid_errors
from potherm.optimizer.ledger import Flows, Ledger, Steps
from potherm.optimizer.search import Search
from potherm.optimizer.sensitivity import Variation, variations
from potherm.optimizer.space import Design, Space
from potherm.study.case import Conditions, PlateCase
from potherm.study.limits import LIMITED, PEAKS, Limited, Limits

_MAX_PASSES = 8
_ALLOWANCE = 1.1  # times the last grid error, since the next design's will differ a little
_SLACK_K = 0.15  # more than this below every limit, and the room that was left is cut again

Room = Callable[[PlateCase], Mapping[Limited, float]]
"""For a solved case: what to add to each quantity, for tilt and for a foot."""


@dataclass
class Outcome:
    """What an optimisation has found. If there is a ``problem``, ``design`` is only the nearest."""

    ledger: Ledger
    design: Design | None = None
    problem: str | None = None
    settled: bool = False
    targets: dict[Limited, float] = field(default_factory=dict)
    """The limits, less the room that the search left for the grid error."""
    worst: dict[Limited, PlateCase] = field(default_factory=dict)
    """For each quantity, the design under the conditions that make it greatest."""
    errors: dict[Limited, GridError] = field(default_factory=dict)
    allowances: dict[Limited, float] = field(default_factory=dict)
    """What each quantity needs below its limit, beside its grid error."""
    variations: list[Variation] = field(default_factory=list)


def optimise(
    space: Space, limits: Limits, flow_of: Flows, room: Room | None = None
) -> Steps[Outcome]:
    """Find the best design that CFD shows to be feasible at every corner, grid error included."""
    ledger = Ledger(flow_of)
    search = Search(space, ledger)
    if room:
        outcome = yield from _with_room(space, limits, search, ledger, room)
    else:
        outcome = yield from _verified_optimum(space, limits, search, ledger)
    if outcome.design is None:
        return outcome
    case = space.case(outcome.design)
    yield from outcome.ledger.solve("search", [case])  # with ranges, only its corners are solved
    if outcome.problem is None and outcome.ledger.results[case].status != "converged":
        outcome.problem = "the best design could not be solved under the stated conditions"
    if outcome.problem is None and space.optimize.sensitivity:
        outcome.variations = variations(case, space.optimize.ranges)
        yield from outcome.ledger.solve("sensitivity", (v.case for v in outcome.variations))
    return outcome


def _with_room(
    space: Space, limits: Limits, search: Search, ledger: Ledger, room: Room
) -> Steps[Outcome]:
    """Lower the limits by the room that the last optimum needed, until one needs no more."""
    left = dict.fromkeys(LIMITED, 0.0)
    best: Outcome | None = None
    for _ in range(_MAX_PASSES):
        lowered = limits.model_copy(update={q.name: q.limit(limits) - left[q] for q in LIMITED})
        outcome = yield from _verified_optimum(space, lowered, search, ledger)
        if not outcome.worst:
            break
        try:
            needed = {q: max(room(case)[q] for case in outcome.worst.values()) for q in LIMITED}
        except ComputationError as error:
            outcome.problem = f"the best design could not be judged as built: {error}"
            break
        outcome.allowances = needed
        spare = {
            q: q.limit(limits)
            - needed[q]
            - q.of(ledger.results[case])
            - (outcome.errors[q].error if outcome.errors else 0.0)
            for q, case in outcome.worst.items()
        }
        slack = max(left[q] - needed[q] for q in PEAKS)
        if outcome.problem is None and min(spare.values()) >= 0:
            assert outcome.design is not None
            if not (
                best
                and best.design
                and space.objective(best.design) <= space.objective(outcome.design)
            ):
                best = outcome
            if slack < _SLACK_K:
                break
        elif outcome.problem is None:
            outcome.problem = f"no design kept its limits as built in {_MAX_PASSES} attempts"
        elif slack < _SLACK_K:
            outcome.problem += " as built" * any(left.values())
            break
        left = {
            q: needed[q] + (_SLACK_K / 3 if q in PEAKS else 0.0) * (needed[q] > 0) for q in LIMITED
        }
    return best or outcome


def _verified_optimum(
    space: Space, limits: Limits, search: Search, ledger: Ledger
) -> Steps[Outcome]:
    """Search under the corners known to matter; if the checks then fail, learn why and go on."""
    ranges = space.optimize.ranges
    corners = ranges.corners() if ranges else [Conditions()]
    active = corners[-1:]
    limit = {quantity: quantity.limit(limits) for quantity in LIMITED}
    target = {q: limit[q] - q.least_error * space.optimize.grid_study for q in LIMITED}
    for _ in range(_MAX_PASSES):
        design = yield from search.run(active, tuple(target.values()))
        outcome = Outcome(ledger, design, settled=search.settled, targets=dict(target))
        if design is None:
            outcome.problem = "every design that was tried failed to solve"
            return outcome
        results = yield from ledger.solve("search", (space.case(design, c) for c in corners))
        if any(result.status != "converged" for result in results):
            outcome.problem = "a corner of the stated ranges failed to solve"
            return outcome
        at = dict(zip(corners, results, strict=True))
        worst = {q: max((q.of(at[c]), n) for n, c in enumerate(corners)) for q in LIMITED}
        outcome.worst = {q: space.case(design, corners[n]) for q, (_, n) in worst.items()}
        broken = [corners[n] for q, (value, n) in worst.items() if value > target[q]]
        if new := [corner for corner in dict.fromkeys(broken) if corner not in active]:
            active += new
            continue
        if any(value > limit[q] for q, (value, _) in worst.items()):
            outcome.problem = "no design within the ranges keeps the limits"
            return outcome
        if not space.optimize.grid_study:
            return outcome
        errors = yield from grid_errors(ledger, outcome.worst)
        if errors is None:
            outcome.problem = "the grid study failed, so the best design's error is unknown"
            return outcome
        outcome.errors = errors
        if all(value + errors[q].error <= limit[q] for q, (value, _) in worst.items()):
            return outcome
        if broken:
            outcome.problem = "no design within the ranges keeps the limits with its grid error"
            return outcome
        for q in LIMITED:
            if errors[q].error > limit[q] - target[q]:
                target[q] = limit[q] - _ALLOWANCE * errors[q].error
    outcome.problem = f"no design passed its checks in {_MAX_PASSES} attempts"
    return outcome
