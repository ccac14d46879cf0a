"""Where the frozen-flow model holds, and what it can judge."""

from potherm.construction.stack import stack_of
from potherm.frozen.flow import FrozenFlow
from potherm.frozen.steady import FrozenPlate
from potherm.physics.model import Model, shape_keys
from potherm.study.case import PlateCase
from potherm.study.limits import STEADY

_EDDY_REACH = 1.25  # × the eddy's radius: how far out small cells still change the eddy
_CHANGED = "it does not solve a case with own settings, templates or code as OpenFOAM does"


def has_shared_flow(case: PlateCase) -> bool:
    """Tell whether a case's flow is independent of its temperatures.

    It must be laminar, without gravity, and of constant viscosity. It must also have no shape,
    since a shaped plate's flow fits no other plate.
    """
    plate = case.plate
    plain = plate.turbulence == "laminar" and plate.properties == "constant"
    return plain and not (plate.buoyant or plate.is_shaped)


def why_undescribed(case: PlateCase) -> str | None:
    """Say why the fast models cannot solve ``case``, if it has a shape or changed physics."""
    if case.plate.is_shaped:
        return f"the fast models do not describe {shape_keys(case.plate)}"
    if files := case.changes.physical:
        return f"the fast models do not describe the changes to {', '.join(files)}"
    return None


def needs_own_flow(case: PlateCase, flow: FrozenFlow) -> str | None:
    """Say why the ``flow`` of another plate cannot be used for ``case``; None if it can."""
    if case.changes:
        return _CHANGED
    if not (has_shared_flow(case) and has_shared_flow(flow.case)):
        return (
            "with gravity or turbulence, a shape or variable properties, a plate has its own flow"
        )
    # The momentum scheme is first order, so the eddy's length depends on the mesh.
    edges = [case.plate.radius, *stack_of(case.plate).steps(), *stack_of(flow.case.plate).steps()]
    if min(edges) < _EDDY_REACH * flow.eddy_radius:
        return "the small cells at a liner's edge or at the rim change the eddy behind the inlet"
    return None


def _outside(plate: FrozenPlate) -> str | None:
    if plate.case.changes:
        return _CHANGED
    if plate.backflow:
        return "the eddy behind the inlet reaches the rim"
    return None if plate.flow.case == plate.case else needs_own_flow(plate.case, plate.flow)


FROZEN_MODEL: Model[FrozenPlate, float] = Model(
    "the frozen-flow model", {each: each.of for each in STEADY}, _outside
)
