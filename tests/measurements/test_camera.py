"""Thermal images: their exports, and means and profiles of fields whose values are known."""

import numpy as np
import pytest
from resaving import WAYS, resaved
from support import EXPORTS

from potherm.base.errors import InputError
from potherm.measurements.camera.thermography import profile, region_pixels, statistics
from potherm.readers.camera import read_thermal_image
from potherm.report.topics import JOBS
from potherm.study.measurements import Line, Region

PLAIN = "20.5,21.5,22.5\n30.5,31.5,32.5\n40.5,41.5,45.0\n"
Y, X = np.indices((61, 81))
SLOPE = 300 + 0.1 * X + 0.2 * Y


def image_of(folder, content, unit=None):
    (folder / "image.csv").write_text(content, encoding="utf-8")
    return read_thermal_image(folder / "image.csv", unit)[0]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace(",", ";").replace(".", ",").replace("\n", ";\n"),
        "File:,IR_0001.jpg\nEmissivity:,0.96\n\nFrame 1," + PLAIN.replace("\n", "\n,"),
        ",1,2,3\n1,20.5,21.5,22.5\n2,30.5,31.5,32.5\n3,40.5,41.5,45.0\n",
        "Unit: Fahrenheit\n68.9,70.7,72.5\n86.9,88.7,90.5\n104.9,106.7,113\n",
        "293.65 294.65 295.65\n303.65 304.65 305.65\n313.65 314.65 318.15\n",
    ],
    ids=["plain", "decimal comma", "frame", "numbered", "fahrenheit", "kelvin"],
)
def test_exports_give_the_same_image(tmp_path, content):
    expected = np.array([[20.5, 21.5, 22.5], [30.5, 31.5, 32.5], [40.5, 41.5, 45]]) + 273.15
    assert image_of(tmp_path, content) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("8000,8100\n8200,8300\n", "not raw counts"),
        ("20.5\n21.5\n", "at least 2 × 2"),
        ("Units = Counts\n80;81\n82;83\n", "export temperatures"),
        (PLAIN.replace("31.5", "hot"), "line 2, column 2: 'hot' is not a number"),
        (PLAIN.replace("20.5", "about 20.5"), "line 1, .*is not a number"),
        ("Frame 1,20.5,21.5\n,22.5,23.5\nFrame 2,20.5,21.5\n,22.5,23.5\n", "a second frame"),
    ],
)
def test_what_is_no_image_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        image_of(tmp_path, content)


def test_the_mean_of_a_plane_is_its_value_at_the_centre():
    ring = region_pixels(SLOPE, Region(name="", centre=(40, 30), radius=30, inner_radius=10))
    assert (ring.mean(), ring.size) == (pytest.approx(310), pytest.approx(800 * np.pi, rel=0.01))
    box = region_pixels(SLOPE, Region(name="", corners=((10, 4), (0, 0))))
    assert (box.mean(), box.size) == (pytest.approx(300.9), 55)


def test_a_profile_of_a_plane_is_exact():
    distance, kelvin = profile(SLOPE, Line(name="", start=(0, 0), end=(80, 60)))
    assert distance[-1] == 100
    assert kelvin == pytest.approx(300 + 0.2 * distance)


def test_dead_pixels_are_counted_and_left_out():
    image = np.array([[300, np.nan, 304], [300, 302, 304]])
    assert (statistics("", image).mean_K, statistics("", image).missing) == (302, 1)
    _, kelvin = profile(image, Line(name="", start=(0, 0), end=(2, 0)))
    assert kelvin == pytest.approx([300, np.nan, 304], nan_ok=True)


def test_a_region_outside_the_image_is_refused():
    with pytest.raises(InputError, match=r"'rim' reaches outside .* to \[80, 60\]"):
        region_pixels(SLOPE, Region(name="rim", centre=(40, 30), radius=35))


@pytest.mark.parametrize("way", WAYS)
def test_a_scale_above_the_matrix(tmp_path, way):
    image, unit, warnings = read_thermal_image(
        resaved(EXPORTS / "cam_researchir.csv", way, tmp_path), None
    )
    assert (image.shape, image.mean(), unit, warnings) == (
        (6, 8),
        pytest.approx(314.35),
        "°F",
        [],
    )


def test_the_line_of_units_goes_before_a_setting_in_another_scale(tmp_path):
    image = image_of(tmp_path, "Reflected: 20 °C\nUnits = Temperature (F)\n212;212\n212;212\n")
    assert image == pytest.approx(373.15)


def test_an_assumed_scale_is_said_and_questioned(example, tmp_path):
    (tmp_path / "in.csv").write_text("104;104\n104;104\n")
    study = f"measurements.camera={{file: {tmp_path}/in.csv}}"
    assumed, questioned = JOBS["camera"].make(example(study), tmp_path)["warnings"]
    assert "°C is assumed" in assumed
    assert "is it °F?" in questioned
    stated = JOBS["camera"].make(example(study, "measurements.camera.unit=F"), tmp_path)
    assert (stated["warnings"], stated["image"]["mean_K"]) == ([], pytest.approx(313.15))
