"""The answer is the best plate that there is, and keeps what its study asks. Flows are stored."""

import math

import numpy as np
import pytest
from flows import stored_flow
from search.stand_ins import Memory, frozen, nearest_flow
from support import STUDIES

from potherm import Study, load_study
from potherm.assess.parts import frozen_peaks
from potherm.assess.uncertainty import Allowances, rolls_uncertainty, uncertainty_budget
from potherm.base.cautions import Code
from potherm.frozen.steady import solve_frozen
from potherm.search.bounds import at_bounds, search_warnings
from potherm.search.candidate import Candidate, Choice, Forecast
from potherm.search.confirmation import Confirmation
from potherm.search.descent import Descent
from potherm.search.evaluations import Evaluations, follow
from potherm.search.optimise import optimise
from potherm.search.problem import Problem
from potherm.search.variables import Variables
from potherm.search.workspace import Verdict
from potherm.study.limits import CONTACT_TIME, PEAKS, SERVICE
from validation import random_studies
from validation.reference_search import best_objective

QUICK = ["plate.resolution=0.5", "optimize.grid_study=false"]
PLAIN = {"diameter": [0.3, 1.5], "thickness": [0.005, 0.1], "grid_study": False}


def searched(study):
    memory = Memory(verdict=lambda case: Verdict(problem=None, values={}))
    return follow(optimise(Problem.of(study).without_sensitivity, memory), memory.run)


@pytest.mark.parametrize("seed", [3, 7, 13])
def test_a_random_study_is_safe_near_the_long_search_and_no_worse_when_eased(seed):
    study = random_studies.random_study(seed, plate={"resolution": 0.5}, feed={}, bath={})
    outcome = searched(study)
    for corner in study.ranges.corners(outcome.case):
        assert not study.limits.exceeded_by(frozen(corner.applied_to(outcome.case)))
    own = random_studies.value_of(study, outcome)
    reference, _ = best_objective(study, stored_flow(study.case), generations=20)
    assert own < (1 + random_studies.NEAR) * reference < math.inf
    for easier in random_studies.easier(study).values():
        value = random_studies.value_of(easier, searched(easier))
        assert value < (1 + random_studies.NEVER_HEAVIER) * own


def test_a_level_plate_keeps_a_liner_that_the_ring_model_undervalues(tmp_path, monkeypatch):
    """The second liner gains 0.55 % in the ring model of the wider range, and 1 % in OpenFOAM."""
    monkeypatch.setattr(random_studies, "OUT", tmp_path)
    wider = random_studies.easier(random_studies.random_study(0))["a wider range"]
    cost = random_studies.value_of(wider, random_studies.searched(wider))
    assert cost < (1 + random_studies.NEVER_HEAVIER) * 183.1  # which the narrower range gives


def test_a_wider_range_round_the_studys_own_liners_gives_no_heavier_plate():
    study = load_study(STUDIES / "own-liners.yaml", QUICK)
    problem, outcome = Problem.of(study), searched(study)
    assert outcome.problem is None
    assert outcome.case.plate.mass <= 1.01 * 1.05  # which a narrower range has given
    assert at_bounds(problem, outcome.case.plate) == ["rib_pitch"]
    assert not list(search_warnings(problem, outcome))


def test_no_descent_from_a_safe_start_ends_far_from_every_limit():
    problem = Problem.of(load_study(STUDIES / "own-liners.yaml"))
    variables = Variables(problem, problem.materials[0], None)
    descent = Descent(variables, problem.optimize.rib_pitch, None)
    safe = [start for start in variables.starts(6) if descent.judge(start).excess == 0]
    assert len(safe) >= 3
    for start in safe:
        excess = descent.model.excess(variables.sizes(descent.run(start).at[None]))
        assert max(each.max() for each in excess.values()) > -0.1


def confirmed(problem, case, memory, forecasts):
    candidate = Candidate(
        choice=Choice.of(case.plate, 0),
        objective=0.0,
        excess=0.0,
        tight=[],
        settled=True,
        corners=forecasts,
        weight=None,
    )
    return follow(Confirmation(problem, candidate, Evaluations(), memory).run(), memory.run)


def test_an_optimum_that_nothing_binds_says_so():
    problem = Problem.of(Study(plate={"resolution": 0.5}, optimize=PLAIN))
    same = {each.name: 1.0 for each in problem.bounds}
    forecast = Forecast(level=same, built=same, rolls=dict.fromkeys(same, 0.0))
    outcome = confirmed(
        problem, problem.base.varied(diameter=1.2, thickness=0.08), Memory(), [forecast]
    )
    assert outcome.problem is None
    assert [each.code for each in search_warnings(problem, outcome)] == [Code.NOTHING_BINDS]


@pytest.mark.parametrize(("real", "passes"), [(54.0, True), (28.0, False)])
def test_a_corner_at_which_an_estimate_binds_is_assessed(real, passes):
    problem = Problem.of(load_study(STUDIES / "rolls.yaml", QUICK))
    case = load_study(STUDIES / "rolls-lighter-plate.yaml", QUICK[:1]).case.varied(diameter=1.1)
    same = {each.name: 1.0 for each in problem.bounds}
    forecasts = [
        Forecast(
            level=same,
            built=same | {"contact_time": time},
            rolls=dict.fromkeys(same, 0.0) | {"contact_time": rolls},
        )
        for time, rolls in ((60, 0.0), (54, 0.0), (20, 2.1), (25, 1.5))
    ]
    corners = problem.cases(case)
    times = dict(zip(corners, (60.0, 54.0, 63.0, real), strict=True))
    memory = Memory(
        verdict=lambda case: Verdict(problem=None, values={"contact_time": times[case]})
    )
    outcome = confirmed(problem, case, memory, forecasts)
    assert memory.assessed == corners[2:]
    assert (outcome.problem is None, outcome.margins[CONTACT_TIME].value) == (passes, real)


def test_the_open_rows_of_the_budget_are_kept_in_reserve():
    stated = {"plate": {"resolution": 0.5, "gap": "2 mm"}, "bath": {"convection": "textbook"}}
    stated["limits"] = {"surface": "55 °C"}
    study = Study(**stated, optimize=PLAIN | {"uncertainty": True})
    outcome, bare = searched(study), searched(Study(**stated, optimize=PLAIN))
    assert outcome.problem is None
    assert outcome.case.plate.mass > 1.1 * bare.case.plate.mass
    level = solve_frozen(outcome.case, nearest_flow(outcome.case))
    allowed = Allowances.of(study.limits, None, study.ranges, Problem.of(study).design, False)
    rows = uncertainty_budget(level, {}, None, rolls_uncertainty(level, None, True), allowed)
    for peak in PEAKS:
        changes = np.array([getattr(row, f"{peak.name}_K") or 0.0 for row in rows]).clip(min=0)
        assert 0 <= outcome.margins[peak].room - np.sqrt((changes**2).sum()) < 0.1


def test_an_alloy_that_would_be_too_hot_gets_a_liner():
    alloy = {"name": "aluminium_6082", "max_temperature": "50 °C"}
    plate = {"resolution": 0.5, "material": alloy, "thickness": 0.012, "diameter": 0.9}
    limits = {"surface": "70 °C", "outflow": "70 °C"}
    search = {"diameter": [0.4, 0.9], "liners": 1, "grid_study": False, "stock": {"film": [3e-4]}}
    outcome = searched(
        Study(plate=plate, limits=limits, as_built={"rolls": False}, optimize=search)
    )
    assert outcome.problem is None
    assert outcome.margins[SERVICE].kept
    level = solve_frozen(outcome.case, nearest_flow(outcome.case))
    assert level.volumes.ceiling(level.field).max() > 323.15 >= frozen_peaks(level)[0]


@pytest.mark.parametrize("flat", [{"machining": False}, {"construction": "guarded"}], ids=str)
def test_flat_parts_come_from_the_usual_sheets_if_the_study_lists_none(flat):
    def thicknesses_round(wanted, search):
        problem = Problem.of(Study.model_validate({"optimize": search}))
        variables = Variables(problem, problem.materials[0], None, problem.guard)
        point = variables.point_of(variables.template.varied(thickness=wanted).plate)
        return [variables.values(each)[1] for each in variables.neighbours(point, 1)]

    search = {"thickness": ["1 mm", "20 mm"]}
    assert thicknesses_round(0.0063, search | flat) == pytest.approx([0.006, 0.008])
    assert thicknesses_round(0.0063, search) == pytest.approx([0.0063])
