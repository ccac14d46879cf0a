"""The valve's periods, the cycles and the extreme temperatures of a pot's time history."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from potherm.base.cautions import Caution, Code
from potherm.cases.pot.render import first_temperature
from potherm.foam.times import reached
from potherm.physics.air import design_air
from potherm.postprocessing.pot.result import Course, Cycle
from potherm.site.well_mixed import pot_of
from potherm.solving.pot.frames import frames
from potherm.solving.pot.history import required_rows
from potherm.solving.pot.legs import Leg, Legs
from potherm.solving.pot.schedule import band
from potherm.solving.pot.window import IMBALANCE
from potherm.solving.solution import NotConverged
from potherm.study.model import Study

_SURFACES = ("lid", "wall", "floor")
_LEAST_LOSS = 1.0  # W, so that a pot without losses has a scale too


def course_of(case: Path, study: Study, legs: Legs, entering: float, own_physics: bool) -> Course:
    """Read a solved history, in which the feed joins the water at the temperature ``entering``.

    Raises `NotConverged` if the energy of a cycle does not close.
    """
    pot, first = pot_of(study), first_temperature(study)
    hottest = max(first, float(required_rows(case, "water_max")[:, 1].max()))
    # A time step may overshoot, but no water can be hotter than its hottest heat source.
    if not own_physics:
        plate = legs.warmest.result.surface_max_K if legs.warmest else 0.0
        air = (design_air(study.weather, off).temperature for off in (False, True))
        hottest = min(hottest, max(first, entering, plate, *air))
    fed = _periods(legs.done, lambda leg: leg.valve_open)
    surfaces = (float(required_rows(case, f"{name}_max")[:, 1].max()) for name in _SURFACES)
    return Course(
        hottest_K=round(max(hottest, entering) if fed else hottest, 4),
        hottest_cell_K=round(hottest, 4),
        coldest_K=round(min(first, float(required_rows(case, "water_min")[:, 1].min())), 4),
        surface_max_K=round(max(surfaces), 4),
        valve_open_s=fed,
        lid_off_s=_periods(legs.done, lambda leg: leg.lid_off),
        band_K=band(study) if pot.thermostat else None,
        plate_lag_s=legs.warmest.time_constant if legs.warmest and pot.thermostat else None,
        each_cycle=list(_cycles(study, legs)) if pot.thermostat else [],
        frames=len(frames(case, pot)),
    )


def duty_of(course: Course, duration: float) -> float:
    """Return the valve's duty over the whole cycles, or over the ``duration`` if there is none."""
    if not (cycles := course.each_cycle):
        return sum(end - start for start, end in course.valve_open_s) / duration
    fed = sum(cycle.duty * (cycle.end_s - cycle.start_s) for cycle in cycles)
    return fed / (cycles[-1].end_s - cycles[0].start_s)


def course_warnings(course: Course, sensor_at_end: float, duration: float) -> Iterator[Caution]:
    """Warn if a thermostat's history has no whole cycle, and say what its valve was doing."""
    if course.band_K and not course.each_cycle:
        feeding = bool(course.valve_open_s) and reached(course.valve_open_s[-1][1], duration)
        short = abs(course.band_K[feeding] - sensor_at_end)
        yield Caution(
            Code.NO_WHOLE_CYCLE,
            f"The valve has made no whole cycle, so its duty is only that of these "
            f"{duration / 60:.4g} minutes. At the end it is {'open' if feeding else 'shut'}, and "
            f"the sensor is {short:.2f} K from moving it. A longer pot.duration goes on from here"
            + (", unless the feed is too weak to reach pot.temperature." if feeding else "."),
        )


def _periods(legs: Sequence[Leg], holds: Callable[[Leg], bool]) -> list[tuple[float, float]]:
    rows = ([*row] for held, row in itertools.groupby(legs, holds) if held)
    return [(row[0].start, row[-1].end) for row in rows]


def _cycles(study: Study, legs: Legs) -> Iterator[Cycle]:
    """Yield the time from each move of the valve to the next of the same kind.

    A start at either end of the dead band counts as a move.
    """
    at_an_end = any(abs(first_temperature(study) - end) < 1e-6 for end in band(study))
    moves = [*[0.0] * at_an_end, *(time for time in legs.switches if reached(legs.end, time))]
    for start, end in itertools.pairwise(moves[::2]):
        within = [leg for leg in legs.done if start < (leg.start + leg.end) / 2 < end]
        lost = -sum(leg.heat[name] * leg.length for leg in within for name in _SURFACES)
        nets = (
            sum(sum(leg.heat.values()) * leg.length for leg in within),
            sum(leg.true_net * leg.length for leg in within),
        )
        imbalance = max(nets, key=abs) / max(abs(lost), _LEAST_LOSS * (end - start))
        if not abs(imbalance) <= IMBALANCE:
            raise NotConverged(
                f"in the cycle from {start:g} to {end:g} s, the heat balance is open by "
                f"{abs(imbalance):.1%}, and {IMBALANCE:.0%} is allowed"
            )
        fed = sum(leg.length for leg in within if leg.valve_open)
        yield Cycle(
            start_s=start,
            end_s=end,
            duty=fed / (end - start),
            lost_J=lost,
            stored_J=-sum(leg.heat["storage"] * leg.length for leg in within),
            imbalance=imbalance,
        )
