"""A pot's fields on flat grids of points, for pictures."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pyvista

from potherm.foam.fields import Values, read_in_time
from potherm.solving.pot.frames import frames
from potherm.study.pot import Pot


@dataclass(frozen=True)
class Slice:
    """Temperature and in-plane velocity at ``across`` × ``up``; NaN outside the water."""

    across: Values
    up: Values
    temperature: Values
    velocity: tuple[Values, Values]


def water_in_time(case: Path, pot: Pot) -> Iterator[tuple[float, Any]]:
    """Yield the time of each frame of a history, and its cells with T and U."""
    folders = frames(case, pot)
    times = (float(folder.name) for folder in folders)
    yield from zip(times, read_in_time(case, folders, "T", "U"), strict=True)


@dataclass(frozen=True)
class Upright:
    """An upright cut through ``origin``, toward ``angle``, between two ``ends`` on that line."""

    origin: tuple[float, float]
    angle: float
    ends: tuple[float, float]
    depth: float

    @classmethod
    def of(cls, pot: Pot) -> Self:
        """Return the cut through the plate and the outlet, or along the inlet's jet."""
        if pot.has_plate:
            origin, towards = (
                pot.plate_centre,
                np.subtract(pot.place_of(pot.outlet), pot.plate_centre),
            )
        else:
            origin = pot.place_of(pot.inlet)
            towards = np.array(pot.plan_at(pot.height_of(pot.inlet)).inward(*origin))
        angle = math.atan2(towards[1], towards[0])
        span = math.hypot(*pot.plan.spans)
        steps = np.linspace(-span, span, 1601)
        places = origin + steps[:, None] * [math.cos(angle), math.sin(angle)]
        is_wet = np.array([pot.holds(x, y, pot.depth) for x, y in places.tolist()])
        wet = steps[is_wet & (steps > steps[~is_wet & (steps < 0)].max(initial=-np.inf))]
        return cls(origin, angle, (float(wet[0]), float(wet[-1])), pot.depth)


class Slicer:
    """Cuts the cells of a pot, which have the two named fields."""

    def __init__(self, cells: Any, temperature: str, velocity: str) -> None:
        self._temperature, self._velocity = temperature, velocity
        self._water = cells.cell_data_to_point_data()

    def upright(self, cut: Upright, across: int = 401) -> Slice:
        """Make an upright ``cut``, with that many points ``across``."""
        along = np.array([np.cos(cut.angle), np.sin(cut.angle), 0.0])
        steps, up = np.linspace(*cut.ends, across), np.linspace(0, cut.depth, across * 2 // 5 + 1)
        return self._cut(np.array([*cut.origin, 0.0]), along, steps, np.eye(3)[2], up)

    def level(self, height: float, extent: Iterable[tuple[float, float]]) -> Slice:
        """Cut at one ``height``, over an ``extent`` in x and in y."""
        x, y = (np.linspace(low, high, 201) for low, high in extent)
        return self._cut(np.array([0.0, 0.0, height]), np.eye(3)[0], x, np.eye(3)[1], y)

    def _cut(
        self, origin: Values, first: Values, across: Values, second: Values, up: Values
    ) -> Slice:
        points = origin + across[None, :, None] * first + up[:, None, None] * second
        found = pyvista.PolyData(points.reshape(-1, 3)).sample(self._water, tolerance=1e-6)
        wet = found["vtkValidPointMask"].astype(bool)

        def grid(values: Values) -> Values:
            return np.where(wet, values, np.nan).reshape(len(up), len(across))

        velocity = found[self._velocity]
        return Slice(
            across,
            up,
            grid(found[self._temperature]),
            (grid(velocity @ first), grid(velocity @ second)),
        )
