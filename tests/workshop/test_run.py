"""`potherm draw` as a user meets it. The parts and their files have their own tests."""

import csv
import json
import math
import re
import shutil
from dataclasses import replace
from types import SimpleNamespace

import pytest
from sheets import JARGON, sheets_text
from support import last_words, potherm, potherm_json

from potherm import load_study, solve_plate
from potherm.frozen.steady import solve_frozen
from potherm.runs.plate.flow import frozen_plate
from potherm.study.changes import changed
from potherm.study.making import Making
from potherm.workshop.bill import bill_of
from potherm.workshop.conditions import conditions
from potherm.workshop.drawing.column import wrapped
from potherm.workshop.estimates import with_glue
from potherm.workshop.order import Order
from potherm.workshop.outdated import old_drawings
from potherm.workshop.result import Workshop
from potherm.workshop.revision import revision_of
from potherm.workshop.run import run_workshop
from potherm.workshop.tolerances import flatness, tolerances

pytestmark = pytest.mark.xdist_group("workshop")

STUDY = """
title: $5 or $6 of <b>Þ温泉
plate:
  {diameter: 90 cm, thickness: 4 mm, gap: 1.5 mm, throttle: 200 Pa, resolution: 0.5, liners: {
    diameter: 50 cm, thickness: 2 mm,
    material: {name: '=1+1', conductivity: 0.2, density: 900, heat_capacity: 1800,
      elastic_modulus: 0.4 GPa, price: 6}}}
making: {prices: {cutting_per_m: 4, milling_per_m2: 150, per_fastener: 3, bought_parts: 250}}
limits: {surface: 60 °C}
"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("workshop") / "study.yaml"
    path.write_text(STUDY, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def first(file):
    return file.parent / "results", potherm_json("draw", cwd=file.parent)


@pytest.fixture
def copy(first, tmp_path):
    return shutil.copytree(first[0], tmp_path / "results", symlinks=True)


def test_a_plate_without_an_assessment_is_drawn_and_says_so(first):
    out, found = first
    assert (found["problem"], found["assessed"]) == (None, False)
    assert found["warning_codes"][0] == "not_assessed"
    assert {each["basis"][:12] for each in found["tolerances"]} == {"not assessed"}
    parts = ("upper-disc", "lower-disc", "liner-1", "band", "seal")
    assert {f"workshop/{part}.dxf" for part in parts} < set(found["written"])
    assert {f"workshop/{part}-cut.dxf" for part in parts} < set(found["written"])
    assert all((out / file).stat().st_size > 100 for file in found["written"])
    assert b"/Count 4" in (out / "workshop" / "drawing.pdf").read_bytes()


def test_the_bill_adds_up_and_keeps_a_name_as_text(first):
    out, found = first
    with (out / "workshop" / "bill-of-materials.csv").open(encoding="utf-8") as file:
        *rows, total = csv.DictReader(file)
    liner = rows[2]
    assert (liner["material"], liner["file"]) == ("'=1+1", "liner-1.dxf")
    assert float(liner["mass_kg"]) == pytest.approx(900 * math.pi * 0.25**2 * 0.002, rel=2e-3)
    masses = [float(row["mass_kg"] or 0) for row in rows]
    assert [sum(masses), float(total["mass_kg"])] == pytest.approx(
        [found["total_mass_kg"]] * 2, abs=1e-3
    )


def test_the_bill_has_no_total_cost_while_a_price_is_missing(first):
    out, found = first
    with (out / "workshop" / "bill-of-materials.csv").open(encoding="utf-8") as file:
        upper, _, liner, *_, rest, total = csv.DictReader(file)
    cut = math.pi * 0.5  # no stud passes through it
    assert float(liner["cost"]) == pytest.approx(6 * float(liner["mass_kg"]) + 4 * cut, abs=0.5)
    assert (upper["cost_note"], rest["cost"]) == ("its material has no price", "250.0")
    assert (found["total_cost"], total["cost"]) == (None, "")
    assert "parts of aluminium and polypropylene" in found["warnings"][-1]


def test_the_sheets_speak_to_a_workshop(first):
    out, found = first
    pages = sheets_text(out / "workshop" / "drawing.pdf")
    for page in pages:
        assert re.search(rf"Revision {found['revision']} +20\d\d-\d\d-\d\d", page)
        assert all(each in page for each in ("ISO 2768-m", "Flatness 0.07 ", "WenQuan"))
    assert "limits.contact_time" in " ".join(found["not_assessed"])
    assert not JARGON.findall(" ".join(pages))
    # Pocket, foil, glue and the metal that is left. An older matplotlib draws the dash as a shape.
    assert re.search(r"1 500 (– )?2 1\.9 0\.1 2", pages[1])


def test_the_revision_follows_the_plate_and_not_its_title_or_price(file, first):
    def revision(*changes):
        study = load_study(file, changes)
        order = Order(study, "", study.case, study.case, None)
        found = Workshop(
            items=bill_of(order), tolerances=[*tolerances(order)], conditions=[*conditions(order)]
        )
        return revision_of(order.built, found)

    assert revision("title=Another", "making.prices=null") == first[1]["revision"]
    changes = "plate.gap=1.51 mm", "plate.throttle=100 Pa", "plate.material=copper"
    changes += "making.glue_line=0.2 mm", "lower_disc.thickness=12 mm", "feed.temperature=70 °C"
    assert len({first[1]["revision"], *map(revision, changes)}) == len(changes) + 1


def test_a_glue_line_that_takes_the_plate_past_a_limit_is_warned_of(file, first):
    study = load_study(file)
    level = frozen_plate(study.case, first[0])
    # The adhesive holds back more heat than this liner, which leaves the outflow hotter.
    liner = study.plate.liners[0]
    filled = liner.replace(material=liner.material.replace(conductivity=1))
    level = solve_frozen(level.case.varied(liners=[filled]), level.flow)
    limits = study.limits.replace(surface=350, outflow=level.outlet_max_K + 0.01)

    def codes(glue):
        stated = changed(study, limits=limits, making=Making(glue_line=glue))
        order = Order(stated, "", level.case, level.case, None)
        return [each.code for each in with_glue(Workshop(), order, level).warnings]

    assert (codes(0.0), codes(0.001)) == ([], ["glue_line_too_hot"])


def test_a_plate_that_has_lost_its_liner_is_as_hot_as_the_cfd_of_a_plain_one(file, first, copy):
    drawn, loose, lost = first[1]["liner_faults"]
    plain = solve_plate(load_study(file, ["plate.liners=none"]), copy)
    assert lost["surface_max_K"] == pytest.approx(plain["surface_max_K"], abs=0.3)
    assert lost["outlet_max_K"] == pytest.approx(plain["outlet_max_K"], abs=0.1)
    assert lost["burn_time_s"] < 5 < drawn["burn_time_s"]
    assert 0 < loose["outlet_max_K"] - drawn["outlet_max_K"] < 0.2


def test_a_plate_that_is_too_hot_gets_no_files_and_leaves_none(file, copy):
    done = potherm("draw", file, "--set=limits.surface=40 °C", cwd=copy.parent, status=1)
    assert "no drawing. The plate is infeasible" in done.stderr
    assert last_words(done).startswith("No drawing: the plate is infeasible")
    assert not (copy / "workshop").exists()
    found = json.loads((copy / "workshop.json").read_bytes())
    assert (found["total_mass_kg"], found["written"], found["items"]) == (None, [], [])


def test_a_plate_that_cannot_be_made_is_refused(file, copy):
    study = load_study(file, ["plate.throttle=0.05 Pa"])
    assert "design.lower_disc.thickness must be" in run_workshop(study, copy).problem


def test_a_run_finds_the_drawings_of_another_study_and_its_own_missing_ones(file, copy):
    own, other = load_study(file), load_study(file, ["plate.gap=2 mm"])
    assert not list(old_drawings(own, copy))
    files = set((copy / "workshop").iterdir())
    (copy / "workshop" / "my notes.txt").touch()
    assert set(old_drawings(other, copy)) == files
    (copy / "workshop" / "band.dxf").unlink()
    assert list(old_drawings(own, copy)) == [copy / "workshop.json"]


def test_a_run_that_draws_nothing_removes_the_drawing_of_another_study(copy):
    (copy.parent / "study.yaml").write_text("title: Another plate", encoding="utf-8")
    potherm("run", cwd=copy.parent)
    assert not list((copy / "workshop").iterdir())


def test_only_a_tolerance_that_was_allowed_for_is_called_so(file):
    stated = ["as_built={tilt: 1 deg, gap_skew: 0.2 mm}", "optimize.ranges.gap_tolerance=0.1 mm"]
    stated.append("optimize.ranges.liner_conductivity=[0.16, 0.22]")
    study = load_study(file, ["optimize.gap=[1 mm, 2 mm]", *stated])
    order = Order(study, "", study.case, study.case, SimpleNamespace())
    found = {each.name: (each.allowed, each.basis) for each in tolerances(order)}
    assert found["Mean gap"] == ("1.5 ± 0.1 mm", "kept by the search")
    assert found["Liners' conductivity"] == ("0.16 to 0.22 W/(m·K)", "kept by the search")
    assert found["Tilt"] == ("1°: 15.7 mm across the plate", "assessed")
    assert found["Flatness"][0].startswith("0.1 mm")
    for skew, off, flat in ((0.1, 0.3, 0.05), (0.5, 0.15, 0.15), (0.15, 0.3, 0.07)):
        other = [f"as_built.gap_skew={skew} mm", f"optimize.ranges.gap_tolerance={off} mm"]
        changed_study = load_study(file, ["optimize.gap=[1 mm, 2 mm]", *other])
        assert flatness(replace(order, study=changed_study)) == pytest.approx(flat / 1e3)
    assert found["Feed bore"][1].startswith("not assessed")
    assert "assessed" not in [each.basis for each in tolerances(replace(order, assessment=None))]


def test_long_text_is_wrapped_whole_and_a_unit_stays_with_its_number():
    lines = wrapped(f"at most 76.9 °C {'W' * 30}", 7)
    assert lines[:2] == ["at most", "76.9 °C"]
    assert "".join(lines[2:]) == "W" * 30
    assert max(map(len, lines[2:])) <= 7
