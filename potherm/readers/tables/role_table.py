"""A table whose columns are known by their roles, and in which every row needs a valid value."""

from collections.abc import Iterable, Mapping
from functools import partial
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from potherm.base.cautions import Caution, Code
from potherm.base.constants import BOILING, ZERO_CELSIUS
from potherm.readers.tables.cells import listed, matching, to_si
from potherm.readers.tables.column_map import Role, choose, mapped, unused
from potherm.readers.tables.table import DataTable, Floats
from potherm.study.units import MASS_FLOW, NUMBER, TEMPERATURE

temperature_role = partial(Role, dimension=TEMPERATURE, usual_unit="°C")
flow_role = partial(Role, dimension=MASS_FLOW, usual_unit="l/min", needs_unit=True)


class RoleTable:
    """Finds the ``roles`` in a table. ``stated`` is the user's map, and ``key`` its study key."""

    def __init__(
        self, table: DataTable, roles: Mapping[str, Role], stated: Mapping[str, str], key: str
    ) -> None:
        self._roles, self._key = roles, key
        self.table = table.with_columns(mapped(table.columns, stated, f"{table.path}: {key}"))
        free = [column for column in self.table.columns if not column.role]
        usual = {name: matching(free, r.names.split(), r.dimension) for name, r in roles.items()}
        self.columns = choose(self.table, roles, key, usual.__getitem__)

    def fill_down(self, role: str) -> None:
        """Let each empty cell of a column repeat the one above it."""
        column = self.table.columns[self.columns[role].index]
        cells: Iterable[str] = accumulate(
            self.table.texts(column), lambda above, cell: cell or above
        )
        self.table = self.table.with_cells(column, list(cells))

    def texts(self, role: str) -> list[str]:
        """Return a column's cells, which are empty if the table lacks it."""
        column = self.columns.get(role)
        return self.table.texts(column) if column else [""] * len(self.table)

    def refuse(self, faulty: NDArray[np.bool_] | list[bool], role: str, message: str) -> None:
        """Raise the error about the first of the ``faulty`` rows, if there is one."""
        if any(faulty):
            self.table.refuse(np.asarray(faulty), self.columns[role], message)

    def values(self, role: str, gaps: bool = False) -> Floats:
        """Return a column in SI units. Unitless temperatures are °C, or K if all are above 200."""
        column, dimension = self.columns[role], self._roles[role].dimension or NUMBER
        numbers, unit = self.table.numbers(column), column.stated_unit or column.unit
        self.refuse(np.isnan(numbers) & (not gaps), role, "a value is missing")
        if dimension is not TEMPERATURE:
            return to_si(numbers, dimension, unit) if dimension is not NUMBER else numbers
        kelvin = to_si(numbers, dimension, unit or ("K" if (numbers > 200).all() else "°C"))
        advice = f"water must be at 0 to 100 °C; if the unit is another, give it in {self._key}"
        self.refuse((kelvin < ZERO_CELSIUS) | (kelvin > BOILING), role, advice)
        return kelvin

    def warnings(self) -> list[Caution]:
        """Warn of the columns that were not used, and say how to use them."""
        spare = [
            c for kind in (True, False) for c in unused(self.table, self.columns.values(), kind)
        ]
        text = f"These columns were not used: {listed(spare)}. To use one, name it in {self._key}."
        return [Caution(Code.COLUMNS_NOT_USED, text)] if spare else []
