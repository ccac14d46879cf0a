"""What each release stored still opens, whole.

Each folder holds a study and the results that its format version gave, less logs, exports and
most pictures. The paths in them were made relative.
"""

import json
import shutil
from pathlib import Path

import pytest
from support import potherm_json, snakemake

from potherm import load_study, store
from potherm.base.files import read_record, stamped, to_json
from potherm.base.records import parse_either, read, to_record
from potherm.cases.bath.conditions import PlateBoundary
from potherm.cases.pot.conditions import PotConditions
from potherm.engine.conclusion import Conclusion
from potherm.meshing.report import MeshReport
from potherm.postprocessing.bath.result import FailedBath, SolvedBath
from potherm.postprocessing.plate.result import FailedPlate, SolvedPlate
from potherm.postprocessing.pot.result import ConvergedPot, FailedPot
from potherm.report.topics import TOPICS
from potherm.report.write import write_report
from potherm.runs.bath.identity import stored_study as stored_bath
from potherm.runs.plate.identity import case_inputs, stored_case
from potherm.runs.pot.identity import stored_study
from potherm.search.rounds import Round
from potherm.site.demand.files import DEMAND, POT_CHECK
from potherm.site.demand.result import Demand, PotCheck
from potherm.solving.pot.legs import Legs
from potherm.solving.solution import PlateSolution, WindowedSolution
from potherm.study.model import Study

HOLDS = {
    "1": {"records": 30, "thickness": "45 mm", "pictures_of": "pot.json", "fields": "pot"},
    "2": {
        "records": 19,
        "thickness": "4 mm",
        "pictures_of": "assess-optimum.json",
        "fields": "optimum",
    },
    "3": {"records": 35, "thickness": "1 mm", "pictures_of": "pot.json", "fields": "pot"},
}
"""What each release's results must be found to hold; of records, more than that many."""


def test_the_study_means_what_it_meant(release, results):
    assert load_study(release / "study.yaml") == load_study(results / "study.json")


def through_its_class(path, stored):
    """Return the record in ``path`` as it is written again from its typed result."""
    if path.parent.parent.name == "cases":
        return case_record(path, stored)
    if path.parent.parent.name == "search":
        kind = Round if path.match("round-*") else {DEMAND: Demand, POT_CHECK: PotCheck}[path.name]
        return to_record(read(kind, path))
    summary = to_record(read(TOPICS[path.stem].display().result, path))
    return summary | {"inputs": Study.model_validate(stored["inputs"]).stated()}


def case_record(path, stored):
    folder = path.parent
    body = read_record(folder / store.INPUTS)["kind"]
    inputs, solution, results = {
        "plate": (
            lambda: case_inputs(stored_case(folder)),
            PlateSolution,
            (SolvedPlate, FailedPlate),
        ),
        "pot": (lambda: stored_study(folder).stated(), WindowedSolution, (ConvergedPot, FailedPot)),
        "bath": (lambda: stored_bath(folder).stated(), WindowedSolution, (SolvedBath, FailedBath)),
    }[body]
    if path.name == store.INPUTS:
        return {"kind": body, "inputs": inputs()}
    if path.name == store.RESULT:
        placed = stored | {"name": folder.name, "case": str(folder)}
        return to_record(parse_either(*results, placed, path))
    conditions = PlateBoundary if body == "bath" else PotConditions
    kinds = {store.MESH: MeshReport, store.SOLUTION: solution}
    kinds |= {"conditions.json": conditions, "legs.json": Legs}
    return to_record(read(kinds[path.name], path))


def losses(stored, found, at=""):
    """Yield the keys at which ``found`` lacks a stored value. It may have keys of its own."""
    if isinstance(stored, dict) and isinstance(found, dict):
        for key, item in stored.items():
            yield from losses(item, found[key], f"{at}/{key}") if key in found else [f"{at}/{key}"]
    elif isinstance(stored, list) and isinstance(found, list) and len(stored) == len(found):
        for index, pair in enumerate(zip(stored, found, strict=True)):
            yield from losses(*pair, f"{at}/{index}")
    elif stored != found or isinstance(stored, bool) != isinstance(found, bool):
        yield at


def lost_from(path):
    stored = json.loads(path.read_bytes())
    written = stamped({"versions": stored["versions"]} | through_its_class(path, stored))
    return list(losses(stored, json.loads(to_json(written))))


def test_every_record_opens_whole(release, results):
    """The steps of a search are left out: they are its own cache, and no result."""
    paths = [
        path
        for path in results.rglob("*.json")
        if path.name != store.STUDY and not path.match("search/*/step-*.json")
    ]
    assert len(paths) > HOLDS[release.name]["records"]
    assert {
        str(path.relative_to(results)): lost for path in paths if (lost := lost_from(path))
    } == {}


@pytest.fixture
def demand(tmp_path):
    """Return the demand that release 2 stored for Sand Point; its own study has no design."""
    folder = tmp_path / "search" / "digest"
    folder.mkdir(parents=True)
    return Path(shutil.copy(Path(__file__).with_name(DEMAND), folder))


def test_a_demand_opens_whole(demand):
    assert lost_from(demand) == []


def test_a_key_that_no_class_knows_counts_as_lost(demand):
    stored = json.loads(demand.read_bytes())
    stored["tried"][1]["hours"] = 3
    demand.write_text(json.dumps(stored))
    assert lost_from(demand) == ["/tried/1/hours"]


def test_the_answer_and_the_report_are_those_stored(release, results):
    best = json.loads((results / "optimum.json").read_bytes())
    answer = f"{best['diameter_m'] * 100:.4g} cm × {HOLDS[release.name]['thickness']}"
    found = Conclusion.read(results)
    assert any(answer in table.title for table in found.tables)
    write_report(load_study(release / "study.yaml"), results, [file.name for file in found.files])
    report = (results / "report.html").read_text(encoding="utf-8")
    assert answer in report
    assert "Unfinished run" not in report
    assert f"Pictures are missing. Delete {HOLDS[release.name]['pictures_of']}" in report


def test_stored_fields_can_be_seen_and_solved_on(release, results):
    best = json.loads((results / "optimum.json").read_bytes())
    seen = HOLDS[release.name]["fields"]
    assert potherm_json("view", seen, "--pictures", cwd=results.parent)["pictures"]
    again = potherm_json("rerun", "optimum", cwd=results.parent)
    assert again["outlet_max_K"] == pytest.approx(best["outlet_max_K"], abs=0.1)


def test_no_finished_case_is_solved_again(results):
    def solved():
        return {path: path.stat().st_mtime_ns for path in results.glob("cases/*/solution.json")}

    before, best = solved(), json.loads((results / "optimum.json").read_bytes())
    for path in [*results.glob("*.json"), *results.glob("search/*/round-*.json")]:
        path.unlink()
    snakemake("--cores", 1, "--configfile", "study.yaml", cwd=results.parent)
    assert solved() == before
    again = json.loads((results / "optimum.json").read_bytes())
    for key in ("name", "feasible", "mass_kg", "surface_max_K", "outlet_max_K"):
        assert again[key] == best[key]
