"""Running totals over a log: each channel's statistics, and the spread between points."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from potherm.measurements.log.log_summary import ChannelTotals, Spread
from potherm.measurements.log.recording import Chunk, Recording
from potherm.measurements.log.runs import Run


class ChannelTally:
    """Mean, extremes and time above a limit of every channel."""

    def __init__(
        self, recording: Recording, limit: float, hot_runs: Mapping[int, Sequence[Run]]
    ) -> None:
        """``hot_runs`` are each channel's stuck readings that count as above the limit."""
        self._hot_runs = hot_runs
        count = len(recording.channels)
        timed = recording.temperatures if recording.timed else []
        self._limits = {at: recording.reading(limit, at) for at in timed}
        self._sums, self._above = np.zeros(count), np.zeros(count)
        self._samples, self._left_out = np.zeros(count, int), np.zeros(count, int)
        self._least, self._greatest = np.full(count, np.nan), np.full(count, np.nan)
        self._any_above, self._duration = 0.0, recording.duration or recording.step

    @property
    def any_above(self) -> float:
        """Seconds in which at least one of the points was above the limit."""
        return min(self._any_above, self._duration)

    def add(self, chunk: Chunk, left_out: NDArray[np.bool_], points: Sequence[int]) -> None:
        """Take in a chunk. Rows ``left_out`` of the means still count for peaks and the limit."""
        values = chunk.values
        present = ~np.isnan(values)
        if chunk.due is not None:
            present &= chunk.due
        counted = present & ~left_out
        if counted.all():  # much quicker
            self._sums += values.sum(axis=1)
            self._samples += values.shape[1]
        else:
            self._sums += values.sum(axis=1, where=counted)
            self._samples += np.count_nonzero(counted, axis=1)
        self._left_out += np.count_nonzero(present[:, left_out], axis=1)
        self._least = np.fmin(self._least, np.fmin.reduce(values, axis=1))
        self._greatest = np.fmax(self._greatest, np.fmax.reduce(values, axis=1))
        hot = np.zeros(len(chunk.times), bool)
        for at, limit in self._limits.items():
            above = values[at] > limit
            for run in self._hot_runs[at]:
                above[chunk.rows(run.first_row, run.end_row)] = True
            self._above[at] += chunk.spans[above].sum()
            if at in points:
                hot |= above
        self._any_above += float(chunk.spans[hot].sum())

    def totals(self, at: int) -> ChannelTotals:
        """Return the totals of one channel, in its own unit."""
        samples = int(self._samples[at])
        seen = not np.isnan(self._least[at])
        # Each reading counts for one step, but n readings span only n − 1 steps. So cap the sum.
        above = min(float(self._above[at]), self._duration)
        return ChannelTotals(
            samples=samples,
            mean=float(f"{self._sums[at] / samples:.12g}") if samples else None,
            min=float(self._least[at]) if seen else None,
            max=float(self._greatest[at]) if seen else None,
            above_limit_s=above if (seen or above) and at in self._limits else None,
            during_stuck_valve=int(self._left_out[at]),
        )


class SpreadTally:
    """The difference between the warmest and the coldest point of each row."""

    def __init__(self, recording: Recording, points: Sequence[int]) -> None:
        self._recording, self._points = recording, points
        self._sum = self._greatest = 0.0
        self._rows = 0

    def add(self, chunk: Chunk, left_out: NDArray[np.bool_]) -> None:
        """Take in the rows of a chunk that have at least two points."""
        if len(self._points) < 2:
            return
        kelvin = self._recording.kelvin(chunk.values, self._points)
        spread = np.fmax.reduce(kelvin) - np.fmin.reduce(kelvin)
        if (missing := np.isnan(kelvin)).any():
            left_out = left_out | (np.count_nonzero(~missing, axis=0) < 2)
        spread = spread[~left_out]
        self._sum += float(spread.sum())
        self._rows += len(spread)
        self._greatest = max(self._greatest, float(spread.max(initial=0.0)))

    def spread(self) -> Spread | None:
        """Return the mean and the greatest spread, if there is one."""
        return Spread(mean_K=self._sum / self._rows, max_K=self._greatest) if self._rows else None
