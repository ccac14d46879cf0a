"""The bath's convection law, fitted to readings on a plate."""

from pathlib import Path
from typing import TYPE_CHECKING

from potherm.assess import OPTIMUM_ASSESSMENT
from potherm.search import optimum
from potherm.topic import Display, Job

if TYPE_CHECKING:
    from potherm.base.records import Summary
    from potherm.study.model import Study

TRIALS = "convection"
"""The folder of the cases with trial laws. Only the fit uses them."""


def _run(study: "Study", out: Path) -> "Summary":
    from potherm.measurements.convection.run import run_convection

    return run_convection(study, out)


def _display() -> Display:
    from potherm.measurements.convection.result import ConvectionResult
    from potherm.measurements.convection.tables import tables

    return Display(ConvectionResult, tables)


def assesses(study: "Study") -> bool:
    """Tell whether the fit ends with an assessment of the plate."""
    settings = study.measured.convection
    if settings is None or settings.assess is not None:
        return bool(settings and settings.assess)
    return settings.optimum or (study.asks_for_assessment and not (study.optimize or study.design))


def danger_as_measured(stored: object) -> str | None:
    """Say why a plate must not be used, if it has a stored fit that shows it."""
    if stored is None:
        return None
    from potherm.base.records import parse
    from potherm.measurements.convection.result import ConvectionResult

    problem = parse(ConvectionResult, stored, TOPIC.file).problem
    return problem and f"By its readings, do not use this plate yet. {problem}"


def _inputs(study: "Study", out: Path) -> list[Path]:
    files, settings = study.measured.files("convection"), study.measured.convection
    if settings and settings.optimum:
        files.append(out / optimum.TOPIC.file)
        files += [out / OPTIMUM_ASSESSMENT.file] * study.asks_for_assessment
    return files


TOPIC = Job(
    name="convection",
    title="Convection fit",
    display=_display,
    run=_run,
    wanted=lambda study: study.measured.convection is not None,
    inputs=_inputs,
    rule="fit_convection",
    slow=True,
)
