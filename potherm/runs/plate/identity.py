"""A plate case's identity: its name, its stored inputs, and how results describe it."""

import math
from dataclasses import replace
from pathlib import Path

from potherm import store
from potherm.base.errors import InputError
from potherm.base.files import Record, read_record
from potherm.construction.stack import stack_of
from potherm.foam.log import build_of
from potherm.meshing.plate.layout import plate_layout
from potherm.physics.guard import GuardWater
from potherm.physics.plate.throttle import throttle_holes
from potherm.postprocessing.plate.cautions import cautions
from potherm.postprocessing.plate.result import (
    GuardInputs,
    LinerInputs,
    PlateInputs,
    PlateResult,
    ProfileInputs,
    parse_plate,
)
from potherm.study.case import PlateCase
from potherm.study.flow_case import is_flow_case
from potherm.study.identity import identifying, without
from potherm.study.limits import Limits
from potherm.study.materials import FIRST_MATERIALS, MATERIALS, Material
from potherm.study.plate import Plate
from potherm.study.profile import stations
from potherm.study.search import Solver

MODEL_REVISION = 1
"""Raise this when a change to mesh, templates or stopping rule changes results."""


def case_inputs(case: PlateCase) -> Record:
    """Return all that decides the case's result. A material's name and price do not."""
    inputs = identifying(case)
    plate, stored = case.plate, inputs["plate"]
    # The first release called every other material custom, and its cases keep their names.
    names = tuple(MATERIALS) if plate.liners or plate.throttle else FIRST_MATERIALS
    stored["material"] = _deciding(plate.material, names)
    for liner, entry in zip(plate.liners, stored.get("liners", ()), strict=True):
        entry["material"] = _deciding(liner.material, names)
    stored.pop("machining", None)
    if guard := plate.guard:  # only the sizes that shape the flow matter
        stored["guard"] = {
            "clearance": guard.clearance,
            "thickness": guard.thickness,
            "slot": guard.slot,
        }
    if plate.sector:  # a sector always has gravity, and ignores the wedge's angle
        stored |= {"gravity": True, "wedge_angle": Plate.model_construct().wedge_angle}
    if correlation := case.bath.convection.correlation:
        inputs["bath"]["convection"] = {"correlation": correlation}
    return inputs


def _deciding(solid: Material, names: tuple[str, ...]) -> dict[str, str | float]:
    """Return a solid's steady properties, under the first of ``names`` that has them."""
    properties = {"conductivity": solid.conductivity, "density": solid.density}
    known = (name for name in names if properties.items() <= dict(MATERIALS[name]).items())
    return {"name": next(known, "custom"), **properties}


def case_name(case: PlateCase) -> str:
    """Return the name of the case's folder: its sizes in mm, its material, and a hash.

    A flow case is named by its gap, inlet radius, flow and water instead.

    >>> case_name(PlateCase()).rpartition("_")[0]
    'plate_d630_t15_g3_r10_aluminium'
    """
    plate, inputs = case.plate, case_inputs(case)
    sizes = {"d": plate.diameter, "t": plate.thickness, "g": plate.gap, "r": plate.inlet_radius}
    words = [f"{letter}{size * 1e3:.5g}" for letter, size in sizes.items()]
    words += [f"l{len(plate.liners)}"] * bool(plate.liners)
    words += [f"p{len(plate.profile)}"] * bool(plate.profile)
    words += [f"f{plate.inlet_fillet * 1e3:.5g}"] * bool(plate.inlet_fillet)
    words += [f"c{plate.guard.clearance * 1e3:.5g}"] if plate.guard else []
    words += [f"s{math.degrees(plate.sector):.3g}"] if plate.sector else []
    deciding = without(inputs, "openfoam") | case.changes.identity
    digest = store.digest({**deciding, "revision": MODEL_REVISION})
    if is_flow_case(case):
        water = f"{case.feed.flow * 1e3:.5g}gs_{case.water.temperature:.5g}K"
        return "_".join(["flow", *words[2:], water, digest])
    return "_".join(["plate", *words, inputs["plate"]["material"]["name"], digest])


def stored_case(folder: Path) -> PlateCase:
    """Return the inputs of the plate case in ``folder``."""
    path = folder / store.INPUTS
    if not path.is_file() or (record := read_record(path)).get("kind") != "plate":
        raise InputError(f"{folder}: not a plate case; those are in results/cases")
    return PlateCase.model_validate(record["inputs"])


def read_result(folder: Path, limits: Limits) -> PlateResult:
    """Return the result in ``folder``, with its verdict and the paths it has now."""
    folder, path = folder.absolute(), store.result_file(folder)
    placed = {"name": folder.name, "case": str(folder)}
    result = parse_plate(read_record(path) | placed, path)
    result = replace(result, log=str(folder / result.log))
    if result.status == "failed":
        return result
    if result.edited:
        return replace(result, feasible=None)
    exceeded = limits.exceeded_by(result)
    return replace(result, feasible=not exceeded, exceeded=exceeded)


def load_result(case: PlateCase, out: Path, limits: Limits, ph: float | None = None) -> PlateResult:
    """Return the stored result of ``case``, with the names that it gives its materials.

    Those, and the water's ``ph``, add to the stored warnings.
    """
    result = read_result(store.case_folder(out, case_name(case)), limits)
    if result.edited:
        raise InputError(f"{result.case}: edited by hand. Run again, which solves the case anew.")
    build = result.openfoam_build or build_of(Path(result.log))  # earlier releases stored none
    result = replace(result, **vars(described(case)), openfoam_build=build)
    if result.status == "failed":
        return result
    stack = stack_of(case.plate)
    faces = zip(result.profiles.radius_m, result.profiles.interface_K, strict=True)
    disc_max = max([result.top_max_K, *(t for r, t in faces if not stack.depth_at(r))])
    return replace(result, warnings=[*result.warnings, *cautions(case, result, disc_max, ph)])


def require_affordable(plate: Plate, solver: Solver, key: str) -> None:
    """Refuse a mesh with more cells than the study allows. The error names ``key``."""
    cells = plate_layout(plate).cells
    if cells > solver.max_cells:
        key = "plate.sector" if plate.sector and key == "plate.resolution" else key
        raise InputError(
            f"{key}: a mesh of {cells:,} cells is more than the limit of {solver.max_cells:,}; "
            "raise solver.max_cells if it is meant"
        )


def described(case: PlateCase) -> PlateInputs:
    """Return the case's inputs under the keys that results use."""
    plate, stack, guard = case.plate, stack_of(case.plate), case.plate.guard
    return PlateInputs(
        diameter_m=plate.diameter,
        thickness_m=plate.thickness,
        gap_m=plate.gap,
        inlet_radius_m=plate.inlet_radius,
        material=plate.material.name,
        flow_kg_s=case.feed.flow,
        feed_K=case.feed.temperature,
        bath_K=case.bath.temperature,
        rim_loss=plate.rim_loss,
        underside_loss=plate.underside_loss,
        gravity=plate.buoyant,
        turbulence=plate.turbulence,
        resolution=plate.resolution,
        mass_kg=stack.mass,
        liners=[
            LinerInputs(
                diameter_m=liner.diameter,
                thickness_m=liner.thickness,
                material=liner.material.name,
                resistance_m2K_W=liner.resistance,
                mass_kg=mass,
            )
            for liner, mass in zip(plate.liners, stack.masses[1:], strict=False)
        ],
        sector_deg=round(math.degrees(plate.sector), 9) if plate.sector else None,
        throttle_Pa=plate.throttle,
        throttle_holes=throttle_holes(case),
        profile=[
            ProfileInputs(radius_m=radius, thickness_m=thickness, gap_m=gap)
            for radius, thickness, gap in stations(plate.profile, plate.thickness, plate.gap)
        ],
        inlet_fillet_m=plate.inlet_fillet,
        properties=plate.properties,
        guard=None
        if guard is None
        else GuardInputs(
            clearance_m=guard.clearance,
            thickness_m=guard.thickness,
            slot_m=guard.slot,
            material=guard.material.name,
        ),
        reachable_K=GuardWater(case).reachable if guard else None,
    )
