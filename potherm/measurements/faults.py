"""Dropouts, impossible readings and stuck sensors: finding them, and blanking them out."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from potherm.measurements.recording import GAP, Chunk, Recording
from potherm.measurements.runs import Run, RunFinder
from potherm.study.logger import Log

_ERROR_CODES = (-9999.0, -999.9, -999.0, -888.88, -6999.0, 9.9e37, -9.9e37)
"""What common loggers write for an open or overloaded input."""

_STUCK_READINGS = 30
_STUCK_RATIO = 20
"""A coarse sensor repeats itself too, so a stuck run must dwarf the channel's other runs."""


@dataclass
class ChannelFaults:
    """The faults of one channel."""

    possible: tuple[float, float] | None
    """The range of a temperature, in its own unit."""
    dropouts: int = 0
    impossible: int = 0
    stuck: tuple[Run, ...] = ()


class Screen:
    """The faults of a recording, found in one pass."""

    def __init__(self, recording: Recording, log: Log) -> None:
        self.recording = recording
        self.faults = [ChannelFaults(None) for _ in recording.channels]
        self.gaps = 0
        self.gap_time = 0.0
        """Seconds lost in gaps between rows."""
        self.backward_steps = 0
        finders = {}
        for at in recording.temperatures:
            low, high = (recording.reading(end, at) for end in log.possible)
            self.faults[at].possible = low, high
            finders[at] = RunFinder(_STUCK_READINGS, log.stuck_after)
        for chunk in recording.chunks():
            self._count_gaps(chunk)
            for at, (faults, values) in enumerate(zip(self.faults, chunk.values, strict=True)):
                faults.dropouts += int(np.count_nonzero(np.isnan(values)))
                faults.impossible += _blank_impossible(values, faults.possible)
                if at in finders:
                    finders[at].add(chunk, values)
        for faults, channel in zip(self.faults, recording.channels, strict=True):
            unused = faults.dropouts == recording.rows and not channel.remarks
            faults.dropouts = 0 if unused else max(faults.dropouts - channel.unscheduled, 0)
        for at, finder in finders.items():
            self.faults[at].stuck = _stuck(finder)

    def _count_gaps(self, chunk: Chunk) -> None:
        gaps = np.abs(chunk.steps[np.abs(chunk.steps) > GAP * self.recording.step])
        self.gaps += len(gaps)
        self.gap_time += float((gaps - self.recording.step).sum())
        self.backward_steps += int(np.count_nonzero(chunk.steps < 0))

    def chunks(self) -> Iterator[Chunk]:
        """Yield the recording with NaN in place of every faulty reading."""
        for chunk in self.recording.chunks():
            for faults, values in zip(self.faults, chunk.values, strict=True):
                if faults.impossible:
                    _blank_impossible(values, faults.possible)
                for run in faults.stuck:
                    values[chunk.rows(run.first_row, run.end_row)] = np.nan
            yield chunk


def _blank_impossible(values: np.ndarray, possible: tuple[float, float] | None) -> int:
    if possible:
        impossible = (values < possible[0]) | (values > possible[1])
    else:
        impossible = np.isin(values, _ERROR_CODES) | (np.abs(values) > 1e38)
    values[impossible] = np.nan
    return int(np.count_nonzero(impossible))


def _stuck(finder: RunFinder) -> tuple[Run, ...]:
    def dwarfs_the_others(run: Run) -> bool:
        usual = (finder.readings - run.readings) / max(finder.runs - 1, 1)
        return run.readings >= _STUCK_RATIO * usual

    return tuple(filter(dwarfs_the_others, finder.long))
