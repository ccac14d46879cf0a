"""A structured mesh, described as a table of graded blocks and swept across them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from potherm.meshing.warp import Warp

Block = tuple[int, int]
"""A block's place: the index of its span along x, and along z."""


@dataclass(frozen=True)
class Span:
    """A stretch of one axis. ``growth`` is the cell size at its end over that at its start."""

    length: float
    cells: int
    growth: float = 1.0

    @property
    def progression(self) -> float:
        """The size ratio of neighbouring cells, chosen so that refinement keeps the grading."""
        return float(self.growth ** (1 / self.cells))

    @property
    def sizes(self) -> NDArray[np.float64]:
        """The size of each cell."""
        relative = self.progression ** np.arange(self.cells, dtype=float)
        return np.asarray(self.length * relative / relative.sum())


@dataclass(frozen=True)
class Layout:
    """Blocks on a grid of spans in the x–z plane, which starts at x = 0 and z = ``bottom``.

    With a ``wedge_angle``, x is the radius; without, the slice is ``depth`` thick. ``patches``
    lists the sides of blocks that make up each boundary. The slice's own faces are the patches
    ``front`` and ``back``, with ``across`` equal cells between them. A ``warp`` bends a wedge's
    blocks; all other values here describe the level mesh, in which each cell is identified by its
    ring and layer.
    """

    x: Sequence[Span]
    z: Sequence[Span]
    regions: Mapping[str, Sequence[Block]]
    patches: Mapping[str, Sequence[tuple[Block, str]]]
    bottom: float = 0.0
    wedge_angle: float | None = None
    depth: float = 1.0
    across: int = 1
    warp: Warp | None = None

    @property
    def cells(self) -> int:
        """The number of cells in all regions."""
        blocks = [block for blocks in self.regions.values() for block in blocks]
        return self.across * sum(self.x[i].cells * self.z[j].cells for i, j in blocks)

    @property
    def x_edges(self) -> NDArray[np.float64]:
        """The places of all mesh lines along x."""
        return np.cumsum(np.concatenate([[0.0], *(span.sizes for span in self.x)]))

    @property
    def z_edges(self) -> NDArray[np.float64]:
        """The places of all mesh lines along z."""
        return np.cumsum(np.concatenate([[self.bottom], *(span.sizes for span in self.z)]))

    @property
    def to_full_circle(self) -> float:
        """The factor from the wedge's areas and fluxes to those of the whole body."""
        if not self.wedge_angle:
            return 1.0
        return math.pi / math.tan(self.wedge_angle / self.across / 2) / self.across

    @property
    def turns(self) -> NDArray[np.float64]:
        """The angle from the x axis to the middle of each of the cells across a wedge."""
        return ((np.arange(self.across) + 0.5) / self.across - 0.5) * (self.wedge_angle or 0.0)

    def shaped(self, nodes: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the true places of the level mesh's ``nodes``."""
        return _moved(nodes, self.warp.shaped, self._inset) if self.warp else nodes

    def level(self, centres: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the places in the level mesh of the ``centres`` of true cells or faces."""
        return _moved(centres, self.warp.level, 1.0) if self.warp else centres

    @property
    def _inset(self) -> float:
        """A node's radius ÷ its distance from the axis, since the slices' sides are flat."""
        return math.cos((self.wedge_angle or 0.0) / self.across / 2)

    def slices_at(self, points: NDArray[np.float64]) -> NDArray[np.intp]:
        """Return which of the cells across a wedge each of the ``points`` lies in, from 0."""
        share = np.arctan2(points[:, 1], points[:, 0]) / (self.wedge_angle or math.inf) + 0.5
        return np.asarray(share * self.across, np.intp)


def _moved(
    points: NDArray[np.float64],
    move: Callable[..., tuple[NDArray[np.float64], NDArray[np.float64]]],
    inset: float,
) -> NDArray[np.float64]:
    """Move each point within the plane that contains it and the axis."""
    before = np.hypot(points[:, 0], points[:, 1], dtype=float) * inset
    radius, height = move(before, points[:, 2])
    scale = np.divide(radius, before, out=np.ones_like(before), where=before > 0)
    return np.column_stack([points[:, :2] * scale[:, None], height])
