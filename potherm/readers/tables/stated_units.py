"""Units that a file states outside a column's header: above the table, or in a column."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from potherm.readers.tables.cells import (
    IS_UNIT,
    Column,
    is_missing,
    squash,
    tidy,
    unit_of,
    unit_spelling,
)
from potherm.readers.tables.layout import TableLayout, split_row
from potherm.readers.tables.table import DataTable
from potherm.study.units import Dimension

SCALES = ("°C", "°F", "K")

_UNIT_WORD = r"(?:units?|einheit|eenheid|enhet|eining|unité|unidad)"
_UNITS_LINE = re.compile(
    rf"^\W*(?:(?:temp\w*|display|measurement|data)\W{{0,2}})?(?:{_UNIT_WORD}|scale)\b\W*?"
    r"(?:temp\w*\W*?)?(?<!\w)((?:°|deg\w*\W?)? ?(?:celsius|fahrenheit|kelvin|[CFK]))\W*$",
    re.I,
)
_UNIT_HEADER = re.compile(rf".*{_UNIT_WORD}(?:ofmeasure(?:ment)?)?\d*|uom")
_SCALE_AT_END = re.compile(r"^.*(?:temp|deg\w*) ?([CF])$", re.I)


def file_units(table: DataTable, column: Column, dimension: Dimension) -> set[str]:
    """Return a column's units from its header, cells or unit column; else from above the table."""
    stated = table.readings(column)[2] | {column.unit}
    for beside in (unit for own, unit in unit_columns(table).items() if own.index == column.index):
        stated |= units_in(table.texts(beside))
    above = [*legend_units(table.layout, column), *sorted(stated_scales(table.layout.preamble))]
    return stated - {""} or {*[unit for unit in above if unit_of(dimension, unit)][:1]}


def units_in(cells: Iterable[str]) -> set[str]:
    """Return the units in the cells of a column of units, such as ``DEGREE C`` or ``T1 Temp C``."""
    filled = (cell for cell in set(cells) if not is_missing(cell))
    return {unit_spelling(_SCALE_AT_END.sub(r"\1", cell)) for cell in filled}


def stated_scales(preamble: str) -> set[str]:
    r"""Return the temperature scales of the lines that state the unit of a whole file.

    >>> stated_scales("Units = Temperature (F)\nAlarm: 50 °C"), stated_scales("Unit:;°C;;")
    ({'°F'}, {'°C'})
    """
    lines = (tidy(line[:200].replace("\ufffd", "°")) for line in preamble.split("\n"))
    return {unit_spelling(match[1].strip()) for match in map(_UNITS_LINE.match, lines) if match}


def legend_units(layout: TableLayout, column: Column) -> Iterator[str]:
    """Yield what the lines above the table may give as a column's unit.

    A legend's line starts with the column's name, and has the unit in brackets or in its last
    cell. A site's table has a heading such as ``Temperature Units``.
    """
    lines = [line[:5000] for line in layout.preamble.split("\n") if line != layout.header]
    named = re.compile(
        rf"\W*{re.escape(column.name)}(?:[ _]{_UNIT_WORD})?(?:\s*[:=,;\t]|\s\s| [(\[])", re.I
    )
    for line, below in pairwise([*lines, ""]):
        cells = split_row(line, layout.separator)
        keys = [squash(cell) for cell in cells]
        if (heading := squash(column.name) + "units") in keys:
            yield unit_spelling(
                "".join(split_row(below, layout.separator)[keys.index(heading) :][:1])
            )
        if start := named.match(line):
            rest = tidy(line[start.end() - 1 :]).strip('",; ')
            yield from map(unit_spelling, reversed(re.findall(r"[(\[]([^()\[\]]+)[)\]]", rest)))
            yield unit_spelling(re.split(r"[:=,;\t]", line.strip('",;\t '))[-1].strip('" '))


def unit_columns(table: DataTable) -> dict[Column, Column]:
    """Map each column of numbers that has its unit in a neighbouring column to that column."""
    found: dict[Column, Column] = {}
    for column in (column for column in table.columns if not table.holds_numbers(column)):
        cells = table.sample(column, 50)
        spelt_out = all(len(cell) > 1 and IS_UNIT.fullmatch(cell) for cell in cells)
        headed = cells and _UNIT_HEADER.fullmatch(squash(column.name))
        if headed or (spelt_out and units_in(cells) & {*SCALES}):
            beside = [c for c in table.columns if abs(c.index - column.index) == 1]
            if found and all(unit.index < own.index for own, unit in found.items()):
                beside.reverse()
            for own in [*beside, *(c for c in table.columns if squash(c.name) == "value")]:
                counts = re.fullmatch(
                    "(sensor|station|channel)?(id|no|nr)?|time.*", squash(own.name)
                )
                if table.holds_numbers(own) and not (own.unit or counts or own in found):
                    found[own] = column
                    break
    return found
