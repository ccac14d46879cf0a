"""The numbers that a DS18B20 temperature sensor gives in place of a reading."""

import numpy as np

from potherm.base.constants import ZERO_CELSIUS
from potherm.readers.tables.table import Floats

DISCONNECTED = ZERO_CELSIUS - 127
"""What its Arduino library returns if the sensor does not answer."""
POWER_ON = ZERO_CELSIUS + 85
"""What it holds from power-on until it has measured."""
LEAST_JUMP = 10.0
"""Kelvin. Geothermal water can be at 85 °C, so only a lone reading this far from both of its
neighbours is taken for the code."""


class LoneCodes:
    """Finds the rows in which a channel reads ``code``, more than ``jump`` from both neighbours."""

    def __init__(self, code: float, jump: float) -> None:
        self._code, self._jump = code, jump
        self._found: list[int] = []
        # The last two readings and their rows. Before the first there is no neighbour.
        self._values, self._rows = np.array([np.inf]), np.array([-1])

    def add(self, first_row: int, values: Floats) -> None:
        """Take in the next rows."""
        if len(values) > 4 and not (np.isnan(values).any() or (values == self._code).any()):
            present = np.array([0, len(values) - 2, len(values) - 1])  # only the ends matter
        else:
            present = np.flatnonzero(~np.isnan(values))
        readings, rows = (
            np.append(self._values, values[present]),
            np.append(self._rows, first_row + present),
        )
        self._found += rows[1:-1][self._lone(readings)].tolist()
        self._values, self._rows = readings[-2:], rows[-2:]

    def _lone(self, readings: Floats) -> np.ndarray:
        far = np.abs(readings - self._code) > self._jump
        return np.asarray((readings[1:-1] == self._code) & far[:-2] & far[2:])

    @property
    def rows(self) -> list[int]:
        """The rows found. If a channel has only one reading, that is never taken for the code."""
        ends = np.isfinite(self._values[0]) and self._lone(np.r_[self._values, np.inf]).any()
        return self._found + [int(self._rows[-1])] * bool(ends)
