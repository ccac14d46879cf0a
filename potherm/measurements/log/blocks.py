"""Means of a log over blocks of time."""

import math

import numpy as np

from potherm.readers.tables.table import Floats


class BlockMeans:
    """Gathers means over blocks of ``width``; without a width, it keeps every row."""

    def __init__(self, width: float | None) -> None:
        self.width = width
        self._parts: list[tuple[Floats, Floats, Floats]] = []

    def add(self, times: Floats, values: Floats) -> None:
        """Take in rows, in which NaN stands for no reading."""
        if len(times):
            present = ~np.isnan(values)
            # The 1e-7 keeps a reading at 0.3 s out of the block that ends at 3 × 0.1 s.
            keys = np.floor(times / self.width + 1e-7) * self.width if self.width else times
            sums = values if present.all() else np.where(present, values, 0.0)
            self._parts.append(self._summed(keys, sums, present))

    def _summed(
        self, keys: Floats, sums: Floats, counts: np.ndarray
    ) -> tuple[Floats, Floats, Floats]:
        if (np.diff(keys) < 0).any():
            order = np.argsort(keys, kind="stable")
            keys, sums, counts = keys[order], sums[:, order], counts[:, order]
        new = np.r_[True, keys[1:] != keys[:-1]] if self.width else np.ones(len(keys), bool)
        starts = np.flatnonzero(new)
        sums, counts = (np.add.reduceat(a, starts, axis=1, dtype=float) for a in (sums, counts))
        return keys[starts], sums, counts

    def means(self) -> tuple[Floats, Floats]:
        """Return each block's start and its means, NaN where it has no reading."""
        keys, sums, counts = self._summed(*map(np.hstack, zip(*self._parts, strict=True)))
        return keys, np.divide(sums, counts, out=np.full_like(sums, np.nan), where=counts > 0)


def round_width(duration: float, blocks: int) -> float:
    """Return the least power of ten that cuts ``duration`` into at most ``blocks`` blocks.

    >>> round_width(7 * 86400, 100_000)
    10.0
    """
    return float(10.0 ** math.ceil(math.log10(duration / blocks)))
