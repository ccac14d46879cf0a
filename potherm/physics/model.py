"""What every model of the plate says about itself: what it can judge, and where it holds.

Each model is declared beside its equations, and `potherm.search.models` lists them all.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from potherm.base.errors import ComputationError
from potherm.study.plate import Plate
from potherm.study.requirement import Margin, Requirement

_Solution = TypeVar("_Solution")
_Value = TypeVar("_Value")
_R = TypeVar("_R", bound=Requirement)


class CannotJudge(ComputationError):
    """A model was asked about a requirement that it does not know."""


class OutsideModel(ComputationError):
    """A model was asked about a plate for which it does not hold."""


def shape_keys(plate: Plate) -> str:
    """Name the keys that give a plate its shape; an empty string if it is not shaped."""
    keys = {"plate.profile": not plate.is_level, "plate.inlet_fillet": plate.inlet_fillet}
    return " and ".join(key for key, given in keys.items() if given)


def require_unshaped(plate: Plate, model: str) -> None:
    """Raise `OutsideModel` for a shaped plate, which a ``model`` does not describe."""
    if plate.is_shaped:
        raise OutsideModel(f"{model} does not describe {shape_keys(plate)}")


@dataclass(frozen=True, eq=False)
class Model(Generic[_Solution, _Value]):
    """A model, as the search and the verdict use it. It raises an error outside its scope."""

    name: str
    """Its name in messages, such as "the frozen-flow model"."""
    readers: Mapping[Requirement, Callable[[_Solution], _Value | None]]
    """For each requirement that it can judge, a function giving a solution's value, or None."""
    outside: Callable[[_Solution], str | None] = lambda solution: None
    """Says why the model does not hold for a solution, if it does not."""

    def require(self, requirements: Iterable[Requirement]) -> None:
        """Raise `CannotJudge` unless the model can judge all of these."""
        if unknown := [each.name for each in requirements if each not in self.readers]:
            raise CannotJudge(f"{self.name} cannot judge the requirement {', '.join(unknown)}")

    def values(self, solution: _Solution, requirements: Iterable[_R]) -> dict[_R, _Value]:
        """Return the value of each requirement, omitting those without a value in this solution."""
        requirements = list(requirements)
        self.require(requirements)
        if reason := self.outside(solution):
            raise OutsideModel(f"{self.name} does not hold: {reason}")
        found = ((each, self.readers[each](solution)) for each in requirements)
        return {each: value for each, value in found if value is not None}

    def margins(
        self: "Model[_Solution, float]", solution: _Solution, bounds: Mapping[_R, float]
    ) -> dict[_R, Margin]:
        """Return the margin of each of those values against its bound."""
        values = self.values(solution, bounds)
        return {each: Margin(each, value, bounds[each]) for each, value in values.items()}
