"""Solving a pot's time history, one leg after another.

OpenFOAM's standard boundary conditions have no valve that a sensor controls. So the sensor's
readings are checked after each leg. If they have crossed the dead band, the history goes back to
the last fields before the crossing, is solved up to the crossing, and continues with the valve
switched.
"""

import math
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from potherm.cases.pot.conditions import PotConditions
from potherm.cases.pot.render import (
    first_temperature,
    render_control,
    render_start,
    render_switched,
)
from potherm.foam.fields import Cells, Values, field_of, read_blocks
from potherm.foam.monitors import forget_monitors, monitored
from potherm.foam.process import ProgramFailed, run_utility
from potherm.foam.runner import run_solver
from potherm.foam.times import reached, time_folders
from potherm.site.well_mixed import pot_of
from potherm.solving.plate.progress import Progress
from potherm.solving.pot.frames import thin_out
from potherm.solving.pot.legs import Leg, Legs
from potherm.solving.pot.schedule import SHORTEST_LEG, Plan, PlateSolver, band, next_leg
from potherm.solving.pot.window import BATH_MISMATCH, open_balance, read_window
from potherm.solving.solution import NotConverged
from potherm.study.model import Study

MOST_CYCLES = 200
"""The most cycles of the valve in one history."""


def first_leg(study: Study, solve_plate: PlateSolver) -> Plan:
    """Return what ``./Allrun`` solves: all of the history, unless its valve or its lid moves."""
    pot, plan = pot_of(study), next_leg(study, Legs(), first_temperature(study), solve_plate)
    assert pot.duration is not None
    if pot.thermostat or pot.lid_off:
        return plan
    frames = math.ceil(pot.duration / pot.frame_interval - 1e-6)
    return Plan(plan.conditions, pot.duration, pot.duration / frames)


def sensor_rows(case: Path, study: Study, since: float = 0.0) -> Values:
    """Return the times and the readings of the thermostat's sensor."""
    return required_rows(case, "sensor" if pot_of(study).sensor else "outlet", since)


def required_rows(case: Path, monitor: str, since: float = 0.0) -> Values:
    """Return the rows of a monitor without which the case is no result."""
    if (rows := monitored(case, monitor, since)) is None:
        raise NotConverged(f"the monitor postProcessing/{monitor} is missing")
    return rows


@dataclass
class History:
    """A time history that is being solved."""

    case: Path
    study: Study
    cells: Cells
    solve_plate: PlateSolver
    own_physics: bool
    legs: Legs

    def follow(self, solver: Path, ranks: int, progress: Progress | None) -> None:
        """Solve from the last written time to the end."""
        duration, furthest = pot_of(self.study).duration or 0.0, 0.0

        def watch(line: str) -> bool:
            nonlocal furthest
            if progress and line.startswith("Time = "):
                time = float(line.split()[2].rstrip("s"))
                if time > furthest + duration / 1000:
                    progress(min((furthest := time) / duration, 0.99))
            return False

        while not reached(self.legs.end, duration):
            start = self._begin_leg()
            if ranks > 1:
                run_utility(self.case, "decomposePar", "-force", "-time", start.name)
            run = run_solver(self.case, solver, ranks=ranks, watch=watch)
            if run.crash or run.rejection:
                raise ProgramFailed(run.rejection or f"{run.crash}; see {run.log}", run.log)
            reached_before = self.legs
            self.take_written(finished=True)
            if self.legs == reached_before:
                raise NotConverged(f"the solver wrote no fields after {start.name} s")
        self._solve_warmest_plate()

    def take_written(self, finished: bool) -> None:
        """Add what a run has written to the record, also if that run has not ``finished``."""
        if not self.legs.done:  # ./Allclean leaves the conditions of the last leg
            first_leg(self.study, self.solve_plate).conditions.write(self.case)
        conditions = PotConditions.read(self.case)
        rows = monitored(self.case, "water", self.legs.end)
        if conditions.since != self.legs.end or rows is None:
            self._drop_after(self.legs.end)
        else:
            # A time's files are complete once the solver has gone on to a later time.
            whole = math.inf if finished else float(rows[-1, 0]) - 1e-3
            self._gather(whole)
            self._drop_after(min(whole, self._note_crossing(conditions)))
            self._add_leg(conditions)
        self.legs.write(self.case)
        for part in self.case.glob("processor[0-9]*"):
            shutil.rmtree(part)
        thin_out(self.case, pot_of(self.study), [leg.start for leg in self.legs.done[-3:]])

    def _begin_leg(self) -> Path:
        start = time_folders(self.case)[-1]
        temperatures = field_of(read_blocks(self.case, start), "T").cells
        mean = self.cells.mean(temperatures) if self.legs.done else first_temperature(self.study)
        conditions, end, interval = next_leg(self.study, self.legs, mean, self.solve_plate)
        forget_monitors(self.case, self.legs.end)
        for last in self.legs.done[-1:]:
            if (last.valve_open, last.lid_off) != (conditions.valve_open, conditions.lid_off):
                render_switched(start, self.study, self.cells, conditions)
        render_start(start, self.study, self.cells, conditions, temperatures)
        render_control(self.case, self.study, end, interval)
        return start

    def _gather(self, whole: float) -> None:
        """Join the ranks' fields of the times up to ``whole``."""
        if (first := self.case / "processor0").is_dir():
            times = [t.name for t in time_folders(first) if self.legs.end < float(t.name) <= whole]
            if times:
                run_utility(self.case, "reconstructPar", "-time", ",".join(times))

    def _note_crossing(self, conditions: PotConditions) -> float:
        """Note when the valve must move, if the sensor shows that; return that time."""
        switches = self.legs.switches
        if not pot_of(self.study).thermostat or (switches and switches[-1] > self.legs.end):
            return math.inf
        times, readings = sensor_rows(self.case, self.study, self.legs.end).T
        low, high = band(self.study)
        crossed = times[readings >= high if conditions.valve_open else readings <= low]
        if not crossed.size:
            return math.inf
        if len(switches) >= 2 * MOST_CYCLES:
            raise NotConverged(
                f"the valve has cycled {MOST_CYCLES} times in {self.legs.end:.0f} s; widen "
                "pot.dead_band, or move pot.sensor out of the inflow"
            )
        due = math.ceil(float(crossed[0]) / SHORTEST_LEG) * SHORTEST_LEG
        self.legs = replace(self.legs, switches=[*switches, due])
        return due

    def _drop_after(self, end: float) -> None:
        for time in time_folders(self.case):
            if not reached(end, float(time.name)):
                shutil.rmtree(time)

    def _add_leg(self, conditions: PotConditions) -> None:
        if reached(self.legs.end, float(time_folders(self.case)[-1].name)):
            return
        window = read_window(self.case, self.study, self.cells, 0, self.own_physics)
        if fault := open_balance(window):
            raise NotConverged(f"between {window.start:g} and {window.end:g} s, {fault}")
        held = self.legs.done[-1].in_plate if self.legs.done else 0.0
        leg = Leg(
            start=window.start,
            end=window.end,
            valve_open=conditions.valve_open,
            lid_off=conditions.lid_off,
            heat=window.heat,
            true_net=window.true_net,
            imbalance=window.imbalance,
            in_plate=held + conditions.into_plate * (window.end - window.start),
            above=window.upper - window.mean,
        )
        self.legs = replace(self.legs, done=[*self.legs.done, leg])

    def _solve_warmest_plate(self) -> None:
        """Solve the plate for the warmest water that it has fed, where its peaks are highest."""
        if pot_of(self.study).has_plate:
            times, means = required_rows(self.case, "water").T
            fed = [
                float(means[(times > leg.start) & (times <= leg.end)].max())
                for leg in self.legs.done
                if leg.valve_open
            ]
            above = (
                max(fed, default=pot_of(self.study).temperature) - pot_of(self.study).temperature
            )
            step = BATH_MISMATCH / 2
            bath = pot_of(self.study).temperature + step * math.ceil(above / step - 0.1)
            self.legs = replace(self.legs, warmest=self.solve_plate(bath))
            self.legs.write(self.case)
