"""The checks of ``potherm doctor``. They change nothing except the cached test results."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from potherm.base.errors import InstallationError, PothermError
from potherm.foam.environment import openfoam
from potherm.installation.rotation import MODELS, ending, solve_cavity
from potherm.installation.solvers import SOLVERS, candidates, fault

GMSH_PACKAGES = {
    "libGLU.so.1": "libglu1-mesa",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libXcursor.so.1": "libxcursor1",
    "libXext.so.6": "libxext6",
    "libXfixes.so.3": "libxfixes3",
    "libXft.so.2": "libxft2",
    "libXinerama.so.1": "libxinerama1",
    "libXrender.so.1": "libxrender1",
    "libfontconfig.so.1": "libfontconfig1",
    "libgomp.so.1": "libgomp1",
}
"""The libraries that gmsh's wheel needs, and Debian's package for each."""

RENDERING_PACKAGES = ("libosmesa6", "libegl1", "libgl1-mesa-dri")
"""Debian's packages that let VTK draw without a screen."""

# A broken graphics library kills its process, so each of these runs in a process of its own.
_MESH_A_SQUARE = """
import gmsh
gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
gmsh.model.occ.synchronize()
gmsh.model.mesh.generate(2)
assert len(gmsh.model.mesh.getElementsByType(2)[0]) > 1, "the mesh is empty"
print(gmsh.__version__)
"""
_DRAW_A_CUBE = """
import pyvista
plotter = pyvista.Plotter(off_screen=True, window_size=(32, 32))
plotter.add_mesh(pyvista.Cube(), color="red")
assert plotter.screenshot(return_img=True).std() > 0, "the picture is blank"
print(pyvista.__version__)
"""


@dataclass(frozen=True)
class InstallationCheck:
    """One finding. If it is not ``ok``, ``detail`` says what to do."""

    name: str
    ok: bool
    detail: str


def run_checks() -> list[InstallationCheck]:
    """Check OpenFOAM, its solvers and MPI, and then gmsh and off-screen rendering."""
    checks = [_check("OpenFOAM", _openfoam)]
    if checks[0].ok:
        checks += [_check(name, partial(_solver, name)) for name in SOLVERS]
        checks.append(_check("MPI", _mpi))
    return [*checks, _check("gmsh", _gmsh), _check("off-screen rendering", _rendering)]


def _check(name: str, probe: Callable[[], str]) -> InstallationCheck:
    try:
        return InstallationCheck(name, True, probe())
    except PothermError as error:
        return InstallationCheck(name, False, str(error))


def _openfoam() -> str:
    return f"v{openfoam().version} in {openfoam().program('blockMesh').parent}"


def _solver(name: str) -> str:
    findings: list[str] = []
    for binary in candidates(name):
        found = fault(binary)
        if found is None:
            passed = f"{binary} passes the turned-cavity test ({', '.join(MODELS)})"
            return "; it replaces ".join([passed, *findings])
        findings.append(f"{binary}, which is miscompiled: {found}")
    raise InstallationError(f"Found {', and '.join(findings)}. Run 'potherm setup'.")


def _mpi() -> str:
    launcher = shutil.which("mpirun", path=openfoam().environ.get("PATH"))
    if launcher is None:
        raise InstallationError("mpirun was not found: sudo apt-get install openmpi-bin")
    # Even a miscompiled solver is good enough for the upright cavity.
    solver = candidates("buoyantBoussinesqSimpleFoam")[-1]
    with tempfile.TemporaryDirectory(prefix="potherm-cavity-") as folder:
        run = solve_cavity(Path(folder), solver, "laminar", 0, steps=2, ranks=2)
        if run.crash or not re.search(r"nProcs\s*: 2\b", run.log.read_text(errors="replace")):
            raise InstallationError(f"{launcher} cannot run two ranks: {ending(run.log)}")
    return f"{launcher} ran a solver on two ranks"


def _gmsh() -> str:
    done = _python(_MESH_A_SQUARE)
    if done.returncode:
        missing = [package for name, package in GMSH_PACKAGES.items() if name in done.stderr]
        advice = f". Run: sudo apt-get install {' '.join(missing)}" if missing else ""
        raise InstallationError(f"{_complaint(done)}{advice}")
    return f"{done.stdout.split()[-1]} meshed a square"


def _rendering() -> str:
    done = _python(_DRAW_A_CUBE)
    if done.returncode:
        packages = " ".join(RENDERING_PACKAGES)
        raise InstallationError(f"{_complaint(done)}. Run: sudo apt-get install {packages}")
    return f"pyvista {done.stdout.split()[-1]} drew a cube"


def _python(code: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        [sys.executable, "-P", "-c", code],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )


def _complaint(done: "subprocess.CompletedProcess[str]") -> str:
    lines = done.stderr.strip().splitlines()
    return lines[-1] if lines and done.returncode > 0 else "it crashed"
