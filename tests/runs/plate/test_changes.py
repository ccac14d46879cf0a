"""A plate with its user's entries, templates and edits by hand."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import potherm
from potherm import store
from potherm.base.errors import InputError
from potherm.base.records import to_record
from potherm.cases.water import RELAXATIONS, render_controls
from potherm.foam.environment import openfoam
from potherm.frozen.model import FROZEN_MODEL
from potherm.physics.model import OutsideModel
from potherm.runs.origin import is_edited
from potherm.runs.plate import flow
from potherm.runs.rerun import Rerun, collect
from potherm.runs.whole import require_inputs
from potherm.search.problem import Problem
from potherm.study.limits import PEAKS
from potherm.study.model import Study

pytestmark = pytest.mark.xdist_group("changes")

SCHEME = {"divSchemes/div(phi,U)": "bounded Gauss linearUpwindV grad(U)"}
LIBS = {"libs": '("libfieldFunctionObjects.so")'}
ON_PATCH = {"type": "surfaceFieldValue", **LIBS, "regionType": "patch", "writeFields": False}
FUNCTIONS = {
    "rim": ON_PATCH
    | {"region": "disc", "name": "rim", "operation": "areaAverage", "fields": ["T"]},
    "out": ON_PATCH | {"region": "water", "name": "outlet", "operation": "max", "fields": ["U"]},
    "heat": {"type": "wallHeatFlux", **LIBS, "region": "disc", "patches": ["top"]},
}
NUMERICS = {"system/water/fvSchemes": SCHEME, "system/controlDict": {"functions": FUNCTIONS}}
CONSTANT_H = (
    "{ type externalWallHeatFluxTemperature; mode coefficient; h uniform 900; Ta constant 300; "
    "kappaMethod solidThermo; value uniform 320; }"
)
PHYSICS = {
    "0/disc/T": {"boundaryField/top": CONSTANT_H},
    "0/water/T": {"boundaryField/pipe": "{ type fixedValue; value uniform 300; }"},
    "0/water/U": {"boundaryField/inlet/massFlowRate": 0.036 / 180},
    "constant/water/thermophysicalProperties": {"mixture/thermodynamics/Cp": 3000},
}


def study(entries=None, **sections):
    own = {"openfoam": {"set": entries}} if entries else {}
    return Study.model_validate({"plate": {"resolution": 0.45}, **own, **sections})


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("changes")


@pytest.fixture(scope="module")
def plain(out):
    return potherm.solve_plate(study(), out)


def edit(path, old, new):
    text, count = re.subn(old, new, path.read_text(), count=1)
    assert count
    path.write_text(text)


def copy_of(result, folder):
    return Path(shutil.copytree(result["case"], folder / "cases" / result["name"]))


def rerun(case, out, refine=1.0):
    job = Rerun.claim(case, study(), out, refine, 1)
    job.solve(1)
    return to_record(job.result())


def test_function_objects_report_the_result_s_own_iteration(plain, out):
    found = potherm.solve_plate(study(NUMERICS), out)
    assert (plain["changes"], plain["functions"], plain["edited"]) == ([], {}, [])
    assert str(openfoam().version) in plain["openfoam_build"]
    assert "fvSchemes: divSchemes/div(phi,U) = bounded Gauss linearUpwindV" in found["changes"][-1]
    assert found["pressure_drop_Pa"] > 1.05 * plain["pressure_drop_Pa"]
    values = found["functions"]
    assert values["rim.areaAverage(T)"] == pytest.approx(found["zones"]["rim"]["mean_K"], abs=2e-4)
    assert 180 * values["heat.top.integral"] == pytest.approx(found["heat_W"]["top"], rel=1e-3)
    assert values["out.max(U).x"] == pytest.approx(max(found["outlet_profile"]["speed_m_s"]), 1e-3)
    assert {key.partition(".")[0] for key in values} == FUNCTIONS.keys()


def test_the_balance_closes_with_another_flow_water_and_walls(out):
    found = potherm.solve_plate(study(PHYSICS), out)
    heat, top = found["heat_W"], found["zones"]["top"]
    assert -heat["top"] == pytest.approx(900 * top["area_m2"] * (top["mean_K"] - 300), rel=1e-3)
    lost = -sum(heat[wall] for wall in ("top", "rim", "pipe"))
    assert lost == pytest.approx(0.036 * 3000 * (350 - found["outlet_bulk_K"]), rel=1e-3)
    assert found["warning_codes"][0] == "case_changed"
    assert "Its feed was 0.036 kg/s" in found["warnings"][0]


def test_heat_that_no_monitor_sees_gives_no_result(out):
    source = "{ type scalarSemiImplicitSource; selectionMode all; volumeMode absolute; "
    text = f'{{% include "common/header" %}} heater {source} injectionRateSuSp {{ h (1 0); }} }}'
    own = {"templates": {"plate/constant/water/fvOptions": text}}
    found = potherm.solve_plate(study(openfoam=own, solver={"max_iterations": 160}), out)
    assert found["status"] == "failed"
    assert "energy is not conserved" in found["reason"]


@pytest.mark.parametrize(
    ("entries", "reason"),
    [
        ({"system/water/fvSchemes": {"divSchemes/div(phi,U)": "Gauss foo"}}, "Unknown.* foo"),
        ({"system/controlDict": {"functions/a/type": "foo"}}, "'a': Unknown function type foo"),
    ],
)
def test_what_openfoam_rejects_is_not_tried_again(out, entries, reason):
    found = potherm.solve_plate(study(entries), out)
    assert (found["status"], found["attempts"], found["top_max_K"]) == ("failed", 1, None)
    assert re.search(reason, found["reason"])


def test_a_retry_replaces_the_relaxation_and_keeps_the_rest(plain, out):
    entries = {
        "relaxationFactors": {"fields/p_rgh": 1, "equations/U": 1},
        "solvers/p_rgh/maxIter": 777,
    }
    found = potherm.solve_plate(study({"system/water/fvSolution": entries}), out)
    assert (found["attempts"], found["edited"]) == (2, [])
    assert found["top_max_K"] == pytest.approx(plain["top_max_K"], abs=0.02)
    assert "maxIter 777;" in Path(found["case"], "system/water/fvSolution").read_text()


def test_writing_at_every_iteration_does_not_end_a_run_early(plain, out):
    found = potherm.solve_plate(study({"system/controlDict": {"writeInterval": 2}}), out)
    assert found["iterations"] > 0.8 * plain["iterations"]


def test_no_fast_model_stands_in(plain, out, monkeypatch):
    with pytest.raises(InputError, match="reduced model cannot represent"):
        potherm.estimate_plate(study(NUMERICS))
    potherm.solve_plate(study(NUMERICS), out)
    with pytest.raises(OutsideModel):
        FROZEN_MODEL.values(flow.frozen_plate(study(NUMERICS).case, out), PEAKS)
    monkeypatch.setattr(flow, "_AGREEMENT_K", 1e-6)
    with pytest.raises(OutsideModel, match="misses CFD"):
        flow.frozen_plate(study(NUMERICS).case, out)
    asked = {"optimize": {"diameter": [0.5, 1]}, "limits": {"contact_time": 5}}
    assert Problem.of(study(NUMERICS, **asked)).assessed
    problem = Problem.of(study(PHYSICS, **asked))
    assert not problem.assessed
    assert "could not be checked" in problem.unchecked


def test_an_assessment_of_other_physics_is_never_safe(out):
    limits = {"surface": "70 C", "outflow": "70 C", "contact_time": "1 s"}
    found = potherm.assess(study(PHYSICS, limits=limits, as_built={"rolls": False}), out)
    assert (found["safe"], found["exceeded"], found["burn_time_s"]) == (False, [], None)
    states = {check["name"]: check["state"] for check in found["checks"]}
    assert {states[name] for name in ("surface", "outflow", "contact_time")} == {"not checked"}
    assert any(re.match("A foot: .* do not describe .*0/disc/T", n) for n in found["not_checked"])


@pytest.fixture(scope="module")
def by_hand(plain, tmp_path_factory):
    """Give a study's case another flow, conductivity and h(r), and solve it with Allrun."""
    case = copy_of(plain, tmp_path_factory.mktemp("hand"))
    edit(case / "0/water/U", r"massFlowRate .*;", f"massFlowRate {0.036 / 180};")
    edit(case / "constant/disc/thermophysicalProperties", r"kappa +[\d.]+;", "kappa 150;")
    edit(case / "0/disc/T", r"\(1250\*", "((1000 + 2000*pos().x())*")
    subprocess.run(["sh", "Allrun"], cwd=case, env=openfoam().environ, check=True)
    return case


def test_an_edited_case_has_numbers_and_no_verdict(by_hand, tmp_path):
    case = Path(shutil.copytree(by_hand, tmp_path / "copy"))
    files = ["0/disc/T", "0/water/U", "constant/disc/thermophysicalProperties"]
    found = collect(case, study())
    assert (found.edited, found.feasible, found.exceeded) == (files, None, ())
    lost = -found.heat_W["top"] - found.heat_W["rim"]
    assert lost == pytest.approx(0.036 * 4184 * (350 - found.outlet_bulk_K), rel=2e-3)

    edit(case / "0/water/U", r"massFlowRate .*;", "massFlowRate    0.000166666666667;")
    undone = collect(case, study())
    assert (undone.edited, undone.top_max_K) == (files, found.top_max_K)
    assert undone.warnings[0].text.startswith("0/water/U was changed after the case was solved")

    schemes = case / "system/water/fvSchemes"
    schemes.write_text(schemes.read_text().partition("snGradSchemes")[0])
    with pytest.raises(InputError, match="fvSchemes is cut short"):
        collect(case, study())


def test_a_study_sets_an_edited_case_aside(by_hand, plain, tmp_path):
    case = Path(shutil.copytree(by_hand, tmp_path / "cases" / by_hand.name))
    edited = collect(case, study())
    assert not (case / store.RESULT).exists()
    again = potherm.solve_plate(study(), tmp_path)
    assert (again["top_max_K"], again["edited"]) == (plain["top_max_K"], [])
    (aside,) = tmp_path.glob("reruns/*_edited_1")
    assert collect(aside, study()).top_max_K == edited.top_max_K != plain["top_max_K"]


def test_a_solve_that_was_cut_short_in_a_retry_is_no_edit_and_no_damage(plain, tmp_path):
    case = copy_of(plain, tmp_path)
    store.forget_from(case, store.SOLUTION)
    render_controls(case, RELAXATIONS[1], 100, retry=True)
    require_inputs(case)
    assert not is_edited(case)


def test_a_rerun_keeps_edits_or_names_the_one_that_it_cannot(by_hand, tmp_path):
    with pytest.raises(
        InputError, match="0/disc/T: boundaryField/top/fractionExpr, since it holds"
    ):
        Rerun.claim(by_hand, study(), tmp_path, 1.2, 1)
    assert not list(tmp_path.iterdir())
    edited = collect(Path(shutil.copytree(by_hand, tmp_path / "copy")), study())
    again = rerun(tmp_path / "copy", tmp_path)
    assert (again["edited"], again["feasible"]) == (edited.edited, None)
    assert again["top_max_K"] == pytest.approx(edited.top_max_K, abs=0.01)


def test_a_refined_rerun_equals_the_study_with_those_entries(plain, out, tmp_path):
    case = copy_of(plain, tmp_path)
    edit(
        case / "system/water/fvSchemes",
        r"div\(phi,U\) .*;",
        "div(phi,U) bounded Gauss linearUpwindV grad(U);",
    )
    edit(case / "0/water/T", "uniform 350", "uniform 345")
    (case / "constant" / "notes.txt").write_text("{{ not a template }}")
    found = rerun(case, tmp_path, 0.5 / 0.45)
    entries = {
        "system/water/fvSchemes": SCHEME,
        "0/water/T": {"boundaryField/inlet/value": "uniform 345"},
    }
    stated = potherm.solve_plate(study(entries, plate={"resolution": 0.5}), out)
    assert found["cells"] == stated["cells"] > plain["cells"]
    assert found["top_max_K"] == pytest.approx(stated["top_max_K"], abs=0.02)
    assert Path(found["case"], "constant/notes.txt").read_text() == "{{ not a template }}"
    for field in Path(found["case"]).glob("0/*/*"):
        assert "format      ascii" in field.read_text()


def test_a_rerun_leaves_the_boundaries_and_the_solids_as_they_were_rendered(out, tmp_path):
    liners = [{"diameter": 0.2, "thickness": 0.002}]
    plate = {"resolution": 0.4, "thickness": 0.006, "turbulence": "k_omega_sst", "liners": liners}
    first = potherm.solve_plate(study(plate=plate), out)
    again = rerun(Path(first["case"]), tmp_path)
    assert again["top_max_K"] == pytest.approx(first["top_max_K"], abs=0.01)
    assert again["iterations"] < first["iterations"]
    assert again["edited"] == []
