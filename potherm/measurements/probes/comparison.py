"""Measured points beside the probes of a pot case."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from potherm.base.errors import InputError
from potherm.measurements.probes.probe_errors import ComparedPoint, ProbeErrors
from potherm.readers.tables.cells import squash


@dataclass(frozen=True)
class ComputedPoint:
    """A probe of a solved pot."""

    name: str
    position_m: Sequence[float]
    temperature_K: float
    history_K: Sequence[float] = ()


def compare_probes(
    measured: Sequence[tuple[str, float]], probes: Sequence[ComputedPoint]
) -> ProbeErrors:
    """Pair measurements with the probes of the same name. Error = computed − measured.

    >>> probes = [ComputedPoint("A", [0, 0, 0.1], 311.0)]
    >>> compare_probes([("a", 310.5), ("air", 275.0)], probes).bias_K
    0.5
    """
    readings = {squash(name): kelvin for name, kelvin in measured}
    points = [
        ComparedPoint(
            name=probe.name,
            position_m=probe.position_m,
            measured_K=readings[key],
            computed_K=probe.temperature_K,
            error_K=probe.temperature_K - readings[key],
        )
        for probe in probes
        if (key := squash(probe.name)) in readings
    ]
    if not points:
        raise InputError(
            "measurements.probes: no measured point has the name of a probe. Measured: "
            f"{', '.join(name for name, _ in measured):.200}; probes of the pot: "
            f"{', '.join(probe.name for probe in probes) or 'none':.200}"
        )
    errors = np.array([point.error_K for point in points])
    paired = {squash(point.name) for point in points}
    return ProbeErrors(
        points=points,
        bias_K=float(errors.mean()),
        rms_error_K=float(np.sqrt(np.mean(errors**2))),
        largest_error_K=float(errors[np.abs(errors).argmax()]),
        unmatched_points=[name for name, _ in measured if squash(name) not in paired],
        unmeasured_probes=[p.name for p in probes if squash(p.name) not in paired],
    )
