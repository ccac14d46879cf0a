"""An OpenFOAM mesh kept in memory, to be written again with its points moved."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from potherm.meshing.session import MeshError

_SAME_POINT = 1e-12  # m; the converter reads points as text


class ConvertedMesh:
    """The mesh files of a case, and for each of their points, the gmsh node that it came from."""

    def __init__(self, case: Path, nodes: NDArray[np.float64]) -> None:
        paths = [*case.glob("system/*"), *case.glob("constant/**/polyMesh/*")]
        self._files = {p.relative_to(case): p.read_bytes() for p in paths if p.is_file()}
        self._points: dict[Path, tuple[bytes, NDArray[np.intp]]] = {}
        tree = KDTree(nodes)
        for name in [name for name in self._files if name.name == "points"]:
            # A binary list is its length on a line, and then its bytes in brackets.
            head, opening, rest = self._files.pop(name).partition(b"\n(")
            points = np.frombuffer(rest, np.float64, 3 * int(head.split()[-1])).reshape(-1, 3)
            distance, node = tree.query(points)
            if distance.max() > _SAME_POINT:
                raise MeshError(f"{case / name}: these are not gmsh's points in double precision")
            self._points[name] = head + opening, node

    def write(self, case: Path, nodes: NDArray[np.float64]) -> None:
        """Write the mesh into ``case``, for a gmsh mesh with the same topology and these nodes."""
        points = {
            name: head + nodes[node].tobytes() + b")\n"
            for name, (head, node) in self._points.items()
        }
        for name, content in (self._files | points).items():
            (case / name).parent.mkdir(parents=True, exist_ok=True)
            (case / name).write_bytes(content)
