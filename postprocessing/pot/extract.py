"""The results of a solved pot case: its balance, its temperatures, and where it is too hot or cold.

A steady case is read from its means over the last window, and a time history from its last moment.
A history is judged by its peaks over the whole time.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.base.records import PlateInPot, Temperatures, part
from potherm.cases.pot.conditions import PlateSource, PotConditions
from potherm.foam.fields import Cells, Field, Values, field_of, read_blocks, read_cells
from potherm.foam.times import time_folders
from potherm.physics.air import design_air
from potherm.postprocessing.pot.course import course_of, course_warnings, duty_of
from potherm.postprocessing.pot.mesh_error import floor_error, spread_error
from potherm.postprocessing.pot.result import (
    ConvergedPot,
    LastWindow,
    Layers,
    PotFindings,
    PotHistory,
    PotZone,
    ProbeReading,
    Scatter,
    SolvedPot,
)
from potherm.postprocessing.pot.spread import spread
from potherm.site.open_surface import surface_warnings
from potherm.site.well_mixed import pot_of, well_mixed_temperature, with_lid_off
from potherm.solving.pot.history import required_rows, sensor_rows
from potherm.solving.pot.legs import Legs
from potherm.solving.pot.window import LOWER, UPPER, Window, layer_means, objection, read_window
from potherm.solving.solution import NotConverged
from potherm.study.model import Study
from potherm.study.pot import Pot

_HISTORY_POINTS = 400
_UNRESOLVED_FILM = 2.0  # K
_LEAST_RESOLUTION_OF_A_JET = 0.5


def shown_fields(case: Path, study: Study) -> tuple[Any, str, str]:
    """Return the last time's blocks, and the names of the temperature and velocity to show."""
    suffix = "Mean" if pot_of(study).duration is None else ""
    return read_blocks(case, time_folders(case)[-1]), f"T{suffix}", f"U{suffix}"


def extract_pot(case: Path, study: Study, own_physics: bool = False) -> PotFindings:
    """Return the results of the fields in ``case``; raise `NotConverged` if they fail a check."""
    pot, cells = pot_of(study), read_cells(case, pot_of(study).is_traced)
    if fault := objection(case, study, cells, own_physics):
        raise NotConverged(fault)
    window, legs = read_window(case, study, cells, 0, own_physics), Legs.read(case)
    conditions = PotConditions.read(case)
    plate = legs.warmest or conditions.plate
    blocks, name, _ = shown_fields(case, study)
    field = field_of(blocks, name)
    zones = _zones(cells, field, conditions.plate if conditions.valve_open else None)
    heights, profile = layer_means(cells, field.cells)
    lower, upper = np.interp([LOWER * pot.depth, UPPER * pot.depth], heights, profile)
    entering = plate.result.outlet_max_K if plate else study.feed.temperature
    if own_physics:  # the inlet may be hotter than the study says
        entering = max(entering, float(field.faces["inlet"].max()))
    monitors = {monitor: required_rows(case, monitor) for monitor in ("water", "outlet")}
    history, course, duty, warnings = _history(case, study, legs), None, None, list[Caution]()
    if legs.done:
        course = course_of(case, study, legs, entering, own_physics)
        if history.sensor_K:
            duty = duty_of(course, legs.end)
            warnings += course_warnings(course, history.sensor_K[-1], legs.end)
    off = with_lid_off(study, any(leg.lid_off for leg in legs.done))
    return PotFindings(
        water_mean_K=zones["water"].mean_K,
        water_min_K=zones["water"].min_K,
        water_max_K=max(course.hottest_K if course else zones["water"].max_K, entering),
        outlet_bulk_K=zones["outlet"].mean_K,
        well_mixed_K=round(well_mixed_temperature(study), 4),
        heat_W=window.heat,
        imbalance=window.imbalance,
        overall_imbalance=window.true_imbalance,
        stratification_K=round(float(upper - lower), 4),
        spread_K=round(spread(cells, field.cells), 4),
        mean_speed_m_s=window.speed,
        volume_m3=float(cells.volumes.sum()),
        zones=zones,
        window=LastWindow(start=window.start, end=window.end, drift_K=window.drift),
        scatter_K=Scatter(
            water_mean=float(_within(window, monitors["water"]).std()),
            outlet_bulk=float(_within(window, monitors["outlet"]).std()),
            local=window.flicker,
        ),
        profile=Layers(height_m=_listed(heights), temperature_K=_listed(profile)),
        history=history,
        probes=_probes(case, study, window, legs),
        plate=part(PlateInPot, plate.result) if plate else None,
        course=course,
        duty=duty,
        cycles=len(course.each_cycle) if course and pot.thermostat else None,
        warnings=[*warnings, *_warnings(cells, field, plate), *_lid_warnings(off, window.upper)],
    )


def _history(case: Path, study: Study, legs: Legs) -> PotHistory:
    pot, water = pot_of(study), required_rows(case, "water")
    times = _thinned(water, 0, legs)

    def series(monitor: str) -> list[float]:
        return _thinned(required_rows(case, monitor), 1, legs)

    return PotHistory(
        iteration=times if pot.duration is None else None,
        time_s=None if pot.duration is None else times,
        water_mean_K=_thinned(water, 1, legs),
        outlet_bulk_K=series("outlet"),
        water_min_K=series("water_min") if legs.done else None,
        water_max_K=series("water_max") if legs.done else None,
        sensor_K=_thinned(sensor_rows(case, study), 1, legs) if pot.valve_cycles else None,
    )


def _zones(cells: Cells, field: Field, plate: PlateSource | None) -> dict[str, PotZone]:
    def summary(values: Values, mean: float, area: float | None = None) -> PotZone:
        mean, least, peak = (round(float(t), 4) for t in (mean, values.min(), values.max()))
        return PotZone(mean_K=mean, min_K=least, max_K=peak, area_m2=area)

    zones = {"water": summary(field.cells, cells.mean(field.cells))}
    for name, patch in cells.patches.items():
        faces = field.faces[name]
        zones[name] = summary(faces, patch.mean(faces), float(patch.areas.sum()))
    if plate:  # the plate's own mesh resolves these faces
        for name, own in (("plate", "top"), ("rim", "rim"), ("inlet", "outlet")):
            zones[name] = replace(zones[name], **vars(part(Temperatures, plate.result.zones[own])))
    order = ("water", "lid", "wall", "floor", "plate", "rim", "inlet", "outlet")
    return {name: zones[name] for name in order if name in zones}


def _warnings(cells: Cells, field: Field, plate: PlateSource | None) -> Iterator[Caution]:
    if plate:
        yield from plate.result.warnings
    wall = cells.patches["wall"]
    drop = abs(wall.mean(field.cells[wall.cells] - field.faces["wall"]))
    if drop > _UNRESOLVED_FILM:
        yield Caution(
            Code.BOUNDARY_LAYER_UNRESOLVED,
            f"The wall differs by {drop:.1f} K from the cells beside it, so its film is not "
            "resolved and its loss is too small. Raise pot.resolution.",
        )


def _lid_warnings(study: Study, water: float) -> list[Caution]:
    lid, air = pot_of(study).lid, design_air(study.weather, lid_open=True)
    state = air.temperature, air.wind, study.weather.humidity
    return surface_warnings(lid, water, *state) if lid.open else []


def _within(window: Window, rows: Values) -> Values:
    return np.asarray(rows[rows[:, 0] > window.start, 1:])


def _probes(case: Path, study: Study, window: Window, legs: Legs) -> list[ProbeReading]:
    pot = pot_of(study)
    if not pot.probes:
        return []
    rows = required_rows(case, "probes")
    recent = _within(window, rows)
    shown = recent.mean(axis=0) if pot.duration is None else recent[-1]
    return [
        ProbeReading(
            position_m=list(probe.position),
            temperature_K=round(float(shown[i]), 4),
            scatter_K=float(recent[:, i].std()),
            history_K=_thinned(rows, i + 1, legs),
        )
        for i, probe in enumerate(pot.probes)
    ]


def _thinned(rows: Values, column: int, legs: Legs) -> list[float]:
    """Return a monitor's ``column`` at even steps of time, and wherever the valve has moved."""
    times = rows[:, 0]
    wanted = [*np.linspace(times[0], times[-1], _HISTORY_POINTS), *legs.switches]
    kept = np.unique(np.interp(wanted, times, np.arange(len(times))).round().astype(int))
    return _listed(rows[kept, column])


def _listed(values: Values) -> list[float]:
    return [round(float(value), 5) for value in values]


def assess_pot(case: Path, study: Study, result: ConvergedPot) -> SolvedPot:
    """Check a converged ``result`` and its fields against the study's comfort range and limits."""
    pot, limits, plate = pot_of(study), study.limits, result.plate
    cells = read_cells(case, pot.is_traced)
    blocks, name, _ = shown_fields(case, study)
    temperatures = field_of(blocks, name).cells
    below = cells.mean((temperatures < pot.comfort[0]).astype(float))
    above = cells.mean((temperatures > pot.comfort[1]).astype(float))
    hot = temperatures > limits.outflow
    surfaces = [result.zones[zone].max_K for zone in ("lid", "wall", "floor")]
    surfaces += [result.course.surface_max_K] if result.course else []
    surface = max(*surfaces, plate.touched_max_K if plate else 0.0)
    # Even with its error added, the floor cannot be hotter than the hottest water or the plate.
    floor = result.course.surface_max_K if result.course else result.zones["floor"].max_K
    floor = min(floor + floor_error(result), max(result.water_max_K, surface))
    peaks = {"outflow": result.water_max_K, "surface": max(surface, floor)}
    exceeded = [key for key, peak in peaks.items() if peak > getattr(limits, key)]
    return SolvedPot(
        **vars(replace(result, warnings=[*result.warnings, *_inlet_warnings(pot)])),
        comfort_K=list(pot.comfort),
        share_too_cold=below,
        share_too_warm=above,
        share_outside_comfort=below + above,
        limits_K={key: getattr(limits, key) for key in peaks},
        hot_volume_m3=float(cells.volumes[hot].sum()),
        hot_distance_m=float(_from_source(cells, pot, plate)[hot].max(initial=0.0)),
        surface_max_K=surface,
        spread_error_K=spread_error(result),
        floor_error_K=floor_error(result),
        safe=None if result.edited else not exceeded,
        exceeded=() if result.edited else exceeded,
    )


def _inlet_warnings(pot: Pot) -> Iterator[Caution]:
    if not pot.has_plate and pot.resolution < _LEAST_RESOLUTION_OF_A_JET:
        yield Caution(
            Code.COARSE_MESH,
            "The mesh is too coarse for the side inlet's jet. The water and the wall beside it "
            "can be over 10 K too cold, so do not rely on the coldest water or the hottest "
            f"surface. Raise pot.resolution to at least {_LEAST_RESOLUTION_OF_A_JET:g}.",
        )


def _from_source(cells: Cells, pot: Pot, plate: PlateInPot | None) -> Values:
    """Return each cell's distance from the plate or, without one, from the inlet's centre."""
    if plate is None:
        inlet = cells.patches["inlet"]
        centre = np.average(inlet.centres, axis=0, weights=inlet.areas)
        return np.asarray(np.linalg.norm(cells.centres - centre, axis=1))
    beside = np.linalg.norm(cells.centres[:, :2] - pot.plate_centre, axis=1) - plate.diameter_m / 2
    over = cells.centres[:, 2] - plate.gap_m - plate.thickness_m
    return np.asarray(np.hypot(beside.clip(min=0), over.clip(min=0)))
