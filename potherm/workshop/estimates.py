"""Frozen-flow estimates for details that are on the drawing but not in the CFD."""

from dataclasses import replace
from pathlib import Path

from potherm.assess.contact.assess import WorstTouch
from potherm.assess.liner_faults import liner_faults
from potherm.assess.uncertainty import groove_rise
from potherm.base.cautions import Caution, Code
from potherm.base.errors import ComputationError
from potherm.base.tables import celsius
from potherm.frozen.steady import FrozenPlate, solve_frozen
from potherm.runs.plate.flow import frozen_plate
from potherm.runs.plate.stages import solve_unless_stored
from potherm.study.changes import changed
from potherm.study.limits import PEAKS, TEMPERATURES, TOUCHES
from potherm.study.liners import Liner
from potherm.workshop.formatting import mm
from potherm.workshop.order import Order
from potherm.workshop.result import Workshop

ADHESIVE = 0.2
"""The conductivity that we take for an adhesive without filler, W/(m·K)."""


def with_estimates(found: Workshop, order: Order, out: Path) -> Workshop:
    """Add the effects of failed liners, of the glue line and of the groove at the rim."""
    case = order.judged.wedge
    try:
        solve_unless_stored(order.study.with_case(case), out)
        level = frozen_plate(case, out)
        if rim := order.built.rim:
            found = _with_groove(found, order, level, rim.groove_radius)
        if not case.plate.liners:
            return found
        return replace(with_glue(found, order, level), liner_faults=liner_faults(level))
    except ComputationError as error:
        unsolved = f"What a failed liner, the glue or a groove does could not be solved: {error}."
        return replace(found, not_assessed=[*found.not_assessed, unsolved])


def _with_groove(found: Workshop, order: Order, level: FrozenPlate, radius: float) -> Workshop:
    """Compare the water that leaves the gap at the groove, mixed, with the outflow's peak."""
    rise = groove_rise(level, order.built.design.lower_disc)
    peak = (order.assessment or level).outlet_max_K + max(rise, 0.0)
    differs = f"{abs(rise):.2f} K {'above' if rise > 0 else 'below'}"
    note = (
        f"The CFD has no groove, which ends the gap {mm(level.case.plate.radius - radius)} mm "
        f"early. The mixed water that it collects is {differs if round(rise, 2) else 'as warm as'} "
        "the peak of the solved outflow."
    )
    warnings = list(found.warnings)
    if peak > order.study.limits.outflow:
        hot = f"The rim's groove may raise the outflow to {celsius(peak)}, which is over its limit."
        warnings.append(Caution(Code.GROOVE_OUTFLOW_TOO_HOT, hot))
    return replace(found, not_assessed=[*found.not_assessed, note], warnings=warnings)


def with_glue(found: Workshop, order: Order, level: FrozenPlate) -> Workshop:
    """Add the effect of the glue line: a part of each liner's depth is adhesive, not foil."""
    low, high = order.study.ranges.liner_conductivity or (None, None)
    if not order.glue_line or (low and high and low <= ADHESIVE <= high):
        return found  # Foil and glue together then lie within the range that was assessed.
    liners = [_glued(liner, order.glue_line) for liner in level.case.plate.liners]
    glued = solve_frozen(level.case.varied(liners=liners), level.flow)
    surface, outflow = (each.of(glued) - each.of(level) for each in PEAKS)
    note = (
        f"The glue line was solved as liner. With {ADHESIVE:g} W/(m·K) in it, the surface's peak "
        f"changes by {surface:+.2f} K and the outflow's by {outflow:+.2f} K."
    )
    limits = order.study.limits
    worst = {each.name: each.value + each.error for each in order.checks if each.value is not None}
    broken = [
        each.label
        for each, bound in limits.bounds(TEMPERATURES).items()
        if worst.get(each.name, each.of(level)) + each.of(glued) - each.of(level) > bound
    ]
    broken += [
        touch.label
        for touch, least in limits.bounds(TOUCHES).items()
        if touch.name in worst
        and worst[touch.name] * WorstTouch(level, touch).factor(glued) < least
    ]
    warnings = list(found.warnings)
    if broken:
        text = (
            f"A usual adhesive, of {ADHESIVE:g} W/(m·K), may take the plate past its limit for: "
            f"{', '.join(broken).lower()}. Use one that conducts as the liners do."
        )
        warnings.append(Caution(Code.GLUE_LINE_TOO_HOT, text))
    return replace(found, not_assessed=[*found.not_assessed, note], warnings=warnings)


def _glued(liner: Liner, glue: float) -> Liner:
    """Return a liner with the resistance of its foil and its glue in series."""
    resistance = (liner.thickness - glue) / liner.material.conductivity + glue / ADHESIVE
    solid = changed(liner.material, conductivity=liner.thickness / resistance)
    return changed(liner, material=solid)
