"""The pot's templates and solver against a published benchmark, on a small mesh."""

import pytest

from validation.pot_cube import TRIC_NUSSELT, cube_nusselt


def test_the_heated_cube_carries_the_published_heat(tmp_path):
    hot, cold = cube_nusselt(tmp_path / "cube", 1e4, cells=12, iterations=300)
    assert hot == pytest.approx(TRIC_NUSSELT[1e4], rel=0.03)
    assert cold == pytest.approx(hot, rel=0.01)
