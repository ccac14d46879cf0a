"""Meshing the plate, and splitting the mesh into water and disc."""

import shutil
from pathlib import Path

import numpy as np

from potherm.files import Record
from potherm.foam.process import run_utility
from potherm.meshing.blocks import cell_centres, write_mesh
from potherm.meshing.convert import check_mesh, import_mesh
from potherm.meshing.plate_layout import plate_layout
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


def mesh_plate(plate: Plate, case: Path) -> Record:
    """Mesh the plate into the regions ``water`` and ``disc`` of ``case``; return its quality."""
    layout = plate_layout(plate)
    write_mesh(layout, case / MESH_FILE)
    centres = cell_centres(layout, case / MESH_FILE)
    np.savez(case / CENTRES_FILE, water=centres["water"], disc=centres["disc"])
    import_mesh(case, case / MESH_FILE, PATCH_TYPES)
    quality = check_mesh(case)
    run_utility(case, "splitMeshRegions", "-cellZones", "-overwrite")
    for leftover in ("0", "constant/polyMesh"):
        shutil.rmtree(case / leftover, ignore_errors=True)
    return quality
