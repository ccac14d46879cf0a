"""The bath's OpenFOAM case.

A run is a series of time windows, between which the plate is solved again.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from potherm.base.constants import GRAVITY
from potherm.cases.bath.conditions import PlateBoundary, bath_water
from potherm.cases.render import nonuniform, render_file, render_folder
from potherm.foam.fields import Cells, Values, read_cells
from potherm.foam.originals import keep_originals
from potherm.meshing.bath.layout import bath_layout, top_level
from potherm.meshing.bath.mesh import sides_of
from potherm.meshing.layout import Layout
from potherm.study.bath_cfd import BathCfd
from potherm.study.case import PlateCase

SOLVER = "buoyantBoussinesqPimpleFoam"
WINDOW_S, FRAME_S = 10.0, 2.0
START_WINDOWS = 3
"""The windows in which the still water starts to move. They are not averaged."""
STEP_S = 0.1
"""The longest time step on the standard mesh. A plume takes some seconds to form."""

# The noise that starts the plumes: its amplitude, and its reach from the plate's top in m.
_SEED_K, _SEED_HEIGHT = 0.2, 0.003


def averaged_windows(cfd: BathCfd) -> int:
    """Return the number of windows whose mean is the result."""
    return math.ceil(cfd.duration / WINDOW_S - 1e-9)


def least_end(cfd: BathCfd) -> float:
    """Return the earliest time at which a run can end, s."""
    return WINDOW_S * (START_WINDOWS + averaged_windows(cfd))


@dataclass(frozen=True)
class BathCase:
    """A meshed bath in its ``folder``."""

    folder: Path
    plate: PlateCase
    cfd: BathCfd

    @cached_property
    def layout(self) -> Layout:
        """The blocks of its mesh."""
        return bath_layout(self.plate.plate, self.cfd)

    @cached_property
    def cells(self) -> Cells:
        """The geometry of its mesh."""
        return read_cells(self.folder)

    def render(self, boundary: PlateBoundary) -> None:
        """Write the whole case, with still water and a first guess of the plate's ``boundary``."""
        self.render_settings(1)
        heights = self.cells.centres[:, 2] - top_level(self.plate.plate)
        noise = np.random.default_rng(0).uniform(0, _SEED_K, heights.size)
        start = self.plate.bath.temperature + noise * (abs(heights) < _SEED_HEIGHT)
        self.render_start("0", boundary, start)
        self.render_control(least_end(self.cfd))

    def render_settings(self, ranks: int, only: str = "") -> None:
        """Write all that does not change from window to window, or ``only`` one such file."""
        water = bath_water(self.plate)
        values = {
            "solver": SOLVER,
            "ranks": ranks,
            "sides": sides_of(self.layout),
            "gravity": (0.0, 0.0, -GRAVITY),
            "height": float(self.layout.z_edges[-1]),
            "water": water,
            "bath": self.plate.bath.temperature,
            "flow": self.plate.feed.flow / water.density / self.layout.to_full_circle,
        }
        if only:
            self._render(f"bath/{only}", only, **values)
        else:
            render_folder("bath", self.folder, self.cfd.openfoam, **values)

    def render_start(self, time: str, boundary: PlateBoundary, temperatures: Values) -> None:
        """Write the temperatures that the window after ``time`` starts with."""
        conductivity = bath_water(self.plate).conductivity
        reference, fraction, top = boundary.on(self.cells.patches["top"], conductivity)
        self._render(
            "bath_window/T",
            f"{time}/T",
            field=nonuniform(temperatures.tolist()),
            reference=nonuniform(reference.tolist()),
            fraction=nonuniform(fraction.tolist()),
            top=nonuniform(top.tolist()),
            rim=boundary.rim_K,
            outflow=boundary.outflow_K,
            bath=self.plate.bath.temperature,
            sides=sides_of(self.layout),
        )
        boundary.write(self.folder)

    def render_control(self, end: float) -> None:
        """Have the solver run until ``end``."""
        self._render(
            "bath_window/controlDict",
            "system/controlDict",
            solver=SOLVER,
            end=end,
            window=WINDOW_S,
            frame=FRAME_S,
            step=STEP_S / self.cfd.resolution,
        )

    def _render(self, template: str, name: str, /, **values: object) -> None:
        render_file(template, self.folder, name, self.cfd.openfoam, **values)
        keep_originals(self.folder, [name])
