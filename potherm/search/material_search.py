"""The search for one material: from several starts to a stock plate that keeps its limits."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from potherm.base.errors import ComputationError
from potherm.construction.stack import Array
from potherm.search.correction import Correction
from potherm.search.descent import Descent, Point
from potherm.search.evaluations import Steps
from potherm.search.jet import Jet
from potherm.search.judge import Judge, Judgement
from potherm.search.problem import Problem
from potherm.search.reserve import DesignMargins
from potherm.search.rings import Excess
from potherm.search.variables import DIAMETER, GAP, INLET, THICKNESS, Variables
from potherm.study.case import PlateCase
from potherm.study.liners import LEAST_CHOSEN_METAL
from potherm.study.materials import Material
from potherm.study.search import Construction

_STARTS = 4
_OTHER_OPTIMA = 2  # local optima beside the best, that are tried in stock sizes too
_APART = 0.3  # in the logarithm of any variable, for two optima to be distinct
_WORTH_A_SHEET = 0.03  # the least gain in the objective that earns rounds on a thinner sheet
_NEAR = 0.15  # a correction holds for a plate that is lighter or heavier by this share
_MODEL_ERROR = 0.3  # K, of the ring model on one sheet when it was corrected on another
_NEAR_MISS = 0.05  # K; where slopes are learnt, a greater miss says nothing of the next plate's
_QUICK_ROUND = 1 / 3  # of the gain that is worth a round, where a round costs no CFD and no person
_STRONGER = 1.3  # on the ribs' pitch, after a disc has failed under a heel
_FAILS_UNDER_A_HEEL = 1.0  # K, for ranking only
_CLEAR_OF_THE_EDDY = 2.2, 1e-3  # the least diameter: × the eddy's radius, + m
_STEPS_ASIDE = (0.05, 0.3, 1.5, 5.0)  # K, from each plate in turn that could not be judged
_PAST_ROUNDING = (0.02, 0.05, 0.1, 0.2)  # K
_PROBE = 0.1  # the step in a size's logarithm that shows its slope


@dataclass(frozen=True, eq=False)
class Trial:
    """A stock plate that has been judged at every corner."""

    case: PlateCase
    objective: float
    judgement: Judgement
    excess: Excess
    """By corner and by ring, with the reserve and what rolls are likely to add."""
    rolls: Excess
    """By corner: what the whole estimate for rolls adds to the greatest excess."""

    @property
    def fails_under_a_heel(self) -> bool:
        """Whether no supports were found on which it keeps the structural requirements."""
        return self.judgement.weight is not None and self.judgement.weight.status == "fails"

    @property
    def worst(self) -> float:
        """Its greatest excess, in K. It keeps its limits unless this is positive."""
        worst = max(float(each.max()) for each in self.excess.values())
        return max(worst, _FAILS_UNDER_A_HEEL) if self.fails_under_a_heel else worst

    @property
    def rank(self) -> tuple[float, float]:
        """Less is better."""
        return max(self.worst, 0.0), self.objective


class MaterialSearch:
    """One material's search. ``point`` is the best plate that its ring model knows."""

    def __init__(
        self, variables: Variables, reserve: DesignMargins, jet: Jet | None, eddy: float
    ) -> None:
        """Search the ring model, for a flow with that ``jet`` and that radius of its ``eddy``."""
        self.problem, self._reserve = variables.problem, reserve
        self.descent = descent = Descent(variables, self.problem.optimize.rib_pitch, jet)
        if self.problem.assessed:  # whose models need the rim outside the eddy
            clear = np.log(_CLEAR_OF_THE_EDDY[0] * eddy + _CLEAR_OF_THE_EDDY[1])
            descent.low[DIAMETER] = np.clip(clear, descent.low[DIAMETER], descent.high[DIAMETER])
        self.point = self._local_optima()[0]
        self._others: list[Point] = []
        """The ring model's best plates of the neighbouring sheets."""
        self._trials: dict[PlateCase, Trial] = {}
        self.settled = False
        """Whether it has ended because it had no better proposal, and not at its last round."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        material: Material,
        reserve: DesignMargins,
        jet: Jet | None,
        eddy: float,
        build: Construction,
    ) -> "MaterialSearch":
        """Start with as many liners as are allowed, and drop those that gain too little."""
        variables = Variables.of(problem, material, build)
        sizes = variables.sizes(np.array([variables.low, variables.high]))
        if variables.count and sizes.thickness[1] - sizes.depths[0, 0] < LEAST_CHOSEN_METAL:
            variables = Variables(problem, material, 0)
        search = cls(variables, reserve, jet, eddy)
        bearable = search.point.score + problem.precision.worth_a_liner
        while search._drop_a_liner(bearable):
            pass
        return search

    @property
    def case(self) -> PlateCase:
        """The plate at `point`."""
        return self.descent.variables.case(self.point.at)

    def _local_optima(self, *more: Array) -> list[Point]:
        """Return the ends of the descents from all starts: the best first, and none twice."""
        variables = self.descent.variables
        starts = [*more, *variables.starts(_STARTS)]
        if variables.count:  # The last has thin liners, whose optimum a long step would pass over.
            starts[-1] = self.descent.run(starts[-1], tuple(variables.depths)).at
        found: list[Point] = []
        for point in sorted(map(self.descent.run, starts), key=lambda point: point.score):
            if all(np.abs(point.at - other.at).max() > _APART for other in found):
                found.append(point)
        return found

    def _drop_a_liner(self, bearable: float) -> bool:
        """Go on with one liner fewer, if its score is ``bearable``."""
        variables = self.descent.variables
        if not variables.count:
            return False
        fewer = Variables(self.problem, variables.material, variables.count - 1)
        descent = Descent(fewer, self.descent.least_pitch, self.descent.model.jet)
        descent.low[DIAMETER] = self.descent.low[DIAMETER]
        starts = (variables.without(self.point.at, liner) for liner in range(variables.count))
        point = descent.run(min(starts, key=lambda at: descent.judge(at).score))
        if point.score > bearable:
            return False
        self.descent, self.point = descent, point
        return True

    def borrow(self, other: "MaterialSearch") -> None:
        """Start from what the better models have added to an ``other`` material's ring model."""
        mine, theirs = self.descent.variables, other.descent.variables
        if (mine.count, mine.guard) == (theirs.count, theirs.guard):
            known = other.descent.correction
            self.descent.correction = Correction(offset=known.offset, clearance=known.clearance)
        self.point = self.descent.run(self.point.at)

    def propose(self, from_all_starts: bool = False) -> None:
        """Move `point` to the best stock plate of the corrected ring model."""
        first, *others = self._local_optima(self.point.at) if from_all_starts else [self.point]
        found = self.descent.in_stock(first.at)
        for other in others[:_OTHER_OPTIMA]:  # whose sizes may suit the stock better
            if other.score < found[0].score - self.problem.precision.worthwhile:
                found = min(found, self.descent.in_stock(other.at), key=lambda each: each[0].score)
        self.point, *self._others = found

    def settle(self, judge: Judge) -> Steps[Trial]:
        """Return the best plate that has been judged, starting from those that the judge knows.

        A thinner sheet that only just fails in the ring model gets rounds of its own.
        """
        for case in list(judge.known):
            with suppress(ComputationError):
                yield from self.start_from(judge, case)
        self.propose(from_all_starts=bool(self._trials))
        best = yield from self._rounds(judge)
        if self.problem.precision.smooth and (yield from self._probe(judge, best)):
            self.propose(from_all_starts=True)
            best = yield from self._rounds(judge)

        def may_win(point: Point) -> bool:
            return point.objective < best.objective - _WORTH_A_SHEET and point.excess < _MODEL_ERROR

        if thinner := next(filter(may_win, self._others), None):
            self.descent.low[THICKNESS] = self.descent.high[THICKNESS] = thinner.at[THICKNESS]
            self.point, self._trials = thinner, {}
            self.propose()
            if may_win(self.point):
                with suppress(ComputationError):
                    best = min(best, (yield from self._rounds(judge)), key=lambda each: each.rank)
        return best

    def start_from(self, judge: Judge, case: PlateCase) -> Steps[Trial | None]:
        """Judge a given plate and correct the ring model by it, if it is one of this search's."""
        if (at := self.descent.variables.point_of(case.plate)) is None:
            return None
        self.point = self.descent.judge(at)
        return (yield from self._learn(judge, case, at))

    def _probe(self, judge: Judge, best: Trial) -> Steps[bool]:
        """Learn the slope along the gap and the inlet, where no trial has shown it.

        The ring model knows those two worst, and may hold one at the wrong end of its range.
        """
        variables, probed = self.descent.variables, False
        if (centre := variables.point_of(best.case.plate)) is None:
            return False
        for index in (GAP, INLET, *variables.shaping):
            low, high = variables.low[index], variables.high[index]
            tried = [at[index] for at, _ in self.descent.correction.samples]
            if np.ptp(tried) < min(_PROBE, high - low) / 2:
                at = centre.copy()
                at[index] += _PROBE if centre[index] < (low + high) / 2 else -_PROBE
                at = variables.neighbours(at.clip(variables.low, variables.high), index)[0]
                with suppress(ComputationError):
                    yield from self._learn(judge, variables.case(at), at)
                    probed = True
        if probed:
            self.descent.correct(centre, best.excess)
        return probed

    def _rounds(self, judge: Judge) -> Steps[Trial]:
        """Judge a stock plate, correct the ring model by it, and descend again, until it stays."""
        aside, self.settled = list(_STEPS_ASIDE), False
        for _ in range(self.problem.precision.rounds):
            if self._trials and self._is_settled():
                break
            try:
                yield from self._learn(judge, self.case, self.point.at)
            except ComputationError:
                if not self._step_aside(aside):
                    if not self._trials:
                        raise
                    break
            else:
                self.propose(from_all_starts=len(self._trials) == 1)
                if self._is_rounded_back():
                    self._step_aside(list(_PAST_ROUNDING))
        self.settled = self._is_settled() if self._trials else False
        return self._best

    def _is_rounded_back(self) -> bool:
        """Tell whether no plate has passed, and the new one rounds to one that has failed."""
        return self._best.worst > 0 and not self.point.excess and self.case in self._trials

    @property
    def _best(self) -> Trial:
        return min(self._trials.values(), key=lambda each: each.rank)

    def _is_settled(self) -> bool:
        """Tell whether the present proposal promises too little beyond the best plate so far."""
        best, precision = self._best, self.problem.precision
        if best.worst <= 0:
            gain = best.objective - self.point.score
        else:
            gain = best.worst - self.point.excess if self.point.excess else np.inf
        quick = precision.smooth and not best.judgement.by_cfd
        enough = precision.worthwhile * (_QUICK_ROUND if quick else 1)
        return gain < enough or self.case in self._trials

    def _step_aside(self, steps: list[float]) -> bool:
        """Propose a more cautious plate than the present one, if there is one."""
        failed, correction = self.case, self.descent.correction
        while steps and self.case == failed:
            self.descent.correction = replace(correction, clearance=steps.pop(0))
            self.propose()
        return self.case != failed

    def _learn(self, judge: Judge, case: PlateCase, at: Array) -> Steps[Trial]:
        descent, precision = self.descent, self.problem.precision
        if precision.smooth and (exact := descent.variables.point_of(case.plate)) is not None:
            at = exact  # rounding would look like a slope
        trial = self._trials[case] = yield from self._judged(judge, case, at)
        if trial.fails_under_a_heel:
            descent.least_pitch = _STRONGER * descent.pitch(at)
        counted = _NEAR_MISS if precision.smooth else np.inf
        misses = sum(0 < each.worst < counted for each in self._trials.values())
        descent.correct(at, trial.excess)
        clearance = precision.clearance * max(misses, 1)
        descent.correction = replace(descent.correction, clearance=clearance)
        return trial

    def estimate(self, judge: Judge, rounds: int) -> Steps[Point]:
        """Return the ring model's best stock plate after some corrections, without judging it."""
        for _ in range(rounds):
            before = self.point
            trial = yield from self._judged(judge, self.case, before.at)
            self.descent.correct(before.at, trial.excess)
            self.point = self.descent.run(before.at)
            if abs(self.point.score - before.score) < _NEAR:
                break
        self.propose()
        return self.point

    def _judged(self, judge: Judge, case: PlateCase, at: Array) -> Steps[Trial]:
        judgement = yield from judge.judge(case)
        sizes = self.descent.variables.sizes(at[None])
        edges, by_rolls = self.descent.model.edges(sizes)[0], self.descent.rolls_add(at)
        excess, rolls = {}, {}
        for each, bound in self.problem.bounds.items():
            still = np.array([reading.excess(each, bound, edges) for reading in judgement.readings])
            likely = judge.rolls_shares.get(each, 1.0) * by_rolls[each]
            excess[each] = still + self._reserve[each] + likely
            rolls[each] = (still + by_rolls[each]).max(axis=1) - still.max(axis=1)
        objective = float(self.descent.variables.objective(sizes)[0])
        return Trial(case, objective, judgement, excess, rolls)
