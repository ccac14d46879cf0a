"""What every reader of logger files delivers: channels, and their readings in pieces."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from potherm.base.cautions import Caution
from potherm.base.errors import InputError
from potherm.readers.tables.cells import Column, listed, squash, unit_spelling
from potherm.readers.tables.column_map import mapped
from potherm.readers.tables.stated_units import units_in
from potherm.readers.tables.table import DataTable, Floats
from potherm.readers.tables.time_columns import TIME_ROLES
from potherm.study.base import unknown
from potherm.study.logger import MAX_CHANNELS, Log

MAX_LOG_BYTES = 20e9
_MAX_REMARKS = 1000


@dataclass
class Channel:
    """One logged quantity, in the file's own unit."""

    name: str
    unit: str
    declared: bool
    """Whether the file calls it a channel, so that it is kept even if it has no readings."""
    stated_unit: str = ""
    """The unit in the study's map of columns."""
    unscheduled: int = 0
    """The number of rows in which it was not sampled, because it has a clock of its own."""
    step: float = math.inf
    """The usual time between its own readings, if other channels have rows between them."""
    remarks: Counter[str] = field(default_factory=Counter)
    """The texts found in its cells in place of numbers."""
    first_remark_line: int | None = None


@dataclass(frozen=True)
class Samples:
    """Consecutive rows of a log."""

    lines: NDArray[np.int64]
    times: Floats
    """In seconds, from any origin. They mean nothing if the source ends up `untimed`."""
    values: Floats
    """One row for each channel; NaN where there is no reading."""
    due: NDArray[np.bool_] | None = None
    """Where each channel has a row of its own, if the channels do not share their times. A reading
    then holds until the channel's next."""


@dataclass
class Source:
    """A logger's file. Its facts on time and units are final only after its samples are read."""

    log: Log
    format: str
    channels: list[Channel] = field(default_factory=list)
    samples: Iterator[Samples] = field(default_factory=lambda: iter(()))
    epoch: float | None = None
    """The clock reading at time zero, in seconds since 1970, if the file has dates."""
    utc: bool = False
    untimed: str = ""
    """Why the rows have no times, and what would give them some."""
    time_columns: list[str] = field(default_factory=list)
    """The headers of the columns that tell the time."""
    step: float | None = None
    """The usual time between readings, if that is not the time between rows."""
    on_change: bool = False
    """Whether a reading is written only when it changes, so that a long silence is no gap."""
    scale: str = ""
    """The temperature scale that the lines above the table state."""
    passed_over: int = 0
    """The number of lines below the header that were skipped because they are not data."""
    notes: list[str] = field(default_factory=list)
    """How the file was read."""
    warnings: list[Caution] = field(default_factory=list)

    @property
    def path(self) -> Path:
        """The file."""
        return self.log.file

    def declare(
        self, columns: Sequence[Column], spare: Collection[int] = (), final: bool = True
    ) -> list[Column]:
        """Make channels of the columns that the study chooses, under its names, and return those.

        The columns whose indices are in ``spare`` become channels only if the study names them. If
        ``final`` is false, the columns will be split later, and the study's choice is applied only
        then.
        """
        stated = {k: v for k, v in self.log.columns.items() if final and k not in TIME_ROLES}
        named = mapped(columns, stated, f"{self.path}: measurements.log.columns")
        seen: Counter[str] = Counter()
        names = []
        for name in (column.role or column.name for column in named):
            seen[name] += 1
            names.append(name + (f" {seen[name]}" if seen[name] > 1 else ""))
        wanted = self.log.channels if final else None
        chosen = [*dict.fromkeys(place_of(n, names, self.path, "channels") for n in wanted or ())]
        if not chosen:
            chosen = [at for at, c in enumerate(named) if c.role or c.index not in spare]
            if left := [column for at, column in enumerate(named) if at not in chosen]:
                advice = "To read one, name it in measurements.log.columns."
                self.notes.append(f"Left out as counters or alarms: {listed(left)}. {advice}")
        if len(chosen) > MAX_CHANNELS:
            raise InputError(f"{self.path}: more than the limit of {MAX_CHANNELS} channels")
        self.channels = [
            Channel(names[at], c.unit, bool(c.unit or c.role), unit_spelling(c.stated_unit))
            for at, c in ((at, named[at]) for at in chosen)
        ]
        return [columns[at] for at in chosen]


def read_values(
    table: DataTable,
    columns: Sequence[Column],
    channels: Sequence[Channel],
    unit_columns: Mapping[Column, Column] | None = None,
) -> Floats:
    """Return the readings in ``columns``, and record any units and text in their ``channels``.

    ``unit_columns`` maps a column to the one that holds its unit.
    """
    values = np.empty((len(columns), len(table)))
    for row, column, channel in zip(values, columns, channels, strict=True):
        row[:], other, units = table.readings(column)
        if unit_columns and column in unit_columns:
            units |= units_in(table.rows(~np.isnan(row)).texts(unit_columns[column]))
        if len(units := units | {channel.unit} - {""}) > 1 and not channel.stated_unit:
            raise InputError(
                f"{table.path}: {column.mention} mixes {' and '.join(sorted(units))}; "
                "save the rows of each unit as a file of their own"
            )
        channel.unit = units.pop() if units else ""
        if other.any():
            texts = table.texts(column)
            for at in np.flatnonzero(other):
                known = texts[at][:80] in channel.remarks or len(channel.remarks) < _MAX_REMARKS
                channel.remarks[texts[at][:80] if known else "…"] += 1
            channel.first_remark_line = channel.first_remark_line or int(table.lines[other][0])
    return values


def place_of(name: str, names: Sequence[str], path: Path, key: str) -> int:
    """Return the place of the channel that the setting ``key`` names, however it is spelt."""
    if name in names:
        return names.index(name)
    found = [at for at, other in enumerate(names) if squash(other) == squash(name)]
    if len(found) != 1:
        raise InputError(f"{path}: measurements.log.{key}: {unknown('channel', name, names)}")
    return found[0]
