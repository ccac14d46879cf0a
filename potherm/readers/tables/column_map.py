"""Which column holds what: by the user's map of columns and units, or else by the usual headers.

A map gives a role its column by header or by place, and perhaps a unit in brackets:
``{hot_in: T1 (°F), hot_flow: column 2 (l/h)}``. It overrides what the file says.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import yaml

from potherm.base.errors import InputError
from potherm.readers.tables.cells import Column, listed, matching, squash, tidy, unit_of
from potherm.readers.tables.stated_units import file_units
from potherm.readers.tables.table import DataTable
from potherm.study.units import Dimension


@dataclass(frozen=True)
class Role:
    """What a reader looks for. ``names`` holds the patterns for `matching`, space-separated."""

    names: str
    dimension: Dimension | None = None
    usual_unit: str = ""
    required: bool = True
    needs_unit: bool = False


def mapped(columns: Sequence[Column], stated: Mapping[str, str], key: str) -> list[Column]:
    """Give the columns the roles and units of the map ``stated``, which messages call ``key``."""
    columns = list(columns)
    for role, text in ((role, tidy(text)) for role, text in stated.items() if text):
        found, unit = [c for c in columns if c.label.casefold() == text.casefold()], ""
        for form in (r"(.+?) ?[(\[]([^()\[\]]+)[)\]]", "(.+)()", r"(.+?),? (\S+)"):
            if not found and (match := re.fullmatch(form, text)):
                found, unit = _headed(columns, match[1]), match[2]
        if len(found) != 1 or found[0].role:
            fault = f"is {found[0].role} already" if len(found) == 1 else "fits several columns"
            raise InputError(
                f"{key}.{role}: {text!r} {fault if found else 'is no column'}. Give a header, or "
                f"a place such as 'column 2'. The columns are {listed(columns)}"
            )
        columns[columns.index(found[0])] = replace(found[0], role=role, stated_unit=unit)
    return columns


def _headed(columns: Sequence[Column], text: str) -> list[Column]:
    key = squash(text)
    placed = [c for c in columns if key == f"column{c.index + 1}"]
    named = [c for c in columns if key in (squash(c.label), squash(c.name))]
    return placed or named or matching(columns, [re.escape(key)])


def choose(
    table: DataTable, roles: Mapping[str, Role], key: str, usual: Callable[[str], list[Column]]
) -> dict[str, Column]:
    """Return each role's column, `mapped` or else ``usual``, with its units in standard spelling.

    A single error names every role that lacks a column or a unit, so that the user can fix them all
    with one map.
    """
    found = {name: [c for c in table.columns if c.role == name] or usual(name) for name in roles}
    taken = [column for columns in found.values() for column in columns]
    chosen, missing, faults, example = {}, [], list[str](), {}
    for name, role in roles.items():
        tried = [_with_unit(table, column, role) for column in found[name]]
        if len(tried) > 1:
            faults.append(f"columns {tried[0][0].index + 1} and {tried[1][0].index + 1} fit {name}")
        elif not tried and role.required:
            missing.append(name)
            spare = unused(table, taken, numbers=bool(role.dimension))
            tried = [_with_unit(table, column, role) for column in spare]
            tried.sort(key=lambda item: 1 + bool(item[0].unit) if item[1] else not item[0].unit)
            example[name] = "its header"
        for column, fault in tried[:1]:
            chosen[name] = column
            taken.append(column)
            faults += fault.splitlines()
            if fault or len(found[name]) != 1:
                example[name] = address(table, column) + f" ({role.usual_unit})" * bool(fault)
    faults[:0] = [f"no column is known as {', '.join(missing)}"] * bool(missing)
    if faults:
        said = "; ".join(reversed(dict.fromkeys(reversed(faults))))  # each list of units once
        raise InputError(
            f"{table.path}: {said}. The columns are {table.labels}. Give the right "
            f"columns and units in {key}, as in {as_map(example)}"
        )
    return chosen


def _with_unit(table: DataTable, column: Column, role: Role) -> tuple[Column, str]:
    """Return the column with the file's unit and the map's, and what is wrong with them."""
    if not (dimension := role.dimension):
        return column, ""
    column = column.measuring(dimension)
    own = file_units(table, column, dimension)
    typed = {column.stated_unit} if column.stated_unit else own
    units = {unit_of(dimension, unit) for unit in typed}
    if len(units) > 1 or None in units or (role.needs_unit and not units):
        known = dict.fromkeys(filter(None, (unit_of(dimension, u) for u in dimension.units)))
        said = " and ".join(sorted(typed))[:100] or "no known unit"
        return column, f"{column.label!r:.60} has {said}\nthe units are {', '.join(known)}"
    stated = (units.pop() or "-") if column.stated_unit else ""
    return replace(
        column, unit=unit_of(dimension, min(own, default="")) or "", stated_unit=stated
    ), ""


def address(table: DataTable, column: Column) -> str:
    """Return the text by which a map names a column."""
    alone = [c.index for c in _headed(table.columns, column.name)] == [column.index]
    return column.name if alone else f"column {column.index + 1}"


def as_map(example: Mapping[str, str]) -> str:
    """Format a map as a study file or ``--set`` takes it."""
    text = yaml.dump(example, default_flow_style=True, allow_unicode=True, sort_keys=False)
    return " ".join(text.split())


def unused(table: DataTable, used: Iterable[Column], numbers: bool) -> list[Column]:
    """Return the filled columns of ``numbers``, or else of text, that are not ``used``."""
    places = {column.index for column in used}
    filled = (c for c in table.columns if c.index not in places and table.sample(c))
    return [column for column in filled if table.holds_numbers(column) == numbers]
