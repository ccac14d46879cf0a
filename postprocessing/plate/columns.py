"""The columns of a table of many plates: each input that a sweep may vary, and the outcome."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from potherm.postprocessing.plate.result import Row
from potherm.postprocessing.plate.tables import extent, liner_sizes, profile_sizes, verdict
from potherm.study.keys import key_at
from potherm.study.limits import PEAKS, PRESSURE_DROP
from potherm.study.requirement import Steady
from potherm.study.sizes import Size, short_name, size_named
from potherm.study.sweep import AXES, path_of


@dataclass(frozen=True)
class ResultColumn:
    """A heading, and the text of a plate's cell below it."""

    heading: str
    cell: Callable[[Row], str]


def _of_size(size: Size) -> ResultColumn:
    return ResultColumn(size.label, lambda row: extent(size, row))


def _wetted(is_wet: bool) -> str:
    return "wetted" if is_wet else "insulated"


_CHOICES = {
    "material": ResultColumn("Material", lambda row: row.material.replace("_", " ")),
    "liners": ResultColumn("Liners", lambda row: liner_sizes(row) or "none"),
    "profile": ResultColumn("Profile", lambda row: profile_sizes(row) or "level"),
    "properties": ResultColumn("Properties", lambda row: row.properties),
    "rim_loss": ResultColumn("Rim", lambda row: _wetted(row.rim_loss)),
    "underside_loss": ResultColumn("Underside", lambda row: _wetted(row.underside_loss)),
    "gravity": ResultColumn("Gravity", lambda row: "on" if row.gravity else "off"),
    "turbulence": ResultColumn("Flow model", lambda row: row.turbulence),
}


def column_of(key: str) -> ResultColumn:
    """Return the column of a sweep's key, which may be a path."""
    if size := size_named(key):
        return _of_size(size)
    if short_name(key) in _CHOICES:
        return _CHOICES[short_name(key)]
    own = key_at(path_of(key))
    return ResultColumn(own.label, lambda row: own.spelt((row.swept or {}).get(own.path, "–")))


def levels_of(rows: Sequence[Row], key: str) -> Sequence[float] | Sequence[str]:
    """Return a key's value in each row: numbers in the unit of its column, or else its cells."""
    if size := size_named(key):
        numbers = [size.shown(size.of(row)) for row in rows]
    else:
        own = key_at(path_of(key))
        levels = ((row.swept or {}).get(own.path, "") for row in rows)
        numbers = [math.nan if isinstance(v, bool | str) else own.shown(v) for v in levels]
    return numbers if all(map(math.isfinite, numbers)) else [*map(column_of(key).cell, rows)]


def judged_value(row: Row, quantity: Steady) -> float | None:
    """Return the value that a case is judged by, if it has one: as built, if it was assessed."""
    if row.status == "failed":
        return None
    return row.as_built.values.get(quantity.name) if row.as_built else quantity.of(row)


def worst_of_each(rows: Sequence[Row]) -> list[Row]:
    """Return each case once. Of several assessments of one case, keep the worst."""

    def badness(row: Row) -> tuple[bool, float]:
        return not row.feasible, sum(judged_value(row, peak) or math.inf for peak in PEAKS)

    found: dict[str, Row] = {}
    for row in rows:
        found[row.name] = max(row, found.get(row.name, row), key=badness)
    return list(found.values())


COLUMNS = {key: column_of(key) for key in AXES}
"""The column of each key of a sweep that is no path."""
LABEL = ResultColumn("Plate", lambda row: row.label or "")
MASS = ResultColumn("Mass", lambda row: f"{row.mass_kg:.1f} kg")

_SHOWN = (*PEAKS, PRESSURE_DROP)
OUTCOME_HEADER = (*(quantity.label for quantity in _SHOWN), "Verdict")


def outcome_cells(row: Row) -> list[str]:
    """Return a case's limited quantities and its verdict, under `OUTCOME_HEADER`."""
    values = ("–" if (v := judged_value(row, q)) is None else q.scale.level(v) for q in _SHOWN)
    return [*values, verdict(row)]


def failure_notes(rows: Sequence[Row]) -> list[str]:
    """Name each failed case, with its reason and its log."""
    return [f"Failed: {r.name}: {r.reason}. Log: {r.log}" for r in rows if r.status == "failed"]
