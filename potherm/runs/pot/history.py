"""What decides a pot's time history, and the checks of it that span the study's sections."""

import math

from potherm.base.errors import InputError
from potherm.base.files import Record
from potherm.base.tables import celsius
from potherm.construction.stack import stack_of
from potherm.site.well_mixed import dead_band, pot_of, warming_rate, with_lid_off
from potherm.study.model import Study

HISTORY_KEYS = ("initial_temperature", "sensor", "dead_band", "lid_off", "write_interval")
"""The keys of a pot that have no effect on a steady state."""

MOST_CELLS_IN_FRAMES = 100_000_000
"""The limit on the cells of all frames together, which then take about 8 GB."""

_LEAST_DEAD_BAND = 0.05  # K


def history_keys(study: Study) -> Record:
    """Return those of the `HISTORY_KEYS` that decide the study's pot, with their values."""
    pot = pot_of(study)
    values = {key: getattr(pot, key) for key in HISTORY_KEYS}
    values |= (
        {"dead_band": dead_band(study)} if pot.thermostat else {"dead_band": None, "sensor": None}
    )
    return {key: value for key, value in values.items() if value and pot.duration}


def plate_capacity(study: Study) -> float | None:
    """Return the heat capacity of the plate's upper disc, J/K, if the pot's valve cycles."""
    pot = pot_of(study)
    if not (pot.has_plate and pot.valve_cycles):
        return None
    stack, total = stack_of(study.plate), 0.0
    for solid, mass in zip(stack.solids, stack.masses, strict=True):
        if (specific := solid.material.data.heat_capacity) is None:
            raise InputError(
                f"{solid.key}: the plate's lag behind the thermostat needs the heat_capacity of "
                f"its material, {solid.material.name}"
            )
        total += mass * specific
    return total


def require_history_solvable(study: Study, cells: int, coldest: float) -> None:
    """Refuse a history with too many ``cells`` in its frames, or with water below ``coldest``."""
    if (duration := (pot := pot_of(study)).duration) is None:
        return
    if cells * duration / pot.frame_interval > MOST_CELLS_IN_FRAMES:
        raise InputError(
            f"pot.write_interval: the frames of a mesh of about {cells:,} cells would have more "
            f"than the limit of {MOST_CELLS_IN_FRAMES:,} cells together; use at least "
            f"{math.ceil(duration * cells / MOST_CELLS_IN_FRAMES)} s"
        )
    lowest = start = pot.initial_temperature or pot.temperature
    if pot.thermostat:
        if dead_band(study) < _LEAST_DEAD_BAND:
            raise InputError(
                "pot.dead_band: the valve of a time history is open or shut, and cannot throttle "
                f"as simulation.dead_band asks; give at least {_LEAST_DEAD_BAND:g} K"
            )
        lowest = min(start, pot.temperature - dead_band(study))
        plate_capacity(study)
    off = min(sum(max(min(end, duration) - begin, 0) for begin, end in pot.lid_off), duration)
    lowest += min(warming_rate(with_lid_off(study), lowest), 0) * off if off else 0
    if lowest + min(warming_rate(study, lowest), 0) * (duration - off) < coldest:
        raise InputError(
            f"pot.{'initial_temperature' if start < coldest else 'duration'}: the water could be "
            f"below {celsius(coldest, 0)} in this time, where the Boussinesq model does not hold"
        )
