"""A design, as tables: the verdict, the flow, the margins, the parts and the savings."""

from collections.abc import Sequence
from dataclasses import replace

from potherm.postprocessing.plate.tables import headline, sizes
from potherm.postprocessing.pot import tables as pot
from potherm.postprocessing.wording import kilowatt_hours, money, name, number, percent
from potherm.tables import Table, celsius, pressure
from potherm.topics.design.result import (
    DesignResult,
    SafeDesign,
)
from potherm.topics.design.savings_result import DesignSavings, yearly_use
from potherm.topics.optimum import tables as optimum
from potherm.topics.optimum.result import FlowTried
from potherm.topics.savings import tables as savings


def tables(design: DesignResult) -> list[Table]:
    """Return the answer, and then its evidence."""
    best = design.optimum
    answer, *evidence = optimum.tables(replace(best, cost=None))  # the parts have the whole price
    if best.plate.status == "converged":
        title = f"Margins at {best.plate.flow_kg_s:g} kg/s" if design.safe else "The plate alone"
        answer = replace(answer, title=title if design.safe else f"{title}: {headline(best.plate)}")
    found = [_verdict(design), _flow(design), answer]
    if best.flows_tried and len(best.flows_tried) > 1:
        found.append(_flows_tried(best.flows_tried))
    if design.safe:
        found += [_parts(design), *_savings(design.savings)]
    if design.pot:
        found.append(pot.tables(design.pot)[0])
    return [*found, *evidence]


def litres_a_minute(flow: float) -> str:
    """Format a flow, also as a flow limiter is marked.

    >>> litres_a_minute(0.0325)
    '0.0325 kg/s (1.95 l/min)'
    """
    return f"{flow:.3g} kg/s ({flow * 60:.3g} l/min)"


def mass(kilograms: float) -> str:
    """Format a part's mass.

    >>> mass(150.56), mass(0.00024)
    ('150.6 kg', '0.2 g')
    """
    return f"{kilograms:,.1f} kg" if kilograms >= 0.1 else f"{kilograms * 1e3:.1f} g"


def conditions(design: SafeDesign) -> list[str]:
    """Return what must be true of the built plate, for the solved one to stand for it."""
    built, demand = design.assembly, design.demand
    upper, lower, _ = built.parts
    hottest, bore = celsius(demand.feed_K), design.inlet_radius_m * 2e3
    notes = [
        f"Fit a flow limiter: at most {litres_a_minute(design.flow_kg_s)} at {hottest}. "
        f"Without it, the hose passes about {demand.open_flow_kg_s * 60:.2g} l/min.",
        "Fit a thermostat and a second cut-out that shut the feed. Above "
        f"{celsius(demand.bath_K)} in the pot, the plate is no longer shown to be safe.",
        f"Bring the feed through the floor in a straight pipe of {bore:g} mm bore, "
        "which it must fill evenly. A narrower jet heats the centre more.",
        f"The upper disc must conduct at least {upper.conductivity_W_mK:g} W/(m·K), which many "
        "alloys do not. Leave it bare, and the rim open all round.",
    ]
    if upper.pieces > 1:
        notes.append(
            "Cut along radii only: no heat crosses such a joint, but a ring or stacked sheets "
            "would leave the centre hotter. Lower the sectors on to their pins, "
            "butted and flush below."
        )
    if upper.pieces > 1 or lower.pieces > 1:
        notes.append(
            f"Seal every joint over its whole length, for water at {hottest}. The joints meet over "
            "the jet, so a leak there scalds. Test with dyed cold water before use."
        )
    notes.append(
        f"The CFD has no joints or spacers; the spacers take {percent(built.blocked)} of "
        "the gap's circumference. Measure centre and outflow before anyone bathes."
    )
    return notes


def _verdict(design: DesignResult) -> Table:
    if not design.safe:
        return Table("No design: nothing here may be built", [], notes=_warnings(design))
    built, saved, demand = design.assembly, design.savings, design.demand
    upper = built.parts[0]
    pieces = f", in {upper.pieces} sectors of {upper.piece_mass_kg:.1f} kg"
    mixing = yearly_use(saved)["mixing"].yearly_hot_water_m3
    payback = "never" if design.payback_days is None else f"{design.payback_days:,.0f} days"
    rows = [
        ("Upper disc", f"{sizes(design.optimum.plate)} {name(design.material)}"),
        ("Its mass", f"{upper.mass_kg:.1f} kg{pieces if upper.pieces > 1 else ''}"),
        ("With lower disc", f"{built.mass_kg:.1f} kg"),
        ("Feed, at most", litres_a_minute(design.flow_kg_s)),
        ("Safe up to", f"{celsius(demand.feed_K)} feed, {celsius(demand.bath_K)} bath"),
        ("In range", f"{percent(design.share)} of the hours of use"),
        ("In the 3D pot", "within the limits" if design.pot else "not checked"),
        ("Hot water saved", f"{number(design.water_saving_m3)} of {number(mixing)} m³ a year"),
        ("Payback", payback if saved.priced else "needs prices"),
    ]
    title = "The design" if design.feasible else "The demand is not met: the largest safe flow"
    return Table(title, rows, notes=_warnings(design))


def _warnings(design: DesignResult) -> list[str]:
    return [f"Warning: {text}" for text in design.warnings]


def _flow(design: DesignResult) -> Table:
    demand, best = design.demand, design.optimum
    rows = [
        ("Asked for", f"in range for {demand.share_wanted * 100:g} % of the hours of use"),
        ("Least flow", litres_a_minute(demand.least_flow_kg_s)),
        (
            f"With {demand.flow_margin * 100:g} % margin",
            litres_a_minute(demand.wanted_flow_kg_s),
        ),
        ("Supply", pressure(design.pressure_Pa)),
        ("Hose takes", f"{pressure(design.hose_loss_Pa)} at {best.plate.flow_kg_s:g} kg/s"),
    ]
    if design.safe:
        year = design.year
        rows.insert(0, ("Weather", f"{year.hours:,} hours of {year.weather}"))
        rows.insert(1, ("Range", " to ".join(map(celsius, year.range_K))))
        rows.append(("Coldest water", celsius(year.min_temperature_K)))
        if year.hose_loss_J is not None:
            rows.append(("Hose loses", f"{kilowatt_hours(year.hose_loss_J)}, which is counted"))
    return Table("The flow", rows)


def _flows_tried(trials: Sequence[FlowTried]) -> Table:
    rows = [
        [f"{trial.flow_kg_s:g} kg/s", trial.problem or "a safe plate exists"]
        for trial in sorted(trials, key=lambda trial: -trial.flow_kg_s)
    ]
    return Table("Flows tried with CFD", rows, ["Flow", "Finding"])


def _parts(design: SafeDesign) -> Table:
    built, saved = design.assembly, design.savings
    currency = saved.savings.currency if saved.priced else saved.currency
    rows = [
        [
            part.name,
            name(part.material),
            str(part.pieces),
            mass(part.piece_mass_kg),
            mass(part.mass_kg),
            "–" if part.price is None else money(part.price, currency),
        ]
        for part in built.parts
    ]
    if built.making_price:
        rows.append(["making", "", "", "", "", money(built.making_price, currency)])
    price = "–" if built.parts[0].price is None else money(built.price, currency)
    rows.append(["total", "", "", "", mass(built.mass_kg), price])
    header = ["Part", "Material", "Pieces", "Each", "Mass", "Price"]
    return Table("Parts", rows, header, conditions(design))


def _savings(saved: DesignSavings) -> list[Table]:
    if saved.priced:
        return savings.tables(saved.savings)
    rows = [
        [
            name(way),
            *(f"{number(m3)} m³" for m3 in (use.yearly_hot_water_m3, use.yearly_cold_water_m3)),
        ]
        for way, use in yearly_use(saved).items()
    ]
    return [Table("A year of heating", rows, ["", "hot water", "cold water"])]
