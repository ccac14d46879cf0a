"""From a study to the verdict on its plate as built."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from potherm import store
from potherm.errors import ComputationError, InputError
from potherm.files import Record
from potherm.frozen.flow import FrozenFlow
from potherm.meshing.assembly.supports import SpacerLayout
from potherm.meshing.plate.grid import Array
from potherm.postprocessing.plate.result import ConvergedRow, SolvedPlate
from potherm.records import part, read
from potherm.runs.plate.flow import frozen_plate, own_flow
from potherm.runs.plate.sector import gap_rayleigh, rolls_can_form, sector_case
from potherm.runs.plate.stages import solve_unless_stored
from potherm.safety.bending import check_weight
from potherm.safety.contact.assess import assess_contact
from potherm.safety.contact.results import Contact
from potherm.safety.doubts import doubts, rolls_doubt
from potherm.safety.faults import faults
from potherm.safety.rise import rise_through
from potherm.study.as_built import AsBuilt
from potherm.study.case import PlateCase
from potherm.study.limits import LIMITED, Limited
from potherm.study.model import Study
from potherm.study.plate import LEAST_RESOLUTION, REFINEMENT
from potherm.topics.assess.figures import draw_assessment
from potherm.topics.assess.mesh_error import mesh_errors
from potherm.topics.assess.result import Assessment, RollsCheck
from potherm.topics.assess.uneven import judge_uneven
from potherm.topics.assess.verdict import Evidence, judged
from potherm.topics.optimum.plate import assessed_case
from potherm.topics.optimum.result import Optimum

_ROLL_PATTERN_K = 2.0  # what the outflow's peak differs by between sectors with other rolls

Progress = Callable[[float], None]
"""Is told the share of the 3D sector's solve that is done."""


def run_assess(study: Study, out: Path, progress: Progress | None = None) -> Record:
    """Assess the study's plate as it stands, and store ``assess.json``."""
    found = assess_case(study, out, "assess", None, progress)
    return store.write_summary(out / "assess.json", found, study)


def run_assess_optimum(study: Study, out: Path, progress: Progress | None = None) -> Record:
    """Assess the plate of ``optimum.json`` where it is hottest, and store the verdict."""
    if not (path := out / "optimum.json").is_file():
        raise InputError(f"{path}: no optimum to assess; 'potherm run' finds one")
    optimum = read(Optimum, path)
    case = assessed_case(study, optimum, out)
    errors = {
        q: error
        for q in LIMITED
        if (at := optimum.limits.get(q.name)) and (error := at.uncertainty)
    }
    found = assess_case(study.with_case(case), out, "assess-optimum", errors or None, progress)
    return store.write_summary(out / "assess-optimum.json", found, study)


def assess_case(
    study: Study,
    out: Path,
    name: str,
    grid: Mapping[Limited, float] | None = None,
    progress: Progress | None = None,
    layout: SpacerLayout | None = None,
) -> Assessment:
    """Assess the study's plate, and draw its figures under ``name``.

    Without ``grid`` errors or a ``layout`` of supports, it finds its own.
    """
    as_built, case = study.as_built or AsBuilt(), study.case.varied(sector=None, sector_cells=None)
    wedge = _solved(study, case, out)
    level = frozen_plate(case, out)
    grid = grid or mesh_errors(level)
    rolls, sector, failures = _rolls(study, case, wedge, out, progress)
    weight = check_weight(
        case.plate, level.volumes.grid.centroids, level.pressure_Pa, study.design, layout
    )

    # The other models give rises over the level plate. Each is added to the worse CFD result.
    solved = {q: max(q.of(each) for each in (wedge, sector) if each) for q in LIMITED}
    room = {
        q.name: q.limit(study.limits) - grid.get(q, 0.0) - solved[q] + q.of(level) for q in LIMITED
    }
    limits = study.limits.model_copy(update=room)
    uneven = judge_uneven(level, as_built, limits, weight, study.design)
    radii, top = level.volumes.grid.centroids, level.faces["top"]
    hottest = [
        np.interp(radii, each.profiles.radius_m, _top_peaks(each))
        for each in (wedge, sector)
        if each
    ]
    rise = np.max(hottest, axis=0) - top + uneven.top_rise
    contact: Contact | None = None
    try:
        contact = assess_contact(level, rise_through(radii, rise.clip(min=0)))
    except ComputationError as error:
        failures["a foot"] = str(error)

    evidence = Evidence(
        study, level, wedge, sector, grid, limits, uneven, contact, weight, rolls, failures
    )
    budget = doubts(
        level,
        grid,
        _coarser_flow(study, case, out),
        rolls_doubt(wedge, sector, rolls.can_form),
        as_built,
    )
    return judged(evidence, faults(level, study), budget, draw_assessment(evidence, out, name))


def _solved(
    study: Study, case: PlateCase, out: Path, progress: Progress | None = None
) -> SolvedPlate:
    result = solve_unless_stored(study.with_case(case), out, progress)
    if result.status == "failed":
        raise ComputationError(f"{result.name} failed ({result.reason}); see {result.log}")
    return result


def _rolls(
    study: Study, case: PlateCase, wedge: SolvedPlate, out: Path, progress: Progress | None
) -> tuple[RollsCheck, SolvedPlate | None, dict[str, str]]:
    """Solve the sector if it is due. Return also why it has no result, if it has none."""
    check = RollsCheck(rayleigh=gap_rayleigh(case, wedge), can_form=rolls_can_form(case, wedge))
    if not ((study.as_built or AsBuilt()).rolls and (check.can_form or study.plate.sector)):
        return check, None, {}
    try:
        sector = _solved(study, sector_case(study.case), out, progress)
    except ComputationError as error:
        return check, None, {"the rolls": str(error)}
    check = replace(check, sector=part(ConvergedRow, sector), found=sector.rolls)
    if sector.rolls and sector.rolls.start_radius_m is not None:
        sector = replace(sector, outlet_max_K=sector.outlet_max_K + _ROLL_PATTERN_K)
    return check, sector, {}


def _top_peaks(plate: SolvedPlate) -> Array:
    """Return the top over the radius, raised to its peak, since a sector's is a mean across it."""
    top = np.array(plate.profiles.top_K)
    return np.asarray(top + plate.top_max_K - top.max())


def _coarser_flow(study: Study, case: PlateCase, out: Path) -> FrozenFlow | None:
    """Return the plate's flow on the next coarser mesh, if there is one and it converges."""
    if (resolution := case.plate.resolution / REFINEMENT) < LEAST_RESOLUTION:
        return None
    coarser = case.varied(resolution=resolution)
    result = solve_unless_stored(study.with_case(coarser), out)
    return own_flow(coarser, out) if result.status == "converged" else None
