"""One pot case from its inputs to its result: mesh, render, solve, extract.

The stages and their marker files are the same as for a plate. A case that fails is a result without
numbers; only a fault of the machine raises.
"""

from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import assert_never

import numpy as np

from potherm import store
from potherm.base import records
from potherm.base.errors import ComputationError
from potherm.base.files import read_record, write_text
from potherm.base.tables import celsius
from potherm.cases.alone import render_scripts, solved_alone
from potherm.cases.pot.conditions import PlateFaces, PlateSource, PotConditions
from potherm.cases.pot.monitors import MONITORS, PEAK_MONITORS
from potherm.cases.pot.render import solver_name
from potherm.cases.render import require_parsable, require_rendered
from potherm.foam.edits import edited_files
from potherm.foam.environment import openfoam
from potherm.foam.integrity import DamagedCase, seal
from potherm.foam.log import build_of, rejection
from potherm.foam.originals import keep_originals
from potherm.foam.process import ProgramFailed
from potherm.installation.solvers import sound_solver
from potherm.meshing.pot.mesh import mesh_pot
from potherm.meshing.report import MeshReport
from potherm.meshing.session import MeshError, load_gmsh
from potherm.postprocessing.functions import last_values
from potherm.postprocessing.pot.extract import assess_pot, extract_pot
from potherm.postprocessing.pot.result import (
    ConvergedPot,
    FailedPot,
    PotResult,
)
from potherm.runs.export import export_pot
from potherm.runs.needs import pot_needs
from potherm.runs.origin import (
    afresh,
    cautions_of,
    failed_mesh,
    is_edited,
    require_same_source,
    stored_changes,
)
from potherm.runs.plate.stages import solve_plate
from potherm.runs.pot.extension import extend, longest_stored
from potherm.runs.pot.history import plate_capacity
from potherm.runs.pot.identity import (
    case_name,
    case_study,
    described,
    require_solvable,
    stored_study,
)
from potherm.runs.whole import require_records, require_returned, require_solution
from potherm.site.well_mixed import pot_of
from potherm.solving.plate.progress import Progress
from potherm.solving.pot.legs import Legs
from potherm.solving.pot.solve import read_back, render_first, solve
from potherm.solving.solution import (
    NotConverged,
    WindowedSolution,
)
from potherm.study.cluster import Cluster
from potherm.study.identity import without
from potherm.study.model import Study


def mesh_case(study: Study, folder: Path) -> MeshReport:
    """Start ``folder`` afresh with the case's inputs and its mesh."""
    pot = pot_of(study)
    require_parsable(pot.openfoam)
    with afresh(folder, "pot", case_study(study).stated()):
        try:
            mesh = mesh_pot(folder, pot, study.plate if pot.has_plate else None)
        except (MeshError, ProgramFailed) as error:
            mesh = failed_mesh(MeshReport(), folder, error)
        records.write(folder / store.MESH, mesh, gmsh=load_gmsh().__version__)
    return mesh


def _plate_in(folder: Path, study: Study, bath: float) -> PlateSource:
    """Solve the study's plate in a ``bath``, below the pot's own ``folder``."""
    if study.feed.temperature < bath + 0.5:
        raise NotConverged(f"at {celsius(bath)} the pot is as warm as the plate's feed")
    in_bath = study.replace(bath=study.bath.replace(temperature=round(bath, 2)))
    result = solve_plate(in_bath, folder / "plate")
    if result.status != "converged":
        raise ProgramFailed(f"the plate failed: {result.reason}", Path(result.log))
    heat, profiles, stored = result.heat_W, result.profiles, 0.0
    if capacity := plate_capacity(study):
        areas, water = np.array(profiles.area_m2), in_bath.case.water
        disc = np.average(np.add(profiles.top_K, profiles.interface_K) / 2, weights=areas)
        in_gap = result.gap_m * areas @ (np.array(profiles.bulk_K) - result.bath_K)
        stored = float(
            capacity * (disc - result.bath_K) + water.density * water.heat_capacity * in_gap
        )
    return PlateSource(
        bath=result.bath_K,
        outflow=result.outlet_bulk_K,
        top=-heat["top"],
        # A plate on the floor has no wetted underside; if the study gives it one, that heat is
        # added to the rim's.
        rim=-heat.get("rim", 0.0) - heat.get("underside", 0.0),
        radii=profiles.radius_m,
        top_shape=profiles.top_flux_W_m2,
        result=records.part(PlateFaces, result),
        stored=stored,
    )


def render_case(folder: Path, cluster: Cluster | None = None) -> None:
    """Turn a meshed ``folder`` into a case that can stand alone. This solves its plate once."""
    mesh, study = records.read(MeshReport, folder / store.MESH), stored_study(folder)
    if mesh.status == "meshed":
        try:
            render_first(folder, study, cache(partial(_plate_in, folder, study)))
            require_rendered(folder, pot_of(study).openfoam)
            keep_originals(folder)
            solver = solver_name(pot_of(study))
            render_scripts(folder, solver, pot_needs(study), cluster or Cluster())
        except (NotConverged, ProgramFailed) as error:
            records.write(folder / store.MESH, failed_mesh(mesh, folder, error))
    seal(folder)
    write_text(folder / store.RENDERED, "")


def solve_case(folder: Path, ranks: int = 1, progress: Progress | None = None) -> WindowedSolution:
    """Solve a rendered ``folder`` from its latest fields, unless it is already finished."""
    require_records(folder)
    mesh, study = records.read(MeshReport, folder / store.MESH), stored_study(folder)
    name, own_physics = solver_name(pot_of(study)), _has_own_physics(folder, study)
    came_back = solved_alone(folder, name)
    as_it_is = came_back and bool(edited_files(folder))  # a further window would undo the edits
    match mesh.status:
        case "failed":
            solution = WindowedSolution(status="failed", reason=mesh.reason, log=mesh.log or "")
        case "meshed":
            if came_back:
                require_returned(folder, name)
                if refused := rejection((folder / f"log.{name}").read_text(errors="replace")):
                    raise ComputationError(f"{refused}; see {folder / f'log.{name}'}")
            if as_it_is:
                solution = read_back(folder, study, own_physics)
            else:
                require_same_source(folder, "pot")
                plate, solver = cache(partial(_plate_in, folder, study)), sound_solver(name)
                solution = solve(folder, study, solver, ranks, plate, own_physics, progress)
        case _:
            assert_never(mesh.status)
    seal(folder, keep_settings=as_it_is)
    records.write(folder / store.SOLUTION, solution, openfoam=str(openfoam().version))
    return solution


def _has_own_physics(folder: Path, study: Study) -> bool:
    return bool(stored_changes(folder, pot_of(study).openfoam).physical)


def extract_case(folder: Path) -> ConvergedPot | FailedPot:
    """Write the result and export of a solved ``folder``, if its fields pass the checks again."""
    require_records(folder, store.SOLUTION)
    study, mesh = stored_study(folder), records.read(MeshReport, folder / store.MESH)
    solution = records.read(WindowedSolution, folder / store.SOLUTION)
    pot = pot_of(study)
    changes = stored_changes(folder, pot.openfoam)
    run = FailedPot(
        **vars(described(study)),
        openfoam_build=build_of(folder / solution.log),
        changes=changes.listed,
        edited=changes.edited,
        reason=solution.reason or "",
        name=folder.name,
        case=str(folder),
        log=solution.log,
        cells=mesh.cells,
        ranks=solution.ranks,
        windows=solution.windows,
        solver_time_s=solution.seconds,
        inputs=study.stated(),
        versions={**mesh.versions, **solution.versions},
    )
    result: ConvergedPot | FailedPot = run
    if solution.status == "converged":
        try:
            require_solution(folder, history=True)
            found = extract_pot(folder, study, bool(changes.physical))
        except DamagedCase as error:
            result = replace(run, reason=f"{error.fault}; the next run solves the case again")
        except NotConverged as error:
            result = replace(run, reason=str(error))
        else:
            known = without(vars(run), "status", "reason", "safe", "exceeded")
            ours = [*MONITORS, *["probes"] * bool(pot.probes)]
            ours += [*PEAK_MONITORS, "sensor"] * bool(pot.duration)
            result = replace(
                ConvergedPot(**known | vars(found)),
                changes=[*changes.listed, *_changes_of_plate(folder)],
                functions=last_values(folder, found.window.end, ours),
                warnings=[*cautions_of(changes), *found.warnings],
            )
            export_pot(folder)
    store.write_result(folder, result, "safe", "exceeded", "written", "figures")
    return result


def _changes_of_plate(folder: Path) -> list[str]:
    plate = PotConditions.read(folder).plate
    return [f"in the plate, {change}" for change in (plate.result.changes if plate else ())]


def solve_pot(
    study: Study, out: Path, ranks: int = 1, progress: Progress | None = None
) -> PotResult:
    """Solve the study's pot, unless ``out`` has it, and judge it by comfort range and limits.

    The result's ``status`` is ``converged`` or ``failed``; a failed case has no temperatures. A
    time history continues from the part that is stored in ``out``, and reports its ``progress``.
    """
    require_solvable(study)
    name = case_name(study)
    folder = store.case_folder(out, name)
    out.mkdir(parents=True, exist_ok=True)
    with store.case_lock(out, name):
        store.forget_failed(out, [name])
        if not (folder / store.RESULT).is_file():
            solver = sound_solver(solver_name(pot_of(study))).name
            begun = solved_alone(folder, solver) or Legs.exist(folder)
            if not (begun and (folder / store.RENDERED).is_file()) or is_edited(folder):
                if shorter := longest_stored(study, out):
                    extend(shorter, study, folder)
                else:
                    mesh_case(study, folder)
                    render_case(folder, study.cluster)
            solve_case(folder, ranks, progress)
            extract_case(folder)
    return load_result(study, folder)


def load_result(study: Study, folder: Path) -> PotResult:
    """Return the result in ``folder``, with the study's verdict and the paths it has now."""
    folder, path = folder.absolute(), store.result_file(folder)
    placed = read_record(path) | {"name": folder.name, "case": str(folder)}
    result = records.parse_either(ConvergedPot, FailedPot, placed, path)
    result = replace(result, log=str(folder / result.log))
    match result:
        case FailedPot():
            return result
        case ConvergedPot():
            require_solution(folder)
            stated = enumerate(zip(pot_of(study).probes, result.probes, strict=True), 1)
            probes = [replace(found, name=p.name or str(n)) for n, (p, found) in stated]
            return assess_pot(folder, study, replace(result, probes=probes))
        case _:
            assert_never(result)
