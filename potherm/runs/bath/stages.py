"""One bath case from its inputs to its result: mesh, render, solve, extract.

The stages and their marker files are the same as for a plate. A case that fails is a result without
numbers; only a fault of the machine raises.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from potherm import store
from potherm.base import records
from potherm.base.errors import ComputationError
from potherm.base.files import read_record, write_csv, write_text
from potherm.cases.alone import render_scripts, solved_alone
from potherm.cases.bath.render import SOLVER, BathCase
from potherm.cases.render import require_parsable, require_rendered
from potherm.foam.edits import edited_files
from potherm.foam.environment import openfoam
from potherm.foam.integrity import DamagedCase, seal
from potherm.foam.log import build_of, rejection
from potherm.foam.originals import keep_originals
from potherm.foam.process import ProgramFailed
from potherm.installation.solvers import sound_solver
from potherm.meshing.bath.mesh import mesh_bath
from potherm.meshing.report import MeshReport
from potherm.meshing.session import MeshError, load_gmsh
from potherm.postprocessing.bath.extract import extract_bath
from potherm.postprocessing.bath.result import BathResult, FailedBath, SolvedBath, parse_bath
from potherm.postprocessing.functions import last_values
from potherm.runs.bath.coupling import plate_under
from potherm.runs.bath.identity import (
    bath_needs,
    case_name,
    case_study,
    cfd_of,
    require_solvable,
    stored_study,
)
from potherm.runs.origin import (
    afresh,
    cautions_of,
    failed_mesh,
    is_edited,
    require_same_source,
    stored_changes,
)
from potherm.runs.whole import require_records, require_returned, require_solution
from potherm.solving.bath.solve import agreeing_plate, average_of, balances, solve
from potherm.solving.solution import NotConverged, WindowedSolution
from potherm.study.cluster import Cluster
from potherm.study.identity import without
from potherm.study.model import Study

TABLE = "h.csv"
"""The file in a case's folder that `bath.convection.table` reads."""

Progress = Callable[[float], None]

_MONITORS = ("hottest", "carried", "leaving")


def stored_case(folder: Path) -> BathCase:
    """Return the meshed case in ``folder``."""
    study = stored_study(folder)
    return BathCase(folder, study.case, cfd_of(study))


def mesh_case(study: Study, folder: Path) -> None:
    """Start ``folder`` afresh with the case's inputs and its mesh."""
    require_parsable(cfd_of(study).openfoam)
    with afresh(folder, "bath", case_study(study).stated()):
        try:
            mesh = mesh_bath(stored_case(folder).layout, folder)
        except (MeshError, ProgramFailed) as error:
            mesh = failed_mesh(MeshReport(), folder, error)
        records.write(folder / store.MESH, mesh, gmsh=load_gmsh().__version__)


def render_case(folder: Path, cluster: Cluster, ranks: int | None = None) -> None:
    """Turn a meshed ``folder`` into a case that can stand alone. This solves its plate once."""
    mesh, study = records.read(MeshReport, folder / store.MESH), stored_study(folder)
    if mesh.status == "meshed":
        try:
            stored_case(folder).render(plate_under(folder, study, None))
            require_rendered(folder, cfd_of(study).openfoam)
            keep_originals(folder)
            needs = bath_needs(study)
            render_scripts(folder, SOLVER, needs.on(ranks or needs.tasks), cluster)
        except ProgramFailed as error:
            records.write(folder / store.MESH, failed_mesh(mesh, folder, error))
    seal(folder)
    write_text(folder / store.RENDERED, "")


def solve_case(folder: Path, ranks: int = 1, progress: Progress | None = None) -> None:
    """Solve a rendered ``folder`` from its last whole window, unless it is already finished."""
    require_records(folder)
    mesh, log = records.read(MeshReport, folder / store.MESH), f"log.{SOLVER}"
    plate = partial(plate_under, folder, stored_study(folder))
    came_back = solved_alone(folder, SOLVER)
    as_it_is = came_back and bool(edited_files(folder))  # a further window would undo the edits
    if came_back:
        require_returned(folder, SOLVER)
        if refused := rejection((folder / log).read_text(errors="replace")):
            raise ComputationError(f"{refused}; see {folder / log}")
    if mesh.status == "failed":
        solution = WindowedSolution(status="failed", reason=mesh.reason, log=mesh.log or "")
    elif as_it_is:
        windows = balances(average_of(stored_case(folder)).windows)
        solution = WindowedSolution(status="converged", log=log, windows=windows)
    else:
        require_same_source(folder, "bath")
        told = progress or (lambda share: None)
        solution = solve(stored_case(folder), sound_solver(SOLVER), ranks, plate, told)
    seal(folder, keep_settings=as_it_is)
    records.write(folder / store.SOLUTION, solution, openfoam=str(openfoam().version))


def extract_case(folder: Path) -> None:
    """Write the result and the table of a solved ``folder``, if its fields pass the checks."""
    require_records(folder, store.SOLUTION)
    study, solution = stored_study(folder), records.read(WindowedSolution, folder / store.SOLUTION)
    changes = stored_changes(folder, cfd_of(study).openfoam)
    result: BathResult = replace(
        _described(study, folder, solution), changes=changes.listed, edited=changes.edited
    )
    known = without(vars(result), "status", "reason")
    if solution.status == "converged":
        try:
            require_solution(folder, history=True)
            average = average_of(stored_case(folder))
            plate = agreeing_plate(average, partial(plate_under, folder, study))
        except DamagedCase as error:
            result = FailedBath(**known, reason=f"{error.fault}; the next run solves it again")
        except NotConverged as error:
            result = FailedBath(**known, reason=str(error))
        else:
            known["functions"] = last_values(folder, average.windows[-1].end, _MONITORS)
            known["warnings"] = cautions_of(changes)
            result = SolvedBath(**known | vars(extract_bath(average, plate)))
            write_table(result, folder / TABLE)
    store.write_result(folder, result, "written", "figures")


def write_table(bath: SolvedBath, path: Path) -> None:
    """Write h over the radius as a file that `bath.convection.table` reads."""
    columns = ("radius (m)", "h (W/(m2 K))")
    rows = zip(bath.profiles.radius_m, bath.profiles.h_W_m2K, strict=True)
    write_csv(path, columns, (dict(zip(columns, row, strict=True)) for row in rows))


def _described(study: Study, folder: Path, solution: WindowedSolution) -> FailedBath:
    mesh, cfd = records.read(MeshReport, folder / store.MESH), cfd_of(study)
    return FailedBath(
        name=folder.name,
        case=str(folder),
        log=solution.log,
        reason=solution.reason or "",
        diameter_m=study.plate.diameter,
        guarded=study.plate.guard is not None,
        cover_m=cfd.cover,
        flow_kg_s=study.feed.flow,
        feed_K=study.feed.temperature,
        bath_K=study.bath.temperature,
        sector_deg=round(math.degrees(cfd.sector), 9) if cfd.sector else None,
        resolution=cfd.resolution,
        cells=mesh.cells,
        ranks=solution.ranks,
        solver_time_s=solution.seconds,
        openfoam_build=build_of(folder / solution.log),
        inputs=study.stated(),
        versions={**mesh.versions, **solution.versions},
    )


def solve_bath(
    study: Study, out: Path, ranks: int = 1, progress: Progress | None = None
) -> BathResult:
    """Solve the water round the study's plate, unless ``out`` has it.

    A case that was interrupted goes on from its last whole window.
    """
    require_solvable(study)
    name = case_name(study)
    folder = store.case_folder(out, name)
    out.mkdir(parents=True, exist_ok=True)
    with store.case_lock(out, name):
        store.forget_failed(out, [name])
        if not (folder / store.RESULT).is_file():
            sound_solver(SOLVER)
            begun = all((folder / stage).is_file() for stage in (store.MESH, store.RENDERED))
            if not begun or is_edited(folder):
                mesh_case(study, folder)
                render_case(folder, study.cluster)
            solve_case(folder, ranks, progress)
            extract_case(folder)
    return load_result(folder)


def load_result(folder: Path) -> BathResult:
    """Return the result in ``folder``, with the paths that it has now."""
    folder, path = folder.absolute(), store.result_file(folder)
    result = parse_bath(read_record(path) | {"name": folder.name, "case": str(folder)}, path)
    if result.status == "converged":
        require_solution(folder)
    return replace(result, log=str(folder / result.log))
