"""The built plate as a STEP file, in millimetres. The lower disc's underside is at z = 0."""

import math
import os
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from potherm.base.files import write_text
from potherm.construction.flats import Flat, flats
from potherm.construction.outlines import Circle, Loop, Outline, along, sector
from potherm.construction.parts import Assembly
from potherm.construction.stack import fillet_of, stack_of
from potherm.meshing.session import MeshError, gmsh_model
from potherm.study.plate import Plate
from potherm.workshop.cad.step_names import with_names

_MM = 1e3
# Relative tolerances of a volume. OpenCASCADE is less exact for a curved wall with holes.
_EXACT, _CURVED = 1e-6, 2e-3

_Solid = tuple[int, int]


class _Expected(NamedTuple):
    volume: float
    name: str
    tolerance: float = _EXACT
    """The relative tolerance of the volume."""


def write_step(built: Assembly, path: Path, name: str = "plate") -> None:
    """Write a named solid for each piece. Keep the file only if it reads back as that plate."""
    parts = flats(built)
    expected = [
        _Expected(each.volume / each.count, each.name, _CURVED if flat.bent_to else _EXACT)
        for each, flat in zip(built.pieces, parts, strict=True)
        for _ in range(each.count)
    ]
    with _checked_step(path, name, expected) as occ:
        for flat in parts:
            _place(occ, _bent(occ, flat, flat.bent_to) if flat.bent_to else _cut(occ, flat), flat)


def write_turned_step(plate: Plate, lower: float, path: Path) -> None:
    """Write and check a shaped plate's solids of revolution. ``lower`` is that disc's thickness.

    A fillet that is deeper than the lower disc gets a hub below it, as the pipe's end.
    """
    stack, fillet, rim = stack_of(plate), fillet_of(plate), plate.radius
    solids = zip(stack.solids, stack.masses, strict=True)
    volumes = [mass / solid.material.density for solid, mass in solids]
    hub, below = fillet.bore + 2 * fillet.radius, max(fillet.radius - lower, 0.0)
    rings = (rim**2 - fillet.bore**2) * lower + (hub**2 - fillet.bore**2) * below
    volumes.append(math.pi * rings - fillet.volume)
    names = ["upper disc", *(f"liner {n}" for n in range(1, len(stack.solids))), "lower disc"]
    with _checked_step(path, "plate", list(map(_Expected, volumes, names))) as occ:
        ceiling = [(each.radius, each.gap) for each in plate.shape]
        top = [(each.radius, each.gap + each.thickness) for each in reversed(plate.shape)]
        disc = _turned(occ, [complex(r, z + lower) for r, z in (*ceiling, *top)])
        for _, ring, heights in stack.blocks():
            low, high = (lower + plate.gap + height for height in heights)
            corners = ((ring.inner, low), (ring.outer, low), (ring.outer, high), (ring.inner, high))
            liner = _turned(occ, [complex(*corner) for corner in corners])
            disc, _ = occ.cut(disc, liner, removeTool=False)
        edge = complex(fillet.bore, lower)
        under = [complex(rim, lower), complex(rim, 0)]
        under += [complex(hub, 0), complex(hub, -below)] if below else []
        arc = [edge - 1j * fillet.radius, edge + fillet.radius] if fillet.radius else [edge]
        bottom = [complex(fillet.bore, 0)] * (fillet.radius < lower)
        _turned(
            occ, [*arc, *under, *bottom], edge + fillet.depth * (1 - 1j) if fillet.radius else None
        )


def _turned(occ: Any, corners: Sequence[complex], via: complex | None = None) -> list[_Solid]:
    """Revolve an outline of radii and heights about the axis. Its first side may be an arc."""

    def point(at: complex) -> int:
        return int(occ.addPoint(at.real * _MM, 0, at.imag * _MM))

    points = [point(at) for at in corners]
    sides = list(pairwise([*points, points[0]]))
    curves = [occ.addLine(*side) for side in sides[via is not None :]]
    if via is not None:
        curves.insert(0, occ.addCircleArc(points[0], middle := point(via), points[1], center=False))
        occ.remove([(0, middle)])
    face = (2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))
    solids = [each for each in occ.revolve([face], 0, 0, 0, 0, 0, 1, math.tau) if each[0] == 3]
    occ.remove([face], recursive=True)
    return solids


@contextmanager
def _checked_step(path: Path, name: str, expected: Sequence[_Expected]) -> Iterator[Any]:
    """Yield gmsh's CAD kernel, and store its solids, named, if they are those ``expected``."""
    with tempfile.TemporaryDirectory() as folder:
        written = Path(folder) / path.name
        with _silenced(), gmsh_model(written) as gmsh:
            gmsh.option.setNumber("Geometry.OCCFastUnbind", 2)  # No two solids share a face.
            yield gmsh.model.occ
            gmsh.model.occ.synchronize()
        found = [volume for _, volume in step_solids(written)]
        matched = dict(
            zip(sorted(range(len(found)), key=found.__getitem__), sorted(expected), strict=False)
        )
        if len(found) != len(expected) or not all(
            math.isclose(found[at], each.volume, rel_tol=each.tolerance)
            for at, each in matched.items()
        ):
            raise MeshError(
                f"{path.name} does not read back with the volumes of the plate's pieces"
            )
        names = _numbered([matched[at].name for at in range(len(found))])
        write_text(path, with_names(written.read_text(encoding="utf-8"), name, names))


def _numbered(names: Sequence[str]) -> list[str]:
    """Give each of a part's equal pieces its own name, by numbering them.

    >>> _numbered(["spacer", "band", "spacer"])
    ['spacer, 1 of 2', 'band', 'spacer, 2 of 2']
    """
    counts = Counter(names)
    numbers = {name: count(1) for name in counts}
    return [
        f"{name}, {next(numbers[name])} of {counts[name]}" if counts[name] > 1 else name
        for name in names
    ]


def step_solids(path: Path) -> list[tuple[str, float]]:
    """Return the name and the volume (m³) of each solid of a STEP file, in the file's order."""
    with tempfile.TemporaryDirectory() as folder, gmsh_model(Path(folder) / "read.brep") as gmsh:
        gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
        solids = gmsh.model.occ.importShapes(str(path))
        gmsh.model.occ.synchronize()
        return [
            (
                gmsh.model.getEntityName(*solid).rpartition("/")[2],
                gmsh.model.occ.getMass(*solid) / _MM**3,
            )
            for solid in solids
        ]


def step_volumes(path: Path) -> list[float]:
    """Return the volumes of a STEP file's solids, from the smallest up, m³."""
    return sorted(volume for _, volume in step_solids(path))


@contextmanager
def _silenced() -> Iterator[None]:
    """Drop the statistics that OpenCASCADE's writer prints, whatever gmsh is told."""
    with Path(os.devnull).open("wb") as nowhere:
        kept = os.dup(1)
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            os.dup2(kept, 1)
            os.close(kept)


def _cut(occ: Any, flat: Flat) -> list[_Solid]:
    """Cut a blank as the workshop will."""
    top, cuts, holes = flat.level + flat.thickness, flat.cuts, list[Outline]()
    if flat.stock != "foil" and isinstance(flat.outline, Circle) and not flat.milled_area:
        # No hole meets another or the edge. So the holes can be put into the face before it is
        # extruded, which is much quicker than cutting them.
        cuts, holes = [cut for cut in cuts if cut.operation != "through"], flat.holes
    solids = [_prism(occ, flat.outline, holes, flat.level, flat.thickness)]
    for cut in sorted(cuts, key=lambda cut: len(cut.islands)):  # Islands slow later cuts.
        if depth := flat.thickness if cut.operation == "through" else cut.depth:
            level = top - depth if cut.face == "top" else flat.level
            tools = [_prism(occ, each, cut.islands, level, depth) for each in cut.outlines]
            solids, _ = occ.cut(solids, tools)
            if cut.ribs:  # Adding hundreds of ribs is much quicker than cutting round them.
                solids, _ = occ.fuse(solids, [_prism(occ, r, [], level, depth) for r in cut.ribs])
    return solids


def _place(occ: Any, solids: list[_Solid], flat: Flat) -> None:
    """Put a copy of a piece in each of its places."""
    for number, (turn, shift) in enumerate(flat.copies, 1):
        copy = occ.copy(solids) if number < len(flat.copies) else solids
        if turn:
            occ.rotate(copy, 0, 0, 0, 0, 0, 1, turn)
        if shift:
            occ.translate(copy, shift.real * _MM, shift.imag * _MM, 0)


def _prism(
    occ: Any, outline: Outline, holes: Sequence[Outline], level: float, height: float
) -> _Solid:
    face = occ.addPlaneSurface([_wire(occ, each, level * _MM) for each in (outline, *holes)])
    solid: _Solid = occ.extrude([(2, face)], 0, 0, height * _MM)[1]
    return solid


def _wire(occ: Any, outline: Outline, z: float) -> int:
    def point(at: complex) -> int:
        return int(occ.addPoint(at.real * _MM, at.imag * _MM, z))

    if isinstance(outline, Circle):
        x, y = outline.centre.real * _MM, outline.centre.imag * _MM
        return int(occ.addCurveLoop([occ.addCircle(x, y, z, outline.radius * _MM)]))
    corners, curves = [point(at) for at, _ in outline.corners], []
    for number, (start, end, turn) in enumerate(outline.edges):
        first, last = corners[number], corners[(number + 1) % len(corners)]
        if turn:
            middle = point(along(start, end, turn, 0.5))
            curves.append(occ.addCircleArc(first, middle, last, center=False))
            occ.remove([(0, middle)])
        else:
            curves.append(occ.addLine(first, last))
    return int(occ.addCurveLoop(curves))


def _bent(occ: Any, strip: Flat, inner: float) -> list[_Solid]:
    """Return a strip as it is when bent round the axis, with its holes along radii."""
    assert isinstance(strip.outline, Loop)
    height = 2 * max(point.imag for point, _ in strip.outline.corners)
    outer, middle, count = inner + strip.thickness, inner + strip.thickness / 2, len(strip.copies)
    edge = sector(count, outer, inner) if count > 1 else Circle(outer)
    blank, tools = _prism(occ, edge, [Circle(inner)] * (count == 1), strip.level, height), []
    start, length, level = (
        inner - 2 * strip.thickness,
        4 * strip.thickness,
        strip.level + height / 2,
    )
    for hole in strip.holes:
        if isinstance(hole, Circle):
            along_it, sizes = hole.centre.real, (start, 0, level + hole.centre.imag, length, 0, 0)
            tool = occ.addCylinder(*(size * _MM for size in (*sizes, hole.radius)))
        else:  # an upright rectangle
            x, z = (sorted(getattr(p, part) for p, _ in hole.corners) for part in ("real", "imag"))
            along_it, width = (x[0] + x[-1]) / 2, x[-1] - x[0]
            sizes = (start, -width / 2, level + z[0], length, width, z[-1] - z[0])
            tool = occ.addBox(*(size * _MM for size in sizes))
        tools.append((3, tool))
        occ.rotate(tools[-1:], 0, 0, 0, 0, 0, 1, along_it / middle)
    solids: list[_Solid] = occ.cut([blank], tools)[0]
    return solids
