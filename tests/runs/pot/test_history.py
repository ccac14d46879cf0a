"""A pot in time with the real OpenFOAM: a small open tub, whose valve cycles in minutes."""

import base64
import io
import json
import math
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import pyvista
import yaml
from PIL import Image
from support import potherm_json

from potherm.base.errors import InputError
from potherm.foam.times import time_folders
from potherm.pot.run import run_pot
from potherm.report.topics import JOBS
from potherm.report.view import View
from potherm.report.write import write_report
from potherm.runs.export import SERIES
from potherm.runs.pot.stages import solve_pot
from potherm.site.simulate.model import simulate, study_weather
from potherm.solving.pot.legs import Legs
from potherm.study.model import Study

pytestmark = pytest.mark.xdist_group("pot in time")

TUB = {
    "pot": {
        "diameter": 0.6,
        "depth": 0.3,
        "lid": {"open": True, "absorptance": 0},
        "inlet": {"diameter": "15 mm"},
        "resolution": 0.3,
        "thermostat": True,
        "dead_band": "0.4 K",
        "sensor": [0, "15 cm", "15 cm"],
        "duration": "10 min",
        "write_interval": "30 s",
        "probes": [{"name": "middle", "position": [0, 0, 0.15]}],
    },
    "feed": {"flow": 0.06, "temperature": "52 °C"},
    "weather": {"air_temperature": "0 °C", "open_air_temperature": "0 °C"},
}
CP, RHO = 4179.0, 992.2


def tub(**changes):
    return Study.model_validate(TUB | {"pot": TUB["pot"] | changes})


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("tub") / "results"


@pytest.fixture(scope="module")
def first_minutes(out):
    """Two minutes, whose first run was interrupted, and the files that it had written by then."""

    def interrupt(done):
        if done > 0.4:
            raise KeyboardInterrupt

    short = tub(duration="2 min", write_interval="30 s")
    with pytest.raises(KeyboardInterrupt):
        solve_pot(short, out, progress=interrupt)
    (case,) = (out / "cases").iterdir()
    written, shares = (case / "postProcessing/water/0").stat().st_mtime_ns, []
    result = solve_pot(short, out, progress=shares.append)
    return result, shares, written


@pytest.fixture(scope="module")
def cycled(out, first_minutes):
    shares = []
    result = run_pot(tub(), out, progress=shares.append)
    assert result["status"] == "converged", result["reason"]
    return result | {"shares": shares}


def test_an_interrupted_history_goes_on_from_its_last_written_time(first_minutes):
    result, shares, written = first_minutes
    assert result.status == "converged"
    assert Path(result.case, "postProcessing/water/0").stat().st_mtime_ns == written
    assert 30 / 120 < shares[0] < 0.6
    assert shares == sorted(shares)
    assert (result.cycles, result.duty) == (0, 0)
    assert {"no_whole_cycle", "coarse_mesh"} <= {warning.code for warning in result.warnings}


def test_a_longer_duration_extends_the_stored_history(cycled, first_minutes):
    shorter = first_minutes[0]
    assert cycled["shares"][0] > 2 / 10
    assert Legs.read(Path(cycled["case"])).done[:4] == Legs.read(Path(shorter.case)).done[:4]
    assert time_folders(Path(shorter.case))[-1].name == "120"


def test_the_valve_moves_when_the_sensor_reaches_the_ends_of_the_band(cycled):
    history, (opens, shuts) = cycled["history"], np.transpose(cycled["course"]["valve_open_s"])
    sensor = lambda times: np.interp(times, history["time_s"], history["sensor_K"])  # noqa: E731
    assert cycled["cycles"] >= 2
    assert sensor(opens) == pytest.approx(312.75, abs=0.03)
    assert sensor(shuts[:2]) == pytest.approx(313.15, abs=0.03)
    assert cycled["course"]["hottest_K"] == cycled["water_max_K"] == pytest.approx(325.15)
    assert cycled["course"]["coldest_K"] <= min(history["water_min_K"]) < 312.75


def test_energy_closes_over_each_cycle(cycled):
    history = cycled["history"]
    for cycle in cycled["course"]["each_cycle"]:
        times = np.linspace(cycle["start_s"], cycle["end_s"], 5000)
        fed = sum((times > a) & (times <= b) for a, b in cycled["course"]["valve_open_s"])
        outlet = np.interp(times, history["time_s"], history["outlet_bulk_K"])
        brought = np.trapezoid(fed * 0.06 * CP * (325.15 - outlet), times)
        start, end = np.interp(times[[0, -1]], history["time_s"], history["water_mean_K"])
        stored = cycled["volume_m3"] * RHO * CP * (end - start)
        assert brought - stored == pytest.approx(cycle["lost_J"], rel=0.01)
        assert cycle["stored_J"] == pytest.approx(stored, abs=0.002 * cycle["lost_J"])
        assert abs(cycle["imbalance"]) < 0.01


def test_the_duty_is_that_of_the_lumped_model(cycled):
    supply = {"mixed_temperature": "52 °C"}
    lumped = Study.model_validate(
        TUB
        | {"supply": supply, "simulation": {"feed": "mixing", "duration": "6 h", "top_up": False}}
    )
    share = (52 - 5) / (75 - 5)  # of geothermal water in the mixed feed
    lumped = lumped.replace(simulation=lumped.simulation.replace(flow=0.06 * share))
    expected = simulate(lumped, study_weather(lumped)).result.valve_duty
    assert 0.2 < expected < 0.8
    assert cycled["duty"] == pytest.approx(expected, abs=0.05)


def test_the_export_is_a_series_with_a_frame_at_each_interval(cycled, out):
    case, history = Path(cycled["case"]), cycled["history"]
    series = pyvista.get_reader(case / SERIES)
    assert series.time_values == pytest.approx(np.arange(0, 601, 30))
    for time in (90, 450):
        series.set_active_time_value(time)
        water = series.read()[0].compute_cell_sizes()
        mean = np.average(water["temperature_C"], weights=abs(water["Volume"])) + 273.15
        assert mean == pytest.approx(
            np.interp(time, history["time_s"], history["water_mean_K"]), abs=3e-3
        )
    assert sorted(path.name for path in (case / "90").iterdir()) == ["T", "U"]
    (case / "VTK/series/0003.vtu").unlink()
    assert View.of("pot", out, Study().limits).scene.series == str(case / SERIES)
    assert (case / "VTK/series/0003.vtu").is_file()


def test_the_report_holds_the_film(cycled, out):
    write_report(tub(), out, ["pot.json"])
    page = (out / "report.html").read_text(encoding="utf-8")
    (data,) = re.findall(r'src="data:image/gif;base64,([^"]+)"', page)
    assert Image.open(io.BytesIO(base64.b64decode(data))).n_frames == 21
    assert "Cycles of the valve" in page


def test_a_loggers_history_is_set_beside_the_computed_one(cycled, out, tmp_path):
    history, computed = cycled["history"], cycled["probes"][0]["history_K"]
    times = np.arange(0.0, 1500, 10)  # a synthetic logger, started 5 minutes before
    read = np.interp(times - 300, history["time_s"], computed) - 273.15 - 0.25
    rows = [f"{time},{value:.4f},3.0" for time, value in zip(times, read, strict=True)]
    (tmp_path / "in.csv").write_text("\n".join(["time [s],Middle [°C],air [°C]", *rows]))
    shutil.copy(out / "pot.json", tmp_path)

    def compared(start):
        measurements = {"log": {"file": tmp_path / "in.csv"}, "probes": {"start": start}}
        study = Study.model_validate(TUB | {"measurements": measurements})
        JOBS["log"].make(study, tmp_path)
        return JOBS["probes"].make(study, tmp_path)

    found = compared("5 min")
    assert (found["compared_s"], found["unmatched_points"]) == ([0, 600], ["air"])
    assert (found["bias_K"], found["rms_error_K"]) == pytest.approx((0.25, 0.25), abs=1e-3)
    assert (tmp_path / found["figures"][0]["file"]).name == "probes-in-time.png"
    assert compared("3 min")["rms_error_K"] > 0.27
    with pytest.raises(InputError, match=r"probes\.start: Middle has 0 readings"):
        compared("2 h")


def test_the_plates_heat_lags_and_the_lid_comes_off_on_two_ranks(tmp_path):
    pot = TUB["pot"] | {"lid": "closed", "feed_through": "plate", "sensor": "outlet", "ranks": 2}
    pot |= {"initial_temperature": "37 °C", "duration": "1 min", "lid_off": [["40 s", "50 s"]]}
    plate = {"diameter": "30 cm", "thickness": "10 mm", "resolution": 0.45}
    study = TUB | {"pot": pot, "plate": plate, "feed": {"flow": 0.005, "temperature": 350}}
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(study))
    result = potherm_json("pot", "study.yaml", "--cores", 2, cwd=tmp_path)
    legs, lag = Legs.read(Path(result["case"])).done, result["course"]["plate_lag_s"]

    steady, area = result["plate"], math.pi * 0.15**2
    disc = area * 0.01 * 2700 * 900 * (steady["top_mean_K"] - steady["bath_K"])
    water = area * 0.003 * RHO * CP * (350 - steady["bath_K"])  # if all were as hot as the feed
    assert disc < -lag * (steady["heat_W"]["top"] + steady["heat_W"]["rim"]) < disc + water
    given = sum(leg.heat["plate"] * leg.length for leg in legs)
    expected = -steady["heat_W"]["top"] * (60 + lag * math.expm1(-60 / lag))
    assert given == pytest.approx(expected, rel=0.02)

    assert (result["duty"], result["course"]["lid_off_s"]) == (1, [[40, 50]])
    on, off = (-next(leg for leg in legs if leg.lid_off == s).heat["lid"] for s in (False, True))
    assert 0.9 < on / (math.pi * 0.3**2 * 37 / 0.32) < 1  # the still water adds to the resistance
    assert off > 10 * on
    assert json.loads(Path(result["case"], "solution.json").read_bytes())["ranks"] == 2
