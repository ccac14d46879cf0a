"""The designed plate as a workshop needs it: its parts, its price and what the model assumes."""

from potherm.constants import GRAVITY
from potherm.meshing.assembly.parts import MOST_SECTORS, Assembly
from potherm.study.model import Study
from potherm.topics.design.result import (
    AssemblyResult,
    Part,
    SpacerRing,
)

_MOST_BLOCKED = 0.1  # of the gap's circumference
_WATER_DENSITY = 1000.0  # kg/m³, at most
_CONDUCTS = 1.0  # W/(m·K), above which a lower disc is no insulator


def assembly_of(built: Assembly, sized: Study) -> AssemblyResult:
    """Return the sizes, masses and prices of the parts. What has no price costs nothing."""
    lower, search = built.design.lower_disc, sized.optimize
    fixings = built.fixings
    parts = [
        Part(
            name=piece.name,
            material=piece.material.name,
            conductivity_W_mK=piece.material.conductivity,
            pieces=piece.count,
            piece_mass_kg=piece.mass / piece.count,
            mass_kg=piece.mass,
            volume_m3=piece.volume,
            price=None if piece.material.price is None else piece.mass * piece.material.price,
        )
        for piece in built.pieces
    ]
    making = built.design.making_price + (built.plate.area * search.area_price if search else 0.0)
    return AssemblyResult(
        parts=parts,
        mass_kg=built.mass,
        making_price=making,
        price=making + sum(part.price or 0.0 for part in parts),
        lift_limit_kg=built.design.lift_limit,
        lower_thickness_m=lower.thickness,
        gap_tolerance_m=search.ranges.gap_tolerance if search and search.ranges else None,
        screw=fixings.screw.name,
        screwed=fixings.kind != "pin",
        hole_diameter_m=fixings.hole_diameter,
        spacer_diameter_m=built.spacer_diameter,
        clearance_m=fixings.clearance,
        hole_depth_m=max(map(fixings.hole_depth, built.rings)),
        rings=[SpacerRing(radius_m=ring.radius, count=ring.count) for ring in built.rings],
        blocked=built.supports.blocked,
    )


def assembly_warnings(built: Assembly, assembly: AssemblyResult, pressure_drop: float) -> list[str]:
    """Say where the built plate departs from the one that was solved, or cannot be lifted."""
    warnings = []
    heaviest = max(part.piece_mass_kg for part in assembly.parts)
    if heaviest > built.design.lift_limit:
        warnings.append(
            f"A piece weighs {heaviest:.0f} kg and needs a hoist: no disc is cut into more than "
            f"{MOST_SECTORS} sectors."
        )
    plate = built.plate
    weight = (plate.material.density - _WATER_DENSITY) * GRAVITY * plate.thickness
    if not assembly.screwed and weight < pressure_drop:
        warnings.append("The feed's pressure may lift the sectors off their pins: clamp them down.")
    if assembly.blocked > _MOST_BLOCKED:
        warnings.append(
            f"The spacers block {assembly.blocked:.0%} of the gap's circumference, and the CFD has "
            "none. A higher design.lift_limit gives fewer sectors, and so fewer spacers."
        )
    if built.design.lower_disc.material.conductivity > _CONDUCTS:
        warnings.append(
            "The lower disc conducts heat, which the CFD leaves out: the temperature of its edge "
            "and of the floor beneath is unchecked."
        )
    if built.plate.underside_loss:
        warnings.append(
            "The CFD lets the bath cool a thin lower disc, which the one drawn on the floor is "
            "not. Set plate.underside_loss to false before you build it."
        )
    return warnings
