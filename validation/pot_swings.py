"""Why a steady pot's spread and floor temperature change with the mesh.

Each converged example is carried on for many windows. That separates the slow swing of its flow
from the error of its mesh.
"""

import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from potherm.cases.pot.render import render_control, solver_name, window_length
from potherm.foam.fields import Cells, Values, field_of, read_blocks, read_cells
from potherm.foam.runner import run_solver
from potherm.foam.times import time_folders
from potherm.installation.solvers import sound_solver
from potherm.postprocessing.pot.spread import spread
from potherm.site.well_mixed import expected_water, pot_of
from potherm.solving.pot.window import layer_means
from potherm.study.model import Study

WINDOWS = 20
COLD_LAYER = 0.03  # m above the floor


@dataclass(frozen=True)
class LongRun:
    """Values in each window.

    The first two are in K. ``gradient`` is that of the temperature on the floor, K/m.
    ``eddy_share`` is the eddy ÷ molecular diffusivity in the `COLD_LAYER`, and ``cell_height`` that
    of the cells at its top, m.
    """

    spread: Values
    floor_below_mean: Values
    gradient: Values
    eddy_share: Values
    cell_height: Values


def carried_on(solved: Path, study: Study, folder: Path) -> LongRun:
    """Copy a ``solved`` case to ``folder``, and solve `WINDOWS` more windows there."""
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(solved, folder)
    start, window = float(time_folders(folder)[-1].name), window_length(study)
    render_control(folder, study, start + WINDOWS * window, window)
    run_solver(folder, sound_solver(solver_name(pot_of(study))))
    return read_long_run(folder, study)


def read_long_run(folder: Path, study: Study) -> LongRun:
    """Read the last `WINDOWS` windows of a case."""
    cells = read_cells(folder)
    found = [_measures(folder, time, cells, study) for time in time_folders(folder)[-WINDOWS:]]
    return LongRun(*np.transpose(found))


def _measures(case: Path, time: Path, cells: Cells, study: Study) -> tuple[float, ...]:
    blocks, water = read_blocks(case, time), expected_water(study)
    mean, low = field_of(blocks, "TMean"), cells.centres[:, 2] < COLD_LAYER
    eddy = np.average(field_of(blocks, "alphat").cells[low], weights=cells.volumes[low])
    floor, (heights, _) = cells.patches["floor"], layer_means(cells, mean.cells)
    return (
        spread(cells, mean.cells),
        cells.mean(mean.cells) - floor.mean(mean.faces["floor"]),
        floor.mean((mean.cells[floor.cells] - mean.faces["floor"]) / floor.distances),
        float(eddy) * water.density * water.heat_capacity / water.conductivity,
        float(np.interp(COLD_LAYER, heights, np.gradient(heights))),
    )
