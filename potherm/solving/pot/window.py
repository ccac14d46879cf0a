"""What one window of a pot's run shows, and whether that may count as a result."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from potherm.base.errors import InputError
from potherm.cases.pot.conditions import PotConditions, face_conductivity
from potherm.cases.pot.render import window_length
from potherm.foam.fields import Cells, Field, Values, field_of, read_blocks
from potherm.foam.times import nearest_folder, reached, time_folders
from potherm.site.well_mixed import expected_water, open_loss, pot_of, stiffness, with_lid_off
from potherm.solving.plate.convergence import ENTHALPY_DATUM
from potherm.solving.pot.legs import Legs
from potherm.solving.solution import NotConverged
from potherm.study.model import Study

IMBALANCE = 0.01
"""The share of the exchanged heat by which a converged run's heat balance may miss."""

BATH_MISMATCH = 0.1
"""How far the plate's bath may be from the pot's mean in a converged run, K."""

UPPER, LOWER = 0.9, 0.1
"""The heights whose difference in temperature is the stratification, as shares of the depth."""

_LOSSES = ("lid", "wall", "floor", "storage")
_LEAST_EXCHANGE = 1.0  # W
_ROUNDING = 2e-5  # K; VTK reads fields in single precision
_SET_POINT_MISS = 0.1  # K
_PROFILE_CHANGE = 0.02  # K, plus the same amount for each kelvin of the profile's range
_SPEED_CHANGE = 0.05


@dataclass(frozen=True)
class Window:
    """Means over one window. ``heat`` holds watts into the water, as the solver applied them.

    ``true_net`` is the net heat with two boundary values replaced by what they stand for: the feed
    before it enters the plate, and the open surface's loss at the temperature that the water
    actually reached. ``drift`` is the change of the mean temperature, and ``flicker`` the cells'
    standard deviation. ``rounding`` is the heat flow that the rounding of stored temperatures can
    hide, and ``into_plate`` the heat flow that the plate stores, W.
    """

    start: float
    end: float
    heat: dict[str, float]
    true_net: float
    mean: float
    drift: float
    upper: float
    profile: Values
    flicker: float
    speed: float
    rounding: float = 0.0
    into_plate: float = 0.0

    @property
    def exchanged(self) -> float:
        """The heat that is lost, or stored in water and plate, W."""
        flows = (self.into_plate, *(self.heat.get(zone, 0.0) for zone in _LOSSES))
        return max(sum(map(abs, flows)), _LEAST_EXCHANGE)

    @property
    def imbalance(self) -> float:
        """The net heat as a share of the exchanged heat."""
        return sum(self.heat.values()) / self.exchanged

    @property
    def true_imbalance(self) -> float:
        """The same for plate, water and weather together."""
        return self.true_net / self.exchanged


def layer_means(cells: Cells, values: Values) -> tuple[Values, Values]:
    """Return the heights of the mesh's layers, and the mean of ``values`` in each."""
    heights = np.sort(cells.centres[:, 2])
    heights = heights[np.append(True, np.diff(heights) > 1e-5)]
    layers = np.searchsorted(heights, cells.centres[:, 2], side="right") - 1
    return heights, np.bincount(layers, values * cells.volumes) / np.bincount(layers, cells.volumes)


def _conducted(
    study: Study, cells: Cells, mean: Field, diffusivity: Field | None
) -> dict[str, float]:
    """Return the watts that each patch conducts, with the study's or the case's ``diffusivity``."""
    water, heat = expected_water(study), {}
    for name, patch in cells.patches.items():
        gradients = (mean.faces[name] - mean.cells[patch.cells]) / patch.distances
        if diffusivity is None:
            heat[name] = face_conductivity(study, name) * float(gradients @ patch.areas)
        else:
            flux = float((diffusivity.faces[name] * gradients) @ patch.areas)
            heat[name] = water.density * water.heat_capacity * flux
    return heat


def _diffusivity(case: Path, blocks: Any) -> Field:
    """Return the diffusivity of heat that the solver has used, m²/s."""
    from foamlib import FoamFile  # slow to import

    stated: Any = FoamFile(case / "constant" / "transportProperties")
    try:  # a value may follow its dimensions
        nu, prandtl = (float(getattr(stated[k], "value", stated[k])) for k in ("nu", "Pr"))
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"{case}: the heat balance needs nu and Pr of constant/transportProperties as numbers"
        ) from None
    added = field_of(blocks, "alphat")
    faces = {name: values + nu / prandtl for name, values in added.faces.items()}
    return Field(added.cells + nu / prandtl, faces)


def _carried(study: Study, cells: Cells, blocks: Any, opening: str) -> float:
    """Return the watts that the solver's flow carries through an opening, in its own direction."""
    water, patch = expected_water(study), cells.patches[opening]
    inward = (field_of(blocks, "UMean").faces[opening] * patch.inward).sum(axis=1) * patch.areas
    excess = field_of(blocks, "TMean").faces[opening] - ENTHALPY_DATUM
    sign = 1 if opening == "inlet" else -1
    return sign * water.density * water.heat_capacity * float(inward @ excess)


def read_window(
    case: Path, study: Study, cells: Cells, back: int = 0, own_physics: bool = False
) -> Window:
    """Read the case's last window, or the one that lies ``back`` windows before it.

    With the user's ``own_physics``, the flow and the conductivity are the case's, not the study's.
    """
    conditions, times = PotConditions.read(case), time_folders(case)
    study = with_lid_off(study, conditions.lid_off)
    pot, water = pot_of(study), expected_water(study)
    start, end = times[-2 - back :][:2]
    if conditions.since is not None:  # a time history's means are over its last leg
        start = nearest_folder(case, conditions.since)
    blocks = read_blocks(case, end)
    mean = field_of(blocks, "TMean")
    heat = _conducted(study, cells, mean, _diffusivity(case, blocks) if own_physics else None)
    # Both openings have a uniform speed, so the mean by area is the bulk temperature.
    capacity = study.feed.flow * conditions.valve_open * water.heat_capacity
    inlet, outlet = (
        capacity * (cells.patches[name].mean(mean.faces[name]) - ENTHALPY_DATUM)
        for name in ("inlet", "outlet")
    )
    if own_physics:
        inlet, outlet = (_carried(study, cells, blocks, name) for name in ("inlet", "outlet"))
        if not conditions.valve_open and field_of(blocks, "UMean").faces["inlet"].any():
            raise NotConverged("the changed inlet of 0/U feeds while the valve is shut")
    heat |= {"inlet": inlet, "inlet_conduction": heat["inlet"], "outlet": -outlet}
    drift = cells.mean(field_of(blocks, "T").cells - field_of(read_blocks(case, start), "T").cells)
    rounding = 0.0
    if pot.duration is not None:
        per_kelvin = water.density * water.heat_capacity * float(cells.volumes.sum())
        per_kelvin /= float(end.name) - float(start.name)
        heat["storage"], rounding = -per_kelvin * drift, per_kelvin * _ROUNDING
    elif conditions.storage:
        heat["storage"] = -conditions.storage
    heights, profile = layer_means(cells, mean.cells)
    upper = float(np.interp(UPPER * pot.depth, heights, profile))
    true = {zone: heat.get(zone, 0.0) for zone in (*_LOSSES, "outlet")}
    true["feed"] = capacity * (study.feed.temperature - ENTHALPY_DATUM) - conditions.into_plate
    if pot.lid.open:
        true["lid"] = -open_loss(study, upper)
    return Window(
        start=float(start.name),
        end=float(end.name),
        heat=heat,
        true_net=sum((heat if own_physics else true).values()),
        mean=cells.mean(mean.cells),
        drift=drift,
        upper=upper,
        profile=profile,
        flicker=max(cells.mean(field_of(blocks, "TPrime2Mean").cells), 0.0) ** 0.5,
        speed=cells.mean(np.linalg.norm(field_of(blocks, "UMean").cells, axis=1)),
        rounding=rounding,
        into_plate=conditions.into_plate,
    )


def open_balance(window: Window) -> str | None:
    """Say how a window's heat fails to balance, or return none if it balances."""
    worst = max(abs(window.imbalance), abs(window.true_imbalance))
    if worst <= IMBALANCE + window.rounding / window.exchanged:
        return None
    return f"the heat balance is open by {worst:.1%}, and {IMBALANCE:.0%} is allowed"


def unsettled(study: Study, before: Window, last: Window, conditions: PotConditions) -> str | None:
    """Say why two windows in a row are no steady state, or return none if they are one.

    Setting the mean temperature can close a balance while the flow is still developing, so the mean
    must also stay at the value that was set, and the stratification and the mean speed must have
    stopped changing.
    """
    if fault := open_balance(last) or open_balance(before):
        return fault
    drift = last.drift * window_length(study) / (last.end - last.start)
    if abs(drift) * stiffness(study, last.mean) > IMBALANCE / 2 * last.exchanged:
        return f"the mean temperature drifts by {last.drift:+.2f} K within a window"
    change = abs((last.profile - last.mean) - (before.profile - before.mean)).max()
    if change > _PROFILE_CHANGE * (1 + np.ptp(last.profile)) + last.flicker / 2:
        return f"a layer of the water still changes by {change:.2f} K from window to window"
    if abs(last.speed - before.speed) > _SPEED_CHANGE * last.speed:
        return f"the mean speed still changes by {abs(1 - before.speed / last.speed):.0%}"
    if conditions.plate and (off := abs(conditions.plate.bath - last.mean)) > BATH_MISMATCH:
        return f"the plate was solved for a bath {off:.2f} K from the pot's mean"
    excess = last.mean - pot_of(study).temperature
    if (
        pot_of(study).thermostat
        and (abs(excess) if conditions.storage else excess) > _SET_POINT_MISS
    ):
        return f"the mean is {excess:+.2f} K from the thermostat's temperature"
    return None


def objection(case: Path, study: Study, cells: Cells, own_physics: bool = False) -> str | None:
    """Say why the fields in ``case`` are not valid, whoever solved it; none if they are valid."""
    pot, times = pot_of(study), time_folders(case)
    if pot.duration is None:
        if len(times) < 3:
            return "the solver has not written two windows"
        before, last = (read_window(case, study, cells, back, own_physics) for back in (1, 0))
        return unsettled(study, before, last, PotConditions.read(case))
    if not reached(end := float(times[-1].name), pot.duration):
        return f"the history ends at {end:g} s of {pot.duration:g} s"
    if (pot.thermostat or pot.lid_off) and not reached(Legs.read(case).end, pot.duration):
        return "the solver alone moves neither valve nor lid"
    return open_balance(read_window(case, study, cells, 0, own_physics))
