"""Splitting the rows of a long table into channels, one for each sensor."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from potherm.base.errors import InputError
from potherm.readers.logs.samples import Samples, Source
from potherm.readers.tables.cells import Column, squash
from potherm.readers.tables.long_tables import STATES, VALUE
from potherm.readers.tables.stated_units import units_in
from potherm.readers.tables.table import DataTable, Floats
from potherm.study.logger import MAX_CHANNELS

MAX_CELLS = 20_000_000
"""The limit on times × channels, because a long table is sorted in memory."""


@dataclass
class _Series:
    """One sensor's readings, in pieces."""

    times: list[Floats] = field(default_factory=list)
    values: list[Floats] = field(default_factory=list)
    text: tuple[str, int] | None = None
    """The first text in place of a reading, and its line."""


class LongLog:
    """Gathers the readings of the ``columns`` under the names that the ``keys`` give them."""

    def __init__(
        self, keys: Sequence[Column], columns: Sequence[Column], units: Mapping[Column, Column]
    ) -> None:
        self._keys, self._columns, self._units = keys, columns, units
        self._series: dict[tuple[str, Column, str], _Series] = defaultdict(_Series)
        self._rows = 0

    def add(self, table: DataTable, times: Floats) -> None:
        """Take in rows and their times."""
        self._rows += len(table) * len(self._columns)
        names = [
            " ".join(filter(None, row)) for row in zip(*map(table.texts, self._keys), strict=True)
        ]
        for column in self._columns:
            values, other, typed = table.readings(column)
            texts = table.texts(column) if other.any() else []
            for at in np.flatnonzero(other):
                values[at] = STATES.get(texts[at].lower(), np.nan)
            units = [column.unit or min(typed, default="")] * len(table)
            if len(typed) > 1:
                units = [cell.lstrip("-+0123456789., ") for cell in table.texts(column)]
            if column in self._units:
                units = table.texts(self._units[column])
            groups = pd.DataFrame({"name": names, "unit": units}).groupby(
                ["name", "unit"], sort=False
            )
            for (name, unit), rows in sorted(groups.indices.items(), key=lambda item: item[1][0]):
                series = self._series[name, column, "".join(units_in([unit]))]
                series.times.append(times[rows])
                series.values.append(values[rows])
                if not series.text and (words := rows[other[rows] & np.isnan(values[rows])]).size:
                    series.text = texts[words[0]][:80], int(table.lines[words[0]])
        if self._rows > MAX_CELLS or len(self._series) > 10 * MAX_CHANNELS:
            raise InputError(
                f"{table.path}: a long table may have {MAX_CELLS:,} readings of {MAX_CHANNELS} "
                "sensors; export fewer sensors or days"
            )

    def finish(self, source: Source) -> Iterable[Samples]:
        """Give the source its channels, and return their readings in the order of time."""
        found = self._named()
        columns = [Column(at, name, name, unit) for at, (name, unit, _) in enumerate(found)]
        series = [found[column.index][2] for column in source.declare(columns)]
        if not series:
            return []
        stamps = [_with_turns(np.concatenate(one.times), bool(source.untimed)) for one in series]
        rows = np.unique(np.concatenate(stamps))
        if len(rows) * len(series) > MAX_CELLS:
            raise InputError(
                f"{source.path}: {len(series)} sensors at {len(rows):,} times are more than the "
                f"limit of {MAX_CELLS:,} cells; choose some with --channels"
            )
        values = np.full((len(series), len(rows)), np.nan)
        due = np.zeros(values.shape, bool)
        for at, (one, channel) in enumerate(zip(series, source.channels, strict=True)):
            places = np.searchsorted(rows, stamps[at])
            values[at, places], due[at, places] = np.concatenate(one.values), True
            channel.unscheduled = len(rows) - len(places)
            if (steps := np.diff(np.unique(stamps[at].real))).size:
                channel.step = float(np.median(steps))
            if one.text:
                channel.remarks[one.text[0]] += 1
                channel.first_remark_line = one.text[1]
        step = min(channel.step for channel in source.channels)
        source.step = step if step < np.inf else None
        held = source.on_change or not due.all()
        return [Samples(np.arange(len(rows)), rows.real.copy(), values, due if held else None)]

    def _named(self) -> list[tuple[str, str, _Series]]:
        """Return the name, the unit and the readings of each series that has any."""
        for (name, column, unit), series in list(self._series.items()):
            stated = [key for key in self._series if key[:2] == (name, column) and key[2]]
            if not unit and len(stated) == 1:  # a row that says 'unavailable' has no unit
                self._series[stated[0]].times += series.times
                self._series[stated[0]].values += series.values
                del self._series[name, column, unit]
        filled = {
            key: series
            for key, series in self._series.items()
            if VALUE.fullmatch(squash(key[1].name))
            or not np.isnan(np.concatenate(series.values)).all()
        }
        alone = len({column for _, column, _ in filled}) == 1
        found = []
        for (name, column, unit), series in filled.items():
            says_more = name.isdecimal() or not column.unit or not alone  # than the sensor's name
            nameless = VALUE.fullmatch(squash(column.name)) or not says_more
            label = Column.from_label(0, name if nameless and name else f"{name} {column.name}")
            found.append((label.name, unit or label.unit, series))
        return found


def _with_turns(times: Floats, untimed: bool) -> NDArray[np.complex128]:
    """Make repeated times unique, with a count as imaginary part, so that no reading is lost."""
    times = np.zeros(len(times)) if untimed else times
    turns: Floats = pd.Series(times).groupby(times).cumcount().to_numpy(float)
    return np.asarray(times + 1j * turns, np.complex128)
