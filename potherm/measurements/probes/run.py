"""Measured points beside the probes of the pot case that lies in the results folder."""

from pathlib import Path

from potherm.base.cautions import Caution, Code
from potherm.base.errors import ComputationError, InputError
from potherm.base.files import Record, read_record
from potherm.base.records import parse, read
from potherm.measurements.log.log_summary import LogSummary
from potherm.measurements.probes.comparison import ComputedPoint, compare_probes
from potherm.measurements.probes.figures import draw_probes, draw_traces
from potherm.measurements.probes.in_time import Trace, compare_in_time, logged
from potherm.measurements.probes.result import ProbesResult
from potherm.readers.points import read_named_points
from potherm.readers.tables.cells import to_si
from potherm.study.differences import changed_keys, named, within
from potherm.study.loading import load_study
from potherm.study.measurements import required
from potherm.study.model import Study
from potherm.study.units import TEMPERATURE

_DECIDING = ("pot", "feed", "plate", "bath", "openfoam", "weather")


def run_probes(study: Study, out: Path) -> ProbesResult:
    """Compare ``measurements.probes`` with ``pot.json``, and store ``probes.json``.

    Without a file of points, the log's channels are the measurements. If the pot was solved in
    time, their histories are compared. Otherwise their means are.
    """
    settings, warnings = required(study.measured.probes, "probes"), list[Caution]()
    log = None if settings.file else read(LogSummary, out / "log.json")
    if settings.file:
        measured, warnings = read_named_points(settings.file, settings.columns.stated())
    else:
        measured = [
            (channel.name, to_si(channel.totals.mean, TEMPERATURE, channel.unit))
            for channel in (log.channels if log else ())
            if channel.totals.mean is not None and channel.unit in TEMPERATURE.units
        ]
    pot = _solved_pot(study, out / "pot.json")
    probes = parse(list[ComputedPoint], pot["probes"], out / "pot.json")
    solved_at, traces = pot.get("history", {}).get("time_s"), list[Trace]()
    if log and log.timing.step_s and solved_at:
        times, channels = logged(log, out / "log.csv", settings.start)
        errors, traces = compare_in_time(times, channels, solved_at, probes)
    elif settings.start:
        raise InputError(
            "measurements.probes.start: only histories have a start. That needs a log with times, "
            "no file of points, and a pot.duration"
        )
    else:
        errors = compare_probes(measured, probes)
    warnings += [
        Caution(Code.PROBE_UNMATCHED, f"{what}: {', '.join(names):.200}.")
        for names, what in (
            (errors.unmatched_points, "Measured, but no probe has that name"),
            (errors.unmeasured_probes, "Probes without a measurement"),
        )
        if names
    ]
    duties = (log.valve.duty if log and log.valve else None, pot.get("duty"))
    measured_duty, computed_duty = (None, None) if None in duties else duties
    ends = [float(trace.times[end]) for trace in traces for end in (0, -1)]
    return ProbesResult(
        errors=errors,
        case=pot["case"],
        compared_s=(min(ends), max(ends)) if traces else None,
        measured_duty=measured_duty,
        computed_duty=computed_duty,
        warnings=warnings,
        figures=[*draw_traces(traces, out), *draw_probes(errors, out)],
    )


def _solved_pot(study: Study, path: Path) -> Record:
    """Return the stored pot, which must be the study's."""
    if not path.is_file():
        raise InputError(f"{path}: no pot case to compare with; run 'potherm pot' first")
    pot = read_record(path)
    if pot.get("status") != "converged":
        raise ComputationError(f"{path}: the pot case failed, so it has no probes to compare")
    solved = Study.model_validate(pot["inputs"])
    changed = within(changed_keys(solved, study), *_DECIDING)
    # A study without a pot may only name the measurements. So compare only the keys that it states.
    if study.pot is None:
        stated = set(changed_keys(Study(), study)) & set(changed_keys(load_study(None), study))
        changed = [key for key in changed if key in stated]
    if changed:
        raise InputError(
            f"{path}: solved for another pot than the study's, since these have changed: "
            f"{named(changed)}; run 'potherm pot' again"
        )
    return pot
