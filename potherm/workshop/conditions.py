"""What the calculations assume, and what they leave out."""

from collections.abc import Iterator

from potherm.base.cautions import Caution, Code
from potherm.base.constants import GRAVITY
from potherm.base.formatting import percent
from potherm.construction.parts import MOST_SECTORS, Assembly
from potherm.construction.properties import is_plastic
from potherm.workshop.formatting import greatest_flow, hottest, mass, mm
from potherm.workshop.order import Order

_DENSEST_WATER = 1000.0  # kg/m³
_MOST_BLOCKED = 0.1  # the share of the gap's circumference that spacers placed by rule may block


def conditions(order: Order) -> Iterator[str]:
    """Yield what must be true of the plate in use."""
    built, feed, plate = order.built, order.judged.feed, order.case.plate
    hot, strength = hottest(feed.temperature), plate.material.data.yield_strength
    yield f"Fit a flow limiter: at most {greatest_flow(feed.flow)}, at no more than {hot}."
    yield (
        "Fit a thermostat and a second cut-out that shut the feed. The plate was not solved for "
        f"more than {hottest(order.judged.bath.temperature)} in the pot."
    )
    yield (
        f"Bring the feed through the floor in a straight pipe of {mm(2 * plate.inlet_radius)} mm "
        "bore, which it must fill evenly. A narrower jet heats the centre more."
    )
    strong = (
        f", and yield at no less than {strength / 1e6:g} MPa" if strength and built.layout else ""
    )
    yield (
        f"The upper disc must conduct at least {plate.material.conductivity:g} W/(m·K){strong}. "
        "Check the sheet's certificate: alloys and tempers differ much."
    )
    if plate.guard:
        yield "Never feed it without the guard: the metal burns at once. Keep the slots free."
    else:
        outlet = "holes" if built.holes else "rim"
        yield f"Leave the top bare and the {outlet} free. Lay no mat on it."
    if built.upper_sectors > 1:
        yield (
            f"Seal every joint over its whole length, for water at {hot}. The joints meet over "
            "the jet, so a leak there scalds."
        )
    yield "Measure the top and the outflow before anyone bathes, and again each season."


def not_assessed(order: Order) -> Iterator[str]:
    """Yield what no calculation covers."""
    built = order.built
    if order.assessment:
        yield from order.assessment.not_checked
    else:
        yield (
            "A foot on the plate, tilt, an uneven gap and buoyant rolls. Only the level, uncovered "
            "plate was solved. State as_built and limits.contact_time to have it assessed."
        )
        yield "A person's weight. The spacers are placed by rule, and a thin disc bends on them."
    joints = " no joints, and" * (built.upper_sectors > 1)
    yield (
        f"The CFD has{joints} no supports. They take up to {percent(built.supports.blocked)} of "
        "the gap's circumference."
    )
    if built.plate.liners:
        yield (
            "The life and the stiffness of the liners' bond, and the bowing of the disc as its "
            "liners expand."
        )
    weld = "What a weld does to the stress under a heel; creep" if not built.deck else "Creep"
    yield f"{weld}, fatigue and corrosion."


def assembly_warnings(built: Assembly, pressure_drop: float) -> Iterator[Caution]:
    """Say where the parts depart from what was solved, or are too heavy or too light."""
    masses = [piece.mass / piece.count for piece in built.pieces]
    if (heaviest := max(masses)) > built.design.lift_limit:
        why = f"no disc is cut into more than {MOST_SECTORS} sectors"
        if not built.may_be_cut:
            why = "a plate that is lined, throttled, of flat parts or checked for bending "
            why += "is kept in one piece"
        yield Caution(
            Code.LIFT_LIMIT_EXCEEDED,
            f"A piece weighs {mass(heaviest)}, more than design.lift_limit, and needs more hands "
            f"or a hoist: {why}.",
        )
    weight = (built.plate.material.density - _DENSEST_WATER) * GRAVITY * built.plate.thickness
    if weight < pressure_drop and not built.fixings.kind.holds:
        yield Caution(
            Code.DISC_UPLIFT,
            "The feed's pressure may lift the sectors off their pins: clamp them down.",
        )
    if not built.layout and built.supports.blocked > _MOST_BLOCKED:
        fewer = " Raise design.lift_limit for fewer sectors, and so fewer spacers."
        yield Caution(
            Code.SPACER_BLOCKAGE,
            f"The spacers block {built.supports.blocked:.0%} of the gap's circumference, and the "
            f"CFD has none.{fewer * (built.upper_sectors > 1)}",
        )
    if built.buoyancy > 1:
        yield Caution(
            Code.PLATE_FLOATS,
            "With air in its gap the plate floats: fix the lower disc to the floor.",
        )
    # A plate of flat parts is meant to stand on its fasteners.
    if (proud := built.fixings.proud) and not built.plate.is_flat:
        yield Caution(
            Code.FASTENERS_PROTRUDE,
            f"The fasteners stand {mm(proud)} mm out below the lower disc, which has no room for "
            "them. Lay it on a sheet of that thickness, with holes for them.",
        )
    if (rim := built.rim) and rim.band_thickness > rim.holes.bore_m / 2 + 1e-9:
        yield Caution(
            Code.THROTTLE_BAND_TOO_THICK,
            "The band is thicker than half the holes' bore, so they lose less pressure than was "
            "solved. Countersink them from outside.",
        )
    if not is_plastic(built.design.lower_disc.material):
        yield Caution(
            Code.LOWER_DISC_CONDUCTS,
            "The lower disc conducts heat, which the CFD leaves out: the temperature of its edge "
            "and of the floor beneath is unchecked.",
        )
    if built.plate.underside_loss:
        yield Caution(
            Code.UNDERSIDE_LOSS_TOO_HIGH,
            "The CFD has a thin lower disc that the bath cools, but the drawn one lies on the "
            "floor and is not cooled. Before you build it, have it solved again without "
            "plate.underside_loss.",
        )
