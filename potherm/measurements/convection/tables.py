"""The fitted convection law of a plate, for people."""

from potherm.assess import tables as assess
from potherm.base.cautions import Caution, Code
from potherm.base.tables import Table, celsius
from potherm.measurements.convection.result import ConvectionResult
from potherm.measurements.convection.weakest_law import WeakestLaw

_LISTED_POINTS = 40


def tables(result: ConvectionResult) -> list[Table]:
    """Return tables of the worst-fitted readings, the law, and the study's lines or the verdict."""
    points = result.points
    misses = sorted((abs(p.fitted_K - p.measured_K) for p in points), reverse=True)
    least = misses[:_LISTED_POINTS][-1]
    rows = [
        [
            f"{point.flow_kg_s:g}",
            "outflow" if point.radius_m is None else f"top at {point.radius_m * 1e3:.4g} mm",
            celsius(point.measured_K, 2),
            celsius(point.fitted_K, 2),
            f"{point.fitted_K - point.measured_K:+.2f} K",
        ]
        for point in points
        if abs(point.fitted_K - point.measured_K) >= least
    ]
    title = "Readings" if len(rows) == len(points) else f"The {len(rows)} worst-fitted readings"
    of_c, of_n = result.coefficient_interval_W_m2K, result.exponent_interval
    law = [
        ["C", f"{result.coefficient_W_m2K:.0f}", "{:.0f} to {:.0f}".format(*of_c)],
        ["n", f"{result.exponent:.3f}", "{:.3f} to {:.3f}".format(*of_n) if of_n else "held"],
    ]
    if liners := result.liners:
        ends = "{:.2f} to {:.2f}".format(*liners.interval)
        law.append(["Liners' conductivity ÷ stated", f"{liners.factor:.2f}", ends])
    notes = [
        "Holds for ΔT of {:.1f} to {:.1f} K.".format(*result.excess_K),
        f"RMS error {result.rms_error_K:.2f} K, from {result.solves} CFD cases.",
        "The intervals cover the readings' scatter, not an error that all sensors share.",
    ]
    interval = f"{result.confidence:.0%} interval"
    found = [
        Table(title, rows, ("Flow, kg/s", "Place", "Measured", "Fitted", "Error")),
        Table("Convection law h = C·ΔTⁿ, W/(m²·K)", law, ("Constant", "Value", interval), notes),
    ]
    if not (result.optimum or result.assessment or result.ill_determined):
        found.append(Table("Lines for the study", [], notes=result.study_lines.splitlines()))
    if result.assessment and result.assessed_law:
        verdict, unchecked, *_ = assess.tables(result.assessment)
        found += [_weakest(result.assessed_law, result.coefficient_W_m2K), unchecked, verdict]
    if result.problem:
        warning = Caution(Code.DO_NOT_USE, result.problem)
        found.append(Table("Do not use the plate", [], notes=[warning]))
    elif result.assessment:
        flow = f"{result.assessment.plate.flow_kg_s * 60:.3g} kg/min"
        note = f"With the measured law and at most {flow}, it keeps every limit that was checked."
        found.append(Table("Cleared for use", [], notes=[note]))
    return found


def _weakest(law: WeakestLaw, fitted: float) -> Table:
    shares = {
        "Scatter of the readings": law.scatter_share,
        "Shared error of probe and flow": law.instrument_share,
        "Feed and bath differ from the test's": law.transfer_share,
    }
    rows = [
        ["Fitted C", f"{fitted:.0f}"],
        *([source, f"less {1 - share:.1%}"] for source, share in shares.items()),
        ["C of the assessment", f"{law.coefficient_W_m2K:.0f}"],
    ]
    return Table("The weakest law that the readings allow", rows)
