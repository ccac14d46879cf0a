"""The models that a convection law is fitted with."""

from pathlib import Path

import numpy as np

from potherm.base.errors import ComputationError
from potherm.frozen.flow import FrozenFlow
from potherm.frozen.steady import FrozenPlate, solve_frozen
from potherm.measurements.convection.fit import PlateTemperatures
from potherm.runs.plate.flow import solve_flow
from potherm.runs.plate.stages import solve_plate
from potherm.study.case import PlateCase
from potherm.study.flow_case import flow_case
from potherm.study.model import Study


def solve_cfd(case: PlateCase, study: Study, out: Path) -> PlateTemperatures:
    """Solve a case with the study's solver settings, or find it solved in ``out``."""
    result = solve_plate(Study(**dict(case), solver=study.solver), out)
    if result.status != "converged":
        raise ComputationError(f"{result.case}: this case failed, so no law was fitted")
    profiles = result.profiles
    radius, top = np.array(profiles.radius_m), np.array(profiles.top_K)
    return PlateTemperatures(radius, top, result.outlet_bulk_K)


class FrozenModel:
    """The frozen-flow model. It solves each flow that it needs once, in ``out``."""

    def __init__(self, study: Study, out: Path) -> None:
        self._solver, self._out = study.solver, out
        self.flows: dict[PlateCase, FrozenFlow] = {}

    def __call__(self, case: PlateCase) -> PlateTemperatures:
        """Return the temperatures of a case."""
        if (key := flow_case(case)) not in self.flows:
            self.flows[key] = solve_flow(Study(**dict(case), solver=self._solver), self._out)
        plate = solve_frozen(case, self.flows[key])
        radius = plate.volumes.grid.centroids
        return PlateTemperatures(radius, plate.faces["top"], plate.outlet_bulk_K)

    def on_any_flow(self, case: PlateCase) -> FrozenPlate:
        """Solve a case on any flow that is already solved. That is enough to compare two plates."""
        if not self.flows:
            self(case)
        return solve_frozen(case, next(iter(self.flows.values())))
