"""The pot solved with the real gmsh and OpenFOAM, on coarse meshes."""

import csv
import json
import math
import shutil
import tarfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from support import ROOT, potherm, potherm_json, snakemake

from potherm.base.records import to_record
from potherm.cases.pot.conditions import PotConditions
from potherm.engine.conclusion import Conclusion
from potherm.foam.fields import read_cells
from potherm.foam.times import time_folders
from potherm.postprocessing.pot.result import parse_pot
from potherm.pot import optimum_tables as pot_optimum
from potherm.pot.run import run_pot_optimum
from potherm.report.write import write_report
from potherm.runs.pot import stages as pot_stages
from potherm.runs.pot.identity import stored_study
from potherm.site.heat_loss.model import heat_loss
from potherm.solving.pot.window import read_window, unsettled
from potherm.study.loading import load_study

pytestmark = pytest.mark.xdist_group("pot")

SIDE = ROOT / "examples" / "hot-pot.yaml"
PLATE = ROOT / "examples" / "hot-pot-plate.yaml"
COARSE, ROUGH = "pot.resolution=coarse", "pot.resolution=0.4"
PROBES = "pot.probes=[{name: low, position: [0, 0, 0.07]}, [0.0, 0.3, 0.63], [0.6, 0.8, 0.7]]"
CP, AIR = 4179.0, 273.15


def options(*changes):
    return [word for change in changes for word in ("--set", change)]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pot") / "My Documents" / "Jón's pot"
    folder.mkdir(parents=True)
    return folder


@pytest.fixture(scope="module")
def side(home):
    return potherm_json("pot", SIDE, *options(COARSE, PROBES), cwd=home)


def test_side_fed_pot_balances(side):
    heat, zones = side["heat_W"], side["zones"]
    lost = -(heat["lid"] + heat["wall"] + heat["floor"])
    assert side["status"] == "converged"
    assert 0.02 * CP * (323 - side["outlet_bulk_K"]) == pytest.approx(lost, rel=0.01)
    assert sum(heat.values()) / lost == pytest.approx(side["imbalance"])
    # The layers by hand, without the water's film, over the areas that the example states.
    resistances = {
        "lid": (0.10 + 0.03 / 0.15 + 0.02) / 3.22,
        "wall": (0.115 + 0.01 / 0.16 + 0.03) / 4.54,
        "floor": (0.145 + 0.01 / 0.16 + 0.02 / 1.4 + 0.07 / 0.38 + 0.09) / 3.2,
    }
    for zone, resistance in resistances.items():
        assert -heat[zone] == pytest.approx((zones[zone]["mean_K"] - AIR) / resistance, rel=2e-3)


def test_side_fed_pot_is_nearly_mixed_and_warmer_on_top(side):
    assert side["water_mean_K"] == pytest.approx(
        (0.02 * CP * 323 + 37.9 * AIR) / (0.02 * CP + 37.9), abs=1
    )
    assert 0 < side["water_mean_K"] - side["zones"]["wall"]["mean_K"] < 1.2
    assert side["warnings"] == []
    assert side["water_max_K"] == 323
    low, high, on_the_rim = side["probes"]
    assert (low["name"], high["name"]) == ("low", "2")
    assert 0.3 < side["stratification_K"] < 3
    assert high["temperature_K"] - low["temperature_K"] == pytest.approx(
        side["stratification_K"], abs=0.3
    )
    assert on_the_rim["temperature_K"] == pytest.approx(side["water_mean_K"], abs=3)


def test_other_limits_judge_the_same_case_anew(side, home):
    stamp = (Path(side["case"]) / "solution.json").stat().st_mtime_ns
    mean = side["water_mean_K"]
    changes = options(COARSE, PROBES, "limits.outflow=36C", f"pot.comfort=[{mean - 9}, {mean + 2}]")
    printed = potherm("pot", SIDE, *changes, cwd=home).stdout
    judged = json.loads((home / "results" / "pot.json").read_bytes())
    assert (Path(side["case"]) / "solution.json").stat().st_mtime_ns == stamp
    assert (side["safe"], side["hot_volume_m3"], judged["safe"]) == (True, 0, False)
    assert "too hot: water reaches 49.9 °C" in printed
    assert 0 < judged["hot_volume_m3"] < 0.02
    assert 0 < judged["hot_distance_m"] < 0.65  # the plume, which rises from the inlet
    assert side["share_outside_comfort"] > 0.99
    assert judged["share_outside_comfort"] < 0.01
    assert all((home / "results" / f["file"]).stat().st_size > 10_000 for f in judged["figures"])


def test_the_floors_mesh_error_is_shown_and_counts_in_the_verdict(side):
    floor = side["zones"]["floor"]["max_K"] + side["floor_error_K"]
    assert side["surface_max_K"] < floor - 0.1 < side["water_max_K"]
    for limit, safe in ((floor - 0.1, False), (floor + 0.1, True)):
        study = load_study(SIDE, [COARSE, PROBES, f"limits.surface={limit}"])
        judged = pot_stages.load_result(study, Path(side["case"]))
        assert judged.safe is safe
    shown = str(pot_optimum.tables(judged))
    assert f"± {side['spread_error_K']:.1f} K" in shown
    assert f"± {side['floor_error_K']:.1f} K" in shown


def test_two_ranks_agree_with_one(side, tmp_path):
    parallel = to_record(
        pot_stages.solve_pot(load_study(SIDE, [COARSE]), tmp_path / "two ranks", ranks=2)
    )
    assert "nProcs : 2" in Path(parallel["log"]).read_text()
    for key in ("water_mean_K", "outlet_bulk_K", "stratification_K"):
        assert parallel[key] == pytest.approx(side[key], abs=0.1)


def test_each_sign_of_an_unsettled_run_is_seen(side):
    case = Path(side["case"])
    study, conditions = stored_study(case), PotConditions.read(case)
    last = read_window(case, study, read_cells(case))
    faults = {
        "balance is open": {"heat": last.heat | {"inlet_conduction": 30.0}},
        "drifts": {"drift": 0.5},
        "layer": {"profile": last.profile + np.linspace(0, 1, len(last.profile))},
        "speed": {"speed": 1.2 * last.speed},
    }
    assert unsettled(study, last, last, conditions) is None
    for words, change in faults.items():
        assert words in unsettled(study, last, replace(last, **change), conditions)


def test_fields_that_are_no_solution_give_no_numbers(side, tmp_path):
    case = Path(shutil.copytree(side["case"], tmp_path / "case"))
    for time in time_folders(case)[1:]:
        shutil.rmtree(time)
    result = to_record(pot_stages.extract_case(case))
    assert (result["status"], result["water_mean_K"]) == ("failed", None)


def test_an_unconverged_run_fails_and_is_redone(tmp_path):
    changes = options("pot.resolution=0.3", "pot.max_iterations=10")
    failed = potherm_json("pot", SIDE, *changes, cwd=tmp_path, status=1)
    assert (failed["status"], failed["water_mean_K"], failed["heat_W"]) == ("failed", None, None)
    assert "pot.max_iterations" in failed["reason"]
    assert Path(failed["log"]).is_file()
    assert len(time_folders(Path(failed["case"]))) == 1
    again = to_record(
        pot_stages.solve_pot(load_study(SIDE, ["pot.resolution=0.3"]), tmp_path / "results")
    )
    assert (again["case"], again["status"]) == (failed["case"], "converged")
    assert again["warning_codes"][0] == "boundary_layer_unresolved"


def test_plate_and_pot_agree_and_conserve_energy(tmp_path):
    result = to_record(pot_stages.solve_pot(load_study(PLATE, [ROUGH]), tmp_path))
    heat, plate = result["heat_W"], result["plate"]
    lost = -(heat["lid"] + heat["wall"] + heat["floor"])
    assert 0.008 * CP * (350 - result["outlet_bulk_K"]) == pytest.approx(lost, rel=0.01)
    assert plate["bath_K"] == pytest.approx(result["water_mean_K"], abs=0.1)
    assert heat["plate"] == pytest.approx(-plate["heat_W"]["top"], rel=1e-3)
    entering = 0.008 * CP * (plate["outlet_bulk_K"] - 298.15)
    assert heat["inlet"] + heat["inlet_conduction"] == pytest.approx(entering, rel=1e-3)
    assert result["probes"][0]["temperature_K"] > result["water_mean_K"]


def test_optimum_is_checked_as_the_thermostat_shuts(tmp_path):
    sizes = {"diameter_m": 0.4, "thickness_m": 0.01, "gap_m": 0.003, "inlet_radius_m": 0.01}
    with tarfile.open(ROOT / "tests/releases/1/results.tar.xz") as archive:
        stored = json.load(archive.extractfile("results/optimum.json"))
    (tmp_path / "optimum.json").write_text(json.dumps(stored | sizes))
    study = load_study(SIDE, [ROUGH, "feed={flow: 0.03, temperature: 350}"])
    result = run_pot_optimum(study, tmp_path)
    assert result["plate"]["diameter_m"] == 0.4
    assert result["water_mean_K"] == pytest.approx(313.15, abs=0.1)
    surplus = 0.03 * CP * (350 - 313.15) - 37.9 * 40
    assert -result["heat_W"]["storage"] == pytest.approx(surplus, rel=0.03)
    assert set(result["exceeded"]) == {"outflow", "surface"}  # the thesis needed 63 cm
    assert "as the thermostat shuts" in pot_optimum.tables(parse_pot(result))[0].title

    found = Conclusion(tmp_path, [], {"optimum": {"feasible": True}, "pot_optimum": result})
    assert found.shortcoming.startswith("Do not build this plate")
    write_report(study, tmp_path, ["pot-optimum.json"])
    assert "Do not build this plate" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_open_pot_cools_as_the_lumped_model_says(tmp_path):
    study = load_study(
        PLATE, [ROUGH, "pot.feed_through=side", "pot.lid.open=true", "pot.duration=2min"]
    )
    result = to_record(pot_stages.solve_pot(study, tmp_path))
    net = 0.008 * CP * (350 - 313.15) - heat_loss(study).open_W
    cooling = net * 120 / (math.pi * (0.5 + 0.8**2 * 0.2) * 992.2 * CP)
    assert result["history"]["time_s"][-1] == pytest.approx(120)
    assert result["water_mean_K"] - 313.15 == pytest.approx(cooling, rel=0.03)
    assert len(result["probes"][0]["history_K"]) == len(result["history"]["time_s"])


def test_workflow_sweeps_and_solves_each_case_once(tmp_path):
    pot = {"diameter": 1, "depth": 0.5, "resolution": 0.3, "sweep": {"feed.flow": [0.01, 0.02]}}
    study = {"pot": pot, "feed": {"flow": 0.02, "temperature": 318}}
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(study))
    targets = ("results/pot.json", "results/pot-sweep.json")
    snakemake(*targets, "--cores", 1, "--configfile", "study.yaml", cwd=tmp_path)
    with (tmp_path / "results" / "pot-sweep.csv").open() as file:
        slow, fast = csv.DictReader(file)
    own = json.loads((tmp_path / "results" / "pot.json").read_bytes())
    assert (slow["feed.flow"], fast["case"]) == ("0.01", own["case"])
    assert float(slow["water_mean_K"]) + 2 < float(fast["water_mean_K"]) == own["water_mean_K"]
    assert len(list((tmp_path / "results" / "cases").iterdir())) == 2
