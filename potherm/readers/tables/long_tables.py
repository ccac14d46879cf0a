"""Long tables, in which a column names the sensor, station or quantity of each row."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from potherm.readers.tables.cells import Column, split_number, squash
from potherm.readers.tables.table import DataTable, Floats

_ID = r"(?:s?id|name|no|nr|number|code|address|serial|mac)?"
STATION = re.compile(
    rf"(?:station|location|site|climate(?=id)|city(?=name)|wmo){_ID}|stn|st[oö][dð]|stasjon|navn|nafn|sourceid"
)
SERIES = re.compile(
    rf"(?:entity|sensor|channel|device|probe|node|logger|parameter|element|variable|tag|series){_ID}"
    r"|quantity|metric|field|measurement|topic|name|address|rom|statisticid"
)
VALUE = re.compile(r"value|state|reading|val|wert|messwert|waarde|verdi|värde|gildi")
STATES = {"on": 1.0, "open": 1.0, "true": 1.0, "off": 0.0, "closed": 0.0, "false": 0.0}
MANY_REPEATS = 0.1
"""If more than this share of the rows repeat an earlier time, the repeats are systematic."""

_MOST_KEYS = 256


def named(table: DataTable, pattern: re.Pattern[str]) -> list[Column]:
    """Return the columns whose names fit one of this module's patterns."""
    return [column for column in table.columns if pattern.fullmatch(squash(column.name))]


def repeats(times: NDArray[np.inexact]) -> int:
    """Count the rows whose time occurs before."""
    return len(times) - len(np.unique(times))


def separating(table: DataTable, times: Floats, used: Collection[Column]) -> Column | None:
    """Return a column of names or whole numbers, under any header, that tells series apart.

    A column qualifies if it distinguishes the rows that share a time, if the time restarts where
    its value changes, or if it has a few names that alternate from row to row.
    """
    restarts, repeated = starts_anew(times), repeats(times)
    for column in table.columns:
        cells = table.sample(column)
        numbers = [cell for cell in cells if split_number(cell)]
        if column in used or column.unit or not cells or not all(map(str.isdecimal, numbers)):
            continue
        codes, keys = pd.factorize(np.array(table.texts(column), dtype=object))
        if "" in keys or not 1 < len(keys) <= min(_MOST_KEYS, len(table) / 2):
            continue
        changes, left = np.diff(codes) != 0, repeats(times + 1j * codes)
        shared = repeated > max(MANY_REPEATS * len(times), 1) and left <= 0.1 * repeated
        names = not numbers and not {key.lower() for key in keys} <= STATES.keys()
        if (
            (shared and len(keys) <= 2 * np.unique(times, return_counts=True)[1].max())
            or (2 * restarts[changes].sum() > changes.sum() and changes.sum() < 2 * len(keys))
            or (names and 5 * len(keys) <= len(table) and changes.mean() > 0.9)
        ):
            return column
    return None


def starts_anew(times: Floats) -> NDArray[np.bool_]:
    """Tell at which steps from row to row time runs against its usual direction."""
    signs = np.sign(np.diff(times))
    return np.asarray(signs == (-1 if np.nansum(signs) >= 0 else 1))
