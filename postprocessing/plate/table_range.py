"""The warnings of a table of h: faces outside its range, and rows between the mesh's rings."""

from collections.abc import Iterator

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.meshing.plate.grid import PlateGrid
from potherm.physics.convection import TabulatedLaw
from potherm.physics.ranges import Range
from potherm.study.case import PlateCase
from potherm.study.plate import Plate
from potherm.study.sizes import DIAMETER

_SAMPLES = 100  # in each ring
_MOST_MISSED = 0.1  # of a ring's mean h


def table_warnings(case: PlateCase, coolest: float, hottest: float) -> Iterator[Caution]:
    """Warn if the table of h does not suit a plate whose wetted faces span this range, in K."""
    if (table := case.bath.convection.table) is None:
        return
    if table.radius:
        yield from _unresolved(TabulatedLaw(table), case.plate)
        return
    valid = Range(
        "bath.convection.table",
        "a wetted face's temperature above the bath",
        table.difference[0],
        table.difference[-1],
        "K",
        "There, h keeps the value of the nearest row. Add rows that cover these faces.",
        Code.CONVECTION_LAW_OUT_OF_RANGE,
    )
    yield from valid.warnings(np.subtract([coolest, hottest], case.bath.temperature).clip(min=0))


def _unresolved(law: TabulatedLaw, plate: Plate) -> Iterator[Caution]:
    """Warn if a ring of the mesh, which takes the h at its centre, misses a narrow dip or peak."""
    grid = PlateGrid.of(plate)
    squares = np.linspace(grid.radii[:-1] ** 2, grid.radii[1:] ** 2, _SAMPLES)
    missed = np.abs(law.h(0.0, grid.centroids) / np.mean(law.h(0.0, np.sqrt(squares)), axis=0) - 1)
    if missed.max() > _MOST_MISSED:
        yield Caution(
            Code.COARSE_MESH,
            f"The mesh does not resolve bath.convection.table: at a radius of "
            f"{DIAMETER.spelt(round(grid.centroids[missed.argmax()], 3))}, a ring's h is "
            f"{missed.max():.0%} off its mean. Raise plate.resolution.",
        )
