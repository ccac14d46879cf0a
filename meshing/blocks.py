"""Meshing a layout of blocks with gmsh, as a wedge, a sector or a flat slice."""

import hashlib
import math
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from numpy.typing import NDArray

from potherm.meshing.layout import Block, Layout, Span
from potherm.meshing.session import MeshError, gmsh_model

_SIDES = ("bottom", "right", "top", "left")  # in the order of a block's curve loop


def write_mesh(layout: Layout, target: Path, binary: bool = False) -> None:
    """Mesh ``layout`` with gmsh: as text for ``gmshToFoam``, or ``binary`` for quick reading."""
    with gmsh_model(target) as gmsh:
        if binary:
            gmsh.option.setNumber("Mesh.MshFileVersion", 4.1)
            gmsh.option.setNumber("Mesh.Binary", 1)
        geo = gmsh.model.geo
        sketch = _Sketch(geo, layout)
        groups: dict[tuple[int, str], list[int]] = {(2, "front"): [], (2, "back"): []}
        sides: dict[tuple[Block, str], list[int]] = {}
        for region, blocks in layout.regions.items():
            for block in blocks:
                front = back = sketch.surface(block)
                # A side on the axis sweeps no surface.
                on_axis = layout.wedge_angle and block[0] == 0
                names = _SIDES[:-1] if on_axis else _SIDES
                for cells in _sweeps(layout):
                    (_, back), (_, volume), *swept = _sweep(geo, layout, back, cells)
                    groups.setdefault((3, region), []).append(volume)
                    for name, (_, tag) in zip(names, swept, strict=True):
                        sides.setdefault((block, name), []).append(tag)
                for key, tag in (((2, "front"), front), ((2, "back"), back)):
                    groups.setdefault(key, []).append(tag)
        for name, members in layout.patches.items():
            groups[2, name] = [tag for member in members for tag in sides[member]]
        geo.synchronize()
        for (dimension, name), tags in groups.items():
            gmsh.model.addPhysicalGroup(dimension, tags, name=name)
        gmsh.model.mesh.generate(3)
        if layout.warp:
            nodes, places, _ = gmsh.model.mesh.getNodes()
            for node, place in zip(nodes, layout.shaped(places.reshape(-1, 3)), strict=True):
                gmsh.model.mesh.setNode(node, place, [])


@dataclass(frozen=True)
class BlockMesh:
    """A mesh as meshio reads it."""

    points: NDArray[np.float64]
    centres: dict[str, NDArray[np.float64]]
    """The cell centres of each region in the level mesh, in OpenFOAM's order."""
    topology: bytes
    """A hash of the connectivity and the physical groups, without the coordinates."""


def read_mesh(layout: Layout, file: Path) -> BlockMesh:
    """Read ``file`` back, and check it against ``layout``."""
    mesh = meshio.read(file, "gmsh")
    blocks = list(zip(mesh.cells, mesh.cell_data["gmsh:physical"], strict=True))
    centres = {}
    for region, members in layout.regions.items():
        tag = mesh.field_data[region][0]
        centres[region] = np.concatenate(
            [
                layout.level(mesh.points[cells.data[tags == tag]].mean(axis=1))
                for kind in ("hexahedron", "wedge")  # the order of the file that is converted
                for cells, tags in blocks
                if cells.type == kind
            ]
        )
        planned = layout.across * sum(layout.x[i].cells * layout.z[j].cells for i, j in members)
        if len(centres[region]) != planned:
            raise MeshError(f"{file}: {region} has {len(centres[region])} cells, not {planned}")
    joined = b"".join(cells.data.tobytes() + tags.tobytes() for cells, tags in blocks)
    return BlockMesh(mesh.points, centres, hashlib.sha256(joined).digest())


class _Sketch:
    """The front face of a layout, whose points and lines are shared between blocks."""

    def __init__(self, geo: Any, layout: Layout) -> None:
        self._geo, self._layout = geo, layout
        self._x = list(accumulate((span.length for span in layout.x), initial=0.0))
        self._z = list(accumulate((span.length for span in layout.z), initial=layout.bottom))
        self._points: dict[Block, int] = {}
        self._lines: dict[tuple[Block, Block], int] = {}

    def _point(self, corner: Block) -> int:
        if corner not in self._points:
            x, angle = self._x[corner[0]], self._layout.wedge_angle
            # The wedge's flat rim touches the true circle at its middle, which makes every area
            # and distance exact, whatever the angle.
            y = -x * math.tan(angle / 2) if angle else -self._layout.depth / 2
            if angle and self._layout.across > 1:  # in a sector, each flat face touches it
                reach = x / math.cos(angle / self._layout.across / 2)
                x, y = reach * math.cos(angle / 2), -reach * math.sin(angle / 2)
            self._points[corner] = self._geo.addPoint(x, y, self._z[corner[1]])
        return self._points[corner]

    def _line(self, start: Block, end: Block, span: Span) -> int:
        if (start, end) not in self._lines:
            line = self._geo.addLine(self._point(start), self._point(end))
            self._geo.mesh.setTransfiniteCurve(line, span.cells + 1, coef=span.progression)
            self._lines[start, end] = line
        return self._lines[start, end]

    def surface(self, block: Block) -> int:
        i, j = block
        along, up = self._layout.x[i], self._layout.z[j]
        loop = [
            self._line((i, j), (i + 1, j), along),
            self._line((i + 1, j), (i + 1, j + 1), up),
            -self._line((i, j + 1), (i + 1, j + 1), along),
            -self._line((i, j), (i, j + 1), up),
        ]
        surface: int = self._geo.addPlaneSurface([self._geo.addCurveLoop(loop)])
        self._geo.mesh.setTransfiniteSurface(surface)
        self._geo.mesh.setRecombine(2, surface)
        return surface


def _sweeps(layout: Layout) -> list[int]:
    """Return the cells across of each sweep. gmsh cannot revolve by half a circle in one sweep."""
    half = layout.across // 2
    wide = (layout.wedge_angle or 0) > math.pi / 2
    return [half, layout.across - half] if wide else [layout.across]


def _sweep(geo: Any, layout: Layout, surface: int, cells: int) -> list[tuple[int, int]]:
    layers, share = {"numElements": [cells], "recombine": True}, cells / layout.across
    if layout.wedge_angle:
        angle = share * layout.wedge_angle
        return list(geo.revolve([(2, surface)], 0, 0, 0, 0, 0, 1, angle, **layers))
    return list(geo.extrude([(2, surface)], 0, share * layout.depth, 0, **layers))
