"""LabVIEW measurement files with headers. Without headers they are plain tables."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from potherm.errors import InputError
from potherm.readers.cells import Column, split_number, tidy
from potherm.readers.dates import UnreadableDate, parse_times
from potherm.readers.layout import Layout
from potherm.readers.samples import Samples, Source, read_values
from potherm.readers.table import DataTable, Floats, parse_rows

_SPECIAL_START, _SPECIAL_END = "***Start_Special***", "***End_Special***"
_HEADER_LINE = re.compile(
    r"\n(?:\*\*\*Start_Special\*\*\*(?s:.*?)\*\*\*End_Special|\*\*\*|LabVIEW Measurement|X0"
    r"|(?:Writer|Reader|Decimal|Multi|Test|UUT|Delta|X|Y)_|Separator|Operator|Project"
    r"|Description|Channels|Samples|Date|Time|Notes).*"
)


def is_lvm(head: str) -> bool:
    """Tell whether a text starts as a LabVIEW measurement file does."""
    return "LabVIEW Measurement" in head[:1000] and "***End_of_Header***" in head


def open_lvm(path: Path, head: str, rest: Iterator[str], wanted: Sequence[str] | None) -> Source:
    """Open the file whose text is ``head`` and then the pieces of ``rest``."""
    names = re.search(r"^X_Value([\t,;]).*", head, re.M)
    if not names:
        raise InputError(f"{path}: the LabVIEW header has no line of channel names (X_Value …)")
    separator = names[1]
    fields = dict(_field(line, separator) for line in head[: names.start()].split("\n"))
    labels = _labels(names[0], separator)
    units = fields.get("Y_Unit_Label", [])
    columns = [
        Column.from_label(at, _unescaped(label), _unescaped("".join(units[at - 1 : at])))
        for at, label in enumerate([*labels, "Comment"])
    ]
    comma = separator != "," and re.search(r"\d,\d+[\t;\n]", head[names.end() :][:20_000])
    layout = Layout(separator, "," if comma else ".", tuple(columns), 0, quoted=False)
    source = Source(path, "LabVIEW")
    chosen = source.declare([c for c in columns if c.label != "X_Value"], wanted)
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
    rows: int = 0
    shift: float = 0.0


class _Reader:
    def __init__(
        self, source: Source, layout: Layout, labels: list[str], chosen: list[Column]
    ) -> None:
        self.source, self.layout, self.labels, self.chosen = source, layout, labels, chosen
        clocks = [column for column in layout.columns if column.label == "X_Value"]
        self.clock_of = [[x for x in clocks if x.index < c.index][-1] for c in chosen]
        self.fields: dict[str, list[str]] = {}
        self.segments: list[_Segment] = []
        self.latest = -np.inf

    def samples(self, pieces: Iterator[str]) -> Iterator[Samples]:
        line = 1
        for piece in pieces:
            if piece.rfind(_SPECIAL_START) > piece.rfind(_SPECIAL_END):
                piece += next(pieces, "")
            if line == 1:  # free text in the first header must not be taken for rows
                above = piece[: piece.index("\nX_Value")].split("\n")
                self.fields = dict(_field(text, self.layout.separator) for text in above)
                piece, line = piece.split("\n", len(above))[-1], len(above) + 1
            table = parse_rows(
                self.source.path, self._without_headers(piece, line), self.layout, line
            )
            line += piece.count("\n")
            if len(table):
                values = read_values(table, self.chosen, self.source.channels)
                yield Samples(table.lines, self._times(table), values)
            del self.segments[:-1]

    def _without_headers(self, piece: str, line: int) -> str:
        """Note the headers in a piece, and leave empty lines in their place."""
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
        self.segments.append(_Segment(line, stamp, np.nan_to_num(first_x[0]), step[0]))
        steps = self.fields.get("Delta_X", [])
        filled = self.fields.get("Samples", [])
        places = [c.index - 1 for c in self.chosen if filled[c.index - 1 : c.index] != ["0"]]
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

    def _times(self, table: DataTable) -> Floats:
        clocks = {x: table.readings(x)[0] for x in dict.fromkeys(self.clock_of)}
        times = clocks[self.clock_of[0]].copy()
        if len(clocks) > 1:
            for channel, x in zip(self.source.channels, self.clock_of, strict=True):
                channel.unscheduled += int(np.isnan(clocks[x]).sum())
                if (np.abs(clocks[x] - times) > self.segments[-1].step).any():
                    self._clocks_differ()
        starts = np.searchsorted(table.lines, [segment.line for segment in self.segments])
        for segment, part in zip(self.segments, np.split(times, starts[1:]), strict=True):
            if len(part):
                self._place(segment, part)
        if np.isnan(times).any() and not self.source.untimed:
            self.source.untimed = "the file gives neither X values nor Delta_X; give --rate"
        return times

    def _place(self, segment: _Segment, times: Floats) -> None:
        """Turn a segment's X values into times since the first segment's stamp, in place."""
        counted = segment.first_x + segment.step * (segment.rows + np.arange(len(times)))
        np.copyto(times, counted, where=np.isnan(times))
        if not segment.rows and times[0] <= self.latest:  # X starts anew in each segment
            segment.shift = segment.stamp - (self.source.epoch or 0.0)
            if not times[0] + segment.shift > self.latest:
                segment.shift = self.latest + np.nan_to_num(segment.step) - times[0]
        times += segment.shift
        segment.rows += len(times)
        self.latest = times[-1]
