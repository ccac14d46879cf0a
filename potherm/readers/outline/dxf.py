"""The visible curves of a DXF file, as lines through points in the drawing's own units."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import numpy as np
from ezdxf import recover, units
from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.filemanagement import readfile
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.validator import is_binary_dxf_file
from ezdxf.math import Vec3
from ezdxf.path import make_path
from numpy.typing import NDArray

from potherm.base.errors import InputError, explain

MAX_BYTES = 10_000_000
MOST_ENTITIES = 20_000
"""The limit in the model space, including the entities of each inserted block."""
MOST_VERTICES = 50_000
DEEPEST_BLOCK = 16

_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_FLATNESS = 1e-4  # the most that chords may deviate from a curve, as a fraction of its size
_FARTHEST = 1e12  # from the origin; beyond it, rounding would bend a curve
_SPLINE_FRAME = 16  # the flag of a polyline's vertex that is only a control point
_NEVER_PRINTED = "defpoints"
_FAULTS = (DXFError, ValueError, ArithmeticError, LookupError, TypeError, StopIteration)
"""What ezdxf raises for a damaged file or entity."""
_TAIL = 1000  # bytes at the end of a file, which hold its last tag


@dataclass(frozen=True)
class Curve:
    """One entity, seen from above. If it is closed, its first point is also its last."""

    layer: str
    points: NDArray[np.float64]


@dataclass(frozen=True)
class Sketch:
    """The curves of a drawing, and the length of its unit in m, if it states one."""

    curves: list[Curve]
    unit: float | None


def read_sketch(path: Path, layer: str | None) -> Sketch:
    """Read the curves of one ``layer``, or else of all visible layers."""
    try:
        document = _document(path)
        found = list(_entities(path, document.modelspace()))
        hidden = {it.dxf.name.casefold() for it in document.layers if it.is_off() or it.is_frozen()}
        if layer is None:
            chosen = [it for it in found if it[0].casefold() not in {*hidden, _NEVER_PRINTED}]
        else:
            chosen = [it for it in found if it[0].casefold() == layer.casefold()]
        if not chosen:
            raise InputError(f"{path}: {_nothing_drawn(layer, {name for name, _ in found})}")
        return Sketch(list(_curves(path, chosen)), _unit(document))
    except InputError:
        raise
    except OSError as error:
        raise InputError(explain(error) if error.errno else _unreadable(path, error)) from None
    except _FAULTS as error:
        raise InputError(_unreadable(path, error)) from None


def _unreadable(path: Path, error: Exception) -> str:
    cause = " ".join(str(error).split())[:80].rstrip(".")
    detail = f" ({cause})" if cause and cause.isprintable() else ""
    return f"{path}: not a DXF file, or a damaged one{detail}; save the drawing as DXF again"


def _nothing_drawn(layer: str | None, layers: set[str]) -> str:
    names = ", ".join(repr(name) for name in sorted(layers)[:20])
    if not layers:
        return "the model space has no line, arc, circle, ellipse, spline or polyline"
    if layer is None:
        return f"all curves are on hidden layers; name one with pot.outline.layer: {names}"
    return f"no curve is on the layer {layer!r}; the layers with curves are {names}"


def _document(path: Path) -> Drawing:
    if (size := path.stat().st_size) > MAX_BYTES:
        raise InputError(
            f"{path}: {size / 1e6:.1f} MB is more than the limit of {MAX_BYTES / 1e6:g} MB; save "
            "the outline alone in a new file"
        )
    if is_binary_dxf_file(str(path)):
        return readfile(path)
    text = b"\n".join(line.rstrip() for line in path.read_bytes().splitlines())
    if b"EOF" not in text[-_TAIL:]:  # ezdxf would recover a part of the drawing
        raise ValueError("it does not end with EOF")
    return recover.read(BytesIO(text))[0]


def _unit(document: Drawing) -> float | None:
    code = document.header.get("$INSUNITS", 0)
    known = 0 < code < len(units.METER_FACTOR) and units.METER_FACTOR[code]
    return 1 / known if known else None


def _entities(path: Path, space: Iterable[DXFGraphic]) -> Iterator[tuple[str, DXFGraphic]]:
    """Yield each curve with its layer. In a block, layer 0 stands for the layer of the insert."""
    count = 0

    def walk(
        entities: Iterable[DXFGraphic], inherited: str, depth: int
    ) -> Iterator[tuple[str, DXFGraphic]]:
        nonlocal count
        for entity in entities:
            if (count := count + 1) > MOST_ENTITIES or depth > DEEPEST_BLOCK:
                raise InputError(
                    f"{path}: the drawing has more than the limit of {MOST_ENTITIES:,} entities, "
                    f"or of {DEEPEST_BLOCK} blocks within each other; save the outline alone in a "
                    "new file"
                )
            is_drawn = isinstance(entity, Insert) or entity.dxftype() in _CURVES
            if not is_drawn or entity.dxf.invisible:
                continue
            layer = inherited if entity.dxf.layer == "0" else entity.dxf.layer
            if isinstance(entity, Insert):
                parts = entity.multi_insert() if entity.mcount > 1 else entity.virtual_entities()
                yield from walk(parts, layer, depth + 1)
            elif not isinstance(entity, Polyline) or entity.is_2d_polyline or entity.is_3d_polyline:
                yield layer, entity

    return walk(space, "0", 0)


def _curves(path: Path, entities: list[tuple[str, DXFGraphic]]) -> Iterator[Curve]:
    count = 0
    for layer, entity in entities:
        points = np.array([point.xyz[:2] for point in _flattened(entity)])
        if (count := count + len(points)) > MOST_VERTICES:
            raise InputError(
                f"{path}: the curves have more than the limit of {MOST_VERTICES:,} points; name "
                "the outline's layer with pot.outline.layer, or simplify it"
            )
        if len(points) > 1:
            yield Curve(layer, points)


def _flattened(entity: DXFGraphic) -> Iterable[Vec3]:
    if isinstance(entity, Polyline):
        entity.vertices[:] = [it for it in entity.vertices if not it.dxf.flags & _SPLINE_FRAME]
    if isinstance(entity, Spline):  # as a path, a rational spline would only be approximated
        spline = entity.construction_tool()
        size = _size(entity, spline.control_points)
        return spline.flattening(_FLATNESS * size) if size else ()
    curve = make_path(entity)
    size = _size(entity, [curve.start, *curve.control_vertices()])
    return curve.flattening(_FLATNESS * size, segments=2) if size else ()


def _size(entity: DXFGraphic, corners: Iterable[Vec3]) -> float:
    coordinates = np.array([corner.xyz for corner in corners])
    if not (abs(coordinates) < _FARTHEST).all():
        raise ValueError(f"a {entity.dxftype()} has a coordinate that is no usable number")
    return float(np.ptp(coordinates, axis=0).max())
