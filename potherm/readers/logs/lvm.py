"""LabVIEW measurement files with headers. Without headers they are plain tables."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from potherm.base.errors import InputError
from potherm.readers.logs.samples import Samples, Source, read_values
from potherm.readers.tables.cells import Column, split_number, tidy
from potherm.readers.tables.dates import UnreadableDate, parse_times
from potherm.readers.tables.layout import TableLayout
from potherm.readers.tables.table import DataTable, Floats, only_numbers, parse_rows
from potherm.readers.tables.time_columns import TIME_ROLES
from potherm.study.logger import Log

_Array = TypeVar("_Array", Floats, NDArray[np.bool_])

_TAIL = 20_000
_SPECIAL_START, _SPECIAL_END = "***Start_Special***", "***End_Special***"
_HEADER_LINE = re.compile(
    r"\n(?:\*\*\*Start_Special\*\*\*(?s:.*?)\*\*\*End_Special|\*\*\*|LabVIEW Measurement|X0"
    r"|(?:Writer|Reader|Decimal|Multi|Test|UUT|Delta|X|Y)_|Separator|Operator|Project"
    r"|Description|Channels|Samples|Date|Time|Notes).*"
)


def is_lvm(head: str) -> bool:
    """Tell whether a text starts as a LabVIEW measurement file does."""
    return "LabVIEW Measurement" in head[:1000] and "***End_of_Header***" in head


def open_lvm(log: Log, head: str, rest: Iterator[str]) -> Source:
    """Open the file whose text is ``head`` and then the pieces of ``rest``."""
    names = re.search(r"^X_Value([\t,;]).*", head, re.M)
    if not names:
        raise InputError(f"{log.file}: the LabVIEW header has no line of channel names (X_Value …)")
    if log.split_by or log.columns.keys() & {*TIME_ROLES}:
        raise InputError(
            f"{log.file}: a LabVIEW file names its own channels and times; remove split_by, and "
            "the time from columns, under measurements.log"
        )
    separator = names[1]
    fields = dict(_field(line, separator) for line in head[: names.start()].split("\n"))
    labels = _labels(names[0], separator)
    units = fields.get("Y_Unit_Label", [])
    columns = [
        Column.from_label(at, _unescaped(label), _unescaped("".join(units[at - 1 : at])))
        for at, label in enumerate([*labels, "Comment"])
    ]
    comma = separator != "," and re.search(r"\d,\d+[\t;\n]", head[names.end() :][:20_000])
    layout = TableLayout(separator, "," if comma else ".", tuple(columns), 0, quoted=False)
    source = Source(log, "LabVIEW", time_columns=["X_Value"])
    chosen = source.declare([c for c in columns if c.label != "X_Value"], final=not log.interleaved)
    for column, channel in zip(chosen, source.channels, strict=True):
        channel.declared = column is not columns[-1]
    reader = _Reader(source, layout, labels, chosen)
    source.samples = reader.samples(chain([head], rest))
    return source


def _field(line: str, separator: str) -> tuple[str, list[str]]:
    key, *cells = map(tidy, line.split(separator))
    return key, cells


def _labels(line: str, separator: str) -> list[str]:
    labels = [tidy(label) for label in line.rstrip(separator + " \t").split(separator)]
    return labels[:-1] if labels[-1] == "Comment" else labels


def _unescaped(text: str) -> str:
    return re.sub(r"\\(0[9AD]|2C|5C)", lambda code: chr(int(code[1], 16)), text)


@dataclass
class _Segment:
    """The rows below one header."""

    line: int
    stamp: float
    first_x: float
    step: float
    block: int
    """Rows that LabVIEW wrote at a time."""
    samples: list[int]
    """For each channel, how many rows of a block it fills."""
    rows_read: int = 0
    rows: int = 0
    shift: float = 0.0


class _Reader:
    def __init__(
        self, source: Source, layout: TableLayout, labels: list[str], chosen: list[Column]
    ) -> None:
        self.source, self.layout, self.labels, self.chosen = source, layout, labels, chosen
        self.channels = source.channels
        clocks = [column for column in layout.columns if column.label == "X_Value"]
        own = [[x for x in clocks if x.index < c.index][-1] for c in chosen]
        self.clocks = list(dict.fromkeys(own))
        self.fields: dict[str, list[str]] = {}
        self.segments: list[_Segment] = []
        self.latest = -np.inf

    def samples(self, pieces: Iterator[str]) -> Iterator[Samples]:
        line = 1
        for piece in pieces:
            if "*" in piece and piece.rfind(_SPECIAL_START) > piece.rfind(_SPECIAL_END):
                piece += next(pieces, "")
            if line == 1:  # free text in the first header must not be taken for rows
                above = piece[: piece.index("\nX_Value")].split("\n")
                self.fields = dict(_field(text, self.layout.separator) for text in above)
                piece, line = piece.split("\n", len(above))[-1], len(above) + 1
            table = parse_rows(
                self.source.path, self._without_headers(piece, line), self.layout, line
            )
            line = table.next_line
            if len(table := self._due_rows(table)):
                values = read_values(table, self.chosen, self.channels)
                yield Samples(table.lines, self._times(table), values)
            del self.segments[:-1]

    def _without_headers(self, piece: str, line: int) -> str:
        """Note the headers in a piece, and leave empty lines in their place."""
        # A whole header contains *** and X_Value. A header that was cut in two lies at an end of
        # the piece.
        if "*" not in piece and "X" not in piece and only_numbers(piece[-_TAIL:]):
            return piece
        text, position, line = "\n" + piece, 0, line - 1

        def note(match: re.Match[str]) -> str:
            nonlocal position, line
            line += text.count("\n", position, match.start() + 1)
            position = match.start() + 1
            key, cells = _field(match[0][1:], self.layout.separator)
            self.fields[key] = cells
            if key == "X_Value":
                self._begin_segment(match[0][1:], line)
            return "\n" * match[0].count("\n")

        return _HEADER_LINE.sub(note, text)[1:]

    def _begin_segment(self, names: str, line: int) -> None:
        if _labels(names, self.layout.separator) != self.labels:
            raise InputError(
                f"{self.source.path}, line {line}: this segment has other channels than the "
                "first; save it as a file of its own"
            )
        stamp = np.nan
        with suppress(UnreadableDate):
            stamp = parse_times([f"{self._own('Date')} {self._own('Time')}"], "ymd").seconds[0]
        if not self.segments and not np.isnan(stamp):
            self.source.epoch = float(stamp)
        first_x, step = (split_number(self._own(key)) or (np.nan, "") for key in ("X0", "Delta_X"))
        announced = [int(n) if n.isdecimal() else 0 for n in self.fields.get("Samples", [])]
        block = max([*announced, 1])
        samples = [[*announced[column.index - 1 :], 0][0] for column in self.chosen]
        if not any(samples):
            samples = [block] * len(samples)
        start = np.nan_to_num(first_x[0])
        self.segments.append(_Segment(line, stamp, start, step[0], block, samples))
        steps = self.fields.get("Delta_X", [])
        places = [c.index - 1 for c, count in zip(self.chosen, samples, strict=True) if count]
        if len({cell for at in places for cell in steps[at : at + 1] if cell}) > 1:
            self._clocks_differ()

    def _own(self, key: str) -> str:
        """Return a header's entry for the first channel that is read."""
        cells = self.fields.get(key, [])
        return "".join(cells[self.chosen[0].index - 1 :][:1]) or "".join(cells[:1])

    def _clocks_differ(self) -> None:
        self.source.untimed = (
            "the channels have different clocks; choose some that share one with --channels"
        )

    def _parts(self, table: DataTable, values: _Array) -> Iterator[tuple[_Segment, _Array]]:
        """Split an array, whose last axis is the table's rows, into a view for each segment."""
        starts = np.searchsorted(table.lines, [segment.line for segment in self.segments])
        parts = zip(self.segments, np.split(values, starts[1:], axis=-1), strict=True)
        return ((segment, part) for segment, part in parts if part.size)

    def _due_rows(self, table: DataTable) -> DataTable:
        """Drop rows in which no channel is sampled. A slow channel fills only a block's top."""
        due = np.ones((len(self.chosen), len(table)), bool)
        for segment, part in self._parts(table, due):
            if min(segment.samples) < segment.block:
                turn = (segment.rows_read + np.arange(part.shape[1])) % segment.block
                part[:] = turn < np.array(segment.samples)[:, None]
            segment.rows_read += part.shape[1]
        if due.all():
            return table
        # Keep every reading that is present, even if the header announced fewer.
        due |= ~np.isnan([table.readings(column)[0] for column in self.chosen])
        kept = np.asarray(due.any(axis=0))
        for channel, rows in zip(self.channels, due[:, kept], strict=True):
            channel.unscheduled += int(np.count_nonzero(~rows))
        return table.rows(kept)

    def _times(self, table: DataTable) -> Floats:
        times, *others = (table.readings(x)[0] for x in self.clocks)
        if any((np.abs(other - times) > self.segments[-1].step).any() for other in others):
            self._clocks_differ()
        for segment, part in self._parts(table, times):
            self._place(segment, part)
        if np.isnan(times).any() and not self.source.untimed:
            self.source.untimed = "the file gives neither X values nor Delta_X; give --rate"
        return times

    def _place(self, segment: _Segment, times: Floats) -> None:
        """Turn a segment's X values into times since the first segment's stamp, in place."""
        counted = segment.first_x + segment.step * (segment.rows + np.arange(len(times)))
        np.copyto(times, counted, where=np.isnan(times))
        if not segment.rows and times[0] <= self.latest:  # X restarts in each segment
            segment.shift = segment.stamp - (self.source.epoch or 0.0)
            if not times[0] + segment.shift > self.latest:
                segment.shift = self.latest + np.nan_to_num(segment.step) - times[0]
        times += segment.shift
        segment.rows += len(times)
        self.latest = times[-1]
