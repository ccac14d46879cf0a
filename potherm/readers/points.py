"""Tables of temperatures measured at named points of a pot, or at places on a plate."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from potherm.base.cautions import Caution
from potherm.readers.tables.cells import squash
from potherm.readers.tables.column_map import Role
from potherm.readers.tables.role_table import RoleTable, flow_role, temperature_role
from potherm.readers.tables.table import Floats, read_table
from potherm.study.case import PlateCase
from potherm.study.plate import Plate
from potherm.study.units import LENGTH

MAX_POINTS = 10_000
_MEASURED = temperature_role("temperature measured temp t mean reading")
_ON_TOP = {"top": True, "surface": True, "outflow": False, "outlet": False}


@dataclass(frozen=True)
class PlatePoints:
    """Readings on a plate, one for each row of the table."""

    radius: Floats
    """Where on the top the reading was taken; NaN for the mixed outflow."""
    temperature: Floats
    conditions: Floats
    """For each reading: the feed's flow, the feed's temperature and the bath's."""
    warnings: Sequence[Caution] = ()


def read_named_points(
    path: Path, stated: Mapping[str, str]
) -> tuple[list[tuple[str, float]], list[Caution]]:
    """Return the name and the temperature, in kelvin, of each row, and any warning."""
    roles = {"name": Role("name point probe channel sensor"), "temperature": _MEASURED}
    table = read_table(path).at_most(MAX_POINTS)
    points = RoleTable(table, roles, stated, "measurements.probes.columns")
    keys = [squash(name) for name in points.texts("name")]
    points.refuse([not key for key in keys], "name", "a name is missing")
    first = {key: at for at, key in reversed([*enumerate(keys)])}
    points.refuse(
        [first[key] != at for at, key in enumerate(keys)], "name", "this name stands twice"
    )
    kelvin = points.values("temperature").tolist()
    return list(zip(points.texts("name"), kelvin, strict=True)), points.warnings()


def plate_mark(plate: Plate) -> str:
    """Return a short name that ties a file of readings to a plate's sizes and materials.

    >>> plate_mark(Plate())[:5], plate_mark(Plate()) == plate_mark(Plate(gap="2 mm"))
    ('D630-', False)
    """
    sizes = [plate.diameter, plate.thickness, plate.material.conductivity]
    sizes += [plate.gap, plate.inlet_radius, plate.throttle]
    for liner in plate.liners:
        sizes += [liner.diameter, liner.thickness, liner.material.conductivity]
    sizes += [plate.guard.clearance] if plate.guard else []
    digest = zlib.crc32(" ".join(f"{size:.6g}" for size in sizes).encode())
    return f"D{plate.diameter * 1e3:.0f}-{digest % 0x10000:04X}"


def read_plate_points(
    path: Path, case: PlateCase, stated: Mapping[str, str] | None = None
) -> PlatePoints:
    """Read the temperatures on the plate of a ``case``. Conditions without a column come from it.

    An empty cell of flow, feed or bath repeats the one above it.
    """
    table, own = read_table(path).at_most(MAX_POINTS), plate_mark(case.plate)
    any_top = any(_ON_TOP.get(squash(cell)) for c in table.columns for cell in set(table.texts(c)))
    roles = {
        "place": Role("place location where"),
        "radius": Role("radius r", LENGTH, "mm", required=any_top, needs_unit=any_top),
        "temperature": _MEASURED,
        "flow": flow_role("(feed)?flow(rate)?", required=False),
        **{
            r: temperature_role(f"t?{r}(temp|temperature)?", required=False)
            for r in ("feed", "bath")
        },
        **{label: Role(label, required=False) for label in ("point", "platemark")},
    }
    points = RoleTable(table, roles, stated or {}, "measurements.convection.columns")
    points.refuse(
        [squash(mark) not in ("", squash(own)) for mark in points.texts("platemark")],
        "platemark",
        f"these readings are of another plate than this one, {own}. Give the study and the "
        "results that the plate was drawn from, and --optimum if it is their optimum. If you "
        "have corrected the plate's sizes on purpose, remove this column",
    )
    places = [_ON_TOP.get(squash(place)) for place in points.texts("place")]
    points.refuse([p is None for p in places], "place", "the place must be top or outflow")
    radius = np.where(
        np.array(places), points.values("radius", gaps=True) if any_top else 0, np.nan
    )
    inside = (radius >= 0) & (radius <= case.plate.radius * (1 + 1e-9))
    reach = f"0 to {case.plate.radius * 1e3:g} mm"
    points.refuse(np.array(places) & ~inside, "radius", f"give a radius on the plate, {reach}")
    flow, feed, bath = conditions = np.empty((3, len(table)))
    flow[:], feed[:], bath[:] = case.feed.flow, case.feed.temperature, case.bath.temperature
    for row, role in zip(conditions, ("flow", "feed", "bath"), strict=True):
        if role in points.columns:
            points.fill_down(role)
            row[:] = points.values(role)
    if "flow" in points.columns:
        points.refuse((flow < 1e-4) | (flow > 10), "flow", "a flow must be 0.1 g/s to 10 kg/s")
    measured = points.values(role := "temperature")
    points.refuse(feed < bath + 0.5, role, "the feed must be at least 0.5 K warmer than the bath")
    between = (measured > bath - 1) & (measured < feed)
    points.refuse(~between, role, "a reading must lie between the bath's and the feed's")
    return PlatePoints(radius, measured, conditions.T, points.warnings())
