"""The record of a pot's time history. A leg is one run of the solver, with constant conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from potherm.base import records
from potherm.base.files import write_record
from potherm.cases.pot.conditions import PlateSource

_FILE = "legs.json"


@dataclass(frozen=True, kw_only=True)
class Leg:
    """A leg from ``start`` to ``end``, s.

    ``heat`` and ``true_net`` are those of its `Window`, W. ``in_plate`` is the heat that the plate
    holds at its end, J, and ``above`` how much warmer the upper water is than the mean, K.
    """

    start: float
    end: float
    valve_open: bool
    lid_off: bool
    heat: Mapping[str, float]
    true_net: float
    imbalance: float
    in_plate: float
    above: float

    @property
    def length(self) -> float:
        """Its length, s."""
        return self.end - self.start


@dataclass(frozen=True, kw_only=True)
class Legs:
    """All legs so far.

    ``switches`` are the times at which the valve has moved; the last may lie ahead, once the
    sensor has shown when it is due. ``warmest`` is the plate in the warmest water that it has fed.
    """

    done: Sequence[Leg] = ()
    switches: Sequence[float] = ()
    warmest: PlateSource | None = None

    @property
    def end(self) -> float:
        """The time up to which the history is solved, s."""
        return self.done[-1].end if self.done else 0.0

    def write(self, case: Path) -> None:
        """Keep the record in the case."""
        write_record(case / _FILE, records.to_record(self))

    @classmethod
    def read(cls, case: Path) -> Self:
        """Return the case's record, which is empty before its first leg."""
        return records.read(cls, case / _FILE) if (case / _FILE).is_file() else cls()

    @staticmethod
    def exist(case: Path) -> bool:
        """Tell whether potherm has begun to solve this time history, and it has not failed."""
        return (case / _FILE).is_file()

    @staticmethod
    def forget(case: Path) -> None:
        """Remove the case's record."""
        (case / _FILE).unlink(missing_ok=True)
