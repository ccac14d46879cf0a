"""The blocks of the water round a plate, and round its guard if it has one.

::

    |                                                    open
    |
    |#######  ####  ####  ####  #####                    the deck, as rings
    |                               #                    the skirt, as bars
    +-------------- top ---------+  #
    |                            >  #                    the outflow
    +----------------------------+--#--------------------  the floor
    axis

An axisymmetric mesh cannot hold the deck's radial slots or the skirt's upright ones. They are
replaced by rings and bars with the same slot width and the same fraction of open area.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from potherm.construction.guard import OPEN_SHARE, OVERHANG, SKIRT
from potherm.meshing.layout import Block, Layout, Span
from potherm.study.bath_cfd import BathCfd
from potherm.study.guard import Guard
from potherm.study.plate import Plate

REACHABLE, GUARDED = "reachable", "guarded"
"""The cell zones: the water outside the guard, and that within it and in its slots."""

_BASE = 0.01  # m, from the floor to the gap
_ROOM = 0.25  # m of water beside and above
_CELL, _WALL_CELL, _LARGEST = 2.7e-3, 0.3e-3, 0.025  # m, on the standard mesh
_WALL_LAYER = 0.008  # m, in which the cells grow from the plate's top
_SOLID_CENTRE = 0.03  # m, the radius of the deck that has no slots
# The radius that a sector leaves out, m. Cells there would be slivers, and limit the time step.
_CORE = 0.008
_WEDGE = math.radians(2)
_ACROSS_AT = 0.5  # of the plate's radius, where a sector's cells are square
_STEPS = {"bottom": (0, -1), "right": (1, 0), "top": (0, 1), "left": (-1, 0)}


@dataclass(frozen=True)
class _Stretch:
    """A stretch of one axis: what lies there, its length, and its cells' sizes at both ends."""

    name: str
    length: float
    first: float = _CELL
    last: float = _CELL

    def span(self, resolution: float) -> Span:
        growth = self.last / self.first
        mean = (self.last - self.first) / math.log(growth) if growth != 1 else self.first
        least = 2 if self.name in ("slot", "gap") else 1
        return Span(self.length, max(round(self.length / mean * resolution), least), growth)


def bath_layout(plate: Plate, cfd: BathCfd) -> Layout:
    """Return the blocks of the water round a level plate.

    >>> sorted(bath_layout(Plate(guard=True), BathCfd()).patches)
    ['floor', 'guard', 'inlet', 'open', 'rim', 'top']
    """
    along, up = list(_along(plate, cfd.cover)), list(_up(plate))
    if cfd.sector:
        along[:1] = _Stretch("core", _CORE), replace(along[0], length=along[0].length - _CORE)
    outer = list(accumulate(each.length for each in along))
    levels = {each.name: j for j, each in reversed(list(enumerate(up)))}

    def filling(block: Block) -> str:
        """Return a solid block's patch name, or a water block's cell zone."""
        (i, j), ring, layer = block, along[block[0]].name, up[block[1]].name
        if outer[i] < plate.radius + 1e-9 and j <= levels["disc"]:
            return {"base": "floor", "gap": "inlet", "disc": "rim"}[layer]
        if ring == "core":
            return "core"
        if not plate.guard or ring == "beside" or layer == "above":
            return REACHABLE
        solid = ring != "slot" if layer == "deck" else ring == "skirt" and layer != "slot"
        return "guard" if solid else GUARDED

    filled = {(i, j): filling((i, j)) for i in range(len(along)) for j in range(len(up))}
    regions: dict[str, list[Block]] = {}
    patches: dict[str, list[tuple[Block, str]]] = {}
    for (i, j), zone in filled.items():
        if zone in (REACHABLE, GUARDED):
            regions.setdefault(zone, []).append((i, j))
            for side, (di, dj) in _STEPS.items():
                beyond = filled.get((i + di, j + dj), "floor" if side == "bottom" else "open")
                if beyond not in (REACHABLE, GUARDED) and i + di >= 0:
                    patch = "top" if (beyond, side) == ("rim", "bottom") else beyond
                    patches.setdefault(patch, []).append(((i, j), side))
    width = (cfd.sector or 0.0) * _ACROSS_AT * plate.radius
    return Layout(
        x=[each.span(cfd.resolution) for each in along],
        z=[each.span(cfd.resolution) for each in up],
        regions=regions,
        patches=patches,
        wedge_angle=cfd.sector or _WEDGE,
        across=max(round(width / _CELL * cfd.resolution), 2) if cfd.sector else 1,
    )


def top_level(plate: Plate) -> float:
    """Return the height of the plate's top above the floor, m."""
    return _BASE + plate.gap + plate.thickness


def _along(plate: Plate, cover: float) -> Iterator[_Stretch]:
    if guard := plate.guard:
        yield from _rings(guard, plate.radius, cover)
        yield _Stretch("bar", OVERHANG)
        yield _Stretch("skirt", SKIRT)
    else:
        yield _Stretch("plate", plate.radius)
    yield _Stretch("beside", _ROOM, last=_LARGEST)


def _rings(guard: Guard, radius: float, cover: float) -> Iterator[_Stretch]:
    """Yield the deck's rings as far as the plate's rim. Slots under a ``cover`` are left out."""
    pitch, edges = guard.slot / OPEN_SHARE, [0.0]
    for number in range(int(radius / pitch)):
        start = _SOLID_CENTRE + number * pitch
        if start >= cover / 2 and start + 2 * guard.slot <= radius:
            edges += [start, start + guard.slot]
    for number, (inner, outer) in enumerate(pairwise([*edges, radius])):
        yield _Stretch("slot" if number % 2 else "bar", outer - inner)


def _up(plate: Plate) -> Iterator[_Stretch]:
    yield _Stretch("base", _BASE)
    yield _Stretch("gap", plate.gap)
    yield _Stretch("disc", plate.thickness, last=min(_CELL, plate.thickness / 2))
    if guard := plate.guard:
        count = 2 * max(round(guard.clearance / guard.slot / 2), 1)
        height = guard.clearance / count
        yield _Stretch("slot", height, _WALL_CELL, min(_CELL, height / 3))
        yield from (_Stretch("bar" if n % 2 else "slot", height) for n in range(1, count))
        yield _Stretch("deck", guard.thickness, *[1.4 * _CELL] * 2)
        yield _Stretch("above", _ROOM, 1.4 * _CELL, _LARGEST)
    else:
        yield _Stretch("layer", _WALL_LAYER, _WALL_CELL)
        yield _Stretch("layer", 4 * _WALL_LAYER)
        yield _Stretch("above", _ROOM, last=_LARGEST)
