"""Solving the pot: its steady state one window at a time, or else its `History`.

The pot's mean temperature needs a day to settle and its flow a few minutes. So between the windows
of a steady run, the whole temperature field is shifted to the mean at which the last window would
have balanced, and the plate is solved again for that bath.
"""

import math
import os
import shutil
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from potherm.cases.alone import solved_alone
from potherm.cases.pot.conditions import PotConditions
from potherm.cases.pot.render import (
    MOMENTUM_STEPS,
    render_alone,
    render_control,
    render_pot,
    render_ranks,
    render_start,
    solver_name,
    window_length,
)
from potherm.foam.fields import Cells, Values, field_of, read_blocks, read_cells
from potherm.foam.process import ProgramFailed, run_utility
from potherm.foam.runner import run_solver
from potherm.foam.times import time_folders
from potherm.site.well_mixed import expected_water, pot_of, stiffness, surplus
from potherm.solving.plate.progress import Progress
from potherm.solving.pot.history import History, first_leg
from potherm.solving.pot.legs import Leg, Legs
from potherm.solving.pot.schedule import PlateSolver
from potherm.solving.pot.window import (
    BATH_MISMATCH,
    Window,
    objection,
    read_window,
    unsettled,
)
from potherm.solving.solution import (
    NotConverged,
    WindowBalance,
    WindowedSolution,
)
from potherm.study.model import Study

_WINDOWS_OF_ONE_LENGTH = 8
_WILDEST_SHIFT = 30.0  # K
_LEAST_TELLING_STEP = 0.3  # K; over a smaller one, the flow's swings hide the slope


def render_first(case: Path, study: Study, solve_plate: PlateSolver) -> None:
    """Write a whole case, with the boundary values that the well-mixed balance gives at first."""
    pot, start = pot_of(study), expected_water(study).temperature
    if pot.duration is None:
        held = start == pot.temperature and pot.thermostat
        storage = max(surplus(study, start), 0.0) if held else 0
        conditions = PotConditions(start, storage, solve_plate(start) if pot.has_plate else None)
    else:
        conditions = first_leg(study, solve_plate).conditions
    render_pot(case, study, read_cells(case, pot_of(study).is_traced), conditions)
    _leave_to_allrun(case, study, solve_plate)


def _leave_to_allrun(case: Path, study: Study, solve_plate: PlateSolver) -> None:
    if pot_of(study).duration is None:
        render_alone(case, study, float(time_folders(case)[-1].name))
    else:
        _, end, interval = first_leg(study, solve_plate)
        render_control(case, study, end, interval)


@dataclass
class _Solving:
    """A steady state that is being solved."""

    case: Path
    study: Study
    cells: Cells
    solver: Path
    ranks: int
    solve_plate: PlateSolver
    conditions: PotConditions
    windows: list[Window]
    own_physics: bool
    _stiffness: float = 0.0

    @property
    def now(self) -> float:
        return float(time_folders(self.case)[-1].name)

    def settle(self) -> None:
        """Solve windows until two in a row show a steady state."""
        pot = pot_of(self.study)
        limit = self.now + pot.max_iterations * max(pot.resolution, 1.0)
        while fault := self._unsettled():
            if self.now >= limit:
                raise NotConverged(
                    f"no steady state after {self.now:.0f} iterations (pot.max_iterations): {fault}"
                )
            if self.windows and not math.isfinite(self.windows[-1].mean):
                raise NotConverged(f"the solution diverged by iteration {self.now:.0f}")
            temperatures, count = self._temperatures(), len(self.windows)
            if count:
                temperatures += self._rebalance() - self.cells.mean(temperatures)
            # Longer windows average more of the flow's swings, and shorter steps disturb the
            # stratification less.
            patience = 2 ** (count // _WINDOWS_OF_ONE_LENGTH)
            step = MOMENTUM_STEPS[: count + 1][-1] / patience
            self._advance(temperatures, window_length(self.study) * patience, step)
            for old in time_folders(self.case)[1:-3]:
                shutil.rmtree(old)

    def _unsettled(self) -> str | None:
        if len(self.windows) < 2:
            return "one window cannot show it"
        return unsettled(self.study, self.windows[-2], self.windows[-1], self.conditions)

    def _temperatures(self) -> Values:
        return field_of(read_blocks(self.case, time_folders(self.case)[-1]), "T").cells

    def _rebalance(self) -> float:
        """Take Newton's step on the last window's balance, and return the new mean temperature."""
        pot, last = pot_of(self.study), self.windows[-1]
        slope = max(stiffness(self.study, last.mean), self._seen_stiffness())
        free = last.mean + (last.true_net + self.conditions.storage) / slope
        mean = min(free, pot.temperature) if pot.thermostat else free
        if not abs(mean - expected_water(self.study).temperature) < _WILDEST_SHIFT:
            raise NotConverged(f"the solution diverged by iteration {last.end:.0f}")
        self._expect(mean, storage=slope * (free - mean))
        return mean

    def _seen_stiffness(self) -> float:
        """Return the observed fall in net heat for each kelvin that the mean rises, W/K.

        It is 0 unless the user has changed the physics, so that the study no longer predicts it.
        """
        if self.own_physics and len(self.windows) > 1:
            before, last = self.windows[-2:]
            if abs(step := last.mean - before.mean) > _LEAST_TELLING_STEP:
                self._stiffness = (before.true_net - last.true_net) / step
        return self._stiffness

    def _expect(self, mean: float, storage: float) -> None:
        """Set the next window's conditions, for water of this ``mean`` temperature."""
        above = self.windows[-1].upper - self.windows[-1].mean if self.windows else 0.0
        self.conditions = replace(self.conditions, upper=mean + above, storage=storage)
        if self.conditions.plate and abs(self.conditions.plate.bath - mean) > BATH_MISMATCH / 2:
            self.conditions = replace(self.conditions, plate=self.solve_plate(mean))

    def _advance(self, temperatures: Values, length: float, step: float) -> None:
        case, latest = self.case, time_folders(self.case)[-1]
        render_start(latest, self.study, self.cells, self.conditions, temperatures, step)
        render_control(case, self.study, self.now + length, length)
        if self.ranks > 1:
            run_utility(case, "decomposePar", "-force", "-time", latest.name)
        run = run_solver(case, self.solver, ranks=self.ranks)
        if run.crash or run.rejection:
            raise ProgramFailed(run.rejection or f"{run.crash}; see {run.log}", run.log)
        if self.ranks > 1:
            run_utility(case, "reconstructPar", "-latestTime")
        self.windows.append(read_window(case, self.study, self.cells, 0, self.own_physics))


def read_back(case: Path, study: Study, own_physics: bool) -> WindowedSolution:
    """Judge what ``Allrun`` has left in a case. Raise `NotConverged` if it fails a check."""
    cells, log = read_cells(case, pot_of(study).is_traced), f"log.{solver_name(pot_of(study))}"
    if fault := objection(case, study, cells, own_physics):
        raise NotConverged(
            f"{case}: no result, since {fault}. An edited pot is not solved further here: "
            "raise endTime and run ./Allrun again, or use 'potherm rerun'."
        )
    return WindowedSolution(
        status="converged",
        log=log,
        windows=_balances(_last_windows(case, study, cells, own_physics)),
    )


def _last_windows(case: Path, study: Study, cells: Cells, own_physics: bool) -> list[Window]:
    written = min(len(time_folders(case)) - 1, 2 if pot_of(study).duration is None else 1)
    return [read_window(case, study, cells, n, own_physics) for n in reversed(range(written))]


def _balances(windows: Sequence[Window | Leg]) -> list[WindowBalance]:
    return [WindowBalance(end=window.end, imbalance=window.imbalance) for window in windows]


def solve(
    case: Path,
    study: Study,
    solver: Path,
    ranks: int,
    plate: PlateSolver,
    own_physics: bool = False,
    progress: Progress | None = None,
) -> WindowedSolution:
    """Solve a rendered case from its latest fields, and return how the run went."""
    started, cells = time.perf_counter(), read_cells(case, pot_of(study).is_traced)
    conditions, windows = PotConditions.read(case), list[Window]()
    history = History(case, study, cells, plate, own_physics, Legs.read(case))
    outcome = WindowedSolution(status="converged", log=f"log.{solver.name}", ranks=ranks)
    try:
        if pot_of(study).duration is None:
            windows = _last_windows(case, study, cells, own_physics)
            render_ranks(case, study, ranks)
            _Solving(
                case, study, cells, solver, ranks, plate, conditions, windows, own_physics
            ).settle()
        elif conditions.since is None and len(time_folders(case)) > 1:
            # An earlier release has rendered it, with other monitors, and Allrun has solved it.
            if fault := objection(case, study, cells, own_physics):
                raise NotConverged(fault)
            windows = _last_windows(case, study, cells, own_physics)
        else:
            history.take_written(finished=solved_alone(case, solver.name))
            render_ranks(case, study, ranks)
            history.follow(solver, ranks, progress)
    except (NotConverged, ProgramFailed) as error:
        outcome = replace(outcome, status="failed", reason=str(error))
        if isinstance(error, ProgramFailed):
            outcome = replace(outcome, log=os.path.relpath(error.log, case))
        Legs.forget(case)
        for written_time in time_folders(case)[1:]:  # so that no field is taken for a result
            shutil.rmtree(written_time)
    for part in case.glob("processor[0-9]*"):
        shutil.rmtree(part)
    _leave_to_allrun(case, study, plate)
    return replace(
        outcome,
        seconds=round(time.perf_counter() - started, 3),
        windows=_balances(windows or history.legs.done),
    )
