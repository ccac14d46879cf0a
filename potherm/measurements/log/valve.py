"""The feed valve in a log: its duty, the water it let in, and whether it stuck."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from potherm.measurements.log.log_summary import StuckValve, ValveUse
from potherm.measurements.log.recording import Chunk, Recording
from potherm.measurements.log.runs import RunFinder
from potherm.readers.tables.dates import DAY
from potherm.readers.tables.table import Floats
from potherm.study.logger import Valve


class ValveHistory:
    """When the valve was open, found in one pass."""

    def __init__(self, recording: Recording, valve: Valve, chunks: Iterable[Chunk]) -> None:
        key = "valve.channel"
        recording.require_times("valve")
        self.place = recording.place(valve.channel, key)
        self._threshold = 0.0
        if valve.open_above is not None:
            self._threshold = recording.reading(
                valve.open_above, recording.temperature(valve.channel, key)
            )
        elif self.place in recording.temperatures:
            raise recording.problem(
                "valve", f"{valve.channel!r} is a temperature, so give open_above as well"
            )
        finder = RunFinder(2, valve.stuck_after)
        for chunk in chunks:
            finder.add(chunk, self.state(chunk))
        if not finder.readings:
            raise recording.problem(key, f"{valve.channel!r} has no valid reading")
        self.stuck = [run for run in finder.long if run.value]
        self._name = recording.channels[self.place].name
        self._open = self._shut = self._jammed = 0.0

    def state(self, chunk: Chunk) -> Floats:
        """Return 1 for each row in which the valve is open, 0 if shut, and NaN if unknown."""
        values = chunk.values[self.place]
        return np.where(np.isnan(values), np.nan, values > self._threshold)

    def tally(self, chunk: Chunk) -> NDArray[np.bool_]:
        """Count a chunk towards the duty, and tell in which of its rows the valve is stuck."""
        stuck = np.zeros(len(chunk.times), bool)
        for run in self.stuck:
            stuck[chunk.rows(run.first_row, run.end_row)] = True
        state = self.state(chunk)
        self._open += float(chunk.spans[(state == 1) & ~stuck].sum())
        self._shut += float(chunk.spans[state == 0].sum())
        self._jammed += float(chunk.spans[stuck].sum())
        return stuck

    def use(self, flow: float) -> ValveUse:
        """Return what was tallied. The duty leaves out a stuck valve; the water used does not."""
        working = self._open + self._shut
        duty = self._open / working if working else None
        return ValveUse(
            channel=self._name,
            flow_kg_s=flow,
            duty=duty,
            open_s=self._open,
            stuck_s=self._jammed,
            water_kg=flow * (self._open + self._jammed),
            water_while_stuck_kg=flow * self._jammed,
            water_per_day_kg=None if duty is None else duty * flow * DAY,
            stuck=[StuckValve(start_s=run.start, end_s=run.end) for run in self.stuck],
        )
