"""Reading a bath's result from the mean of its windows."""

import numpy as np
from numpy.typing import NDArray

from potherm.cases.bath.conditions import PlateBoundary
from potherm.cases.bath.render import WINDOW_S, BathCase
from potherm.meshing.bath.layout import REACHABLE, top_level
from potherm.physics.convection import textbook_law
from potherm.postprocessing.bath.result import BathFindings, BathProfiles
from potherm.solving.bath.window import Average, error_of_mean

Indices = NDArray[np.intp]

_INSULATED = ("floor", "guard", "core")
# The radius that the peak under the deck leaves out, m. No slot lies so near the axis, and a wedge
# squeezes the plume there into its first cell.
_AXIS = 0.01


def places_of(case: BathCase) -> tuple[Indices, Indices]:
    """Return the column and the row of the layout in which each cell lies."""
    x, y, z = case.cells.centres.T
    layout = case.layout
    columns, rows = (
        np.searchsorted(edges[1:-1], at)
        for edges, at in ((layout.x_edges, np.hypot(x, y)), (layout.z_edges, z))
    )
    return columns, rows


def _is_reachable(case: BathCase) -> NDArray[np.bool_]:
    layout, (columns, rows) = case.layout, places_of(case)
    blocks = np.zeros((len(layout.x), len(layout.z)), bool)
    blocks[tuple(np.transpose(layout.regions[REACHABLE]))] = True
    along, up = (np.repeat(np.arange(len(s)), [e.cells for e in s]) for s in (layout.x, layout.z))
    return np.asarray(blocks[along[columns], up[rows]])


def _hottest(average: Average, among: NDArray[np.bool_]) -> tuple[float, float]:
    """Return the highest mean excess of any ring of the cells ``among``, and its error."""
    columns, rows = places_of(average.case)
    _, ring = np.unique((columns * (rows.max() + 1) + rows)[among], return_inverse=True)
    means = np.array(
        [np.bincount(ring, w.cells[among]) / np.bincount(ring) for w in average.windows]
    )
    hottest = means[:, means.mean(axis=0).argmax()]
    return float(hottest.mean()), error_of_mean(hottest.tolist())


def extract_bath(average: Average, plate: PlateBoundary) -> BathFindings:
    """Return the results of a time average, and of the ``plate`` that was solved with its h."""
    case, windows, heat = average.case, average.windows, average.heat["top"]
    bath, law = case.plate.bath.temperature, textbook_law(case.plate)
    _, _, top, _ = average.rings
    areas = case.cells.patches["top"].areas
    ratios = [float(w.flux @ areas / ((law.h(w.top) * w.top) @ areas)) for w in windows]
    instant, under = max(each.hottest for each in windows), None
    if guard := case.plate.plate.guard:
        reached, error = _hottest(average, _is_reachable(case))
        deck = top_level(case.plate.plate) + guard.clearance
        row = np.abs(case.layout.z_edges - deck).argmin() - 1
        off_axis = np.hypot(*case.cells.centres[:, :2].T) > _AXIS
        under = _hottest(average, (places_of(case)[1] == row) & off_axis & ~_is_reachable(case))
    else:
        faces = np.array([each.top for each in windows])
        hottest = faces[:, faces.mean(axis=0).argmax()]
        reached, error = float(hottest.mean()), error_of_mean(hottest.tolist())
    top = np.pad(top, 1, "edge")
    return BathFindings(
        heat_W=heat,
        heat_error_W=average.heat_error,
        plate_heat_W=plate.heat_W,
        textbook_ratio=float(np.mean(ratios)),
        textbook_ratio_error=error_of_mean(ratios),
        reachable_mean_K=bath + reached,
        reachable_error_K=error,
        reachable_max_K=bath + max(instant, reached),
        under_deck_K=bath + under[0] if under else None,
        under_deck_error_K=under[1] if under else None,
        outlet_max_K=plate.outflow_max_K,
        balance_W={z: watts for z, watts in average.heat.items() if z not in _INSULATED},
        imbalance=average.imbalance,
        averaged_s=(windows[0].end - WINDOW_S, windows[-1].end),
        profiles=BathProfiles(
            radius_m=average.table.radius,
            h_W_m2K=average.table.h,
            textbook_h_W_m2K=law.h(top).tolist(),
            top_K=(bath + top).tolist(),
        ),
    )
