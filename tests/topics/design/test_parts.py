import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from potherm.meshing.assembly.parts import MOST_SECTORS, Assembly
from potherm.meshing.assembly.step import step_volumes, write_step
from potherm.study.design import Design
from potherm.study.model import Study
from potherm.study.plate import Plate
from potherm.topics.design.parts import assembly_of
from potherm.topics.workshop.conditions import assembly_warnings


@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    diameter=st.floats(0.05, 3),
    thickness=st.floats(0.002, 0.2),
    inlet=st.floats(0.001, 0.1),
    lift=st.floats(5, 200),
    lower=st.sampled_from(["polypropylene", "stainless_steel"]),
)
def test_pieces_can_be_lifted_and_stand_on_spacers_that_miss_joints_and_bore(
    diameter, thickness, inlet, lift, lower
):
    plate = Plate(diameter=diameter, thickness=thickness, inlet_radius=min(inlet, diameter / 4.01))
    built = Assembly(plate, Design(lift_limit=lift, lower_disc={"material": lower}))
    assembly = assembly_of(built, Study())
    warnings = " ".join(assembly_warnings(built, 0.0))
    assert all(part.piece_mass_kg <= lift for part in assembly.parts) != ("hoist" in warnings)
    assert "hoist" not in warnings or built.upper_sectors > MOST_SECTORS / 2
    assert built.upper_sectors % built.lower_sectors == 0
    assert built.fixings.count >= 3 * built.upper_sectors
    half = built.spacer_diameter / 2
    for ring in built.rings:
        assert plate.inlet_radius + half < ring.radius < plate.radius - half
        assert ring.count % built.upper_sectors == 0
        assert ring.radius * math.sin(math.pi / ring.count) > half or "block" in warnings


def test_the_step_file_holds_each_piece_in_millimetres(tmp_path, capfd):
    write_step(Assembly(Plate(diameter=0.9, thickness=0.05), Design()), tmp_path / "plate.step")
    assert capfd.readouterr().out == ""
    assert [path.name for path in tmp_path.iterdir()] == ["plate.step"]
    assert "SI_UNIT(.MILLI.,.METRE.)" in (tmp_path / "plate.step").read_text()
    spacer = (12**2 - 5.5**2) * 3
    slots = 12 * 5.5**2 + 4 / math.pi * 5.5 * (4 * 3 + 8 * 5)
    lower = (900**2 - 20**2) * 10 - slots * 8
    sector = 900**2 * 50 / 4 - 3 * 4.2**2 * 12
    expected = [math.pi / 4e9 * each for each in [spacer] * 12 + [lower] + [sector] * 4]
    assert step_volumes(tmp_path / "plate.step") == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("plate", "design", "pieces"),
    [
        (Plate(diameter=0.05, thickness=0.003), Design(), 1 + 1 + 3),
        (Plate(diameter=1, thickness=0.02), Design(lower_disc={"material": "copper"}), 4 + 4 + 20),
    ],
)
def test_the_smallest_plate_and_a_split_lower_disc_are_written_too(plate, design, pieces, tmp_path):
    write_step(Assembly(plate, design), tmp_path / "plate.step")
    assert len(step_volumes(tmp_path / "plate.step")) == pieces
