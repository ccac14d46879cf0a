"""The plate's heat balance during a run, and the verdict on whether the run has converged."""

import math
from collections.abc import Sequence

from potherm.base.constants import GRAVITY
from potherm.cases.plate.sector import averaging_window
from potherm.cases.water import CHECK_INTERVAL, SECTOR_INTERVAL
from potherm.construction.stack import stack_of
from potherm.meshing.plate.layout import plate_layout
from potherm.solving.plate.averaging import OUT_OF_BOUNDS, mean_shortfalls
from potherm.solving.plate.samples import Sample
from potherm.solving.solution import (
    PlateState,
)
from potherm.study.case import PlateCase

ENTHALPY_DATUM = 298.15
"""The temperature at which water counts as carrying no heat, as in OpenFOAM and Fluent."""

MAX_IMBALANCE = 1e-3
_MAX_MASS_IMBALANCE = 1e-4
_MAX_RESIDUALS = {"water.Ux": 1e-4, "water.p_rgh": 1e-2, "water.h": 1e-3, "disc.h": 1e-3}
_SETTLED_K = 0.005
_SETTLED_PRESSURE = 2e-3
_OVERSHOOT_K = 0.01
_LEAST_COOLING_K = 0.01  # less than this is lost in the digits of a log
_WINDOW = 3  # samples on the standard mesh; a finer one converges more slowly, and needs more
_PATIENCE = 20  # samples without progress after which a run has stalled
_MOST_WINDOWS = 10  # after which a sector has stalled
_TEMPERATURES = ("top_max_K", "outlet_max_K", "outlet_bulk_K")


def _carried(case: PlateCase, sample: Sample) -> tuple[float, float]:
    """Return the flow in kg/s and the water's mean heat capacity, as the solver reports them."""
    flow, capacity, values = case.feed.flow, case.water.heat_capacity, sample.on_patch
    if ("sum", "inlet", "phi") in values:  # the cases of earlier releases lack this
        flow = -values["sum", "inlet", "phi"] * plate_layout(case.plate).to_full_circle
        cooling, given = (
            values["weightedAverage", "inlet", name] - values["weightedAverage", "outlet", name]
            for name in ("T", "h")
        )
        capacity = given / cooling if abs(cooling) > _LEAST_COOLING_K else capacity
    return flow, capacity


def plate_state(case: PlateCase, sample: Sample, own_physics: bool = False) -> PlateState:
    """Return the balance and the limited quantities of one sample, for the full circle.

    With the user's ``own_physics``, the study may not say what flows in, or which walls pass heat.
    """
    layout, water = plate_layout(case.plate), case.water
    flow, capacity = (
        _carried(case, sample) if own_physics else (case.feed.flow, water.heat_capacity)
    )
    heat, total_pressure = {}, 0.0
    for patch, sign, height in (("inlet", 1, layout.bottom), ("outlet", -1, case.plate.gap / 2)):
        temperature = sample.on_patch["weightedAverage", patch, "T"]
        kinetic = sample.on_patch["weightedAverage", patch, "magSqr(U)"] / 2
        # Kinetic and potential energy are tiny, but so is the heat that a plastic disc passes.
        potential = GRAVITY * height if case.plate.buoyant else 0.0
        enthalpy = capacity * (temperature - ENTHALPY_DATUM)
        heat[patch] = sign * flow * (enthalpy + kinetic + potential)
        if patch == "inlet":
            total_pressure = sample.on_patch["weightedAverage", patch, "p_rgh"]
            total_pressure += water.density * kinetic
    for zone in ("top", "rim", "underside"):
        heat[zone] = sample.wall_heat[zone] * layout.to_full_circle + 0.0  # no negative zero
    if own_physics and (through_pipe := sample.wall_heat.get("pipe")):
        heat["pipe"] = through_pipe * layout.to_full_circle
    exchanged = sum(abs(watts) for zone, watts in heat.items() if zone not in ("inlet", "outlet"))
    if own_physics:  # the user may have insulated all walls
        exchanged = max(exchanged, abs(flow * capacity) * _LEAST_COOLING_K)
    passed = sample.wall_heat["water_to_disc"] * layout.to_full_circle
    outflow = sample.on_patch["sum", "outlet", "phi"] * layout.to_full_circle
    wetted = (sample.on_patch["max", zone, "T"] for zone in case.plate.wetted)
    return PlateState(
        iteration=sample.iteration,
        top_max_K=sample.on_patch["max", "top", "T"],
        surface_max_K=max(wetted) if case.plate.sector else None,
        outlet_max_K=sample.on_patch["max", "outlet", "T"],
        outlet_bulk_K=sample.on_patch["weightedAverage", "outlet", "T"],
        pressure_drop_Pa=total_pressure,
        heat_W=heat,
        imbalance=sum(heat.values()) / max(exchanged, 1e-30),
        disc_imbalance=(heat["top"] + heat["rim"] - passed) / max(exchanged, 1e-30),
        mass_imbalance=outflow / flow - 1 if flow else math.inf,
        flow_kg_s=flow if own_physics else None,
        least_K=min(sample.temperatures),
        greatest_K=max(sample.temperatures),
        residuals={
            name: sample.residuals[name] for name in _MAX_RESIDUALS if name in sample.residuals
        },
    )


def shortfalls(case: PlateCase, history: Sequence[PlateState]) -> dict[str, float]:
    """Rate each condition of convergence at the end of ``history``; at most 1 means it is met."""
    # A shaped plate's peak can be steady for three checks, and then change again.
    size = max(_WINDOW, round(_WINDOW * case.plate.resolution)) + case.plate.is_shaped
    if len(history) < size:
        return {"too few iterations to judge": math.inf}
    window, last = history[-size:], history[-1]

    def spread(key: str) -> float:
        values = [float(getattr(state, key)) for state in window]
        return max(values) - min(values)

    overshoot = max(last.greatest_K - case.hottest, case.bath.temperature - last.least_K)
    imbalances = [state.imbalance for state in window]
    if not stack_of(case.plate).is_plain:  # the water's and the disc's own balance
        imbalances += [last.disc_imbalance, last.imbalance - last.disc_imbalance]
    return {
        "residuals are high": max(v / _MAX_RESIDUALS[k] for k, v in last.residuals.items()),
        "temperatures have not settled": max(map(spread, _TEMPERATURES)) / _SETTLED_K,
        "the pressure drop has not settled": spread("pressure_drop_Pa")
        / (_SETTLED_PRESSURE * abs(last.pressure_drop_Pa) + 1e-30),
        "energy is not conserved": max(map(abs, imbalances)) / MAX_IMBALANCE,
        "mass is not conserved": abs(last.mass_imbalance) / _MAX_MASS_IMBALANCE,
        OUT_OF_BOUNDS: overshoot / _OVERSHOOT_K,
    }


class Judge:
    """Follows one run, sample by sample."""

    def __init__(self, case: PlateCase, own_physics: bool = False) -> None:
        """With the user's ``own_physics``, bath and feed need not bound the temperatures."""
        self.history: list[PlateState] = []
        self.converged: list[int] = []
        """The iterations at which every condition was met."""
        self.averaged: dict[int, int] = {}
        """For each iteration at which only a sector's mean met the conditions: the number of
        iterations in that mean."""
        self.unmet = ["the function objects of system/monitors have not all reported"]
        self.hopeless: str | None = None
        self._case, self._own_physics = case, own_physics
        self._best, self._since_best = math.inf, 0

    def observe(self, sample: Sample) -> bool:
        """Take a sample, and tell whether the run may stop."""
        interval = SECTOR_INTERVAL if self._case.plate.sector else CHECK_INTERVAL
        if self.history and sample.iteration < self.history[-1].iteration + interval:
            return False  # a user who writes more often must not make the run look settled
        try:
            state = plate_state(self._case, sample, self._own_physics)
        except KeyError:  # a user's function object has written, or has replaced one of ours
            return False
        numbers = [*sample.temperatures, *sample.residuals.values(), *sample.on_patch.values()]
        if not all(map(math.isfinite, [*numbers, state.imbalance])):
            self.hopeless = "diverged"
            return True
        self.history.append(state)
        if self._case.plate.sector:
            self._judge_sector(sample.iteration)
        else:
            self._judge_wedge()
        if not self.unmet:
            self.converged.append(sample.iteration)
        return bool(self.converged or self.hopeless)

    def _due(self, rated: dict[str, float]) -> dict[str, float]:
        return {k: v for k, v in rated.items() if not (self._own_physics and k == OUT_OF_BOUNDS)}

    def _judge_sector(self, iteration: int) -> None:
        """Accept a sector that meets the wedge's conditions, or else one whose mean has settled."""
        window = averaging_window(self._case.plate)
        checks = self.history[:: -CHECK_INTERVAL // SECTOR_INTERVAL][::-1]
        self.unmet = _unmet(self._due(shortfalls(self._case, checks)))
        if self.unmet and iteration % window == 0:
            self.unmet = _unmet(self._due(mean_shortfalls(self._case, self.history)))
            if not self.unmet:
                self.averaged[iteration] = window
            elif iteration >= _MOST_WINDOWS * window:
                self.hopeless = "stalled"

    def _judge_wedge(self) -> None:
        rated = self._due(shortfalls(self._case, self.history))
        self.unmet = _unmet(rated)
        worst = max(rated.values())
        self._since_best += 1
        if worst < 0.8 * self._best:
            self._best, self._since_best = worst, 0
        if self._since_best > _PATIENCE * max(1.0, self._case.plate.resolution):
            self.hopeless = "stalled"


def _unmet(rated: dict[str, float]) -> list[str]:
    return [condition for condition, ratio in rated.items() if ratio > 1]
