"""The conditions during the next leg of a pot's time history, and how long that leg may be."""

import math
from collections.abc import Callable
from typing import NamedTuple

from potherm.cases.pot.conditions import PlateSource, PotConditions, unresolved_patches
from potherm.cases.pot.render import first_temperature
from potherm.foam.times import reached
from potherm.physics.lag import mean_release
from potherm.site.well_mixed import dead_band, pot_of, warming_rate, with_lid_off
from potherm.solving.pot.legs import Legs
from potherm.solving.pot.window import BATH_MISMATCH
from potherm.study.model import Study

PlateSolver = Callable[[float], PlateSource]
"""Solves the plate in a bath of the given temperature."""

SHORTEST_LEG = 1.0
"""Seconds. The valve moves at whole multiples of it."""

_LEAST_LEGS = 4
# The most that the water's temperature may change in one leg, K. The values of the plate and of the
# open surface are constant during a leg.
_WARMING_IN_LEG = 0.25
_BATH_STEP = 0.5  # K; a valve's cycles come back to the same few baths, whose plates are stored
_SETTLED = 0.03  # of the plate's steady heat


class Plan(NamedTuple):
    """A leg that is about to be solved: its conditions, its end time and its write interval."""

    conditions: PotConditions
    end: float
    interval: float


def band(study: Study) -> tuple[float, float]:
    """Return the sensor's temperatures at which the valve opens and shuts, K."""
    return pot_of(study).temperature - dead_band(study), pot_of(study).temperature


def opens_at_first(study: Study) -> bool:
    """Tell whether the history starts with an open valve: always, if there is no thermostat."""
    return not pot_of(study).thermostat or first_temperature(study) <= band(study)[0] + 1e-6


def valve_is_open(study: Study, legs: Legs) -> bool:
    """Tell whether the valve is open during the leg that follows ``legs``."""
    moves = sum(reached(legs.end, time) for time in legs.switches)
    return opens_at_first(study) != bool(moves % 2)


def next_leg(study: Study, legs: Legs, mean: float, solve_plate: PlateSolver) -> Plan:
    """Plan the leg after ``legs``, given the water's present ``mean`` temperature.

    Its boundary values are those expected at the middle of the leg.
    """
    pot, now, feeding = pot_of(study), legs.end, valve_is_open(study, legs)
    assert pot.duration is not None
    lid_off = any(reached(now, start) and not reached(now, end) for start, end in pot.lid_off)
    state = with_lid_off(study, lid_off)
    rate, longest = warming_rate(state, mean, feeding), pot.duration / _LEAST_LEGS
    if rate and (pot.thermostat or unresolved_patches(state)):
        longest = min(longest, _WARMING_IN_LEG / abs(rate))
    events = (pot.duration, *legs.switches, *(time for period in pot.lid_off for time in period))
    latest = min(time for time in events if not reached(now, time))
    end, interval = _on_frames(now, longest, latest, pot.frame_interval)

    plate, share = None, 1.0
    if pot.has_plate:
        step = _BATH_STEP if pot.thermostat else BATH_MISMATCH
        bath = mean + rate * (end - now) / 2
        if not feeding:  # the plate only releases stored heat, so any bath temperature will do
            bath = pot.temperature
        plate = solve_plate(pot.temperature + step * round((bath - pot.temperature) / step))
    if plate and pot.thermostat:
        held, lag = legs.done[-1].in_plate if legs.done else 0.0, plate.time_constant
        moved = max((time for time in legs.switches if reached(now, time)), default=0.0)
        if abs(held / plate.stored - feeding) > _SETTLED and now - moved < 4 * lag:
            longest = min(longest, max(lag / 2, now - moved))
            end, interval = _on_frames(now, longest, latest, pot.frame_interval)
        share = mean_release(held, plate.heat * feeding, lag, end - now) / plate.heat
    upper = mean + rate * (end - now) / 2 + (legs.done[-1].above if legs.done else 0.0)
    return Plan(PotConditions(upper, 0.0, plate, now, feeding, lid_off, share), end, interval)


def _on_frames(now: float, longest: float, latest: float, frame: float) -> tuple[float, float]:
    """Return the end of a leg and the time between its writes, such that no frame is missed.

    The solver counts its writes from its start, so a leg that starts between two frames ends at
    the next.

    >>> _on_frames(60, 100, 900, 30), _on_frames(70, 100, 900, 30), _on_frames(60, 8.5, 900, 30)
    ((150, 30), (90, 20), (68, 8))
    """
    furthest = min(max(math.floor(now + longest), now + SHORTEST_LEG), latest)
    last, final = (math.floor(time / frame + 1e-6) * frame for time in (now, furthest))
    if final > last and reached(last, now):
        return final, frame
    following = min(last + frame, latest)
    end = following if following < furthest + SHORTEST_LEG else furthest
    return end, end - now
