"""The plate's side of a bath case. Its cases lie in the bath's own folder."""

from pathlib import Path

import numpy as np

from potherm.cases.bath.conditions import PlateBoundary
from potherm.foam.process import ProgramFailed
from potherm.physics.convection import textbook_law
from potherm.runs.plate.stages import solve_plate
from potherm.study.convection_table import ConvectionTable
from potherm.study.model import Study
from potherm.study.plate import Convection

# The share of the stiffness (the rise in heat flux for each kelvin that the top is cooled) that
# remains once the water in the gap has cooled too.
_SLOW_SHARE = 0.5
_FIRST_SHARE = 0.55  # of the textbook law, as a first guess
_PLUME_SPACING = 0.02  # m; over this length, conduction in the disc evens out a plume's cooling
_LEAST_DIFFERENCE_K, _LEAST_STIFFNESS = 1e-3, 50.0


def plate_under(folder: Path, study: Study, table: ConvectionTable | None) -> PlateBoundary:
    """Solve the study's plate with a ``table`` of h, or else with a first guess."""
    guess = textbook_law(study.case).scaled(_FIRST_SHARE)
    law = Convection(coefficient=round(guess.coefficient), exponent=guess.exponent)
    law = Convection(table=table) if table else law
    plate = study.plate.replace(guard=None)  # the table of h already includes the guard's effect
    solved = solve_plate(
        study.replace(plate=plate, bath=study.bath.replace(convection=law)), folder / "plate"
    )
    if solved.status != "converged":
        raise ProgramFailed(f"the plate failed: {solved.reason}", Path(solved.log))
    profiles = solved.profiles
    across = np.subtract(profiles.bulk_K, profiles.top_K).clip(min=_LEAST_DIFFERENCE_K)
    # The coupling's stiffness does not change the final mean. It converges fastest if it is near
    # the plate's real conductance.
    along = plate.material.conductivity * plate.thickness / _PLUME_SPACING**2
    stiffness = (_SLOW_SHARE * (profiles.top_flux_W_m2 / across) + along).clip(min=_LEAST_STIFFNESS)
    return PlateBoundary(
        name=solved.name,
        heat_W=-solved.heat_W["top"],
        outflow_K=solved.outlet_bulk_K,
        outflow_max_K=solved.outlet_max_K,
        rim_K=solved.zones["rim"].mean_K if plate.rim_loss else study.bath.temperature,
        radius_m=profiles.radius_m,
        top_K=profiles.top_K,
        flux_W_m2=profiles.top_flux_W_m2,
        stiffness_W_m2K=stiffness.tolist(),
    )
