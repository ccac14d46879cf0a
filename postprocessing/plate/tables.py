"""One plate case, as tables."""

from itertools import groupby

from potherm.base.tables import Table, celsius, pressure
from potherm.postprocessing.origin import NO_VERDICT, origin_rows
from potherm.postprocessing.plate.result import (
    PlateEstimate,
    PlateInputs,
    PlateResult,
    Row,
    SolvedPlate,
)
from potherm.study.limits import REQUIREMENTS, STEADY
from potherm.study.sizes import (
    DIAMETER,
    GAP,
    INLET_FILLET,
    INLET_RADIUS,
    THICKNESS,
    Size,
)


def extent(size: Size, result: PlateInputs) -> str:
    """Format a size of a plate. A thickness or a gap that varies is given as a range."""
    if size.row > len(result.profile):
        return "–"
    if not (result.profile and size in (THICKNESS, GAP)):
        return size.spelt(size.of(result))
    values = [getattr(each, size.name) for each in result.shape]
    least, greatest = size.spelt(min(values)), size.spelt(max(values))
    return least if least == greatest else f"{least.split()[0]} to {greatest}"


def profile_sizes(result: PlateInputs) -> str:
    """Name the thickness over the gap at each radius of a plate's profile."""
    return "; ".join(map(str, result.shape)) if result.profile else ""


def sizes(result: PlateInputs) -> str:
    """Name a plate by its diameter and thickness."""
    return f"{DIAMETER.spelt(result.diameter_m)} × {extent(THICKNESS, result)}"


def liner_sizes(result: PlateInputs) -> str:
    """Name a plate's liners, by diameter and depth, and their materials where those change."""
    named = []
    for material, liners in groupby(result.liners, lambda liner: liner.material):
        steps = (
            f"{DIAMETER.spelt(x.diameter_m)} × {THICKNESS.spelt(x.thickness_m)}" for x in liners
        )
        named.append(f"{', '.join(steps)} {material.replace('_', ' ')}")
    return "; ".join(named)


def headline(result: PlateInputs) -> str:
    """Describe a plate in one line."""
    lined = f"; liners {liner_sizes(result)}" if result.liners else ""
    throttled = f"; throttle {pressure(result.throttle_Pa)}" if result.throttle_Pa else ""
    rounded = f", fillet {extent(INLET_FILLET, result)}" if result.inlet_fillet_m else ""
    variable = "; variable properties" * (result.properties == "variable")
    guarded = f"; guard {GAP.spelt(result.guard.clearance_m)} above" if result.guard else ""
    return (
        f"{sizes(result)} {result.material.replace('_', ' ')}, {result.mass_kg:.1f} kg "
        f"(gap {extent(GAP, result)}, inlet radius {extent(INLET_RADIUS, result)}"
        f"{rounded}{lined}{throttled}{guarded}{variable})"
    )


def verdict(result: Row) -> str:
    """Say in a few words how a case stands against the limits."""
    if result.status == "failed":
        return "failed"
    if result.edited:
        return NO_VERDICT
    if result.as_built:
        if exceeded := [q.label.lower() for q in REQUIREMENTS if q.name in result.exceeded]:
            return f"not safe: {', '.join(exceeded)}"
        return "safe as built" if result.feasible else "not shown to be safe"
    broken = [q.label.lower() for q in STEADY if q.name in result.exceeded]
    return f"infeasible: {', '.join(broken)}" if broken else "feasible"


def zone_table(result: SolvedPlate) -> Table:
    """Tabulate each zone's heat and temperatures."""
    rows = [
        [
            zone,
            f"{watts:+.5g} W" if watts else "0 W",
            celsius(result.zones[zone].mean_K),
            celsius(result.zones[zone].max_K),
            f"r = {result.zones[zone].peak_radius_m * 1e3:.0f} mm, "
            f"z = {result.zones[zone].peak_height_m * 1e3:.1f} mm",
        ]
        for zone, watts in result.heat_W.items()
    ]
    net = f"{sum(result.heat_W.values()):+.2g} W"
    averaged = bool(result.rolls and result.rolls.averaged_iterations)
    return Table(
        "Zones",
        [*rows, ["net", net, "", "", ""]],
        ["Zone", "Heat in", "Mean", "Peak", "Peak's place"],
        [f"The net is {abs(result.imbalance):.3%} of the heat exchanged."]
        + ["These are of the mean field."] * averaged,
    )


def _sector_rows(result: SolvedPlate) -> list[list[str]]:
    if (rolls := result.rolls) is None:
        return []
    rows = [["Sector", f"{result.sector_deg:.3g}°, {rolls.cells_across} cells across"]]
    if rolls.start_radius_m is None:
        rows.append(["Rolls", "none"])
    else:
        start = f"from r = {rolls.start_radius_m * 1e3:.0f} mm"
        rows.append(["Rolls", f"{start}, with up to {rolls.contrast_K:.1f} K across them"])
    if count := rolls.averaged_iterations:
        surface, outlet = rolls.surface_scatter_K, rolls.outlet_scatter_K
        rows.append(["Peaks", f"the highest of the last {count} iterations; the rolls keep moving"])
        rows.append(["Their scatter", f"surface ± {surface:.2f} K, outflow ± {outlet:.2f} K"])
    return rows


def tables(result: PlateResult | PlateEstimate) -> list[Table]:
    """Return what a reader wants to know of one solved, failed or estimated case."""
    title = f"Plate: {headline(result)}"
    if result.status == "failed":
        return [
            Table(title, [["Failed", result.reason], ["Log", result.log], *origin_rows(result)])
        ]
    rows = [
        ["Verdict", verdict(result) if result.status == "converged" else "none: an estimate"],
        ["Surface peak", celsius(result.touched_max_K) + ", at the guard" * bool(result.guard)],
        *[["Metal peak", celsius(result.surface_max_K)]] * bool(result.guard),
        ["Outflow peak", celsius(result.outlet_max_K)],
        ["Outflow, bulk", celsius(result.outlet_bulk_K)],
        ["Top, mean", celsius(result.top_mean_K)],
        ["Pressure drop", pressure(result.pressure_drop_Pa)],
        ["Pipe Reynolds", f"{result.pipe_reynolds:.0f}"],
        ["Gap Rayleigh", f"{result.gap_rayleigh:.0f}"],
    ]
    for corner in result.shape if result.profile else ():
        there = f"{THICKNESS.spelt(corner.thickness)} thick, gap {GAP.spelt(corner.gap)}"
        rows.append([f"At r = {DIAMETER.spelt(corner.radius)}", there])
    for liner, peak in zip(result.liners, result.liner_max_K, strict=True):
        rows.append([f"Liner of {DIAMETER.spelt(liner.diameter_m)}", f"peak {celsius(peak)}"])
    if holes := result.throttle_holes:
        jets = f"jets of {holes.jet_speed_m_s:.2g} m/s"
        rows.append(["Throttle", f"{holes.count} holes of {holes.bore_m * 1e3:.3g} mm, {jets}"])
    if result.status != "converged":
        return [Table(title, rows, notes=result.warnings)]
    rows += [*_sector_rows(result), *origin_rows(result)]
    rows.append(["Converged", f"{result.iterations} iterations on {result.cells} cells"])
    rows.append(["Case", result.case])
    return [Table(title, rows, notes=result.warnings), zone_table(result)]
