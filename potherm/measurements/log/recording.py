"""A log parsed once and kept on disk, so that several passes need little time or memory."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO

import numpy as np
from numpy.typing import NDArray

from potherm.base.errors import InputError
from potherm.readers.logs.samples import Channel, Source, place_of
from potherm.readers.tables.cells import from_si, to_si
from potherm.readers.tables.table import Floats
from potherm.study.logger import Stretch
from potherm.study.units import TEMPERATURE

_LATEST = 1e10
GAP = 1.5
"""If two rows are further apart than this many usual steps, a row is missing between them."""


@dataclass
class Chunk:
    """Consecutive rows of a recording."""

    first_row: int
    times: Floats
    """Seconds since the earliest reading; row numbers if the recording has no times."""
    steps: Floats
    """Time since the row before."""
    spans: Floats
    """The time that each row stands for: its step, or the usual step after a gap."""
    values: Floats
    """One row for each channel, in the channel's own unit."""
    due: NDArray[np.bool_] | None = None
    """The rows in which each channel has a new reading. It is set only if a channel's reading also
    applies to the rows that follow."""

    def within(self, stretch: Stretch) -> NDArray[np.bool_]:
        """Tell which rows lie in a stretch, both its ends included."""
        return (self.times >= stretch.start) & (self.times <= (stretch.end or np.inf))

    def rows(self, first: int, end: int) -> slice:
        """Return the part of this chunk that the recording's rows ``first`` to ``end`` cover."""
        return slice(max(first - self.first_row, 0), max(end - self.first_row, 0))


@dataclass
class Recording:
    """All readings of a log."""

    source: Source
    rate: float | None
    _spool: IO[bytes]
    rows: int = 0
    channels: list[Channel] = field(default_factory=list)
    events: list[Channel] = field(default_factory=list)
    """The columns that hold nothing but text."""
    step: float = 1.0
    """The usual time between rows."""
    origin: float = 0.0
    """The source's time of the earliest reading."""
    duration: float = 0.0
    repeated_times: int = 0
    """Rows with the same time as the row before."""
    _due: NDArray[np.bool_] | None = None
    _kept: list[int] = field(default_factory=list)
    _chunks: int = 0

    @classmethod
    def spool(cls, source: Source, rate: float | None, scratch: IO[bytes]) -> "Recording":
        """Read all of ``source`` into the file ``scratch``."""
        self = cls(source, rate, scratch)
        filled = np.zeros(len(source.channels), bool)
        steps, ends = [], []
        for samples in source.samples:
            np.save(scratch, samples.times)
            np.save(scratch, np.ascontiguousarray(samples.values))
            self._chunks += 1
            self._due = samples.due  # such a source has one chunk
            self.repeated_times += int(np.count_nonzero(samples.times[1:] == samples.times[:-1]))
            self.rows += len(samples.times)
            filled |= ~np.isnan(samples.values).all(axis=1)
            ends += [samples.times.min(), samples.times.max()]
            steps.append(np.abs(np.diff(samples.times[:1000])))
        if not filled.any():
            raise InputError(f"{source.path}: no column holds readings")
        for at, channel in enumerate(source.channels):
            if filled[at] or channel.declared:
                self._kept.append(at)
                self.channels.append(channel)
            elif channel.remarks:
                self.events.append(channel)
        self._set_clock(np.concatenate(steps), ends)
        return self

    def _set_clock(self, steps: Floats, ends: Sequence[float]) -> None:
        if not (self.rate or self.source.untimed):
            if np.abs(ends).max() > _LATEST:
                self.source.untimed = "a time lies centuries away; correct it, or give --rate"
            elif steps.any():
                self.step = self.source.step or float(np.median(steps[steps > 0]))
                self.origin, self.duration = float(min(ends)), float(max(ends) - min(ends))
                return
            else:
                self.source.untimed = "all rows have the same time; give --rate"
        self.step = 1 / (self.rate or 1)
        self.duration = (self.rows - 1) * self.step

    @property
    def timed(self) -> bool:
        """Whether the times are in seconds. Otherwise they are row numbers."""
        return bool(self.rate) or not self.source.untimed

    def require_times(self, key: str) -> None:
        """Refuse the setting ``key`` if the rows have no times."""
        if not self.timed:
            raise self.problem(key, f"this needs times, but {self.source.untimed}")

    def problem(self, key: str, message: str) -> InputError:
        """Return the error to raise about a setting that does not suit this log."""
        return InputError(f"{self.source.path}: measurements.log.{key}: {message}")

    def place(self, name: str, key: str) -> int:
        """Return the index of the channel that the setting ``key`` names."""
        return place_of(name, [channel.name for channel in self.channels], self.source.path, key)

    @property
    def temperatures(self) -> list[int]:
        """The indices of the channels that are temperatures."""
        return [at for at, channel in enumerate(self.channels) if channel.unit in TEMPERATURE.units]

    def temperature(self, name: str, key: str) -> int:
        """Return the index of a named channel, which must be a temperature."""
        at = self.place(name, key)
        if at not in self.temperatures:
            unit = self.channels[at].unit
            why = f"is in {unit}" if unit else "states no unit; give --unit"
            raise self.problem(key, f"needs a temperature, but {name!r} {why}")
        return at

    def kelvin(self, values: Floats, places: Sequence[int]) -> Floats:
        """Return the rows of ``values`` at ``places``, which are temperatures, in kelvin."""
        kelvin = np.empty((len(places), values.shape[1]))
        for row, at in zip(kelvin, places, strict=True):
            row[:] = to_si(values[at], TEMPERATURE, self.channels[at].unit)
        return kelvin

    def reading(self, kelvin: float, place: int) -> float:
        """Return what a temperature channel reads at ``kelvin``."""
        return from_si(kelvin, TEMPERATURE, self.channels[place].unit)

    def chunks(self) -> Iterator[Chunk]:
        """Yield the readings as they stand in the file."""
        self._spool.seek(0)
        row, latest = 0, None
        for _ in range(self._chunks):
            times, values = np.load(self._spool) - self.origin, np.load(self._spool)
            if self.rate or self.source.untimed:
                times = np.arange(row, row + len(times)) / (self.rate or 1)
            steps = np.diff(times, prepend=times[0] - self.step if latest is None else latest)
            kept = values if len(self._kept) == len(values) else values[self._kept]
            due = None if self._due is None else self._due[self._kept]
            yield Chunk(row, times, steps, self._spans(steps), kept, due)
            row, latest = row + len(times), times[-1]

    def _spans(self, steps: Floats) -> Floats:
        """Return the time that each row stands for. Rows with the same time share it."""
        spans = np.abs(steps if self._due is None else np.r_[steps[1:], self.step])
        if not self.source.on_change:
            spans[spans > GAP * self.step] = self.step
        if self.repeated_times and not steps.all():
            group = np.cumsum(steps != 0)
            spans = (np.bincount(group, spans) / np.maximum(np.bincount(group), 1))[group]
        return spans
