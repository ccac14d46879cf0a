"""A bath's fields in a cut through the axis, for pictures and for ParaView."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyvista as pv

from potherm.base.constants import ZERO_CELSIUS
from potherm.cases.bath.render import BathCase
from potherm.foam.fields import Values, field_of, read_blocks
from potherm.foam.times import time_folders
from potherm.postprocessing.bath.extract import places_of
from potherm.postprocessing.export import TEMPERATURE
from potherm.solving.bath.window import window_ends

_HALF_WIDTH = 1e-3  # m, of the slab that stands for the cut


@dataclass(frozen=True)
class BathSection:
    """Values by row and column of the mesh. They are NaN inside the plate and the guard."""

    radii: Values
    heights: Values
    """The edges of the columns, and of the rows."""
    temperature: Values
    """K."""
    velocity: Values
    """Outward and upward, m/s."""

    def mirrored(self) -> pv.UnstructuredGrid:
        """Return the water on both sides of the axis, as a thin slab in the x–z plane."""
        across = np.concatenate([-self.radii[:0:-1], self.radii])
        grid = pv.RectilinearGrid(across, np.array([-_HALF_WIDTH, _HALF_WIDTH]), self.heights)

        def both(values: Values, sign: float = 1.0) -> Values:
            return np.hstack([sign * values[:, ::-1], values]).ravel().astype("f4")

        outward, upward = both(self.velocity[..., 0], -1), both(self.velocity[..., 1])
        grid.cell_data["velocity_m_s"] = np.column_stack([outward, 0 * outward, upward])
        grid.cell_data[TEMPERATURE] = celsius = both(self.temperature - ZERO_CELSIUS)
        water: pv.UnstructuredGrid = grid.extract_cells(
            np.flatnonzero(np.isfinite(celsius)).tolist()
        )
        water.set_active_scalars(TEMPERATURE)
        return water


def _section(case: BathCase, times: list[Path], mean: bool) -> BathSection:
    """Average the fields of some ``times``.

    With ``mean``, average the mean fields, also across a sector. Otherwise take its middle slice.
    """
    layout, (columns, rows) = case.layout, places_of(case)
    blocks = [read_blocks(case.folder, time) for time in times]
    temperature, velocity = (
        np.mean([field_of(each, name + "Mean" * mean).cells for each in blocks], axis=0)
        for name in ("T", "U")
    )
    x, y, _ = case.cells.centres.T
    outward = (velocity[:, 0] * x + velocity[:, 1] * y) / np.hypot(x, y)
    taken = mean | (layout.slices_at(case.cells.centres) == layout.across // 2)
    sums = np.zeros((layout.z_edges.size - 1, layout.x_edges.size - 1, 4))
    values = np.column_stack([np.ones_like(x), temperature, outward, velocity[:, 2]])
    np.add.at(sums, (rows[taken], columns[taken]), values[taken])
    found = sums[..., 1:] / np.where(sums[..., :1] > 0, sums[..., :1], np.nan)
    return BathSection(layout.x_edges, layout.z_edges, found[..., 0], found[..., 1:])


def mean_section(case: BathCase, since: float) -> BathSection:
    """Return the mean of the windows after a time."""
    ends = [end for end in window_ends(case.folder) if float(end.name) > since + 1e-6]
    return _section(case, ends, mean=True)


def last_section(case: BathCase) -> BathSection:
    """Return the last instant."""
    return _section(case, window_ends(case.folder)[-1:], mean=False)


def frames(case: BathCase) -> Iterator[tuple[float, BathSection]]:
    """Yield each stored instant after the start."""
    for time in time_folders(case.folder)[1:]:
        yield float(time.name), _section(case, [time], mean=False)
