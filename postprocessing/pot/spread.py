"""The range of temperatures that holds the middle 90 % of a pot's water."""

import numpy as np
from scipy.spatial import KDTree

from potherm.foam.fields import Cells, Values
from potherm.solving.pot.window import layer_means

_SHARES = (0.05, 0.95)
_SLICES = 8  # of each cell's height


def spread(cells: Cells, temperatures: Values) -> float:
    """Return that range, K.

    The 5 % quantile lies in the steep temperature gradient above the floor, where one layer of
    cells may be 1 K warmer than the next. Whole cells would make the range jump by that much from
    mesh to mesh. So each cell is sliced, with temperatures that are interpolated linearly between
    the cell centres of its column.
    """
    heights, _ = layer_means(cells, temperatures)
    levels = [0.0]
    for centre in heights:
        levels.append(2 * centre - levels[-1])
    z = cells.centres[:, 2]
    thickness = np.diff(levels)[np.searchsorted(heights, z, side="right") - 1]
    slices = z[:, None] + thickness[:, None] * ((np.arange(_SLICES) + 0.5) / _SLICES - 0.5)

    # The cells of one column have one centre in plan. The lowest or highest keeps its value.
    top = np.flatnonzero(z >= heights[-1])
    _, column = KDTree(cells.centres[top, :2]).query(cells.centres[:, :2])
    values = np.empty_like(slices)
    for members in np.split(
        order := np.lexsort((z, column)), np.flatnonzero(np.diff(column[order])) + 1
    ):
        values[members] = np.interp(slices[members], z[members], temperatures[members])
    weights = cells.volumes.repeat(_SLICES)
    cold, warm = np.quantile(values.ravel(), _SHARES, weights=weights, method="inverted_cdf")
    return float(warm - cold)
