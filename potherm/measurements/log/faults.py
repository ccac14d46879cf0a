"""Dropouts, impossible readings and stuck sensors: finding them, and blanking them out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from potherm.measurements.log.recording import GAP, Chunk, Recording
from potherm.measurements.log.runs import Run, RunFinder
from potherm.measurements.log.sensor_codes import DISCONNECTED, LEAST_JUMP, POWER_ON, LoneCodes
from potherm.study.logger import Log

_ERROR_CODES = (-9999.0, -999.9, -999.0, -888.88, -6999.0, -7999.0, 9.9e37, -9.9e37)
"""What common loggers write for an open or overloaded input."""

_STUCK_READINGS = 30
_STUCK_RATIO = 20
"""A coarse sensor also repeats its readings. So a run counts as stuck only if it is this many times
as long as the mean of the channel's other runs."""


@dataclass
class ChannelFaults:
    """The faults of one channel."""

    possible: tuple[float, float] | None
    """The possible range, in the channel's own unit; None if the channel is no temperature."""
    disconnected: float = np.nan
    dropouts: int = 0
    impossible: int = 0
    too_hot: int = 0
    """Those of the impossible readings that lie above the range."""
    power_on_rows: Sequence[int] = ()
    """The rows in which an impossible reading is a sensor's power-on code."""
    stuck: tuple[Run, ...] = ()
    """Unchanging runs that are left out, because the study asks for that."""
    steady: tuple[Run, ...] = ()
    """Unchanging runs that are kept."""


class Screen:
    """The faults of a recording, found in one pass."""

    def __init__(self, recording: Recording, log: Log) -> None:
        self.recording = recording
        self.faults = [ChannelFaults(None) for _ in recording.channels]
        self.gaps = 0
        self.gap_time = 0.0
        """Seconds lost in gaps between rows."""
        self.backward_steps = 0
        finders, codes = {}, {}
        for at in recording.temperatures:
            low, high = (recording.reading(end, at) for end in log.possible)
            self.faults[at].possible = low, high
            self.faults[at].disconnected = recording.reading(DISCONNECTED, at)
            code, beside = (recording.reading(POWER_ON + step, at) for step in (0, LEAST_JUMP))
            codes[at] = LoneCodes(code, beside - code)
            finders[at] = RunFinder(_STUCK_READINGS, log.stuck_after)
        for chunk in recording.chunks():
            self._count_gaps(chunk)
            for at, (faults, values) in enumerate(zip(self.faults, chunk.values, strict=True)):
                faults.dropouts += int(np.count_nonzero(np.isnan(values)))
                if faults.possible:
                    faults.too_hot += int(np.count_nonzero(values > faults.possible[1]))
                faults.impossible += _blank_impossible(values, faults)
                if at in finders:
                    finders[at].add(chunk, values)
                    codes[at].add(chunk.first_row, values)
        for faults, channel in zip(self.faults, recording.channels, strict=True):
            unused = faults.dropouts == recording.rows and not channel.remarks
            faults.dropouts = 0 if unused else max(faults.dropouts - channel.unscheduled, 0)
        for at, finder in finders.items():
            faults, runs = self.faults[at], _unchanging(finder)
            faults.power_on_rows = codes[at].rows
            faults.impossible += len(faults.power_on_rows)
            faults.stuck, faults.steady = (runs, ()) if log.drop_stuck else ((), runs)

    def _count_gaps(self, chunk: Chunk) -> None:
        if self.recording.source.on_change:
            return
        gaps = np.abs(chunk.steps[np.abs(chunk.steps) > GAP * self.recording.step])
        self.gaps += len(gaps)
        self.gap_time += float((gaps - self.recording.step).sum())
        self.backward_steps += int(np.count_nonzero(chunk.steps < 0))

    def chunks(self) -> Iterator[Chunk]:
        """Yield the recording with NaN for faulty readings. Slower channels repeat their last."""
        for chunk in self.recording.chunks():
            for faults, values in zip(self.faults, chunk.values, strict=True):
                if faults.impossible:
                    _blank_impossible(values, faults)
                    rows = np.array(faults.power_on_rows, int) - chunk.first_row
                    values[rows[(rows >= 0) & (rows < len(values))]] = np.nan
                for run in faults.stuck:
                    values[chunk.rows(run.first_row, run.end_row)] = np.nan
            if chunk.due is not None:
                self._hold(chunk, chunk.due)
            yield chunk

    def _hold(self, chunk: Chunk, due: NDArray[np.bool_]) -> None:
        """Repeat each reading until the channel's next one, or until the next one is overdue."""
        for values, own, channel in zip(chunk.values, due, self.recording.channels, strict=True):
            latest = np.maximum.accumulate(np.arange(len(own)) * own)
            values[:] = values[latest]
            if not self.recording.source.on_change:
                values[chunk.times - chunk.times[latest] > GAP * channel.step] = np.nan


def _blank_impossible(values: np.ndarray, faults: ChannelFaults) -> int:
    if possible := faults.possible:
        impossible = (values < possible[0]) | (values > possible[1])
        if faults.disconnected >= possible[0]:
            impossible |= values == faults.disconnected
    else:
        impossible = np.isin(values, _ERROR_CODES) | (np.abs(values) > 1e38)
    values[impossible] = np.nan
    return int(np.count_nonzero(impossible))


def _unchanging(finder: RunFinder) -> tuple[Run, ...]:
    def dwarfs_the_others(run: Run) -> bool:
        usual = (finder.readings - run.readings) / max(finder.runs - 1, 1)
        return run.readings >= _STUCK_RATIO * usual

    return tuple(filter(dwarfs_the_others, finder.long))
