"""From a gmsh file to an OpenFOAM mesh that has been checked."""

import re
from collections.abc import Mapping
from pathlib import Path

from potherm.base.files import write_text
from potherm.foam.process import run_utility
from potherm.meshing.report import MeshReport
from potherm.meshing.session import MeshError

_HEADER = "FoamFile {{ version 2.0; format ascii; class dictionary; object {name}; }}\n"
# The minimal files that the mesh utilities need. Rendering the case replaces these files.
_SCAFFOLD = {
    "controlDict": "deltaT 1; writeInterval 1; writeFormat binary; writePrecision 17;",
    "fvSchemes": "ddtSchemes {} gradSchemes {} divSchemes {} laplacianSchemes {}\n"
    "interpolationSchemes {} snGradSchemes {}",
    "fvSolution": "",
}
_NUMBER = r"([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_QUALITY = {
    "cells": rf"\bcells:\s+{_NUMBER}",
    "hexahedra": rf"hexahedra:\s+{_NUMBER}",
    "max_non_orthogonality_deg": rf"non-orthogonality Max: {_NUMBER}",
    "max_skewness": rf"Max skewness = {_NUMBER}",
}
_PATCH = re.compile(r"(?P<head>(?P<name>\w+)\s*\{\s*type\s+)patch;(?:\s*physicalType\s+\w+;)?")


def import_mesh(case: Path, file: Path, patch_types: Mapping[str, str]) -> None:
    """Convert ``file``, which lies in ``case``, and give each patch its type.

    The mesh must have exactly the patches that ``patch_types`` names.
    """
    for name, body in _SCAFFOLD.items():
        write_text(case / "system" / name, f"{_HEADER.format(name=name)}{body}\n")
    run_utility(case, "gmshToFoam", f"<case>/{file.name}")
    # This file is edited as text, since foamlib and PyFoam would drop its patch count and footer.
    boundary = case / "constant" / "polyMesh" / "boundary"
    text = boundary.read_text(encoding="utf-8")
    found = {match["name"] for match in _PATCH.finditer(text)}
    if found != set(patch_types):
        raise MeshError(
            f"{file}: the patches are {sorted(found)}, and should be {sorted(patch_types)}"
        )
    write_text(boundary, _PATCH.sub(lambda m: f"{m['head']}{patch_types[m['name']]};", text))


def check_mesh(case: Path) -> MeshReport:
    """Run ``checkMesh`` and return the mesh's size and quality; raise `MeshError` if it is unfit.

    Thin cells along a wall are intended, so a high aspect ratio alone is no fault.
    """
    log = run_utility(case, "checkMesh")
    faults = [line.strip(" *") for line in log.splitlines() if line.lstrip().startswith("***")]
    faults = [fault for fault in faults if not fault.startswith("High aspect ratio")]
    found = {key: re.search(pattern, log) for key, pattern in _QUALITY.items()}
    if faults or not all(found.values()):
        fault = faults[0] if faults else "no verdict"
        raise MeshError(f"checkMesh: {fault}; see {case / 'log.checkMesh'}")
    quality = {key: float(match[1]) for key, match in found.items() if match}
    return MeshReport(
        cells=int(quality["cells"]),
        hexahedra=int(quality["hexahedra"]),
        max_non_orthogonality_deg=quality["max_non_orthogonality_deg"],
        max_skewness=quality["max_skewness"],
    )
