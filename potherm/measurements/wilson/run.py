"""From an exchanger's steady runs to their duties and, given dimensions, the Wilson fit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from potherm.base.cautions import Caution, Code
from potherm.base.errors import InputError
from potherm.base.files import write_csv
from potherm.measurements.fitting import CONFIDENCE
from potherm.measurements.wilson.duties import duties, ends, streams
from potherm.measurements.wilson.figures import draw_wilson
from potherm.measurements.wilson.fit import WilsonFit, fit_wilson, missing_dimensions
from potherm.measurements.wilson.result import Balance, FittedRun, NusseltLaw, WilsonResult
from potherm.physics.ranges import Range
from potherm.readers.exchanger_runs import Runs, read_runs
from potherm.study.exchanger import Arrangement
from potherm.study.measurements import KnownLaw, Wilson, required
from potherm.study.model import Study

_NOTABLE_MISMATCH = 0.1
_DITTUS_BOELTER = Range(
    "Dittus and Boelter's law",
    "the known side's Reynolds number",
    low=1e4,
    effect="Its error passes into the fitted constants, and their intervals do not include it.",
)
"""Source: Dittus and Boelter (1930). Liquid water never leaves its range of Pr, 0.6 to 160."""


def run_wilson(study: Study, out: Path) -> WilsonResult:
    """Evaluate ``measurements.wilson``, and store ``wilson.json`` and ``wilson.csv``."""
    test = required(study.measured.wilson, "wilson")
    runs = read_runs(test.file, test.columns.stated())
    if test.temperatures not in runs.readings:
        raise InputError(
            f"{test.file}: no column of thermography; name one in "
            "measurements.wilson.columns, as in {hot_in_ir: its header}"
        )
    arrangements, overruled = _arrangements(test, runs)
    by_instrument = {name: _balances(test, runs, name, arrangements) for name in runs.readings}
    rows = by_instrument[test.temperatures]
    missing = missing_dimensions(test)
    readings = runs.readings[test.temperatures]
    fit = None if missing else fit_wilson(test, readings, streams(readings), arrangements)
    if fit:
        rows = [_with_films(row, fit, at) for at, row in enumerate(rows)]
    write_csv(out / "wilson.csv", [*vars(rows[0])], map(vars, rows))
    result = WilsonResult(
        file=str(test.file),
        temperatures=test.temperatures,
        duty=test.duty,
        unknown=test.unknown,
        runs=rows,
        instruments=by_instrument,
        missing=missing,
        fit=_law(fit) if fit else None,
        written=["wilson.csv"],
        warnings=[
            *runs.warnings,
            *overruled,
            *_warnings(rows, missing, fit),
            *_known_law_warnings(test, fit),
        ],
    )
    return replace(result, figures=draw_wilson(result, out))


def _arrangements(test: Wilson, runs: Runs) -> tuple[list[Arrangement], list[Caution]]:
    """Return each run's arrangement: the study's if it states one, and otherwise the file's."""
    if "arrangement" not in test.model_fields_set:
        return [own or test.arrangement for own in runs.arrangements], []
    marked = zip(runs.names, runs.arrangements, strict=True)
    others = [name for name, own in marked if own not in (None, test.arrangement)]
    text = (
        f"All runs are taken as {test.arrangement}, as the study says, but the file says otherwise "
        f"of run {', '.join(others):.200}. To follow the file, remove "
        "measurements.wilson.arrangement."
    )
    warnings = [Caution(Code.ARRANGEMENT_OVERRIDDEN, text)] if others else []
    return [test.arrangement] * len(runs.names), warnings


def _balances(
    test: Wilson, runs: Runs, instrument: str, arrangements: list[Arrangement]
) -> list[Balance]:
    readings = runs.readings[instrument]
    if (crossed := (ends(readings, arrangements) <= 0).any(axis=0)).any():
        raise InputError(
            f"{test.file}: in run {runs.names[crossed.argmax()]} the cold stream leaves warmer "
            "than the hot one, which parallel flow cannot do; check its arrangement, in the "
            "file or in measurements.wilson.arrangement"
        )
    found = duties(readings, streams(readings), arrangements)
    ua = found.conductance(test.duty).tolist()
    return [
        Balance(
            run=name,
            hot_flow_kg_s=float(readings[0, at]),
            cold_flow_kg_s=float(readings[1, at]),
            hot_W=float(found.hot[at]),
            cold_W=float(found.cold[at]),
            mismatch=float(found.mismatch[at]),
            lmtd_K=float(found.lmtd[at]),
            ua_W_K=ua[at],
            u_W_m2K=test.area and ua[at] / test.area,
            arrangement=arrangements[at],
        )
        for at, name in enumerate(runs.names)
    ]


def _with_films(balance: Balance, fit: WilsonFit, at: int) -> FittedRun:
    measured = None if math.isnan(fit.measured_h[at]) else float(fit.measured_h[at])
    return FittedRun(
        **vars(balance),
        reynolds=float(fit.unknown.reynolds[at]),
        prandtl=float(fit.unknown.prandtl[at]),
        nusselt=measured and measured / float(fit.unknown.scale[at]),
        known_h_W_m2K=float(fit.known_h[at]),
        measured_h_W_m2K=measured,
        fitted_h_W_m2K=float(fit.fitted_h[at]),
    )


def _law(fit: WilsonFit) -> NusseltLaw:
    return NusseltLaw(
        **fit.constants,
        confidence=CONFIDENCE,
        intervals={name: (float(low), float(high)) for name, (low, high) in fit.intervals.items()},
        wall_resistance_m2K_W=fit.wall_resistance,
        rms_error=fit.rms_error,
    )


def _warnings(rows: list[Balance], missing: list[str], fit: WilsonFit | None) -> Iterator[Caution]:
    if off := [row.run for row in rows if abs(row.mismatch) > _NOTABLE_MISMATCH]:
        yield Caution(
            Code.DUTY_MISMATCH,
            f"The two duties differ by more than {_NOTABLE_MISMATCH:.0%} in run "
            f"{', '.join(off):.200}: heat is lost, or a sensor does not see its stream's mean.",
        )
    if missing:
        lacking = "U, the film coefficients" if "area" in missing else "The film coefficients"
        yield Caution(
            Code.DIMENSIONS_MISSING,
            f"{lacking} and Nu = C·Reᵐ·Prⁿ cannot be found without the exchanger's dimensions. "
            f"Give {', '.join(missing)} under measurements.wilson in the study.",
        )
    elif fit and not all(0 <= fit.constants[f"{n}_exponent"] <= 1 for n in ("reynolds", "prandtl")):
        yield Caution(
            Code.FIT_EXPONENT_IMPLAUSIBLE,
            "A fitted exponent lies outside 0 to 1. No convection law has such an exponent.",
        )


def _known_law_warnings(test: Wilson, fit: WilsonFit | None) -> list[Caution]:
    """Warn of a turbulent law in flow that is not turbulent. Other laws have no known range."""
    if fit is None or test.known.reynolds_exponent != KnownLaw().reynolds_exponent:
        return []
    return _DITTUS_BOELTER.warnings(fit.known.reynolds)
