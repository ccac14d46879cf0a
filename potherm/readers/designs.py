"""A table of designs: one in each row, with the keys of a sweep in the header."""

import re
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from potherm.base.errors import InputError
from potherm.readers.tables.cells import Column, split_number, squash, to_si, unit_of
from potherm.readers.tables.table import DataTable, read_table
from potherm.readers.tables.text import pieces
from potherm.study.experiment import Designs, Experiment
from potherm.study.keys import Key
from potherm.study.paths import is_verbatim, keys_of

MAX_BYTES = 2_000_000
MOST_ROWS = 10_000
LONGEST_LABEL = 200

_LABELS = ("label", "name", "design", "case", "plate", "run", "id", "no", "nr", "column1", "")
_REMARKS = re.compile(r"(note|comment|remark|description)s?")
_TAKEN_FOR_NO_ROW = re.compile(r'"?(#\d|mean\b|average\b)', re.I)
_PLAIN_ENTRY = re.compile(r"[\w./(),*|-]+")


def read_designs(path: Path, sweep: type[Experiment]) -> Designs:
    """Read every design of a file for a kind of ``sweep``. A number without a unit is SI."""
    table = read_table(path, MAX_BYTES).at_most(MOST_ROWS)
    if not table.layout.header:
        raise InputError(f"{path}: no header; name each column by its key, such as 'diameter (cm)'")
    labels: list[Column] = []
    keys: dict[str, tuple[Key, Column]] = {}
    for column in table.columns:
        is_blank = not (column.is_named or any(table.texts(column)))
        if squash(column.label) in _LABELS:
            labels.append(column)
        elif not (is_blank or _REMARKS.fullmatch(squash(column.label))):
            key, column = _key_of(table, column, sweep)
            if key.path in keys:
                raise InputError(f"{path}: two columns give {key.path}; keep only one")
            keys[key.path] = key, column
    if not keys:
        raise InputError(f"{path}: no column is a key of a sweep; its columns are {table.labels}")
    if labels[:1] == [table.columns[0]] and table.passed_over:
        _require_no_design_lost(table)
    filled = np.array([table.texts(column) for column in table.columns]) != ""
    is_remark = filled[0] & ~filled[1:].any(axis=0) & table.lacks_numbers(table.columns[:1])
    table = table.without(is_remark & (len(table.columns) > 1))
    names = table.texts(min(labels, key=_rank)) if labels else [""] * len(table)
    columns = [_values(table, key, column, sweep) for key, column in keys.values()]
    rows = zip((name[:LONGEST_LABEL] for name in names), zip(*columns, strict=True), strict=True)
    return Designs(tuple(keys), tuple(dict.fromkeys(rows)))


def _rank(column: Column) -> int:
    return _LABELS.index(squash(column.label))


def _key_of(table: DataTable, column: Column, sweep: type[Experiment]) -> tuple[Key, Column]:
    """Return a column's key, and the column with the unit that its header gives."""
    label, where = column.label, f"{table.path}, {column.mention}"
    cuts = [match.start() for match in re.finditer(r"[\s_(\[/,]", label)]
    for cut in (len(label), *reversed(cuts)):
        try:
            key = sweep.key(label[:cut])
        except ValueError:
            continue
        if is_verbatim(keys_of(key.path)) and not (
            key.is_entry and _PLAIN_ENTRY.fullmatch(key.path)
        ):
            raise InputError(f"{where}: a file may only set numbers in OpenFOAM's entries")
        rest = label[cut:].strip(" _/,").removeprefix("in ")
        unit = column.unit if cut == len(label) else Column.from_label(0, "", rest).unit
        if not unit or (key.dimension and unit_of(key.dimension, unit) is not None):
            return key, replace(column, unit=unit)
        if column.unit or rest[0] in "([":
            raise InputError(f"{where}: {_unfit(key, unit)}")
    section, *below = re.split(r"[\s_]+", label, maxsplit=1)
    if below and section.lower() in sweep.SECTIONS:  # such as "Feed flow"
        return _key_of(table, replace(column, label=f"{section}.{below[0]}"), sweep)
    try:
        sweep.key(column.name)
    except ValueError as error:
        raise InputError(f"{where}: {error}. A column may also be a label or notes") from None
    raise InputError(f"{where}: put the unit in brackets after the key")


def _unfit(key: Key, unit: str) -> str:
    if not (key.dimension and (units := ", ".join(filter(None, key.dimension.units)))):
        return f"{key.path} has no unit, so not {unit!r:.40}"
    return f"{unit!r:.40} is not a unit of {key.dimension.name}; use {units}"


def _require_no_design_lost(table: DataTable) -> None:
    """Refuse a file in which a row was skipped because its label looks like a comment or a mean."""
    with closing(pieces(table.path, MAX_BYTES)) as stream:
        lines = "".join(stream).split("\n")
    for number in sorted(set(range(1, len(lines) + 1)) - set(table.lines.tolist())):
        if _TAKEN_FOR_NO_ROW.match(line := lines[number - 1]) and table.layout.separator in line:
            raise InputError(
                f"{table.path}, line {number}: this could be a design, or else a comment or a "
                "summary; give it another label, or delete it"
            )


def _values(table: DataTable, key: Key, column: Column, sweep: type[Experiment]) -> list[Any]:
    texts, found = table.texts(column), {}
    for row, text in enumerate(texts):
        if text not in found:
            try:
                found[text] = sweep.cell(key, _cell(text, key, column.unit, table.layout.decimal))
            except ValueError as error:
                raise table.problem(row, column, str(error)) from None
    return [found[text] for text in texts]


def _cell(text: str, key: Key, unit: str, decimal: str | None) -> object:
    """Return a cell as a study could state it: a number in SI units, or else its text."""
    if not text:
        raise ValueError("a value is missing")
    number = split_number(text, decimal) if key.is_number else None
    if key.is_entry and (number is None or number[1]):
        raise ValueError(f"a file may only set numbers in OpenFOAM's entries, not {text!r:.40}")
    if number is None:
        return text
    value, typed = number
    if key.is_entry:
        return f"{value:.10g}"
    units = {key.dimension and unit_of(key.dimension, each) for each in (typed, unit) if each}
    if not units:
        return value
    if None in units:
        raise ValueError(_unfit(key, typed))
    if len(units) > 1:
        raise ValueError(f"the cell is in {typed}, and its column in {unit}; give one unit")
    assert key.dimension is not None
    return to_si(value, key.dimension, str(units.pop()))
