"""Solving the pot, one window at a time.

The pot's mean temperature needs a day to settle and its flow a few minutes. So between the windows
of a steady run, all the water is moved to the temperature at which the last window would have
balanced, and the plate is solved again for that bath.
"""

import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from potherm.cases.pot import (
    render_alone,
    render_control,
    render_ranks,
    render_start,
    window_length,
)
from potherm.cases.pot_conditions import Conditions, PlateSource
from potherm.cases.pot_fields import Cells, field_of, read_blocks, read_cells, time_folders
from potherm.errors import ComputationError
from potherm.files import Record
from potherm.foam.process import ProgramFailed, run_utility
from potherm.foam.runner import run_solver
from potherm.solving.pot_window import (
    BATH_MISMATCH,
    Window,
    open_balance,
    reached,
    read_window,
    unsettled,
)
from potherm.study.model import Study
from potherm.thermal.well_mixed import expected_water, pot_of, stiffness, surplus, warming_rate

PlateSolver = Callable[[float], PlateSource]
"""Solves the plate in a bath of the given temperature."""

_WINDOWS_OF_ONE_LENGTH = 6  # then they double, so that more of the flow's swings average out
_WILDEST_SHIFT = 30.0  # K


class NotConverged(ComputationError):
    """The solver ran to its end, and gave no result that can be trusted."""


def first_conditions(study: Study, solve_plate: PlateSolver) -> Conditions:
    """Return the boundary values of a first window, from the well-mixed balance."""
    pot, start = pot_of(study), expected_water(study).temperature
    storage = max(surplus(study, start), 0.0) if start == pot.temperature and pot.thermostat else 0
    return Conditions(start, storage, solve_plate(start) if pot.feed_through == "plate" else None)


@dataclass
class _Run:
    """A case that is being solved."""

    case: Path
    study: Study
    cells: Cells
    solver: Path
    ranks: int
    solve_plate: PlateSolver
    windows: list[Window]

    @property
    def now(self) -> float:
        return float(time_folders(self.case)[-1].name)

    def advance(
        self, length: float, bath: float, upper: float, storage: float, shift: float
    ) -> None:
        """Solve one more window, after warming all the water by ``shift``."""
        case, latest = self.case, time_folders(self.case)[-1]
        plate = Conditions.read(case).plate
        if plate and abs(plate.bath - bath) > BATH_MISMATCH / 2:
            plate = self.solve_plate(bath)
        temperatures = field_of(read_blocks(case, latest), "T").cells + shift
        render_start(
            latest, self.study, self.cells, Conditions(upper, storage, plate), temperatures
        )
        render_control(case, self.study, self.now + length, length)
        if self.ranks > 1:
            run_utility(case, "decomposePar", "-force", "-time", latest.name)
        run = run_solver(case, self.solver, ranks=self.ranks)
        if run.crash:
            raise ProgramFailed(f"{run.crash}; see {run.log}", run.log)
        if self.ranks > 1:
            run_utility(case, "reconstructPar", "-latestTime")
        self.windows.append(read_window(case, self.study, self.cells))

    def settle(self) -> None:
        """Solve windows until two in a row show a steady state."""
        study, pot = self.study, pot_of(self.study)
        limit = self.now + pot.max_iterations * max(pot.resolution, 1.0)
        while fault := self._unsettled():
            length = window_length(study) * 2 ** (len(self.windows) // _WINDOWS_OF_ONE_LENGTH)
            if self.now >= limit:
                raise NotConverged(
                    f"no steady state after {self.now:.0f} iterations (pot.max_iterations): {fault}"
                )
            self.advance(length, *self._balanced())
            for old in time_folders(self.case)[1:-3]:
                shutil.rmtree(old)

    def _unsettled(self) -> str | None:
        if len(self.windows) < 2:
            return "one window cannot show it"
        return unsettled(self.study, self.windows[-2], self.windows[-1], Conditions.read(self.case))

    def _balanced(self) -> tuple[float, float, float, float]:
        """Take Newton's step on the last window's balance; return bath, upper, storage, shift."""
        now, pot = Conditions.read(self.case), pot_of(self.study)
        if not self.windows:
            return now.plate.bath if now.plate else now.upper, now.upper, now.storage, 0.0
        last = self.windows[-1]
        slope = stiffness(self.study, last.mean)
        free = last.mean + (last.true_net + now.storage) / slope
        target = min(free, pot.temperature) if pot.thermostat else free
        shift = target - self._present_mean()
        if not abs(shift) < _WILDEST_SHIFT:
            raise NotConverged(f"the solution diverged by iteration {last.end:.0f}")
        return target, last.upper + target - last.mean, slope * (free - target), shift

    def _present_mean(self) -> float:
        return self.cells.mean(
            field_of(read_blocks(self.case, time_folders(self.case)[-1]), "T").cells
        )

    def follow(self, duration: float) -> None:
        """Solve a time history, with each window's boundary values foreseen for its middle."""
        length = window_length(self.study)
        while not reached(self.now, duration):
            mean = self._present_mean()
            middle = mean + warming_rate(self.study, mean) * length / 2
            above = self.windows[-1].upper - self.windows[-1].mean if self.windows else 0.0
            self.advance(length, middle, middle + above, 0.0, 0.0)
            if fault := open_balance(self.windows[-1]):
                raise NotConverged(f"in the window that ends at {self.now:g} s, {fault}")


def solve(case: Path, study: Study, solver: Path, ranks: int, plate: PlateSolver) -> Record:
    """Solve a rendered case from its latest fields, and return how the run went.

    Raises `ProgramFailed` or `NotConverged` if there is no result.
    """
    started, cells = time.perf_counter(), read_cells(case)
    written = min(len(time_folders(case)) - 1, 2)
    windows = [read_window(case, study, cells, back) for back in reversed(range(written))]
    run = _Run(case, study, cells, solver, ranks, plate, windows)
    render_ranks(case, ranks)
    try:
        if duration := pot_of(study).duration:
            run.follow(duration)
        else:
            run.settle()
    finally:
        for part in case.glob("processor[0-9]*"):
            shutil.rmtree(part)
        render_alone(case, study, run.now)
    return {
        "solver": solver.name,
        "ranks": ranks,
        "seconds": round(time.perf_counter() - started, 3),
        "windows": [
            {"end": window.end, "imbalance": window.imbalance, "water_mean_K": window.mean}
            for window in windows
        ],
    }
