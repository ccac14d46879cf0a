"""Solving the bath in time, coupled to the plate.

The plate gives the bath its top's temperature, and the bath gives the plate its h over the radius.
The run ends when the plate, solved with the h of the averaged windows, gives their mean heat.
"""

import math
import os
import shutil
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from potherm.cases.bath.conditions import PlateBoundary
from potherm.cases.bath.render import WINDOW_S, BathCase, averaged_windows, least_end
from potherm.foam.fields import field_of, read_blocks
from potherm.foam.process import ProgramFailed, run_utility
from potherm.foam.runner import run_solver
from potherm.foam.times import time_folders
from potherm.solving.bath.window import Average, Window, read_window, window_ends
from potherm.solving.solution import NotConverged, WindowBalance, WindowedSolution
from potherm.study.convection_table import ConvectionTable

PlateSolver = Callable[[ConvectionTable], PlateBoundary]
"""Solves the plate with a table of h."""

_COUPLED_AT = (
    2,
    4,
    6,
)  # the windows after which the plate is solved again, before the first result
# If plate and bath disagree, a run is extended by so many windows at a time, up to this multiple of
# its minimum length.
_FURTHER_WINDOWS, _MOST_RUNS = 2, 4


def average_of(case: BathCase) -> Average:
    """Return the mean that is the case's result. Raise `NotConverged` if it has too few windows."""
    ends, count = window_ends(case.folder), averaged_windows(case.cfd)
    if len(ends) < count or float(ends[-1].name) < least_end(case.cfd) - 1e-6:
        raise NotConverged(f"the history ends before {least_end(case.cfd):g} s")
    return Average(case, [read_window(case, end) for end in ends[-count:]])


def agreeing_plate(average: Average, plate: PlateSolver) -> PlateBoundary:
    """Return the plate solved with the mean h. Raise `NotConverged` unless the mean has settled."""
    solved = plate(average.table)
    if fault := average.unsettled(solved.heat_W):
        raise NotConverged(fault)
    return solved


@dataclass
class _Solving:
    """A case that is being solved."""

    case: BathCase
    solver: Path
    ranks: int
    plate: PlateSolver
    progress: Callable[[float], None]
    _read: dict[Path, Window] = field(default_factory=dict)

    @property
    def now(self) -> float:
        return max((float(end.name) for end in window_ends(self.case.folder)), default=0.0)

    def last(self, count: int) -> Average:
        ends = window_ends(self.case.folder)[-count:]
        for end in ends:
            if end not in self._read:
                self._read[end] = read_window(self.case, end)
        return Average(self.case, [self._read[end] for end in ends])

    def settle(self) -> None:
        least, count = least_end(self.case.cfd), averaged_windows(self.case.cfd)
        for windows in _COUPLED_AT:
            if self.now < windows * WINDOW_S < least:
                self._couple(self._advance(windows * WINDOW_S, windows // 2))
        average = self._advance(least, count)
        while fault := average.unsettled(self.plate(average.table).heat_W):
            if self.now >= _MOST_RUNS * least:
                raise NotConverged(f"after {self.now:g} s, {fault}; raise bath_cfd.duration")
            self._couple(average)
            average = self._advance(self.now + _FURTHER_WINDOWS * WINDOW_S, count)

    def _couple(self, average: Average) -> None:
        latest = window_ends(self.case.folder)[-1]
        temperatures = field_of(read_blocks(self.case.folder, latest), "T").cells
        self.case.render_start(latest.name, self.plate(average.table), temperatures)

    def _advance(self, end: float, count: int) -> Average:
        """Solve until ``end``, unless that is done, and return the mean of the last windows."""
        folder = self.case.folder
        for frame in time_folders(folder):
            if float(frame.name) > self.now:  # of a window that was cut short
                shutil.rmtree(frame)
        if self.now < end:
            self.case.render_control(end)
            if self.ranks > 1:
                run_utility(folder, "decomposePar", "-force", "-latestTime")
            run = run_solver(folder, self.solver, ranks=self.ranks, watch=self._watch)
            if run.crash or run.rejection:
                raise ProgramFailed(run.rejection or f"{run.crash}; see {run.log}", run.log)
            if self.ranks > 1:
                run_utility(folder, "reconstructPar", "-newTimes")
        average = self.last(count)
        if not all(map(math.isfinite, average.heat.values())):
            raise NotConverged(f"the solution diverged by {self.now:g} s")
        return average

    def _watch(self, line: str) -> bool:
        if line.startswith("Time = "):
            self.progress(min(float(line.split()[2].rstrip("s")) / least_end(self.case.cfd), 0.99))
        return False


def solve(
    case: BathCase, solver: Path, ranks: int, plate: PlateSolver, progress: Callable[[float], None]
) -> WindowedSolution:
    """Solve a rendered case from its last whole window, and return how the run went."""
    started, run = time.perf_counter(), _Solving(case, solver, ranks, plate, progress)
    outcome = WindowedSolution(status="converged", log=f"log.{solver.name}", ranks=ranks)
    case.render_settings(ranks, only="system/decomposeParDict")
    try:
        run.settle()
    except (NotConverged, ProgramFailed) as error:
        outcome, kept = replace(outcome, status="failed", reason=str(error)), math.inf
        if isinstance(error, ProgramFailed):
            outcome = replace(outcome, log=os.path.relpath(error.log, case.folder))
    else:
        windows = run.last(averaged_windows(case.cfd)).windows
        outcome, kept = replace(outcome, windows=balances(windows)), windows[0].end - WINDOW_S
    for written in time_folders(case.folder)[1:]:  # no other field may be taken for a result
        if float(written.name) < kept - 1e-6:
            shutil.rmtree(written)
    for part in case.folder.glob("processor[0-9]*"):
        shutil.rmtree(part)
    case.render_control(max(least_end(case.cfd), run.now + _FURTHER_WINDOWS * WINDOW_S))
    return replace(outcome, seconds=round(time.perf_counter() - started, 3))


def balances(windows: Sequence[Window]) -> list[WindowBalance]:
    """Return the windows as ``solution.json`` lists them."""
    return [WindowBalance(end=each.end, imbalance=each.imbalance) for each in windows]
