"""The plate's mesh: a wedge or a sector of feed pipe, gap and upper disc.

::

    z         top
    ^  +------+----------------+------+
    |  |      |      disc      |      | rim
    |  +------+----------------+------+
    |  |      |      water     |      | outlet
    |  +------+----------------+------+
    |  |      | pipe    underside
    |  +------+
    |   inlet                            -> radius

A plain plate's cell counts do not depend on its size, so results change smoothly with the design.
They are multiples of six, so that the coarse and fine meshes are exact refinements by 1.5. A lined
plate has a mesh line at each liner's edge and top, and its liners are cells of the region ``disc``.

A shaped plate is first meshed as a level one, with the thickness and the gap that it has on its
axis, and with a mesh line at each corner of its profile. The nodes are then moved to the shape. The
pipe and the underside meet in the middle of a fillet's arc.
"""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from potherm.construction.stack import fillet_of, stack_of
from potherm.meshing.layout import Layout, Span
from potherm.meshing.plate.spacing import cut_at_corners, lined_spans
from potherm.meshing.warp import Warp
from potherm.study.plate import Plate

_LINER_CELLS = 3  # across each step in depth, where the temperature is nearly linear
_CELLS_PER_GAP = 3  # at least, at a sector's rim where they are widest; a roll is one gap wide


def plate_layout(plate: Plate) -> Layout:
    """Return the blocks of the plate's mesh, graded toward the walls, the jet and the rim."""
    fillet, gap = fillet_of(plate), plate.gap
    inlet, pipe = fillet.bore + fillet.depth, 2 * fillet.bore + fillet.radius
    turn = min(gap, inlet / 2)  # the length over which the jet turns
    inner = 0.75 * (plate.radius - inlet)
    over_pipe = [Span(inlet, 12, 1 / (1 + inlet / turn))]
    beyond = [Span(inner, 42, 1 + inner / turn), Span(plate.radius - inlet - inner, 12, 1 / 5)]
    stack = stack_of(plate)
    if not stack.is_plain:
        over_pipe, beyond = lined_spans(plate, over_pipe[0], beyond[0])
    if plate.is_shaped:
        over_pipe, beyond = (
            cut_at_corners(plate, over_pipe, 0),
            cut_at_corners(plate, beyond, inlet),
        )
    tops = sorted({0.0, *(top for _, _, (_, top) in stack.blocks())})
    disc = [Span(high - low, _LINER_CELLS) for low, high in pairwise(tops)]
    own = plate.thickness - tops[-1]
    # The error on a sloping top grows with the height of the cells below it.
    disc.append(Span(own, 6, 3) if plate.is_level else Span(own, 12))
    water = [
        Span(pipe, 12 if fillet.radius else 6, 1 / (1 + 5 * pipe / turn)),
        Span(gap / 2, 12, 3),
        Span(gap / 2, 12, 1 / 8),
    ]
    x, z = (
        [replace(span, cells=max(2, round(span.cells * plate.resolution))) for span in spans]
        for spans in ([*over_pipe, *beyond], [*water, *disc])
    )
    core, rings, layers = range(len(over_pipe)), range(len(x)), range(len(water), len(z))
    layout = Layout(
        x,
        z,
        regions={
            "water": [*((i, 0) for i in core), *((i, j) for i in rings for j in (1, 2))],
            "disc": [(i, j) for i in rings for j in layers],
        },
        patches={
            "inlet": [((i, 0), "bottom") for i in core],
            "outlet": [((rings[-1], j), "right") for j in (1, 2)],
            "pipe": [((core[-1], 0), "right")],
            "underside": [((i, 1), "bottom") for i in rings[len(core) :]],
            "top": [((i, layers[-1]), "top") for i in rings],
            "rim": [((rings[-1], j), "right") for j in layers],
        },
        bottom=-pipe,
        wedge_angle=plate.sector or plate.wedge_angle,
        across=cells_across(plate),
    )
    return replace(layout, warp=_warp(plate, layout)) if plate.is_shaped else layout


def _warp(plate: Plate, level: Layout) -> Warp:
    """Return the map to the plate's shape. Liners lie in level parts, so they do not move."""
    fillet, radii = fillet_of(plate), level.x_edges
    thickness, gap = stack_of(plate).sizes_at(radii, plate.gap)
    floor = fillet.floor(radii).clip(min=-fillet.depth)
    faces = {0.0: floor, plate.gap: gap, plate.gap + plate.thickness: gap + thickness}
    depths = level.z_edges[: level.z[0].cells + 1]
    wall = fillet.wall(np.interp(depths, [level.bottom, 0], [level.bottom, -fillet.depth]))
    return Warp(radii, np.array([*faces]), np.array([*faces.values()]), depths, wall)


def cells_across(plate: Plate) -> int:
    """Return the number of cells from one side of the plate's mesh to the other.

    Unless stated it is a power of two, which multigrid can halve without joining two rings.
    """
    if not plate.sector:
        return 1
    radius, _, gap = max(plate.shape, key=lambda each: each.radius / each.gap)
    least = _CELLS_PER_GAP * plate.resolution * plate.sector * radius / gap
    return plate.sector_cells or 1 << max(2, math.ceil(math.log2(least)))
