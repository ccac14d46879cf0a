"""What a workshop is given, or the reason why it is given nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from potherm.assess.fault_results import LinerFault
from potherm.assess.result import Check
from potherm.base.cautions import Caution, Code
from potherm.base.records import Result, Summary
from potherm.workshop.commissioning.result import Commissioning


@dataclass(frozen=True, kw_only=True)
class Item(Result):
    """One line of the bill of materials."""

    name: str
    """What it is."""
    quantity: int
    """How many are needed; 0 for a line that is only a cost."""
    material: str
    """What it is made of."""
    size: str
    """Its finished size, in millimetres."""
    stock: str
    """What to buy for it."""
    mass_kg: float | None = None
    """Mass of all of them; null for items that are not part of the plate, and for glue and
    sealant."""
    file: str | None = None
    """Its cutting file, in the folder of the drawing."""
    cut_file: str | None = None
    """The file that has nothing but its cut path, in that folder."""
    cut_m: float | None = None
    """The length that is cut right through, for all of them; null for what is bought."""
    milled_m2: float | None = None
    """The area that is milled, for all of them; null for what is bought."""
    cost: float | None = None
    """Cost of all of them; null if it has no price, or if the bill's last line includes it."""
    unpriced: bool = False
    """Whether its material lacks a price, so that `cost` is at most that of shaping it."""


@dataclass(frozen=True, kw_only=True)
class Tolerance(Result):
    """The allowed deviation of one size or property."""

    name: str
    """The size or property."""
    allowed: str
    """What is allowed, as text."""
    basis: str
    """Which calculation covers this deviation, or a note that none does."""


@dataclass(frozen=True, kw_only=True)
class Workshop(Summary):
    """The plate as it is to be built. With a `problem`, it has no drawing and no parts."""

    problem: str | None = None
    """Why the plate is not drawn; null if it is."""
    plate: str | None = None
    """The plate's case, which each sheet of the drawing names."""
    assessed: bool = False
    """Whether an assessment has called the plate safe."""
    total_mass_kg: float | None = None
    """Mass of the whole assembly, with its fasteners."""
    revision: str | None = None
    """The mark on each sheet, which changes with any part, tolerance or condition of use."""
    total_cost: float | None = None
    """Cost of the whole bill; null if a price is missing."""
    currency: str = ""
    """The currency of the costs."""
    items: Sequence[Item] = ()
    """The bill of materials."""
    checks: Sequence[Check] = ()
    """Each requirement that the plate was held to."""
    tolerances: Sequence[Tolerance] = ()
    """The tolerances."""
    conditions: Sequence[str] = ()
    """What must be true of the plate in use, so that the computed results apply to it."""
    not_assessed: Sequence[str] = ()
    """What no calculation covers."""
    liner_faults: Sequence[LinerFault] = ()
    """The effects of loose and lost liners."""
    commissioning: Commissioning | None = None
    """The figures of the commissioning sheet; null for a plate that was not assessed."""

    @property
    def known_cost(self) -> float | None:
        """The sum of the lines that have a cost, if any has."""
        costs = [item.cost for item in self.items if item.cost is not None]
        return sum(costs) if costs else None

    @classmethod
    def refused(cls, problem: str) -> Self:
        """Return the result for a plate that is not drawn."""
        problem = problem.removesuffix(".")
        warning = Caution(Code.NOT_DRAWN, f"{problem[0].upper()}{problem[1:]}.")
        return cls(problem=problem, warnings=[warning])
