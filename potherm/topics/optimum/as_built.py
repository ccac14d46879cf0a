"""What the optimum's own fields say of the room that it needs as built, and of its doubts."""

from functools import lru_cache
from pathlib import Path

from potherm.errors import ComputationError
from potherm.optimizer.procedure import Outcome
from potherm.postprocessing.plate.result import SolvedPlate
from potherm.runs.plate.flow import frozen_plate, own_flow
from potherm.runs.plate.sector import rolls_can_form
from potherm.safety.allowance import Allowance, allowance
from potherm.safety.doubts import doubts, rolls_doubt
from potherm.safety.results import Doubt
from potherm.study.as_built import AsBuilt
from potherm.study.case import PlateCase
from potherm.study.limits import SURFACE, Limits


@lru_cache(maxsize=256)  # each round replays the rounds before it
def room_of(case: PlateCase, out: Path, as_built: AsBuilt | None, limits: Limits) -> Allowance:
    """Return the room that a solved case needs for its tilt and for a foot."""
    return allowance(frozen_plate(case, out), as_built, limits)


def budget(
    outcome: Outcome, hottest: SolvedPlate, out: Path, as_built: AsBuilt | None
) -> list[Doubt]:
    """Return the doubts of the optimum at its ``hottest`` corner; none if they cannot be found."""
    case = outcome.worst[SURFACE]
    meshes = [
        other
        for other, row in outcome.ledger.results.items()
        if row.status == "converged"
        and other != case
        and other.varied(resolution=case.plate.resolution) == case
    ]
    other = max(meshes, key=lambda each: each.plate.resolution, default=None)
    try:
        return doubts(
            frozen_plate(case, out),
            {quantity: found.error for quantity, found in outcome.errors.items()},
            own_flow(other, out) if other else None,
            rolls_doubt(hottest, None, rolls_can_form(case, hottest)),
            as_built,
        )
    except ComputationError:
        return []
