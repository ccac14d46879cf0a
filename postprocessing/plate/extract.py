"""The results of a converged plate case: zone temperatures, heat balance and radial profiles."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potherm.base.errors import ComputationError
from potherm.cases.water import CHECK_INTERVAL
from potherm.construction.stack import stack_of
from potherm.meshing.layout import Layout
from potherm.meshing.plate.grid import PlateGrid
from potherm.meshing.plate.layout import plate_layout
from potherm.physics.convection import plate_law
from potherm.physics.plate.regime import plate_regime
from potherm.postprocessing.plate.cells import disc_temperatures
from potherm.postprocessing.plate.fields import use_means
from potherm.postprocessing.plate.liners import with_liners
from potherm.postprocessing.plate.result import (
    Findings,
    OutletProfile,
    PlateZone,
    Profiles,
)
from potherm.postprocessing.plate.rolls import rolls_of
from potherm.postprocessing.plate.section import CrossSection, outward, section_of
from potherm.solving.plate.averaging import MAX_MEAN_IMBALANCE, last_states, series, summary
from potherm.solving.plate.convergence import MAX_IMBALANCE
from potherm.solving.solution import (
    PlateSolution,
    PlateState,
)
from potherm.study.case import PlateCase

Array = NDArray[np.float64]

# Each zone's region and patch.
_ZONES = {
    "inlet": ("water", "inlet"),
    "outlet": ("water", "outlet"),
    "pipe": ("water", "pipe"),
    "underside": ("water", "underside"),
    "interface": ("disc", "disc_to_water"),
    "top": ("disc", "top"),
    "rim": ("disc", "rim"),
}
_FIELDS = {"water": ("T", "U", "p_rgh", "wallHeatFlux"), "disc": ("T", "wallHeatFlux")}
_READER_PRECISION_K = 1e-4  # VTK holds single precision


class _Patch:
    """A boundary's faces by slice across the mesh, and then in order of radius or height.

    Areas are those of the full circle.
    """

    def __init__(self, block: Any, layout: Layout) -> None:
        centres = block.cell_centers().points.astype(float)
        radius, height = np.hypot(centres[:, 0], centres[:, 1]), centres[:, 2]
        level = layout.level(centres)
        along = np.hypot(level[:, 0], level[:, 1]) + level[:, 2]  # one of the two is constant
        order = np.lexsort((along, layout.slices_at(centres))).reshape(layout.across, -1)
        sizes = block.compute_cell_sizes(length=False, volume=False)["Area"]
        self.radius: Array = radius[order].mean(axis=0)
        self.height: Array = height[order].mean(axis=0)
        self.area: Array = np.asarray(sizes, float)[order] * layout.to_full_circle
        fields = {name: np.asarray(values, float) for name, values in block.cell_data.items()}
        if "U" in fields:
            fields["outward"] = outward(layout, centres, fields["U"])
        self.fields = {name: values[order] for name, values in fields.items()}
        self.temperature: Array = self.fields["T"]

    def mean(self, name: str) -> Array:
        """Return a field's mean across the mesh."""
        return np.asarray(self.fields[name].mean(axis=0))

    def summary(self) -> PlateZone:
        peak = int(self.temperature.max(axis=0).argmax())
        return PlateZone(
            area_m2=float(self.area.sum()),
            mean_K=round(float(np.average(self.temperature, weights=self.area)), 4),
            min_K=round(float(self.temperature.min()), 4),
            max_K=round(float(self.temperature.max()), 4),
            peak_radius_m=round(float(self.radius[peak]), 6),
            peak_height_m=round(float(self.height[peak]), 6),
        )


def extract_plate(
    case: PlateCase, folder: Path, blocks: Any, solution: PlateSolution, own_physics: bool = False
) -> tuple[Findings, CrossSection]:
    """Return the results and the section of a case, from its ``solution``'s stored ``blocks``.

    Watts come from the solver's function objects, and temperatures from the stored faces. Raises
    `ComputationError` if the two disagree, or if the faces do not obey the convection law. With the
    user's ``own_physics``, the study's law and conductivities are not used to check the solution.
    """
    suffix = "Mean" if solution.averaged else ""
    for region, names in _FIELDS.items():
        for name in (*names, *(name + suffix for name in names)):
            if name not in blocks[region]["internalMesh"].cell_data:
                raise ComputationError(f"the stored field {region}/{name} is missing or damaged")
    layout, state = plate_layout(case.plate), solution.history[-1]
    patches, states = _patches(blocks, layout), [state]
    _check_peaks(solution.history, patches)
    if solution.averaged:
        use_means(blocks)
        patches, states = _patches(blocks, layout), last_states(solution.history, solution.averaged)
        state = summary(states)
    allowed = MAX_MEAN_IMBALANCE if solution.averaged else MAX_IMBALANCE
    if own_physics:
        allowed = np.inf
    else:
        _check_convection(case, state, patches, allowed)
    found, section = _findings(case, blocks, patches, state), section_of(case, blocks)
    if case.plate.sector:
        found = replace(
            found,
            rolls=rolls_of(section, states, solution.averaged or 0),
            top_max_K=max(found.top_max_K, round(state.top_max_K, 4)),
            surface_max_K=max(found.surface_max_K, round(state.surface_max_K or 0.0, 4)),
            outlet_max_K=max(found.outlet_max_K, round(state.outlet_max_K, 4)),
        )
    if not stack_of(case.plate).is_plain:
        grid = PlateGrid.of(case.plate)
        disc = disc_temperatures(grid, folder, state.iteration, f"T{suffix}")
        faces, rim = patches["interface"].temperature.max(axis=0), patches["rim"]
        found = with_liners(found, grid, disc, faces, rim.mean("wallHeatFlux"), allowed)
    return found, section


def _patches(blocks: Any, layout: Layout) -> dict[str, _Patch]:
    return {
        zone: _Patch(blocks[region]["boundary"][patch], layout)
        for zone, (region, patch) in _ZONES.items()
    }


def _findings(
    case: PlateCase, blocks: Any, patches: dict[str, _Patch], state: PlateState
) -> Findings:
    zones = {zone: patch.summary() for zone, patch in patches.items()}
    top, outlet = patches["top"], patches["outlet"]
    regime = plate_regime(case, zones["top"].mean_K, round(state.outlet_bulk_K, 4))
    entering = patches["interface"].mean("wallHeatFlux")
    if not stack_of(case.plate).is_plain:  # the disc's wallHeatFlux ignores the liners
        ceiling = _Patch(blocks["water"]["boundary"]["water_to_disc"], plate_layout(case.plate))
        entering = -ceiling.mean("wallHeatFlux")
    return Findings(
        **vars(regime),
        outlet_bulk_K=round(state.outlet_bulk_K, 4),
        outlet_mean_K=zones["outlet"].mean_K,
        outlet_max_K=zones["outlet"].max_K,
        top_mean_K=zones["top"].mean_K,
        top_max_K=zones["top"].max_K,
        surface_max_K=max(zones[zone].max_K for zone in case.plate.wetted),
        pressure_drop_Pa=state.pressure_drop_Pa + case.plate.throttle,
        heat_W=state.heat_W,
        imbalance=state.imbalance,
        least_K=state.least_K,
        greatest_K=state.greatest_K,
        backflow=bool((outlet.mean("outward") <= 0).any()),
        zones=zones,
        profiles=Profiles(
            **_listed(
                radius_m=top.radius,
                area_m2=top.area.sum(axis=0),
                top_K=top.mean("T"),
                top_flux_W_m2=-top.mean("wallHeatFlux"),
                interface_K=patches["interface"].mean("T"),
                interface_flux_W_m2=entering,
                **_along_gap(blocks["water"]["internalMesh"], case),
            )
        ),
        outlet_profile=OutletProfile(
            **_listed(
                height_m=outlet.height,
                temperature_K=outlet.mean("T"),
                speed_m_s=outlet.mean("outward"),
            )
        ),
    )


def _check_peaks(history: Sequence[PlateState], patches: dict[str, _Patch]) -> None:
    # Joining the ranks' fields updates the top's boundary values once more. In a sector whose rolls
    # keep moving, that changes them.
    state, recent = history[-1], last_states(history, CHECK_INTERVAL)
    step = np.ptp(series(recent, "top_max_K"))
    for zone, peak, moved in (("top", state.top_max_K, step), ("outlet", state.outlet_max_K, 0)):
        if abs(patches[zone].temperature.max() - peak) > _READER_PRECISION_K + moved:
            raise ComputationError(f"the stored {zone} temperatures are not those the solver gave")


def _check_convection(
    case: PlateCase, state: PlateState, patches: dict[str, _Patch], allowed: float
) -> None:
    law = plate_law(case)
    expected = slack = 0.0
    for zone in case.plate.wetted:
        excess = patches[zone].temperature - case.bath.temperature
        h = law.h(excess, PlateGrid.of(case.plate).wall_distances[zone][0])
        expected += float(np.vdot(patches[zone].area, h * excess))
        slack += float(np.vdot(patches[zone].area, h)) * _READER_PRECISION_K
    lost = -sum(state.heat_W[zone] for zone in case.plate.wetted)
    if abs(lost - expected) > allowed * expected + slack:
        raise ComputationError(
            f"the wetted faces lose {lost:.6g} W, where the convection law gives {expected:.6g} W"
        )


def _along_gap(water: Any, case: PlateCase) -> dict[str, Array]:
    """Return the flow-weighted temperature and the mean pressure of each ring of the gap."""
    layout = plate_layout(case.plate)
    centres = layout.level(water.cell_centers().points)
    in_gap = centres[:, 2] > 0
    ring = np.searchsorted(layout.x_edges[1:], np.hypot(centres[in_gap, 0], centres[in_gap, 1]))
    volume = np.abs(water.compute_cell_sizes(length=False, area=False)["Volume"])[in_gap]
    flux = volume * outward(layout, centres, water.cell_data["U"])[in_gap]

    def mean(name: str, weights: Array) -> Array:
        values = water.cell_data[name][in_gap]
        return np.asarray(np.bincount(ring, values * weights) / np.bincount(ring, weights))

    return {"bulk_K": mean("T", flux), "pressure_Pa": mean("p_rgh", volume) + case.plate.throttle}


def _listed(**columns: Iterable[float]) -> dict[str, list[float]]:
    return {name: [float(f"{v:.7g}") for v in values] for name, values in columns.items()}
