"""Where the pot's grid lines lie along one direction."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

GROWTH = 0.6
"""The increase in cell size ÷ the distance from a refined place, on the standard mesh."""

_SAME = 1e-7  # m; lines nearer than this are one


def graded(
    sizes: Mapping[float, float], largest: float, resolution: float, growth: float = GROWTH
) -> NDArray[np.float64]:
    """Return lines through every key of ``sizes``, with cells of about the given size there.

    Cells grow from those places up to ``largest``. ``resolution`` divides every size alike, so
    that meshes of several resolutions are one family.

    >>> graded({0.0: 0.1, 1.0: 1.0}, largest=1.0, resolution=1.0).round(2).tolist()
    [0.0, 0.15, 0.44, 1.0]
    """
    places, wanted = np.array(sorted(sizes.items())).T

    def size_at(along: NDArray[np.float64]) -> NDArray[np.float64]:
        grown = wanted + growth * abs(along[:, None] - places)
        return np.asarray(np.minimum(grown.min(axis=1), largest))

    return divided(places.tolist(), size_at, resolution)


def divided(
    places: Sequence[float],
    size_at: Callable[[NDArray[np.float64]], NDArray[np.float64]],
    resolution: float,
) -> NDArray[np.float64]:
    """Return lines through the rising ``places``, with cells of about ``size_at`` ÷ resolution."""
    lines = [np.array(places[:1])]
    for start, end in itertools.pairwise(places):
        if end - start < _SAME:
            continue
        along = start + (end - start) * (1 - np.cos(np.linspace(0, math.pi, 400))) / 2
        size = size_at(along)
        cells = np.append(0, np.cumsum(2 * np.diff(along) / (size[1:] + size[:-1])))
        count = max(1, math.ceil(cells[-1] * resolution - 0.3))
        lines.append(np.interp(np.linspace(0, cells[-1], count + 1)[1:], cells, along))
    return np.concatenate(lines)


def fitted(
    centre: float, size: float, lines: Sequence[float], room: tuple[float, float]
) -> tuple[float, float]:
    """Return the edges of an opening, moved as little as possible to avoid sliver cells.

    Each edge either falls on one of the existing ``lines`` or keeps clear of them all. The
    opening stays within ``room``, and keeps its ``size``.

    >>> [round(edge, 3) for edge in fitted(0.51, 1.0, [0.0, 5.0], (0.0, 5.0))]
    [0.0, 1.0]
    """
    wish = centre - size / 2
    on_lines = [line - offset for line in lines for offset in (0, size)]
    starts = np.concatenate([wish + size * np.linspace(-1, 1, 41), on_lines])
    starts = np.clip(starts[abs(starts - wish) <= size + _SAME], room[0], room[1] - size)
    distances = abs((starts[:, None] + [0, size])[..., None] - np.array(lines)).min(axis=2)
    clear = ((distances < _SAME) | (distances > size / 8)).all(axis=1)
    best = float(min(starts[clear] if clear.any() else starts, key=lambda at: abs(at - wish)))
    return best, best + size
