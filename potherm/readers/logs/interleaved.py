"""Channels that alternate in one column, as in the thesis's LabVIEW files (its appendix B)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from potherm.base.errors import InputError
from potherm.readers.logs.samples import Samples, Source
from potherm.readers.tables.cells import Column
from potherm.readers.tables.table import Floats

_MOST_GUESSED = 32
_CLEARLY = 5.0
"""One alignment of the readings is preferred to another only if it fits this many times better."""


def separate(source: Source) -> None:
    """Split the source's one column of numbers into the channels that the study names.

    Without names, the number of channels is read from the pattern, if it has one.
    """
    first, names = next(source.samples, None), list(source.log.interleaved or ())
    if first is None:
        return
    source.samples = chain([first], source.samples)
    filled = np.flatnonzero(~np.isnan(first.values).all(axis=1))
    if not names:
        count = _period(first.values[filled[0], :5000]) if len(filled) == 1 else 1
        if count == 1:
            return
        names = [f"channel {number + 1}" for number in range(count)]
        source.notes.append(
            f"The column repeats its pattern every {count} rows, and was read as {count} "
            "interleaved channels. Name them with --interleaved, or give --interleaved 1."
        )
    elif len(filled) not in (1, 2):
        raise InputError(
            f"{source.path}: interleaved channels need one column of readings, "
            f"but the file has {len(filled)}"
        )
    unit = source.channels[filled[-1]].unit
    columns = [Column(at, name, name, unit) for at, name in enumerate(names)]
    chosen = [column.index for column in source.declare(columns)]
    for channel in source.channels:
        channel.declared = True
    source.format = "interleaved"
    source.samples = (
        replace(frames, values=frames.values[chosen])
        for frames in _frames(source, source.samples, filled[-1], len(names))
    )


def _period(values: Floats) -> int:
    """Return the smallest lag, in rows, at which readings agree far better than adjacent ones."""
    values = np.nan_to_num(values)
    lags = range(1, min(_MOST_GUESSED, len(values) // 5) + 1)
    apart = np.array([np.abs(values[lag:] - values[:-lag]).mean() for lag in lags])
    alike = np.flatnonzero(_CLEARLY * apart < apart[:1])
    # Channels with nearly equal readings resemble each other too, but less than each resembles its
    # own earlier readings.
    return int(alike[apart[alike] <= 1.5 * apart.min()][0]) + 1 if len(alike) else 1


def _frames(
    source: Source, pieces: Iterator[Samples], column: int, count: int
) -> Iterator[Samples]:
    left = np.empty((3, 0))
    before = np.empty((count, 0))
    for piece in pieces:
        rows = np.hstack([left, [piece.lines, piece.times, piece.values[column]]])
        whole = rows.shape[1] // count * count
        left = rows[:, whole:]
        if whole:
            values = rows[2, :whole].reshape(-1, count).T
            lines = rows[0, :whole:count].astype(np.int64)
            _refuse_slip(source, np.hstack([before, values]), lines)
            before = values[:, -2:]
            yield Samples(lines, rows[1, :whole:count], values)
    if left.size:
        last = np.append(left[2], [np.nan] * (count - left.shape[1]))
        yield Samples(left[0, :1].astype(np.int64), left[1, :1], last[:, None])


def _refuse_slip(source: Source, values: Floats, lines: NDArray[np.int64]) -> None:
    """Refuse a file in which a lost row shifts each channel's readings to the next channel."""
    earlier, later = values[:, :-2], values[:, 2:]
    jumps = np.nan_to_num(np.abs(later - earlier).sum(axis=0))
    if not len(jumps):
        return
    suspects = np.flatnonzero(jumps > 2 * _CLEARLY * np.median(jumps))
    for shift in range(1, len(values)):
        turned = np.abs(later[:, suspects] - np.roll(earlier[:, suspects], shift, axis=0))
        slipped = suspects[_CLEARLY * turned.sum(axis=0) < jumps[suspects]]
        if len(slipped):
            line = lines[max(slipped[0] - len(jumps) - 1, -len(lines))]
            raise InputError(
                f"{source.path}, near line {line}: the channels change places, so a row is lost "
                "or doubled. Write NaN for each lost reading."
            )
