"""Putting candidates to OpenFOAM and to the assessment, until one passes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol, TypeVar

from potherm.errors import ComputationError
from potherm.frozen.flow import FrozenFlow
from potherm.meshing.assembly.supports import SpacerLayout
from potherm.optimizer.grid_study import grid_cases, grid_errors
from potherm.optimizer.ledger import Flows, Ledger, Steps
from potherm.optimizer.lined.candidate import Candidate, Choice, find_candidate, sketch
from potherm.optimizer.lined.problem import Problem
from potherm.optimizer.lined.reading import COARSE_FOOT, MARGIN, SAME_FLOW, Reserve, distance
from potherm.optimizer.lined.rings import PRESSURE_SCALE
from potherm.optimizer.procedure import AsBuiltFindings, Outcome, with_sensitivity
from potherm.optimizer.sensitivity import variations
from potherm.records import Result, to_record
from potherm.safety.contact.skin import KELVIN_PER_E_FOLD
from potherm.study.case import PlateCase
from potherm.study.flow_case import flow_case
from potherm.study.limits import LIMITED, PEAKS, PRESSURE_DROP, SURFACE, Limited

_R = TypeVar("_R", bound=Result)

MOST_ATTEMPTS = 5
_ALIKE = 1e-3  # corners this close are one for the grid study


@dataclass(frozen=True, kw_only=True)
class Question(Result):
    """What the assessment is told beside the plate."""

    errors: Mapping[str, float]
    """The grid error of each limited quantity; empty if there was no grid study."""
    at_least: Mapping[str, float]
    """Each quantity as built, at its worst corner."""
    burn_time_s: float | None
    """A foot's time to a burn, at the worst of the corners that are not assessed."""
    layout: SpacerLayout | None
    """The supports."""


@dataclass(frozen=True, kw_only=True)
class Verdict(Result):
    """The assessment's answer."""

    problem: str | None
    """Why the plate is not safe."""
    values: Mapping[str, float]
    """Each limited quantity as built."""
    burn_time_s: float | None
    """A foot's time to a burn."""


class Examiner(Protocol):
    """What the search needs of the results folder and of the assessment."""

    def remembered(self, kind: type[_R], key: object, compute: Callable[[], _R]) -> _R:
        """Return the result of a slow step, stored under the JSON data ``key``."""

    def rolling(self, case: PlateCase) -> float:
        """Return the Rayleigh number of a solved case if it needs a sector, and else 0."""

    def needs(self, case: PlateCase) -> list[PlateCase]:
        """Return the other cases that the assessment of a solved ``case`` rests on."""

    def assess(self, case: PlateCase, question: Question) -> Verdict:
        """Assess a solved case."""


def optimise_lined(problem: Problem, flow_of: Flows, examiner: Examiner) -> Steps[Outcome]:
    """Find the best plate that CFD and the assessment confirm, or else the nearest."""
    ledger, flows = Ledger(flow_of), dict[PlateCase, FrozenFlow]()
    expected = SURFACE.least_error * problem.space.optimize.grid_study
    reserve = Reserve.at_first(expected, expected)
    case = examiner.remembered(Choice, "sketch", partial(sketch, problem)).case(problem)
    outcome = Outcome(ledger, problem="no flow in the gap could be solved")
    for _ in range(MOST_ATTEMPTS):
        yield from _solve_flows(ledger, problem, case, flows)
        if not flows:
            return outcome
        key = to_record(reserve), [float(flow.pressure[-1]) for flow in flows.values()]
        search = partial(find_candidate, problem, list(flows.values()), reserve)
        try:
            candidate = examiner.remembered(Candidate, key, search)
        except ComputationError as error:
            yield from ledger.solve("search", [case])
            return Outcome(ledger, case=case, problem=f"no design could be judged: {error}")
        case = candidate.choice.case(problem)
        outcome, needed = yield from _confirm(problem, candidate, ledger, examiner)
        if outcome.problem is None or not candidate.keeps_limits:
            break
        raised = {name: max(value, vars(reserve)[name]) for name, value in vars(needed).items()}
        if Reserve(**raised) == reserve:  # nothing was learnt, so try the next plate along
            raised = {name: value + 2 * MARGIN for name, value in raised.items()}
        reserve = Reserve(**raised)
    else:
        outcome.problem = (
            f"no design passed its checks in {MOST_ATTEMPTS} attempts: {outcome.problem}"
        )
    return (yield from with_sensitivity(outcome, problem.space.optimize))


def _solve_flows(
    ledger: Ledger, problem: Problem, case: PlateCase, flows: dict[PlateCase, FrozenFlow]
) -> Steps[None]:
    """Add to ``flows`` until one is near to the plate at each corner."""
    wanted = list(flows)
    for corner in problem.cases(case):
        unshifted = corner.varied(gap=case.plate.gap)
        if all(distance(corner, other) > SAME_FLOW for other in wanted):
            wanted.append(
                flow_case(unshifted if distance(corner, unshifted) < SAME_FLOW else corner)
            )
    for each, result in zip(wanted, (yield from ledger.solve("flow", wanted)), strict=True):
        if result.status == "converged" and each not in flows:
            flows[each] = ledger.flow_of(each)


def _confirm(
    problem: Problem, candidate: Candidate, ledger: Ledger, examiner: Examiner
) -> Steps[tuple[Outcome, Reserve]]:
    """Return what comes of a candidate, and the reserve that it would have needed."""
    case, limits, optimize = candidate.choice.case(problem), problem.limits, problem.space.optimize
    cases, forecasts = problem.cases(case), candidate.corners
    outcome = Outcome(ledger, case=case, settled=True)
    *results, _ = yield from ledger.solve("search", [*cases, case])
    if any(result.status != "converged" for result in results):
        outcome.problem = "a corner of the stated ranges failed to solve"
        return outcome, Reserve()

    built = {
        q: [
            q.of(result) + each.added[q.name]
            for result, each in zip(results, forecasts, strict=True)
        ]
        for q in LIMITED
    }
    worst = _worst_corners(built)
    outcome.worst = {q: cases[corner] for q, corner in worst.items()}
    values = {q: max(built[q]) for q in LIMITED}
    errors = dict.fromkeys(LIMITED, 0.0)
    layout = candidate.weight.layout if candidate.weight else None
    times = [each.burn_time_s or math.inf for each in forecasts]
    time = min(times)
    # It is assessed where rolls are strongest; if none can form, where it is worst on top.
    on_top = times.index(time) if limits.contact_time else worst[SURFACE]
    assessed = max(range(len(cases)), key=lambda n: (examiner.rolling(cases[n]), n == on_top))

    def concluded(fault: str | None) -> tuple[Outcome, Reserve]:
        """Note what is known so far, and hold it against the forecasts."""
        outcome.allowances = {q: values[q] - q.of(results[worst[q]]) for q in LIMITED}
        outcome.targets = {q: q.limit(limits) - errors[q] - outcome.allowances[q] for q in LIMITED}
        if problem.assessed:
            burn_time = time if limits.contact_time else None
            outcome.as_built = AsBuiltFindings(cases[assessed], layout, burn_time)
        outcome.problem = fault
        forecast = {q: max(f.level[q.name] + f.added[q.name] for f in forecasts) for q in LIMITED}
        more = {q.name: values[q] + errors[q] - forecast[q] + MARGIN for q in PEAKS}
        drop = (values[PRESSURE_DROP] + errors[PRESSURE_DROP]) / forecast[PRESSURE_DROP]
        sooner = math.log(min(times) / time) if limits.contact_time else 0.0
        return outcome, Reserve(
            **more,
            pressure_drop=PRESSURE_SCALE * math.log(drop) + MARGIN,
            foot=KELVIN_PER_E_FOLD * sooner + MARGIN,
        )

    def exceeded() -> bool:
        return any(values[q] + errors[q] > q.limit(limits) for q in LIMITED)

    no_design = "no design within the ranges keeps the limits" + " as built" * problem.assessed
    too_soon = time < (limits.contact_time or 0.0) * math.exp(-COARSE_FOOT)
    if exceeded() or too_soon or (candidate.weight and candidate.weight.status == "fails"):
        return concluded(no_design)
    if problem.assessed:  # The sector takes long on one core, so all else is solved beside it.
        changed = [each.case for each in variations(case, optimize.ranges)]
        yield from ledger.solve_each(
            {
                "grid study": grid_cases(outcome.worst.values()) * optimize.grid_study,
                "assessment": examiner.needs(cases[assessed]),
                "sensitivity": changed * optimize.sensitivity,
            }
        )
    if optimize.grid_study:
        if (found := (yield from grid_errors(ledger, outcome.worst))) is None:
            return concluded("the grid study failed, so the best design's error is unknown")
        outcome.errors, errors = found, {q: each.error for q, each in found.items()}
        if exceeded():
            return concluded(f"{no_design} with its grid error")
    if not problem.assessed:
        return concluded(None)

    others = [*times[:assessed], *times[assessed + 1 :]]
    question = Question(
        errors={q.name: errors[q] for q in outcome.errors},
        at_least={q.name: values[q] for q in LIMITED},
        burn_time_s=min(others) if others and limits.contact_time else None,
        layout=layout,
    )
    rests_on = [ledger.results[each] for each in examiner.needs(cases[assessed])]
    key = [to_record(each) for each in (candidate.choice, question)], [r.status for r in rests_on]
    verdict = examiner.remembered(Verdict, key, partial(examiner.assess, cases[assessed], question))
    values = {q: max(values[q], verdict.values.get(q.name, 0.0)) for q in LIMITED}
    time = verdict.burn_time_s or time
    return concluded(verdict.problem)


def _worst_corners(built: Mapping[Limited, Sequence[float]]) -> dict[Limited, int]:
    """Return each quantity's worst corner. Of equal ones, take one that is already taken."""
    worst: dict[Limited, int] = {}
    for quantity, values in built.items():
        close = _ALIKE * (max(values) if quantity is PRESSURE_DROP else 1.0)
        order = [*worst.values(), *range(len(values))]
        worst[quantity] = next(n for n in order if values[n] >= max(values) - close)
    return worst
