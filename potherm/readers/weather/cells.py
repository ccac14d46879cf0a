"""The ways of writing cells that are particular to one weather source."""

import re

import numpy as np

from potherm.base.errors import InputError
from potherm.readers.tables.cells import Column
from potherm.readers.tables.table import DataTable

_TENTHS = r"([-+]?\d{1,4})(?:[,.](\w))?"
_ISD = {"TMP": _TENTHS, "DEW": _TENTHS, "WND": r"\d{3},\w,\w,(\d{4}),(\w)"}
_ISD_DOUBTFUL = ("2", "3", "6", "7")
"""The quality codes of suspect and of erroneous values."""
_FLAGGED = re.compile(r"[-+]?[\d.,]+[sV*]+|M|T")


def require_knmi_hours(table: DataTable) -> DataTable:
    """Refuse KNMI's daily files, and those whose temperatures are no longer in 0.1 °C."""
    if table.find("HH", "H") is None:
        raise InputError(f"{table.path}: a KNMI file of days; download the hourly data instead")
    if air := table.find("T"):
        table.refuse(
            table.readings(air)[0] % 1 > 0,
            air,
            "KNMI's temperatures are whole tenths of a degree; if these are converted, give the "
            "columns plain names, such as 'date', 'hour' and 'air temperature'",
        )
    return table


def decode_isd(table: DataTable) -> DataTable:
    """Extract the tenths from cells such as ``+0020,1``. Empty those marked suspect or wrong."""

    def tenths(pattern: str, cell: str) -> str:
        if not (match := re.fullmatch(pattern, cell)):
            return cell
        return "" if match[2] in _ISD_DOUBTFUL or abs(int(match[1])) == 9999 else match[1]

    for name, pattern in _ISD.items():
        if column := table.find(name):
            table = table.with_cells(column, [tenths(pattern, c) for c in table.texts(column)])
    return table


def unflag(table: DataTable) -> DataTable:
    """Empty the cells of airport reports that are marked missing (``M``) or suspect (``32s``)."""
    for column in table.columns:
        if re.search("drybulb|windspeed|humidity|^(tmp|sknt|sped|relh)", column.name, re.I):
            cells = table.texts(column)
            table = table.with_cells(column, ["" if _FLAGGED.fullmatch(c) else c for c in cells])
    return table


def metric_lcd(table: DataTable) -> DataTable | None:
    """Accept NOAA's reports as metric only if over 10 % of their temperatures have decimals."""
    air = table.find("HourlyDryBulbTemperature")
    numbers = table.readings(air)[0] if air else np.zeros(0)
    return unflag(table) if (numbers % 1 > 0).sum() > 0.1 * np.isfinite(numbers).sum() else None


def level_plane(table: DataTable) -> DataTable:
    """Use PVGIS's in-plane irradiance as the horizontal one, if the plane's slope is zero."""
    parts = ["G(i)"] if table.find("G(i)") else ["Gb(i)", "Gd(i)"]
    level = re.search(r"^\W?Slope:\W*0 deg", table.layout.preamble, re.I | re.M)
    return with_sum(table, "G(h)", *parts) if level else table


def with_sum(table: DataTable, label: str, *names: str) -> DataTable:
    """Add a column that is the sum of others, if the table has them all."""
    parts = [table.numbers(column) for column in map(table.find, names) if column]
    cells = [f"{value:.4f}" for value in np.atleast_1d(np.sum(parts, axis=0))]
    column = Column(len(table.columns), label, label)
    return table.with_cells(column, cells) if len(parts) == len(names) else table
