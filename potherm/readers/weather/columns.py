"""Choosing the column of each weather quantity and its unit, and reading it in SI units."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from potherm.base.cautions import Caution, Code
from potherm.base.constants import HOUR, ZERO_CELSIUS
from potherm.readers.tables.cells import Column, matching, to_si, unit_spelling
from potherm.readers.tables.column_map import Role, address, choose
from potherm.readers.tables.table import DataTable, Floats
from potherm.readers.weather.formats import Format
from potherm.readers.weather.names import ENERGIES, KINDS, Kind
from potherm.readers.weather.series import WORDS, Origin, Quantity, UnitSource

_MISSING_CODES = (99.9, 999.0, 999.9, 9999.0, 9999.9, 99999.0)
_NEGATIVE_CODES = (-99.0, -6999.0, -7999.0, -9900.0, *(-code for code in _MISSING_CODES))
_HEIGHT = r"(?i)(?:@|\bat\b|(?<=[a-z_ (\[])) ?(\d{1,3}(?:\.\d)?) ?m(?![a-z/])"
_OTHER_THING = (
    r"(?i)[(\[].*(std|dev|accum|max|min|flag|gust|peak|\bin(door|side)?\)|water|soil|dew)"
)
_FILLER = r"(?<![a-z])(?:avg|average|mean|smp|s_wvt|hourly)|^sensor\."


@dataclass(frozen=True)
class Readings:
    """A quantity in each row, in SI units; NaN where it is missing or faulty."""

    values: Floats
    origin: Origin
    column: Column
    faulty: NDArray[np.bool_]
    """The rows with text, or with a physically impossible number."""
    fault: str
    """The error message for such a number."""
    warnings: list[Caution]


def height_in(label: str) -> float | None:
    """Return the height in a header.

    >>> height_in("WS10M"), height_in("Avg Wind Speed @ 3m [m/s]"), height_in("Wind (0.1 m/s)")
    (10.0, 3.0, None)
    """
    match = re.search(_HEIGHT, label) or re.search(r"(?i)(?:height|level)\D{1,6}(\d+\.?\d*)", label)
    return float(match[1]) if match else None


def usual_columns(table: DataTable, entry: Format, quantity: Quantity) -> list[Column]:
    """Return the column of a quantity, or several if they have the same header.

    Headers are compared without their height and words such as ``Avg``. The column nearest to the
    usual height is preferred.
    """
    kind, free = KINDS[quantity], [c for c in table.columns if c.role in ("", quantity)]
    if patterns := entry.column(quantity)[0]:
        return matching(free, patterns)[:1]
    free = [c.measuring(kind.dimension) for c in free if not re.search(_OTHER_THING, c.name)]
    bare = [replace(c, name=re.sub(f"{_HEIGHT}|{_FILLER}", "", c.name)) for c in free]
    filled = [column for column in bare if table.holds_numbers(column)]  # 'Wind' may be NW
    empty = [column for column in bare if not table.sample(column)]
    found = matching(filled, kind.patterns, kind.dimension) or matching(empty, kind.patterns)
    unstated = kind.height + 0.01  # prefer a stated usual height to an unstated one
    found.sort(key=lambda c: (abs((height_in(c.label) or unstated) - kind.height), len(c.label)))
    twins = {column.index: column.unit for column in found if column.label == found[0].label}
    return [replace(column, unit=twins[column.index]) for column in free if column.index in twins]


def read_quantities(
    table: DataTable, entry: Format, wanted: Collection[Quantity], step: float
) -> dict[Quantity, Readings]:
    """Read those of the ``wanted`` quantities that the table has. Rows are ``step`` apart."""
    usual = {str(q): usual_columns(table, entry, q) for q in wanted}
    roles = {str(q): Role("", KINDS[q].dimension, KINDS[q].usual_unit, False) for q in wanted}
    roles["air_temperature"] = replace(roles["air_temperature"], required=True)
    chosen, found = choose(table, roles, "weather.columns", usual.__getitem__), {}
    for quantity in (quantity for quantity in wanted if quantity in chosen):
        known = chosen[quantity].index in [column.index for column in usual[quantity]]
        unit = entry.column(quantity)[1] or ("" if entry.units_vary else KINDS[quantity].usual_unit)
        found[quantity] = _read(table, entry, quantity, chosen[quantity], unit * known, step)
    patterns, unit = entry.column("dew_point")
    for column in matching(table.columns, patterns) * ("humidity" in {*wanted} - {*found}):
        dew = _read(table, entry, "air_temperature", column, unit, step)
        celsius = np.array([dew.values, found["air_temperature"].values]) - ZERO_CELSIUS
        exponents = 17.27 * celsius / (celsius + 237.3)  # FAO 56, equation 11
        origin = replace(dew.origin, column=f"{column.label} (dew point)")
        humidity = np.minimum(np.exp(exponents[0] - exponents[1]), 1.0)
        found["humidity"] = replace(dew, values=humidity, origin=origin)
    return found


def _read(
    table: DataTable, entry: Format, quantity: Quantity, column: Column, usual: str, step: float
) -> Readings:
    """Read a column whose unit, if neither the study nor the file gives one, is the ``usual``."""
    kind, label, warnings = KINDS[quantity], f"{column.label!r:.60}", []
    raw, words, _ = table.readings(column)
    if (cells := table.sample(column)) and all(re.fullmatch(r"[-+]\d{4},\w", c) for c in cells):
        isd = "NOAA's form of tenths and a quality code; keep ISD's headers (DATE, TMP, WND)"
        raise table.problem(0, column, f"{cells[0]!r} is {isd}")
    unit = unit_spelling(column.stated_unit or column.unit or usual or _unstated_unit(kind, raw))
    other = kind.other_unit if unit == kind.usual_unit else kind.usual_unit
    advice = f"state it in weather.columns.{quantity}, as in '{address(table, column)} ({other})'."
    source: UnitSource = "format" if usual and not entry.units_vary else "assumed"
    source = "study" if column.stated_unit else "file" if column.unit else source
    spelt = unit or "shares of 1"
    if source == "assumed" and not np.isnan(raw).all():
        text = f"The file gives no unit for {label}, so {spelt} is assumed. If it is another, "
        warnings.append(Caution(Code.UNIT_ASSUMED, text + advice))
    elif column.unit not in ("", unit):
        text = f"{label} is read in {spelt}, as the study says; the file says {column.unit}."
        warnings.append(Caution(Code.UNIT_OVERRIDDEN, text))
    si = to_si(raw, kind.dimension, unit) * (HOUR / min(step, HOUR) if unit in ENERGIES else 1)
    impossible = (si < kind.possible[0]) | (si > kind.possible[1])
    negative = np.isin(raw, _NEGATIVE_CODES) & ~((raw == -99) & unit.startswith("0.1"))
    coded = (impossible & np.isin(raw, _MISSING_CODES)) | negative
    fault = (
        f"is not a possible {WORDS[quantity]} in {spelt}. Leave a missing value empty; if the unit "
        f"is another, {advice}"
    )
    values = np.where(coded | impossible, np.nan, si.clip(0.0, kind.most))
    origin = Origin(column=column.label, unit=unit, unit_from=source)
    return Readings(values, origin, column, (impossible & ~coded) | words, fault, warnings)


def _unstated_unit(kind: Kind, numbers: Floats) -> str:
    """Take the usual unit, unless most numbers make sense only in kelvin or as a share."""
    in_si = np.count_nonzero((kind.possible[0] <= numbers) & (numbers <= kind.possible[1]))
    return kind.dimension.si if 2 * in_si > np.isfinite(numbers).sum() else kind.usual_unit
