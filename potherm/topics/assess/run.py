"""From a study to the verdict on its plate as built."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from potherm import store
from potherm.errors import InputError
from potherm.files import Record
from potherm.frozen.flow import FrozenFlow
from potherm.meshing.assembly.supports import SpacerLayout
from potherm.records import read
from potherm.runs.plate.flow import own_flow
from potherm.runs.plate.stages import solve_unless_stored
from potherm.safety.doubts import doubts, rolls_doubt
from potherm.safety.faults import faults
from potherm.study.as_built import AsBuilt
from potherm.study.case import PlateCase
from potherm.study.limits import LIMITED, Limited
from potherm.study.model import Study
from potherm.study.sizes import FLOW, GAP, INLET_RADIUS
from potherm.tables import celsius
from potherm.topics.assess.evidence import Elsewhere, Progress, gather
from potherm.topics.assess.figures import draw_assessment
from potherm.topics.assess.result import Assessment
from potherm.topics.assess.verdict import judged
from potherm.topics.optimum.plate import assessed_case, optimum_case
from potherm.topics.optimum.result import Optimum


def run_assess(study: Study, out: Path, progress: Progress | None = None) -> Record:
    """Assess the study's plate as it stands, and store ``assess.json``."""
    found = assess_case(study, out, "assess", None, progress)
    return store.write_summary(out / "assess.json", found, study)


def run_assess_optimum(study: Study, out: Path, progress: Progress | None = None) -> Record:
    """Assess the plate of ``optimum.json`` at its search's own corner, and store the verdict."""
    if not (path := out / "optimum.json").is_file():
        raise InputError(f"{path}: no optimum to assess; 'potherm run' finds one")
    optimum = read(Optimum, path)
    case = assessed_case(study, optimum, out)
    values = {q: at.value + at.allowance for q in LIMITED if (at := optimum.limits.get(q.name))}
    kept = {name: at.limit for name, at in optimum.limits.items()}  # a design has its own
    about = study.with_case(case).model_copy(update={"limits": study.limits.replace(**kept)})
    elsewhere = Elsewhere(values, optimum.burn_time_s)
    errors = {
        q: error
        for q in LIMITED
        if (at := optimum.limits.get(q.name)) and (error := at.uncertainty)
    }
    found = assess_case(
        about,
        out,
        "assess-optimum",
        errors or None,
        progress,
        optimum.supports,
        elsewhere,
    )
    if optimum.worst_of_ranges:
        found = replace(found, corner=_corner(case, optimum_case(study, optimum)))
    return store.write_summary(out / "assess-optimum.json", found, study)


def _corner(case: PlateCase, stated: PlateCase) -> str | None:
    """Say in what a corner of the ranges differs from the ``stated`` case."""

    def described(each: PlateCase) -> list[str]:
        plate, law = each.plate, each.bath.convection
        return [
            f"a gap of {GAP.spelt(plate.gap)}",
            f"an inlet radius of {INLET_RADIUS.spelt(plate.inlet_radius)}",
            f"a feed of {FLOW.spelt(each.feed.flow)}",
            f"a feed at {celsius(each.feed.temperature)}",
            f"a bath at {celsius(each.bath.temperature)}",
            "textbook convection"
            if law.correlation
            else f"h = {law.coefficient:g}·ΔT^{law.exponent:.3g}",
            *(f"liners of {liner.material.conductivity:g} W/(m·K)" for liner in plate.liners),
        ]

    return (
        ", ".join(dict.fromkeys(text for text in described(case) if text not in described(stated)))
        or None
    )


def assess_case(
    study: Study,
    out: Path,
    name: str,
    grid: Mapping[Limited, float] | None = None,
    progress: Progress | None = None,
    layout: SpacerLayout | None = None,
    elsewhere: Elsewhere | None = None,
) -> Assessment:
    """Assess the study's plate, and draw its figures under ``name``.

    Without ``grid`` errors or a ``layout`` of supports, it finds its own.
    """
    found = gather(study, out, grid, progress, layout, elsewhere)
    budget = doubts(
        found.level,
        found.grid,
        _coarser_flow(study, found.level.case, out),
        rolls_doubt(found.wedge, found.sector, found.rolls.can_form),
        study.as_built or AsBuilt(),
        study.ranges if elsewhere else None,
    )
    return judged(found, faults(found.level, study), budget, draw_assessment(found, out, name))


def _coarser_flow(study: Study, case: PlateCase, out: Path) -> FrozenFlow | None:
    """Return the plate's flow on the next coarser mesh, if there is one and it converges."""
    if (coarser := case.refined(-1)) is None:
        return None
    result = solve_unless_stored(study.with_case(coarser), out)
    return own_flow(coarser, out) if result.status == "converged" else None
