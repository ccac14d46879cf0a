"""The heated cube of Tric et al. (2000), solved with the pot's own templates.

The mesh is stretched toward the walls, and turned together with gravity about a slanted axis.
"""

import math
import shutil
from pathlib import Path

from potherm.base.constants import GRAVITY
from potherm.base.errors import ComputationError
from potherm.base.water import Water
from potherm.cases.cavity import TURN_AXIS, turned
from potherm.cases.pot.render import MOMENTUM_STEPS
from potherm.cases.render import render_file, render_folder
from potherm.foam.fields import field_of, read_blocks, read_cells
from potherm.foam.runner import run_solver
from potherm.foam.times import time_folders
from potherm.installation.solvers import sound_solver
from potherm.meshing.convert import import_mesh
from potherm.meshing.session import gmsh_model
from potherm.study.openfoam import BUILT_IN

TRIC_NUSSELT = {1e3: 1.070, 1e4: 2.054, 1e5: 4.337}

_SOLVER = "buoyantBoussinesqSimpleFoam"
_PRANDTL = 0.71
_MEAN, _DIFFERENCE, _EXPANSION = 300.0, 10.0, 1e-4
_TURN_DEGREES = 35
# The templates know these names: an outlet without flow is a still, insulated wall.
_HOT, _COLD, _INSULATED = "lid", "floor", "outlet"


def cube_nusselt(case: Path, rayleigh: float, cells: int, iterations: int) -> tuple[float, float]:
    """Return the mean Nusselt numbers of the hot and the cold wall, with ``cells`` on an edge."""
    shutil.rmtree(case, ignore_errors=True)
    _mesh(case, cells)
    _render(case, rayleigh, iterations)
    run = run_solver(case, sound_solver(_SOLVER))
    if run.crash:
        raise ComputationError(f"{run.crash}; see {run.log}")
    field, mesh = field_of(read_blocks(case, time_folders(case)[-1]), "T"), read_cells(case)

    def nusselt(name: str) -> float:
        wall = mesh.patches[name]
        gradients = (field.faces[name] - field.cells[wall.cells]) / wall.distances
        return abs(wall.mean(gradients)) / _DIFFERENCE

    return nusselt(_HOT), nusselt(_COLD)


def _mesh(case: Path, cells: int) -> None:
    with gmsh_model(case / "cube.msh") as gmsh:
        model = gmsh.model
        cube = model.occ.addBox(0, 0, 0, 1, 1, 1)
        model.occ.rotate([(3, cube)], 0, 0, 0, *TURN_AXIS, math.radians(_TURN_DEGREES))
        model.occ.synchronize()
        for _, edge in model.getEntities(1):
            model.mesh.setTransfiniteCurve(edge, cells + 1, "Bump", 0.2)
        sides: dict[str, list[int]] = {_HOT: [], _COLD: [], _INSULATED: []}
        for _, side in model.getEntities(2):
            model.mesh.setTransfiniteSurface(side)
            model.mesh.setRecombine(2, side)
            x = turned(model.occ.getCenterOfMass(2, side), -_TURN_DEGREES)[0]
            sides[_HOT if x < 0.25 else _COLD if x > 0.75 else _INSULATED].append(side)
        model.mesh.setTransfiniteVolume(cube)
        for name, tags in sides.items():
            model.addPhysicalGroup(2, tags, name=name)
        model.addPhysicalGroup(3, [cube], name="water")
        model.mesh.generate(3)
    import_mesh(case, case / "cube.msh", dict.fromkeys(sides, "wall"))


def _render(case: Path, rayleigh: float, iterations: int) -> None:
    viscosity = math.sqrt(GRAVITY * _EXPANSION * _DIFFERENCE * _PRANDTL / rayleigh)
    common = {"solver": _SOLVER, "transient": False}
    render_folder(
        "pot",
        case,
        BUILT_IN,
        **common,
        turbulent=False,
        lid_open=False,
        unresolved=[],
        depth=1.0,
        flow=0.0,
        gravity=turned((0, 0, -GRAVITY), _TURN_DEGREES),
        water=Water(_MEAN, 1.0, 1.0, viscosity / _PRANDTL, viscosity, _EXPANSION),
    )
    walls = {
        name: {
            "law": {"temperature": _MEAN + sign * _DIFFERENCE / 2, "coefficient": math.inf},
            "gradient": "uniform 0",
            "fraction": "uniform 1",
        }
        for name, sign in ((_HOT, 1), (_COLD, -1))
    }
    control = {"end": iterations, "window": iterations, "probes": [], "sensor": []}
    files: dict[str, dict[str, object]] = {
        "0/T": {"field": f"uniform {_MEAN}", "patches": walls, "mean": _MEAN},
        "constant/fvOptions": {"storage": 0, "momentum_step": MOMENTUM_STEPS[-1]},
        "system/controlDict": {**common, **control},
    }
    for file, values in files.items():
        render_file(f"pot_window/{Path(file).name}", case, file, BUILT_IN, **values)
