"""The offsets to add to a log's temperatures."""

import numpy as np

from potherm.measurements.log.faults import Screen
from potherm.readers.tables.table import Floats
from potherm.study.logger import Calibration, Log

_LARGEST_OFFSET = 5.0
"""Kelvin. The thesis's thermocouples were off by at most 1.4 K."""


def find_offsets(screen: Screen, log: Log) -> Floats:
    """Return the offset of each channel, in kelvin. A stated offset overrides a calibrated one."""
    recording = screen.recording
    given = {recording.temperature(name, "offsets"): value for name, value in log.offsets.items()}
    offsets = np.zeros(len(recording.channels))
    for at, offset in given.items():
        offsets[at] = offset
    if log.calibration:
        for at, offset in _from_bath(screen, log.calibration, offsets).items():
            offsets[at] = given.get(at, offset)
    return offsets


def _from_bath(screen: Screen, bath: Calibration, given: Floats) -> dict[int, float]:
    recording, key = screen.recording, "calibration"
    recording.require_times(key)
    places = [recording.temperature(name, key) for name in bath.channels or ()]
    places = places or recording.temperatures
    if bath.reference:
        places = list(dict.fromkeys([recording.temperature(bath.reference, key), *places]))
    if len(places) < (1 if bath.temperature else 2):
        raise recording.problem(key, "needs two temperature channels, or the bath's temperature")
    sums, count = np.zeros(len(places)), 0
    for chunk in screen.chunks():
        kelvin = recording.kelvin(chunk.values[:, chunk.within(bath)], places)
        # Use only rows with a reading of every sensor, or the bath's drift would look like an
        # offset.
        kelvin = kelvin[:, ~np.isnan(kelvin).any(axis=0)]
        sums += kelvin.sum(axis=1)
        count += kelvin.shape[1]
    if not count:
        raise recording.problem(
            key,
            "no row between start and end has a valid reading of every channel; "
            f"the log lasts {recording.duration:g} s"
            + ". Remove drop_stuck to keep steady readings"
            * recording.source.log.drop_stuck,
        )
    means = sums / count
    truth = bath.temperature or (means[0] + given[places[0]] if bath.reference else means.mean())
    worst = int(np.abs(truth - means).argmax())
    if abs(truth - means[worst]) > _LARGEST_OFFSET:
        raise recording.problem(
            key,
            f"{recording.channels[places[worst]].name!r} is {abs(truth - means[worst]):.1f} K off, "
            "so it was probably not in the bath; name those that were in calibration.channels",
        )
    return dict(zip(places, np.round(truth - means, 9), strict=True))
