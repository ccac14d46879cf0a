"""Meshing the plate, and splitting the mesh into water and disc."""

import shutil
import threading
from pathlib import Path

import numpy as np

from potherm.foam.process import run_utility
from potherm.meshing.blocks import BlockMesh, read_mesh, write_mesh
from potherm.meshing.convert import check_mesh, import_mesh
from potherm.meshing.converted import ConvertedMesh
from potherm.meshing.layout import Layout
from potherm.meshing.plate.layout import plate_layout
from potherm.meshing.report import MeshReport
from potherm.study.plate import Plate

MESH_FILE = "plate.msh"
CENTRES_FILE = "centres.npz"
PATCH_TYPES = {
    "front": "wedge",
    "back": "wedge",
    "inlet": "patch",
    "outlet": "patch",
    "pipe": "wall",
    "underside": "wall",
    "top": "wall",
    "rim": "wall",
}

_MOST_REMEMBERED = 4
_converted: dict[bytes, ConvertedMesh] = {}
_remembering = threading.Lock()


def mesh_plate(plate: Plate, case: Path) -> MeshReport:
    """Mesh the plate into the regions ``water`` and ``disc`` of ``case``; return its quality.

    Plates of one resolution differ only in where their points lie. Converting and splitting take a
    quarter as long as solving, so they are done once, and for later plates only the points are
    replaced.
    """
    layout = plate_layout(plate)
    write_mesh(layout, case / MESH_FILE, binary=True)
    mesh = read_mesh(layout, case / MESH_FILE)
    np.savez(case / CENTRES_FILE, water=mesh.centres["water"], disc=mesh.centres["disc"])
    converted = _converted.get(mesh.topology)
    if converted is None:
        converted = _convert(layout, mesh, case)
        with _remembering:
            _converted[mesh.topology] = converted
            if len(_converted) > _MOST_REMEMBERED:
                del _converted[next(iter(_converted))]
    converted.write(case, mesh.points)
    quality = check_mesh(case)
    shutil.rmtree(case / "constant" / "polyMesh")  # the whole mesh; only its regions are solved
    return quality


def _convert(layout: Layout, mesh: BlockMesh, case: Path) -> ConvertedMesh:
    text = case / "text.msh"
    write_mesh(layout, text)
    sides = dict.fromkeys(("front", "back"), "symmetryPlane") if layout.across > 1 else {}
    import_mesh(case, text, PATCH_TYPES | sides)
    run_utility(case, "splitMeshRegions", "-cellZones", "-overwrite")
    text.unlink()
    shutil.rmtree(case / "0", ignore_errors=True)
    return ConvertedMesh(case, mesh.points)
