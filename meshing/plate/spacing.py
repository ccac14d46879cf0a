"""The radial cells of a lined or a shaped plate.

A lined plate's cells are small at the jet, at each liner's edge and at the rim. Each of those
places has a cell size, and cells grow steadily away from it up to a largest size. Round the jet,
the cells are those of the same plate without liners.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from potherm.construction.stack import fillet_of, stack_of
from potherm.meshing.layout import Span
from potherm.study.plate import Plate

_EDGE_GROWTH = 0.35  # increase in cell size ÷ distance from the edge
_EDGE_CELL = 1 / 400  # of the plate's radius
_LARGEST_CELL = 1 / 14
_RIM_CELL = 1 / 120
_SLIVER = 2e-5  # m; a corner this close to a mesh line gets none of its own
# The largest allowed mean change of ln(thickness) and of ln(gap) across one cell.
_THICKNESS_STEP, _GAP_STEP = 0.25, 0.1
_FILLET_CELLS = 3  # at least, on the underside's half of the arc


def lined_spans(plate: Plate, before: Span, behind: Span) -> tuple[list[Span], list[Span]]:
    """Return the spans over the feed pipe and those beyond it.

    ``before`` and ``behind`` are the spans that a plain plate has on each side of the pipe's edge.
    """
    inlet, radius = before.length, plate.radius
    # For each place: its cell size, and how that grows inward and outward.
    places = {radius: (_RIM_CELL * radius, _EDGE_GROWTH, 0.0)}
    # If cells are much shorter than the gap is high, the eddy behind the inlet sheds vortices, and
    # the case never converges.
    edge = max(_EDGE_CELL * radius, plate.gap)
    for step in reversed(stack_of(plate).steps()):
        places.setdefault(step, (edge, 2 * _EDGE_GROWTH, _EDGE_GROWTH))
    inward, outward = -math.log(before.progression), math.log(behind.progression)
    places[inlet] = (outward * behind.length / (behind.growth - 1), inward, outward)

    def size(at: float) -> float:
        grown = (
            cell + abs(at - place) * growth[at > place] for place, (cell, *growth) in places.items()
        )
        return min(_LARGEST_CELL * radius, *grown)

    def between(start: float, end: float) -> Iterator[Span]:
        """Grow the cells from ``start`` to where they are largest, and shrink them from there."""
        steps = [start + (end - start) * n / 40 for n in range(41)]
        sizes = [size(at) for at in steps]
        largest = [at for at, each in zip(steps, sizes, strict=True) if each == max(sizes)]
        cuts = [start]
        for at in (largest[0], largest[-1]):
            if min(at - cuts[-1], end - at) > size(at):
                cuts.append(at)
        for low, high in pairwise([*cuts, end]):
            first, last = size(low), size(high)
            mean = first if math.isclose(first, last) else (last - first) / math.log(last / first)
            yield Span(high - low, max(2, math.ceil((high - low) / mean)), last / first)

    ends = list(pairwise(sorted({0.0, *places})))
    return (
        [span for start, end in ends if end <= inlet for span in between(start, end)],
        [span for start, end in ends if end > inlet for span in between(start, end)],
    )


def cut_at_corners(plate: Plate, spans: Sequence[Span], start: float) -> list[Span]:
    """Cut ``spans``, which begin at the radius ``start``, at each corner of the plate's shape.

    The cells keep their sizes, except where the shape changes too fast for them.
    """
    fillet, stack, pieces = fillet_of(plate), stack_of(plate), []
    arc = (fillet.bore + fillet.depth, fillet.bore + fillet.radius)
    corners = sorted([arc[1], *_corners(plate)])
    for span in spans:
        cuts, end = [start], start + span.length
        for corner in corners:
            if cuts[-1] + _SLIVER < corner < end - _SLIVER:
                cuts.append(corner)
        for low, high in pairwise([*cuts, end]):
            first, last = (1 + (span.growth - 1) * (at - start) / span.length for at in (low, high))
            even = math.isclose(span.growth, 1)
            share = (high - low) / span.length if even else math.log(last / first, span.growth)
            changes = np.abs(np.diff(np.log(stack.sizes_at(np.array([low, high]), plate.gap))))
            needed = float((changes[:, 0] / (_THICKNESS_STEP, _GAP_STEP)).max())
            on_arc = _FILLET_CELLS * (arc[0] < (low + high) / 2 < arc[1])
            cells = max(round(share * span.cells), math.ceil(needed), on_arc, 1)
            pieces.append(Span(high - low, cells, last / first))
        start = end
    return pieces


def _corners(plate: Plate) -> Iterator[float]:
    """Yield the profile's radii, and more along a taper, whose thin end needs the smaller cells."""
    for inner, outer in pairwise(() if plate.is_level else plate.shape):
        steps = math.ceil(abs(math.log2(outer.thickness / inner.thickness)))
        for thickness in np.geomspace(inner.thickness, outer.thickness, steps + 1)[1:-1]:
            share = (thickness - inner.thickness) / (outer.thickness - inner.thickness)
            yield inner.radius + float(share) * (outer.radius - inner.radius)
        yield outer.radius
