"""The stored flow that the frozen-flow model needs."""

from pathlib import Path

import numpy as np

from potherm import store
from potherm.base.errors import ComputationError
from potherm.frozen.flow import FrozenFlow
from potherm.frozen.model import why_undescribed
from potherm.frozen.steady import FrozenPlate, solve_frozen
from potherm.meshing.plate.grid import PlateGrid
from potherm.physics.model import OutsideModel, require_unshaped
from potherm.postprocessing.plate.cells import stream_function
from potherm.runs.plate.identity import case_name, read_result
from potherm.runs.plate.stages import solve_plate
from potherm.runs.whole import require_solution
from potherm.study.case import PlateCase
from potherm.study.flow_case import flow_case
from potherm.study.limits import TEMPERATURES, Limits
from potherm.study.model import Study

_AGREEMENT_K = 0.25


def solve_flow(study: Study, out: Path) -> FrozenFlow:
    """Solve the flow case of the study's plate, unless ``out`` has it, and return its flow."""
    solve_plate(study.with_case(flow_case(study.case)), out)
    return stored_flow(study.case, out)


def stored_flow(case: PlateCase, out: Path) -> FrozenFlow:
    """Return the flow for ``case``, whose flow case has been run. Raise if that has failed."""
    return own_flow(flow_case(case), out)


def frozen_plate(case: PlateCase, out: Path) -> FrozenPlate:
    """Return the frozen-flow model of a wedge that has been run in ``out``, on its own flow.

    Raises `OutsideModel` if the user has changed the case into one that it does not describe.
    """
    if case.plate.sector:
        raise ComputationError("that needs a wedge, so leave out plate.sector")
    level = solve_frozen(case, own_flow(case, out))
    if reason := why_unlike(level, out):
        raise OutsideModel(reason)
    return level


def why_unlike(level: FrozenPlate, out: Path) -> str | None:
    """Say why the frozen-flow model may not be used for a changed case, if it may not.

    Changed numerical settings do not change the problem. But the model must then reproduce the
    temperatures that OpenFOAM has stored in ``out``.
    """
    case = level.case
    if (reason := why_undescribed(case)) or not case.changes:
        return reason
    solved = read_result(store.case_folder(out, case_name(case)), Limits())
    assert solved.status == "converged"  # since it has given the flow
    if (miss := max(abs(q.of(level) - q.of(solved)) for q in TEMPERATURES)) > _AGREEMENT_K:
        return f"with the study's own numerics, the frozen-flow model misses CFD by {miss:.2f} K"
    return None


def own_flow(case: PlateCase, out: Path) -> FrozenFlow:
    """Return the flow of a wedge that has been run in ``out``. Raise if it has failed."""
    require_unshaped(case.plate, "the frozen-flow model")
    folder = store.case_folder(out, case_name(case))
    result = read_result(folder, Limits())
    if result.status == "failed":
        raise ComputationError(f"the flow could not be solved ({result.reason}); see {result.log}")
    require_solution(folder)
    grid = PlateGrid.of(case.plate)
    return FrozenFlow(
        case=case,
        radii=grid.radii,
        levels=grid.heights[grid.floor : grid.ceiling + 1] / case.plate.gap,
        stream=stream_function(grid, folder, result.iterations),
        rings=np.array(result.profiles.radius_m),
        pressure=np.subtract(result.profiles.pressure_Pa, result.pressure_drop_Pa),
    )
