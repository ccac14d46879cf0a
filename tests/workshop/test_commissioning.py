"""From a lined optimum to its sheet, and from the sheet's readings back to a verdict."""

import csv
import json
import math
import re
import shlex
from contextlib import chdir
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from sheets import JARGON, sheets_text
from support import snakemake
from typer.testing import CliRunner

from potherm import load_study
from potherm.assess.contact.assess import burn_time
from potherm.assess.result import Assessment
from potherm.base.errors import InputError
from potherm.base.records import parse, read
from potherm.cli import app
from potherm.frozen.steady import solve_frozen
from potherm.measurements.convection.models import solve_cfd
from potherm.measurements.convection.tested import Tested as Built
from potherm.measurements.convection.tested import beyond_assessed, unexplained_heat
from potherm.readers.points import read_plate_points
from potherm.report.topics import JOBS
from potherm.runs.plate.flow import frozen_plate
from potherm.search.optimum.result import Optimum
from potherm.study.limits import CONTACT_TIME
from potherm.workshop import files
from potherm.workshop.commissioning.plan import _with_floor, plan_commissioning
from potherm.workshop.commissioning.readings_file import write_blank_readings
from potherm.workshop.order import order_of

pytestmark = pytest.mark.xdist_group("commissioning")

# The search has one plate to choose from, which is not the study's own.
STUDY = """
plate:
  diameter: 130 cm
  thickness: 5 mm
  gap: 1.2 mm
  material: aluminium_6082
  liners:
    - {diameter: 112 cm, thickness: 0.5 mm}
    - {diameter: 88 cm, thickness: 1 mm}
    - {diameter: 56 cm, thickness: 2 mm}
  throttle: 200 Pa
  resolution: 0.5
bath: {convection: {coefficient: 600, exponent: 0.3333}}
limits: {contact_time: 60 s}
as_built: {tilt: 1 deg, gap_skew: 0.2 mm, rolls: false}
optimize:
  diameter: [125 cm, 125 cm]
  grid_study: false
  sensitivity: false
  ranges: {convection_coefficient: [340, 600], bath_temperature: [37 °C, 40 °C]}
"""
# The day of the test is at no corner of the ranges.
THE_DAY = {
    "feed": {"flow": "1.75 kg/min", "temperature": "71 °C"},
    "bath": {"temperature": "37 °C", "convection": {"coefficient": 480, "exponent": 0.3333}},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("commissioning")
    (folder / "study.yaml").write_text(STUDY, encoding="utf-8")
    snakemake("results/assess-optimum.json", "-c1", "--configfile", "study.yaml", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def study(folder):
    return load_study(folder / "study.yaml")


@pytest.fixture(scope="module")
def order(folder, study):
    return order_of(study, read(Optimum, folder / "results/optimum.json"), folder / "results")


@pytest.fixture(scope="module")
def sheet(folder, order):
    with pytest.MonkeyPatch.context() as patch:  # the drawing is slow, and has its own tests
        for name in ("write_step", "write_dxf", "write_cut_path", "draw_sheets"):
            patch.setattr(files, name, lambda *arguments: [])
        patch.setattr(files, "with_estimates", lambda found, *_: found)
        found = files.write_workshop(order, 400.0, folder / "results", "workshop")
    assert {"workshop/commissioning.pdf", "workshop/commissioning.png"} <= {
        *found.written,
        *(picture.file for picture in found.figures),
    }
    [text] = sheets_text(folder / "results/workshop/commissioning.pdf")
    assert f"revision {found.revision}" in text
    assert not JARGON.findall(re.sub(r"\S+\.csv", "", text.replace(order.study.title, "")))
    return found.commissioning


def command(folder, line, *more, status=0):
    """Run a command line in this process, which has its modules loaded, and return its JSON."""
    with chdir(folder):
        done = CliRunner().invoke(app, [*shlex.split(line)[1:], *more, "--json"])
    assert done.exit_code == status, done.output
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def on_the_day(folder, study, order):
    """Return OpenFOAM's temperatures of the built plate, which stand for the real ones."""
    return solve_cfd(order.case.replace(**THE_DAY), study, folder / "synthetic")


@pytest.fixture(scope="module")
def filled_in(folder, sheet, on_the_day):
    """Fill in the sheet's own file, to the tenth of a degree."""
    path = folder / shlex.split(sheet.command)[2]
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    for row in rows:
        kelvin = np.interp(float(row["radius [mm]"]) / 1e3, on_the_day.radius, on_the_day.top)
        row["temperature [°C]"] = f"{kelvin - 273.15:.1f}"
    rows[0] |= {"bath [°C]": 37, "feed [°C]": 71, "flow [kg/min]": 1.75}
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def test_the_sheet_is_one_a4_page_with_the_plates_own_figures(folder, sheet):
    assert sheet.unlevel_m == pytest.approx(1.25 * math.pi / 180, rel=1e-3)
    assert (sheet.flow_kg_s, sheet.bucket_kg, sheet.bucket_s) == (0.03, 5, (167, 175))
    assert (sheet.feed_max_K, *sheet.bath_K) == pytest.approx((350, 308.15, 313.15))
    pdf = (folder / "results/workshop/commissioning.pdf").read_bytes()
    (box,) = re.findall(rb"/MediaBox \[ 0 0 ([\d.]+) ([\d.]+)", pdf)
    assert [float(points) / 72 * 25.4 for points in box] == pytest.approx([210, 297], abs=0.01)


def test_a_sound_plate_reads_within_the_band_at_the_days_temperatures(sheet, on_the_day):
    row = sheet.differences_K.index(71 - 37)
    for point in sheet.points:
        top = np.interp(point.radius_m or 0, on_the_day.radius, on_the_day.top)
        reading = (on_the_day.outflow if point.radius_m is None else top) - 310.15
        assert point.least_K[row] < reading < point.most_K[row] < point.shut_off_K[row]


@pytest.mark.parametrize("cause", ["hotter feed", "weaker convection"])
def test_a_foot_bears_a_plate_that_is_not_shut_off(folder, order, sheet, cause):
    """The fault is raised until the first reading meets its shut-off value."""
    level, assessment = frozen_plate(order.judged, folder / "results"), order.assessment
    top = [point for point in sheet.points if point.radius_m is not None]
    allowed = np.array([point.shut_off_K[-2] / point.most_K[-2] for point in top])

    def faulty(size):
        if cause == "hotter feed":
            return solve_frozen(level.case.varied(temperature=313.15 + 36.85 * size), level.flow)
        return solve_frozen(level.case, level.flow, replace(level.law, coefficient=340 / size))

    def readings(plate):
        radii = [point.radius_m for point in top]
        return np.interp(radii, plate.volumes.grid.centroids, plate.faces["top"]) - 313.15

    size = 1.1
    for _ in range(3):
        size *= (allowed * readings(level) / readings(faulty(size))).min() ** 1.3
    time = (
        assessment.burn_time_s
        * burn_time(faulty(size), CONTACT_TIME)
        / burn_time(level, CONTACT_TIME)
    )
    assert (sheet.binding, sheet.top_at_shut_off_K < 321.15) == ("contact_time", True)
    assert 60 <= time < (66 if cause == "hotter feed" else assessment.burn_time_s)


def test_a_peak_sets_the_shut_off_if_it_comes_first(folder, study, order):
    limits = study.limits.replace(outflow=order.assessment.outlet_max_K + 0.1)
    strict = replace(order, study=study.replace(limits=limits))
    plan = plan_commissioning(strict, folder / "results")
    assert plan.binding == "outflow"
    assert plan.points[-1].shut_off_K == pytest.approx(plan.points[-1].most_K)


def test_both_ends_of_the_gaps_tolerance_are_assessed_again(folder, study, tmp_path):
    ranges = study.optimize.ranges.replace(gap_tolerance="0.1 mm", liner_conductivity=[0.16, 0.22])
    loose = study.replace(optimize=study.optimize.replace(ranges=ranges))
    with pytest.raises(InputError, match=r"have changed: optimize\.ranges\.gap_tolerance"):
        Built.of(loose, True, folder / "results")
    stored = json.loads((folder / "results" / "optimum.json").read_bytes())
    (tmp_path / "optimum.json").write_text(json.dumps(stored | {"inputs": loose.stated()}))
    corners = Built.of(loose, True, tmp_path).other_corners
    assert [case.plate.gap for case in corners] == pytest.approx([0.0011, 0.0013])
    assert {case.bath.temperature for case in corners} == {313.15}


def test_a_cool_place_is_not_shut_off_by_the_probes_error(study, order):
    values, outflow = np.array([[12.0, 6.0, 1.0, 1.2]]), np.array([1.1])
    peak = order.assessment.outlet_max_K + 0.1 - 313.15
    for factor, expected in ((2, 2.2), (4, 4.0)):
        limits = study.limits.replace(outflow=313.15 + factor * peak)
        raised = _with_floor(values, outflow, order.assessment, limits)
        assert raised[0] == pytest.approx([12, 6, 4, expected])


def test_the_sheets_command_recovers_the_law_and_assesses_with_it(folder, order, sheet, filled_in):
    found = command(folder, sheet.command)
    assert found["coefficient_W_m2K"] == pytest.approx(480, rel=0.015)
    assert found["liners"]["factor"] == pytest.approx(1, abs=0.03)
    weakest, measured = found["assessed_law"], parse(Assessment, found["assessment"])
    assert 0.78 * 480 < weakest["coefficient_W_m2K"] < 0.9 * 480
    assert measured.convection.startswith(f"h = {weakest['coefficient_W_m2K']:.0f}·ΔT^0.333")
    assert "readings" in measured.convection
    assert (measured.plate.diameter_m, measured.plate.bath_K) == pytest.approx((1.25, 313.15))
    assert measured.weight.layout == order.assessment.weight.layout
    assert measured.safe
    assert found["problem"] is None


def test_a_plate_that_is_too_hot_is_cleared_at_the_flow_that_its_remedy_names(
    folder, sheet, filled_in
):
    strict = ("--set", "limits.outflow=47.5 °C")
    found = command(folder, sheet.command, *strict, status=1)
    setting = re.search(r"--set (\S+kg/min)", found["assessment"]["remedy"])[1]
    again = command(folder, sheet.command, *strict, "--set", setting, status=1)
    assert again["assessment"]["safe"], again["assessment"]["verdict"]
    assert again["assessment"]["plate"]["flow_kg_s"] < 1.75 / 60
    assert "Set the flow limiter again" in again["problem"]  # the readings are of the old flow


def test_an_ill_determined_fit_clears_no_plate(folder, sheet, filled_in):
    header, *rows = filled_in.read_text(encoding="utf-8").splitlines()
    wider = folder / "with a spare column.csv"
    wider.write_text("\n".join([f"{header},wind", *(f"{row},3" for row in rows)]), encoding="utf-8")
    program, name, _, *rest = shlex.split(sheet.command)
    poor = "measurements.convection.temperature_noise=1.5"
    found = command(folder, shlex.join([program, name, str(wider), *rest]), "--set", poor, status=1)
    assert ["wind" in warning for warning in found["warnings"]] == [True]
    assert found["assessment"] is None
    assert "not assessed, since h may be" in found["problem"]


def test_a_test_beyond_the_assessment_clears_no_plate(order, filled_in):
    points = read_plate_points(filled_in, order.case)
    assert beyond_assessed(points, order.judged) is None
    assert "1.75 kg/min is more" in beyond_assessed(points, order.judged.varied(flow=0.028))
    assert "71.0 °C is hotter" in beyond_assessed(points, order.judged.varied(temperature=343))
    fit = SimpleNamespace(fitted=points.temperature.copy())
    fit.fitted[-1] -= 0.7  # within three times the noise, plus the tilt's rise near the rim
    assert unexplained_heat(points, fit, order.assessment, 0.2) is None
    fit.fitted[0] -= 0.7  # a tilt does not heat the centre
    assert "at 0 mm from the centre" in unexplained_heat(points, fit, order.assessment, 0.2)


def test_the_workflows_rule_waits_for_the_optimum_and_its_assessment(study, tmp_path):
    part = {"convection": {"file": tmp_path / "readings.csv", "optimum": True}}
    files = JOBS["convection"].inputs(study.replace(measurements=part), tmp_path)
    assert [file.name for file in files] == ["readings.csv", "optimum.json", "assess-optimum.json"]


def test_only_an_untouched_readings_file_is_replaced(sheet, filled_in, tmp_path):
    assert write_blank_readings(replace(sheet, plate_mark="D900-0000"), tmp_path)
    assert write_blank_readings(sheet, tmp_path)
    (path,) = tmp_path.iterdir()
    for encoding in ("utf-8", "cp1252"):
        path.write_bytes(typed := filled_in.read_text(encoding="utf-8").encode(encoding))
        assert not write_blank_readings(sheet, tmp_path)
        assert path.read_bytes() == typed
