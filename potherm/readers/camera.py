"""A thermal camera's matrix of temperatures, as its software exports it."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from potherm.base.cautions import Caution, Code
from potherm.base.errors import InputError
from potherm.readers.tables.cells import matching, to_si, unit_spelling
from potherm.readers.tables.column_map import Role
from potherm.readers.tables.role_table import RoleTable, temperature_role
from potherm.readers.tables.stated_units import stated_scales
from potherm.readers.tables.table import MAX_TABLE_BYTES, DataTable, Floats, read_blocks, read_table
from potherm.study.units import TEMPERATURE

_STATED_SCALE = re.compile(
    r"(?:°|º|\ufffd|deg ?|units?\W{1,6}|temp\w*\W{0,3}[(\[])([CFK])\b"
    r"|\b(Celsius|Fahrenheit|Kelvin)\b",
    re.I,
)
_NO_TEMPERATURE = re.compile(r"^\W*units?\W+(counts|radiance|(?:object )?signal)", re.I | re.M)
_POSSIBLE = (200.0, 500.0)
"""In kelvin. The median of an image of water is well within this range; raw counts are not."""
_AXES = {"x": Role("(pixel)?(x|col|column)(pixel|px)?"), "y": Role("(pixel)?(y|row)(pixel|px)?")}


def read_thermal_image(
    path: Path, unit: str | None, stated: Mapping[str, str] | None = None
) -> tuple[Floats, str, list[Caution]]:
    """Return the temperatures in kelvin, the unit that they were read in, and any warnings.

    A pixel without a reading is NaN. Without ``unit``, the file's own unit is used. If the file
    states none, °C is assumed, or K if the median is above 200.
    """
    tables = list(read_blocks(path, MAX_TABLE_BYTES))
    units: set[str] = set()
    warnings: list[Caution] = []
    if stated or _is_list(tables[0]):
        roles = {**_AXES, "temperature": temperature_role("temperature temp t value")}
        pixels = RoleTable(read_table(path), roles, stated or {}, "measurements.camera.columns")
        column, warnings = pixels.columns["temperature"], pixels.warnings()
        matrix, unit, units = _gridded(pixels), column.stated_unit or unit, {column.unit} - {""}
    else:
        matrix = _without_numbering(np.vstack([_pixels(table, units) for table in tables]))
    if min(matrix.shape) < 2 or np.isnan(matrix).all():
        raise InputError(f"{path}: not a matrix of temperatures of at least 2 × 2 pixels")
    preamble = tables[0].layout.preamble
    if raw := _NO_TEMPERATURE.search(preamble):
        raise InputError(f"{path}: its unit is {raw[1]!r}; export temperatures instead")
    mentioned = {unit_spelling(letter or word) for letter, word in _STATED_SCALE.findall(preamble)}
    units = units or stated_scales(preamble) or mentioned
    said = " and ".join(sorted(units))
    if unit and units and unit not in units:
        text = f"The image is read in {unit}, as stated; the file says {said}."
        warnings.append(Caution(Code.UNIT_OVERRIDDEN, text))
    if not unit and (len(units) > 1 or not units <= TEMPERATURE.units.keys()):
        raise InputError(f"{path}: the file mentions {said}; give its scale with --unit")
    middle = float(np.nanmedian(matrix))
    if not (unit := unit or said):
        unit = "K" if middle > _POSSIBLE[0] else "°C"
        text = f"The file states no scale, so {unit} is assumed; else give --unit."
        warnings.append(Caution(Code.UNIT_ASSUMED, text))
    if not _POSSIBLE[0] < to_si(middle, TEMPERATURE, unit) < _POSSIBLE[1]:
        raise InputError(
            f"{path}: its median of {middle:g} {unit} is no temperature of water. "
            "Export temperatures, not raw counts, or give --unit."
        )
    kelvin = to_si(matrix, TEMPERATURE, unit)
    return np.where(kelvin > 0, kelvin, np.nan), unit, warnings


def _is_list(table: DataTable) -> bool:
    """Tell whether the table has one row per pixel: few columns, two of them pixel coordinates."""
    narrow = table.columns if 3 <= len(table.columns) <= 6 else ()
    steps = {abs(np.diff(table.readings(column)[0][:2]).sum()) for column in narrow[:-1]}
    named = all(matching(narrow, [role.names]) for role in _AXES.values())
    return named or (len(table) > 50 and {0, 1} <= steps)


def _gridded(pixels: RoleTable) -> Floats:
    (xs, x), (ys, y) = (np.unique(pixels.values(axis), return_inverse=True) for axis in _AXES)
    if len(xs) * len(ys) > 4 * len(x) or len(np.unique(x + 1j * y)) < len(x):
        raise InputError(f"{pixels.table.path}: x and y are not those of one frame's pixels")
    matrix = np.full((len(ys), len(xs)), np.nan)
    matrix[y, x] = pixels.table.numbers(pixels.columns["temperature"])
    return matrix


def _pixels(table: DataTable, units: set[str]) -> Floats:
    """Return the numbers of a block. Only its first column may hold text: a frame's name."""
    columns = []
    for column in table.columns:
        values, other, typed = table.readings(column)
        units |= typed
        if column.index == 0 and np.isnan(values).all():
            if (later := np.flatnonzero(other & (table.lines > table.layout.skip + 1))).size:
                raise table.problem(later[0], column, "a second frame; export one frame to a file")
        elif other.any():
            table.numbers(column)  # raises the error that names the cell
        columns.append(values)
    return np.column_stack(columns)


def _without_numbering(matrix: Floats) -> Floats:
    def counts(cells: Floats) -> bool:
        return len(cells) > 2 and cells[0] in (0, 1) and bool((np.diff(cells) == 1).all())

    filled = np.flatnonzero(~np.isnan(matrix).all(axis=0))
    matrix = matrix[:, filled[0] : filled[-1] + 1] if len(filled) else matrix[:, :0]
    if len(matrix) and (counts(matrix[0]) or counts(matrix[0, 1:])):
        matrix = matrix[1:]
    return matrix[:, 1:] if matrix.size and counts(matrix[:, 0]) else matrix
