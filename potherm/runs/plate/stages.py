"""One plate case from its inputs to its result: mesh, render, solve, extract.

Each stage ends by writing one file, so a stage that was cut short is simply run again. A case that
fails is a result like any other, without numbers; only a fault of the machine raises.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from potherm import store
from potherm.base import records
from potherm.base.errors import ComputationError, InputError
from potherm.base.files import write_text
from potherm.base.tables import celsius
from potherm.cases.alone import render_scripts, solved_alone
from potherm.cases.plate.render import REGIONS, render_plate
from potherm.cases.render import require_parsable, require_rendered
from potherm.cases.water import SOLVER, render_decomposition
from potherm.foam.environment import openfoam
from potherm.foam.integrity import DamagedCase, seal
from potherm.foam.log import build_of
from potherm.foam.originals import keep_originals
from potherm.foam.process import ProgramFailed, require_free_space
from potherm.installation.solvers import sound_solver
from potherm.meshing.plate.mesh import mesh_plate
from potherm.meshing.report import MeshReport
from potherm.meshing.session import MeshError, load_gmsh
from potherm.physics.plate.regime import plate_regime, plate_warnings
from potherm.postprocessing.functions import last_values
from potherm.postprocessing.plate.cautions import not_checked
from potherm.postprocessing.plate.result import (
    FailedPlate,
    PlateResult,
    SolvedPlate,
)
from potherm.postprocessing.plate.table_range import table_warnings
from potherm.runs.needs import plate_needs
from potherm.runs.origin import afresh, cautions_of, is_edited, require_same_source, stored_changes
from potherm.runs.plate.identity import (
    case_inputs,
    case_name,
    described,
    load_result,
    require_affordable,
    stored_case,
)
from potherm.runs.whole import (
    require_inputs,
    require_iteration,
    require_records,
    require_returned,
    require_solution,
)
from potherm.solving.plate.progress import Progress
from potherm.solving.plate.solve import read_back, solve
from potherm.solving.solution import (
    PlateSolution,
)
from potherm.study.case import PlateCase
from potherm.study.cluster import Cluster
from potherm.study.identity import without
from potherm.study.model import Study
from potherm.study.openfoam import Changes
from potherm.study.search import Solver

_READERS = ("potherm.runs.export", "potherm.postprocessing.plate.extract", "foamlib")
# The function objects of system/monitors that write a table.
_MONITORS = (
    *("water_heat", "disc_heat", "inlet_weightedAverage", "outlet_weightedAverage"),
    *("inlet_sum", "outlet_sum", "outlet_max", "top_max"),
)
_SECTOR_MONITORS = ("rim_max", "underside_max")


def mesh_case(case: PlateCase, folder: Path) -> MeshReport:
    """Start ``folder`` afresh with the case's inputs and its mesh."""
    if store.is_of_a_study(folder) and folder.name != case_name(case):
        raise InputError(
            f"{folder}: potherm's templates or code have changed since this case was named. "
            "Run the study again, which makes a new case."
        )
    require_parsable(case.openfoam)
    with afresh(folder, "plate", case_inputs(case)):
        try:
            mesh = mesh_plate(case.plate, folder)
        except (MeshError, ProgramFailed) as error:
            newest = max(folder.glob("log.*"), key=_age)
            log = error.log if isinstance(error, ProgramFailed) else newest
            mesh = MeshReport(status="failed", reason=f"meshing failed: {error}", log=log.name)
        records.write(folder / store.MESH, mesh, gmsh=load_gmsh().__version__)
    return mesh


def _age(path: Path) -> int:
    return path.stat().st_mtime_ns


def render_case(folder: Path, solver: Solver, cluster: Cluster) -> None:
    """Turn a meshed ``folder`` into a whole OpenFOAM case, which can stand alone."""
    if records.read(MeshReport, folder / store.MESH).status != "failed":
        require_same_source(folder, "plate")
        case = stored_case(folder)
        needs = plate_needs(case, solver)
        render_plate(case, folder, needs.iterations)
        render_decomposition(folder, REGIONS, needs.tasks, case.openfoam)
        require_rendered(folder, case.openfoam)
        keep_originals(folder)
        render_scripts(folder, SOLVER, needs, cluster)
    seal(folder)
    write_text(folder / store.RENDERED, "")


def adopt_solution(folder: Path) -> PlateSolution:
    """Store the solution that ``Allrun`` has left in ``folder``, or raise `ComputationError`."""
    require_returned(folder, SOLVER)
    case = stored_case(folder)
    solution = read_back(case, folder, bool(stored_changes(folder, case.openfoam).physical))
    require_iteration(folder, solution.history[-1].iteration)
    seal(folder, keep_settings=True)
    records.write(folder / store.SOLUTION, solution)
    return solution


def solve_unedited(folder: Path, solver: Solver, cluster: Cluster, ranks: int) -> PlateSolution:
    """Solve a study's rendered case; if someone has edited it, write it anew first."""
    if is_edited(folder):
        mesh_case(stored_case(folder), folder)
        render_case(folder, solver, cluster)
    return solve_case(folder, solver, ranks)


def solve_case(
    folder: Path, solver: Solver, ranks: int = 1, progress: Progress | None = None
) -> PlateSolution:
    """Solve a rendered ``folder``, with a binary that has passed the turned-cavity test."""
    require_records(folder)
    store.forget_from(folder, store.SOLUTION)
    if solved_alone(folder, SOLVER):
        with suppress(ComputationError):
            return adopt_solution(folder)
    mesh = records.read(MeshReport, folder / store.MESH)
    if mesh.status == "failed":
        solution = PlateSolution(status="failed", reason=mesh.reason, log=mesh.log or "")
    else:
        require_inputs(folder)
        require_same_source(folder, "plate")
        case = stored_case(folder)
        own_physics = bool(stored_changes(folder, case.openfoam).physical)
        iterations = plate_needs(case, solver).iterations
        binary = sound_solver(SOLVER)
        with ThreadPoolExecutor(1) as beside:  # import the field readers while the solver runs
            beside.map(import_module, _READERS)
            solution = solve(case, folder, binary, iterations, ranks, progress, own_physics)
    seal(folder)
    records.write(folder / store.SOLUTION, solution, openfoam=str(openfoam().version))
    return solution


def extract_case(folder: Path) -> PlateResult:
    """Write the result and the VTK export of a solved ``folder``."""
    require_records(folder, store.SOLUTION)
    case = stored_case(folder)
    mesh = records.read(MeshReport, folder / store.MESH)
    solution = records.read(PlateSolution, folder / store.SOLUTION)
    changes = stored_changes(folder, case.openfoam)
    run = FailedPlate(
        **vars(described(case)),
        openfoam_build=build_of(folder / solution.log),
        changes=changes.listed,
        edited=changes.edited,
        reason=solution.reason or "",
        name=folder.name,
        case=str(folder),
        log=solution.log,
        cells=mesh.cells,
        iterations=solution.history[-1].iteration if solution.history else 0,
        attempts=len(solution.attempts),
        solver_time_s=round(sum(attempt.seconds for attempt in solution.attempts), 3),
        inputs=case_inputs(case),
        versions={**mesh.versions, **solution.versions},
    )
    result: PlateResult = run
    if solution.status == "converged":
        try:
            require_solution(folder, history=True)
            result = _with_findings(run, case, folder, solution, changes)
        except DamagedCase as error:
            result = replace(run, reason=f"{error.fault}; the next run solves the case again")
        except ComputationError as error:
            require_free_space(folder)
            result = replace(run, reason=str(error))
    store.write_result(folder, result, "feasible", "exceeded")
    return result


def _with_findings(
    run: FailedPlate, case: PlateCase, folder: Path, solution: PlateSolution, changes: Changes
) -> SolvedPlate:
    """Read and check the fields of a ``run``, which counts as failed until they have passed."""
    from potherm.postprocessing.plate.extract import extract_plate
    from potherm.postprocessing.plate.fields import read_solution
    from potherm.runs.export import export_plate

    last = solution.history[-1]
    blocks = read_solution(folder, last.iteration)
    found, section = extract_plate(case, folder, blocks, solution, bool(changes.physical))
    export_plate(folder, section)
    regime = plate_regime(case, found.top_mean_K, found.outlet_bulk_K)
    flow, inlet = last.flow_kg_s or case.feed.flow, found.zones["inlet"].mean_K
    fed = f"Its feed was {flow:.4g} kg/s at {celsius(inlet)}."
    coolest = min(found.zones[zone].min_K for zone in case.plate.wetted)
    ours = _MONITORS + _SECTOR_MONITORS * bool(case.plate.sector)
    return SolvedPlate(
        **without(vars(run), "status", "reason", "warnings", "functions"),
        **vars(found),
        functions=last_values(folder, last.iteration, ours, REGIONS),
        warnings=[
            *cautions_of(changes, fed),
            *plate_warnings(case, regime, found.backflow),
            *table_warnings(case, coolest, found.surface_max_K),
        ],
    )


def solve_plate(study: Study, out: Path, progress: Progress | None = None) -> PlateResult:
    """Solve the study's plate as it stands, unless ``out`` has it, and judge it by the limits.

    The result's ``status`` is ``converged`` or ``failed``; a failed case has no temperatures.
    ``progress`` is called with the share that is done, which ends at 1.
    """
    require_affordable(study.plate, study.solver, "plate.resolution")
    with store.lock(out, shared=True):
        result = solve_unless_stored(study, out, progress)
    if result.status == "converged":
        return replace(result, warnings=[*result.warnings, *not_checked(study.limits)])
    return result


def solve_unless_stored(study: Study, out: Path, progress: Progress | None = None) -> PlateResult:
    """Solve the plate unless ``out`` has it. The caller must hold the lock on ``out``."""
    case = study.case
    require_affordable(case.plate, study.solver, "plate.resolution")
    name = case_name(case)
    folder = store.case_folder(out, name)
    with store.case_lock(out, name):
        store.forget_failed(out, [name])
        if not (folder / store.RESULT).is_file():
            sound_solver(SOLVER)
            came_back = solved_alone(folder, SOLVER) and (folder / store.RENDERED).is_file()
            if not came_back or is_edited(folder):
                mesh_case(case, folder)
                render_case(folder, study.solver, study.cluster)
            solve_case(folder, study.solver, study.solver.ranks, progress)
            extract_case(folder)
    if progress:
        progress(1.0)
    return load_result(case, out, study.limits, study.supply.ph)
