"""The cells, boundary faces and fields of a case with one region, in OpenFOAM's order."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from numpy.typing import NDArray

from potherm.foam.integrity import listed_hashes, require_file
from potherm.foam.originals import is_setting

Values = NDArray[np.float64]
Point = tuple[float, float, float]

_NUDGE = 0.01  # of the way to the cell's centre


@dataclass(frozen=True)
class Patch:
    """Boundary faces: their ``cells``, and the normal ``distances`` to those cells' centres."""

    cells: NDArray[np.int64]
    centres: Values
    areas: Values
    distances: Values
    inward: Values
    """Each face's unit normal, toward the water."""

    def mean(self, values: Values) -> float:
        """Return the mean by area of one value for each face."""
        return float(np.average(values, weights=self.areas))


@dataclass(frozen=True)
class Cells:
    """The geometry of a mesh."""

    centres: Values
    volumes: Values
    patches: dict[str, Patch]

    def mean(self, values: Values) -> float:
        """Return the mean by volume of one value for each cell."""
        return float(np.average(values, weights=self.volumes))


@dataclass(frozen=True)
class Field:
    """One field's values in the cells, and on the faces of each patch."""

    cells: Values
    faces: dict[str, Values]


def read_blocks(case: Path, time: Path | None = None) -> Any:
    """Read the mesh and the fields of a ``time`` folder as cell data; without one, no fields."""
    reader = _reader(case)
    if time is None:
        reader.disable_all_cell_arrays()
    else:
        _choose(reader, time)
    return reader.read()


def read_in_time(case: Path, times: Sequence[Path], *names: str) -> Iterator[Any]:
    """Yield the cells with the named fields at each of the ``times``. The mesh is read once.

    Raises `DamagedCase` if one of those fields is not whole.
    """
    hashes = listed_hashes(case)
    for name in (f"{time.name}/{field}" for time in times for field in names):
        require_file(case, name, () if is_setting(name) else hashes.get(name, ()))
    reader = _reader(case)
    reader.disable_all_patch_arrays()
    reader.enable_patch_array("internalMesh")
    reader.disable_all_cell_arrays()
    for name in names:
        reader.enable_cell_array(name)
    for time in times:
        _choose(reader, time)
        yield reader.read()["internalMesh"]


def _reader(case: Path) -> Any:
    reader = pyvista.OpenFOAMReader(case / "system" / "controlDict")
    reader.cell_to_point_creation = False
    reader.skip_zero_time = False
    return reader


def _choose(reader: Any, time: Path) -> None:
    reader.set_active_time_value(min(reader.time_values, key=lambda t: abs(t - float(time.name))))


def field_of(blocks: Any, name: str) -> Field:
    """Return the named field of what `read_blocks` read."""
    patches = blocks["boundary"].keys()
    faces = {patch: blocks["boundary"][patch].cell_data[name] for patch in patches}
    return Field(
        np.array(blocks["internalMesh"].cell_data[name], dtype=float),
        {patch: np.array(values, dtype=float) for patch, values in faces.items()},
    )


def read_cells(case: Path, tapered: bool = False) -> Cells:
    """Read the geometry of a case's mesh.

    The solver's centre of a cell is its centroid. The mean of its corners is quicker to find, and
    as good unless the cells along a wall are ``tapered``.
    """
    blocks = read_blocks(case)
    inside = blocks["internalMesh"]
    centres = _centroids(inside) if tapered else np.array(inside.cell_centers().points, dtype=float)
    folder = case / "constant" / "polyMesh"
    owners = _labels(folder / "owner")
    listed = (folder / "boundary").read_text(errors="replace")
    patches = {}
    for name, start in re.findall(r"(\w+)\s*\{[^{}]*startFace\s+(\d+)", listed):
        faces = blocks["boundary"][name]
        cells = owners[int(start) :][: faces.n_cells]
        middles = np.array(faces.cell_centers().points, dtype=float)
        normals = np.array(faces.cell_normals)
        offsets = ((centres[cells] - middles) * normals).sum(axis=1)
        inward = normals * np.sign(offsets)[:, None]
        patches[name] = Patch(cells, middles, _sizes(faces, "Area"), abs(offsets), inward)
    return Cells(centres, _sizes(inside, "Volume"), patches)


def nearest_inside(case: Path, points: Sequence[Point]) -> list[Point]:
    """Move each point to the nearest place inside a cell, since one on a wall may lie outside."""
    if not points:
        return []
    inside = read_blocks(case)["internalMesh"]
    cells, nearest = inside.find_closest_cell(np.array(points), return_closest_point=True)
    centres = inside.cell_centers().points[cells]
    moved = np.reshape(nearest + _NUDGE * (centres - nearest), (-1, 3))
    return [(x, y, z) for x, y, z in moved.tolist()]


def _centroids(mesh: Any) -> Values:
    exact = mesh.copy()
    exact.points = np.array(mesh.points, dtype=float)
    exact.cell_data["cell"] = np.arange(mesh.n_cells)
    parts = exact.triangulate()
    cells, volumes = parts.cell_data["cell"], _sizes(parts, "Volume")
    middles = parts.points[parts.cell_connectivity.reshape(-1, 4)].mean(axis=1)
    moments = [np.bincount(cells, volumes * axis) for axis in middles.T]
    return np.asarray(np.column_stack(moments) / np.bincount(cells, volumes)[:, None])


def _sizes(mesh: Any, kind: str) -> Values:
    # VTK's reader and its size filter disagree on the orientation of a prism.
    return np.array(abs(mesh.compute_cell_sizes().cell_data[kind]), dtype=float)


def _labels(path: Path) -> NDArray[np.int64]:
    """Read a list of labels from a binary file, since VTK's reader does not expose it."""
    content = path.read_bytes()
    opening = re.search(rb"\n(\d+)\s*\(", content)
    assert opening is not None
    kind = "<i8" if b"label=64" in content[: opening.start()] else "<i4"
    return np.frombuffer(content, kind, int(opening[1]), opening.end()).astype(np.int64)
