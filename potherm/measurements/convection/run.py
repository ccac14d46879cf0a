"""From temperatures measured on a plate to its convection law, and to a verdict with that law."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from potherm.assess.drawings import outdated_drawings
from potherm.base.cautions import Caution, Code
from potherm.base.errors import InputError
from potherm.base.files import write_text
from potherm.measurements.convection import TRIALS, assesses
from potherm.measurements.convection.figures import draw_convection
from potherm.measurements.convection.fit import LawFit, fit_law, fixes_exponent
from potherm.measurements.convection.liners import LinerFit, fit_liners, with_liners
from potherm.measurements.convection.models import FrozenModel, solve_cfd
from potherm.measurements.convection.result import ConvectionResult, PlateReading
from potherm.measurements.convection.tested import Tested, beyond_assessed, unexplained_heat
from potherm.measurements.convection.weakest_law import (
    POOR_FIT_IN_NOISE,
    weakest_law,
    why_ill_determined,
)
from potherm.measurements.fitting import CONFIDENCE
from potherm.physics.convection import plate_law
from potherm.physics.model import shape_keys
from potherm.readers.points import PlatePoints, read_plate_points
from potherm.study.changes import changed
from potherm.study.measurements import required
from potherm.study.model import Study
from potherm.study.plate import Convection, Plate


def run_convection(study: Study, out: Path) -> ConvectionResult:
    """Fit ``measurements.convection``, write ``convection.yaml``, and assess if that is due."""
    settings = required(study.measured.convection, "convection")
    if changes := study.case.changes.listed:
        raise InputError(
            "measurements.convection: the models of the fit do not include this case's changes "
            f"({changes[0]:.80}). Fit the law without them."
        )
    tested, noise = Tested.of(study, settings.optimum, out), settings.temperature_noise
    _require_described(tested.stated.plate)
    tested = tested.limited_to(settings.limiter) if settings.limiter else tested
    points = read_plate_points(settings.file, tested.stated, settings.columns.stated())
    frozen = FrozenModel(study, out / TRIALS)
    fit, liners = _fitted(study, tested, points, frozen, out / TRIALS)
    error = float(np.sqrt(np.mean((fit.fitted - points.temperature) ** 2)))
    objection, warnings = why_ill_determined(fit, liners, points, noise), [*points.warnings]
    if objection:
        text = f"Do not rely on this law, since {objection}."
        warnings.append(Caution(Code.FIT_ILL_DETERMINED, text))
    elif error > POOR_FIT_IN_NOISE * noise:
        text = (
            f"Readings at the same radius scatter by {error:.2f} K about the fit, far more than "
            "their noise. Check that the plate is level, and that the test was steady."
        )
        warnings.append(Caution(Code.FIT_SCATTER, text))
    result = ConvectionResult(
        file=str(settings.file),
        coefficient_W_m2K=fit.coefficient,
        exponent=fit.exponent,
        confidence=CONFIDENCE,
        coefficient_interval_W_m2K=fit.coefficient_interval,
        exponent_interval=fit.exponent_interval,
        coefficient_range_W_m2K=fit.coefficient_range,
        excess_K=fit.excess,
        rms_error_K=error,
        solves=fit.solves,
        points=_points(points, fit),
        study_lines=study_lines(fit),
        optimum=settings.optimum,
        liners=liners,
        ill_determined=objection,
        written=["convection.yaml"],
        warnings=warnings,
        figures=draw_convection(points, fit, out),
    )
    comment = f"# Do not rely on this law, since {objection}.\n" if objection else ""
    write_text(out / "convection.yaml", comment + result.study_lines)
    if not assesses(study):
        return result
    if objection:
        problem = f"The plate was not assessed, since {objection}."
        return replace(result, problem=problem, warnings=[*points.warnings])
    weakest = weakest_law(fit, liners, tested.assessed)
    found = tested.assessment(study, weakest, liners, frozen, out)
    objection = beyond_assessed(points, tested.assessed) or unexplained_heat(
        points, fit, found, noise
    )
    return replace(
        result,
        assessed_law=weakest,
        assessment=found,
        problem=objection if found.safe else found.verdict,
        warnings=[
            *warnings,
            *found.warnings,
            *([] if found.safe else outdated_drawings(out, study)),
        ],
        figures=[*result.figures, *found.figures],
    )


def _require_described(plate: Plate) -> None:
    """Refuse a plate that the fit's fast models cannot describe."""
    if plate.is_shaped:
        raise InputError(
            f"measurements.convection: the models of the fit do not describe {shape_keys(plate)}. "
            "Fit the law to readings on a flat plate, and state it as bath.convection."
        )
    if plate.liners and plate.properties == "variable":
        raise InputError(
            "measurements.convection: the liners are fitted with constant properties; "
            "leave out plate.properties."
        )


def _fitted(
    study: Study, tested: Tested, points: PlatePoints, frozen: FrozenModel, trials: Path
) -> tuple[LawFit, LinerFit | None]:
    settings = required(study.measured.convection, "convection")
    # The fitted law already includes the effect of any guard, so the fit's plate has none.
    case, plate = tested.assessed, changed(tested.stated.plate, guard=None)
    # Liners make the top's temperature even, so one test can seldom separate C from n.
    may_hold = settings.exponent is None and (plate.liners or assesses(study))
    if may_hold and not fixes_exponent(plate, points, settings):
        law = plate_law(case)
        assumed = (Convection() if case.bath.convection.table else law).exponent
        settings = settings.replace(exponent=round(assumed, 4))
    if liners := fit_liners(plate, points, settings, frozen):
        plate = with_liners(plate, liners.factor)
    quick = frozen if plate.liners else None
    fit = fit_law(plate, points, settings, lambda case: solve_cfd(case, study, trials), quick)
    return replace(fit, solves=fit.solves + len(frozen.flows)), liners


def study_lines(fit: LawFit) -> str:
    """Return the law and its range as YAML to merge into a study. The range is rounded outward."""
    low, high = fit.coefficient_range
    return (
        "bath:\n"
        f"  convection: {{coefficient: {fit.coefficient:.1f}, exponent: {fit.exponent:.4f}}}\n"
        "optimize:\n"
        "  ranges:\n"
        f"    convection_coefficient: [{max(math.floor(low), 1)}, {math.ceil(high)}]\n"
    )


def _points(points: PlatePoints, fit: LawFit) -> list[PlateReading]:
    columns = np.column_stack([points.radius, points.conditions, points.temperature, fit.fitted])
    return [
        PlateReading(
            place="outflow" if math.isnan(radius) else "top",
            radius_m=None if math.isnan(radius) else radius,
            flow_kg_s=flow,
            feed_K=feed,
            bath_K=bath,
            measured_K=measured,
            fitted_K=fitted,
        )
        for radius, flow, feed, bath, measured, fitted in columns.tolist()
    ]
