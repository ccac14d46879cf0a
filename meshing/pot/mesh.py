"""The pot's mesh: its plan, extruded in level layers from the floor, the seat and the plate's top.

Level layers keep stratified water at rest, which sloping faces would stir.
"""

import itertools
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potherm.meshing.convert import check_mesh, import_mesh
from potherm.meshing.pot.drawing import PLATE, SEAT, WELL, Points
from potherm.meshing.pot.floor_plan import FloorPlan, mesh_plan
from potherm.meshing.pot.spacing import fitted, graded
from potherm.meshing.report import MeshReport
from potherm.meshing.session import gmsh_model
from potherm.study.plate import Plate
from potherm.study.pot import Pot
from potherm.study.pot_flow import Inlet

Indices = NDArray[np.int64]

# Heights of cells on the standard mesh.
_FLOOR_CELL = 0.005  # m
_SURFACE_CELL = 0.003  # m
_PLATE_CELL = 0.012  # m; the plate's convection law stands for its film, which is not resolved
_CELLS_IN_DEPTH = 11

_GMSH_TYPES = {(2, 3): 2, (2, 4): 3, (3, 8): 5, (3, 6): 6}  # by dimension and corners
_OPEN_PATCHES = ("inlet", "outlet")


def mesh_pot(case: Path, pot: Pot, plate: Plate | None) -> MeshReport:
    """Mesh the water in ``case``, and return the mesh's size and quality.

    The patches are ``lid``, ``wall``, ``floor``, ``inlet`` and ``outlet``. With a ``plate``, the
    inlet is the slot round its rim, and there are also ``plate`` (its top) and ``rim``.
    """
    openings: dict[str, Inlet] = {"outlet": pot.outlet}
    if plate is None:
        openings = {"inlet": pot.inlet, **openings}
    levels, extents = _levels(pot, plate, openings)
    bases = {WELL: 0.0, SEAT: pot.well_depth, PLATE: plate.gap + plate.thickness if plate else 0.0}
    file = case / "pot.msh"
    with gmsh_model(file) as gmsh:
        plan = mesh_plan(gmsh, pot, openings, plate.radius if plate else None)
        gmsh.clear()
        first = {below: int(abs(levels - base).argmin()) for below, base in bases.items()}
        cells, patches = _raise(plan, levels, first, extents)
        points = np.column_stack(
            [np.tile(plan.points, (len(levels), 1)), levels.repeat(len(plan.points))]
        )
        _hand_over(gmsh, points, cells, patches)
    import_mesh(
        case, file, {name: "patch" if name in _OPEN_PATCHES else "wall" for name in patches}
    )
    return check_mesh(case)


def _levels(
    pot: Pot, plate: Plate | None, openings: dict[str, Inlet]
) -> tuple[Points, dict[str, tuple[float, float]]]:
    """Return the heights of the grid's planes, and those between which each opening lies."""
    sizes = {pot.well_depth: _FLOOR_CELL, 0.0: _FLOOR_CELL, pot.depth: _SURFACE_CELL}
    extents = {}
    if plate:
        extents["inlet"] = 0.0, plate.gap
        sizes = {plate.gap + plate.thickness: _PLATE_CELL, plate.gap: _FLOOR_CELL} | sizes
    for name, opening in openings.items():
        height = pot.height_of(opening)
        extents[name] = fitted(height, opening.side, list(sizes), pot.wall_at(height))
        sizes = dict.fromkeys(extents[name], opening.side / (2 if name == "inlet" else 1)) | sizes
    return graded(sizes, pot.depth / _CELLS_IN_DEPTH, pot.resolution), extents


def _raise(
    plan: FloorPlan, levels: Points, first: dict[int, int], extents: dict[str, tuple[float, float]]
) -> tuple[list[Indices], dict[str, list[Indices]]]:
    """Stack each cell of the plan from its ``first`` level up; return cells and boundary faces."""
    stride, top = len(plan.points), len(levels) - 1
    cells = []
    patches: dict[str, list[Indices]] = {}
    beside: dict[tuple[int, int], list[int]] = {}
    for (below, _), polygons in plan.cells.items():
        for level in range(first[below], top):
            cells.append(np.hstack([polygons, polygons + stride]) + level * stride)
        patches.setdefault("lid", []).append(polygons + top * stride)
        ground = "plate" if below == PLATE else "floor"
        patches.setdefault(ground, []).append(polygons + first[below] * stride)
        for corners in polygons.tolist():
            for a, b in itertools.pairwise([*corners, corners[0]]):
                beside.setdefault((min(a, b), max(a, b)), []).append(below)
    # An edge of the plan gets wall faces where the column of cells on one side starts higher than
    # that on the other side, or is missing.
    for (a, b), belows in beside.items():
        foot, head = sorted([*(first[below] for below in belows), top][:2])
        for level in range(foot, head):
            height = (levels[level] + levels[level + 1]) / 2
            here = [name for name, (low, high) in extents.items() if low < height < high]
            if PLATE in belows:
                name = "inlet" if "inlet" in here else "rim"
            else:
                name = next((name for name in here if _spans(plan, name, a, b)), "wall")
            face = np.array([[a, b, b + stride, a + stride]]) + level * stride
            patches.setdefault(name, []).append(face)
    return cells, patches


def _spans(plan: FloorPlan, opening: str, *corners: int) -> bool:
    """Tell whether all of ``corners`` lie on an opening's stretch of the wall."""
    if opening not in plan.openings:
        return False
    offsets = plan.points[list(corners)][:, None] - plan.openings[opening]
    return bool(np.linalg.norm(offsets, axis=2).min(axis=1).max() < 1e-9)


def _hand_over(
    gmsh: Any, points: Points, cells: list[Indices], patches: dict[str, list[Indices]]
) -> None:
    """Make a gmsh model of the cells and of the named faces, without the unused points."""
    used = np.unique(np.concatenate([block.ravel() for block in cells]))
    tags = np.zeros(len(points), dtype=np.int64)
    tags[used] = np.arange(1, len(used) + 1)
    for dimension, name, blocks in [(3, "water", cells), *((2, *it) for it in patches.items())]:
        entity = gmsh.model.addDiscreteEntity(dimension)
        if dimension == 3:
            gmsh.model.mesh.addNodes(dimension, entity, tags[used], points[used].ravel())
        for block in blocks:
            kind = _GMSH_TYPES[dimension, block.shape[1]]
            gmsh.model.mesh.addElementsByType(entity, kind, [], tags[block].ravel())
        gmsh.model.addPhysicalGroup(dimension, [entity], name=name)
