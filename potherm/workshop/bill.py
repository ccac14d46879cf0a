"""The bill of materials."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import assert_never

from potherm.base.files import Record, write_csv
from potherm.base.tables import celsius
from potherm.construction.flats import Flat, flats
from potherm.construction.guard import SKIRT_SCREW
from potherm.construction.outlines import Circle, Loop, reach
from potherm.construction.parts import Assembly, Piece
from potherm.construction.properties import service_temperature
from potherm.study.materials import MATERIALS
from potherm.workshop.formatting import greatest_flow, mass, mm, named, solid
from potherm.workshop.order import Order
from potherm.workshop.result import Item, Workshop

_FORMATS = ((1.0, 2.0), (1.25, 2.5), (1.5, 3.0), (2.0, 4.0))  # m, the usual sheets in Europe
_MARGIN = 0.01  # m round a part, to hold and trim it
_FACINGS = MATERIALS["epdm"], MATERIALS["ptfe"]  # for washers; PTFE withstands any liquid water
_COLUMNS = ("item", "name", "quantity", "material", "size_mm", "stock", "mass_kg", "file")
_LATER_COLUMNS = ("cut_file", "cut_m", "milled_m2", "cost", "cost_note")
_DIGITS = {"mass_kg": 4, "cut_m": 2, "milled_m2": 3, "cost": 2}


def cutting_file(part: str) -> str:
    """Return the name of a part's cutting file, which has a layer for each operation."""
    return f"{part.replace(' ', '-')}.dxf"


def cut_file(part: str) -> str:
    """Return the name of the file that has nothing but a part's cut path."""
    return cutting_file(f"{part} cut")


def bill_of(order: Order) -> list[Item]:
    """Return the parts that are made, in the order of `Assembly.pieces`, then the bought ones."""
    built, costs = order.built, order.costs
    made = [
        Item(
            name=piece.name,
            quantity=piece.count,
            material=solid(piece.material),
            size=_size(piece, flat),
            stock=_stock(flat, order.glue_line),
            mass_kg=piece.mass,
            file=cutting_file(piece.name),
            cut_file=cut_file(piece.name),
            cut_m=None if flat.is_bought else flat.cut_length,
            milled_m2=None if flat.is_bought else flat.milled_area,
            cost=(shaping or None) if material is None else material + shaping,
            unpriced=material is None and not flat.is_bought,
        )
        for piece, flat, material, shaping in zip(
            built.pieces, flats(built), costs.materials, costs.shaping, strict=True
        )
    ]
    fasteners = replace(_fasteners(built, order.judged.feed.temperature), cost=costs.fasteners)
    items = [*made, fasteners, *_for_posts(built, order.judged.feed.temperature), *_bought(order)]
    if costs.rest is not None:
        covers = "the lines without a cost"
        covers = covers if order.study.making.prices else f"cutting, milling and {covers}"
        items.append(
            Item(name="all else", quantity=0, material="", size="", stock=covers, cost=costs.rest)
        )
    return items


def write_bill(found: Workshop, path: Path) -> None:
    """Write the bill as CSV. Its last line has the mass and the cost of the whole assembly."""
    rows: list[Record] = [
        vars(item)
        | {"item": number, "size_mm": item.size, "quantity": item.quantity or None}
        | {"cost_note": "its material has no price" if item.unpriced else None}
        for number, item in enumerate(found.items, 1)
    ]
    note = found.currency if found.total_cost is not None else "a price is missing"
    mass = sum(item.mass_kg or 0.0 for item in found.items)
    rows.append({"name": "total", "mass_kg": mass, "cost": found.total_cost, "cost_note": note})
    for row in rows:
        row |= {key: round(row[key], digits) for key, digits in _DIGITS.items() if row.get(key)}
    write_csv(path, (*_COLUMNS, *_LATER_COLUMNS), rows)


def _sheet(radius: float) -> str:
    """Name the smallest usual sheet that holds a disc."""
    width = 2 * (radius + _MARGIN)
    fits = (f"{mm(w)} × {mm(length)}" for w, length in _FORMATS if w >= width - 1e-9)
    return next(fits, f"{mm(width)} wide, to order")


def _extent(flat: Flat) -> tuple[float, float]:
    """Return the outer radius of a round part, and that of its hole on the axis, if it has one."""
    inner = (each.radius for each in flat.holes if isinstance(each, Circle) and not each.centre)
    return reach(flat.outline), max(inner, default=0.0)


def _size(piece: Piece, flat: Flat) -> str:
    thickness = mm(flat.bought or flat.thickness)
    if flat.stock == "strip" and isinstance(flat.outline, Loop):
        length, height, *_ = (abs(end - start) for start, end, _ in flat.outline.edges)
        return f"{length * 1e3:.0f} × {mm(height)} × {thickness}"
    outer, inner = _extent(flat)
    size = f"Ø{mm(2 * outer)}{f' / Ø{mm(2 * inner)}' * bool(inner)} × {thickness}"
    if isinstance(flat.outline, Loop):
        size += f", in sectors of {360 / piece.count:.4g}° and {mass(piece.mass / piece.count)}"
    return size


def _stock(flat: Flat, glue: float) -> str:
    thick, (outer, inner) = mm(flat.thickness), _extent(flat)
    match flat.stock:
        case "sheet":
            return f"sheet, {thick} thick, {_sheet(outer)}"
        case "sheet to face":
            return f"sheet, {thick} or more thick, {_sheet(outer)}"
        case "sheet or washers" | "strip":
            return f"{flat.stock}, {thick} thick"
        case "foil":
            thicker = f" (or {thick}, faced after bonding)" * bool(glue)
            wide = mm(2 * (outer + _MARGIN))
            return f"foil, {mm(flat.thickness - glue)} thick{thicker}, {wide} wide"
        case "tape":
            length = math.ceil(math.tau * outer * 10) / 10
            return f"soft tape, {mm(outer - inner)} wide, {length:g} m"
        case _:
            assert_never(flat.stock)


def _fasteners(built: Assembly, feed: float) -> Item:
    fixings = built.fixings
    lengths = [round(fixings.length(ring), 4) for ring in built.rings]
    length = " to ".join(dict.fromkeys(mm(end(lengths)) for end in (min, max)))
    washer = f"Ø{mm(fixings.washer)} washer faced with {_facing(feed)}"
    material = named(fixings.material)
    if guard := built.plate.guard:
        length, washer = mm(guard.clearance), "its mass includes the next five lines"
    return Item(
        name=fixings.kind.name,
        quantity=fixings.count,
        material=f"to suit {material}" if fixings.kind.welded else material,
        size=f"{fixings.screw.name} × {length}",
        stock=fixings.kind.stock + f"; {washer}" * fixings.kind.holds,
        mass_kg=built.fastener_mass,
    )


def _facing(feed: float) -> str:
    return named(next(each for each in _FACINGS if service_temperature(each) >= feed))


def _for_posts(built: Assembly, feed: float) -> Iterator[Item]:
    """Yield the screws and washers of a guard."""
    if not (deck := built.deck):
        return
    fixings, thread = built.fixings, built.fixings.screw
    above = math.ceil((deck.guard.thickness + 2 * thread.diameter) / 5e-3) * 5e-3
    sealing, count = f"faced with {_facing(feed)}", fixings.count
    lines = (
        (
            "foot screw",
            count,
            f"{thread.name} × {mm(fixings.length(built.rings[0]))}",
            "hexagon head",
        ),
        ("deck screw", count, f"{thread.name} × {mm(above)}", "button head with a socket"),
        (
            "sealing washer",
            count,
            f"Ø{mm(fixings.washer)} and Ø{mm(2 * thread.diameter)}",
            f"one of each, {sealing}",
        ),
        ("deck washer", 2 * count, f"Ø{mm(deck.washer)}", "plain"),
        (
            "skirt screw",
            deck.skirt_screws,
            f"Ø{mm(SKIRT_SCREW)} × 20",
            "pan head, to cut its thread",
        ),
    )
    for name, number, size, stock in lines:
        yield Item(
            name=name, quantity=number, material=named(fixings.material), size=size, stock=stock
        )


def _bought(order: Order) -> Iterator[Item]:
    built, feed = order.built, order.judged.feed
    plate, hot = built.plate, f"for lasting use in water at {celsius(feed.temperature, 0)}"

    def item(what: str, size: str, stock: str, material: str = "", quantity: int = 1) -> Item:
        return Item(name=what, quantity=quantity, material=material, size=size, stock=stock)

    if plate.liners:
        yield item(
            "adhesive",
            f"{math.pi * plate.liners[0].radius ** 2:.2g} m²",
            f"rigid, without filler, {hot}",
        )
    if not plate.is_flat and (built.rim or not built.fixings.kind.welded):
        yield item("sealant", "", f"neutral curing, {hot}")
    bore, lower = 2 * plate.inlet_radius, named(built.design.lower_disc.material)
    yield item("feed pipe", f"bore Ø{mm(bore)}, {mm(10 * bore)} straight", "with a union", lower)
    yield item(
        "strainer",
        "",
        "finer than half the gap and the holes" if built.holes else "finer than half the gap",
    )
    yield item("flow limiter", "", f"at most {greatest_flow(feed.flow)}")
    yield item("thermostat", "", "each with a valve that shuts unpowered", quantity=2)
