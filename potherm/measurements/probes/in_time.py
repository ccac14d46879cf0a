"""A logger's history beside the probes of a pot's time history."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from potherm.base.errors import InputError
from potherm.measurements.log.log_summary import LogSummary
from potherm.measurements.probes.comparison import ComputedPoint, compare_probes
from potherm.measurements.probes.probe_errors import ProbeErrors
from potherm.readers.tables.cells import squash, to_si
from potherm.readers.weather.series import Floats
from potherm.study.units import TEMPERATURE

_LEAST_READINGS = 3


@dataclass(frozen=True)
class Trace:
    """A point's temperatures (K) at the logger's times (s from the start of the pot's history)."""

    name: str
    times: Floats
    measured: Floats
    computed: Floats


def logged(log: LogSummary, table: Path, start: float) -> tuple[Floats, dict[str, Floats]]:
    """Return the times of ``log.csv`` from a ``start``, and each temperature in kelvin."""
    rows = pd.read_csv(table)
    times = rows["time_s"].to_numpy(float) + (log.timing.block_s or 0.0) / 2 - start
    columns = rows.iloc[:, -len(log.channels) :].to_numpy(float).T
    return times, {
        channel.name: np.array([to_si(value, TEMPERATURE, channel.unit) for value in column])
        for channel, column in zip(log.channels, columns, strict=True)
        if channel.unit in TEMPERATURE.units and np.isfinite(column).any()
    }


def compare_in_time(
    times: Floats,
    channels: dict[str, Floats],
    solved_at: Sequence[float],
    probes: Sequence[ComputedPoint],
) -> tuple[ProbeErrors, list[Trace]]:
    """Compare each channel with the probe of its name, at the times that both have.

    Each point's measured and computed temperatures are means over those times. The RMS error and
    the largest error are taken over all single readings.
    """
    within = (times >= 0) & (times <= solved_at[-1])
    names = {squash(name): name for name in channels}
    traces, means = [], []
    for probe in probes:
        if name := names.get(squash(probe.name)):
            kept = within & np.isfinite(channels[name])
            if kept.sum() < _LEAST_READINGS:
                raise InputError(
                    f"measurements.probes.start: {name:.40} has {kept.sum()} readings within the "
                    f"pot's {solved_at[-1]:g} s, and needs {_LEAST_READINGS}. Counted from this "
                    f"start, the log runs from {times.min():g} to {times.max():g} s"
                )
            computed = np.interp(times[kept], solved_at, probe.history_K)
            traces.append(Trace(probe.name, times[kept], channels[name][kept], computed))
            probe = replace(probe, temperature_K=float(computed.mean()))
        means.append(probe)
    compared = {squash(trace.name): float(trace.measured.mean()) for trace in traces}
    errors = compare_probes(
        [(name, compared.get(key, np.nan)) for key, name in names.items()], means
    )
    each = [trace.computed - trace.measured for trace in traces]
    every = np.concatenate(each)
    points = [replace(p, rms_error_K=_rms(e)) for p, e in zip(errors.points, each, strict=True)]
    largest = float(every[abs(every).argmax()])
    return replace(errors, points=points, rms_error_K=_rms(every), largest_error_K=largest), traces


def _rms(errors: Floats) -> float:
    return float(np.sqrt(np.mean(errors**2)))
