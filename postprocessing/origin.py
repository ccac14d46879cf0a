"""The part of a case's result that says which model produced it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from potherm.base.records import Result

NO_VERDICT = "none: the case was edited by hand"


@dataclass(frozen=True, kw_only=True)
class Origin(Result):
    """The model that made a case, and what its user's function objects have measured."""

    openfoam_build: str | None = None
    """The build of OpenFOAM, as the solver's log names it."""
    changes: Sequence[str] = ()
    """Each entry that the study sets, each own template, and each edited file of potherm."""
    edited: Sequence[str] = ()
    """The files of the case that were edited by hand. With any, there is no verdict."""
    functions: Mapping[str, float] = field(default_factory=dict)
    """The last values of the user's function objects, as `name.column`."""


def origin_rows(origin: Origin) -> list[list[str]]:
    """Return the table rows for the user's changes, edits and function objects."""
    return [
        *(["Changed", change] for change in origin.changes),
        *(["Edited by hand", name] for name in origin.edited),
        *([name, f"{value:.7g}"] for name, value in origin.functions.items()),
    ]


def origin_cells(origin: Origin) -> dict[str, object]:
    """Return the last columns of a case in a CSV file."""
    changes = "; ".join(origin.changes)
    return {"openfoam_build": origin.openfoam_build, "changes": changes, **origin.functions}
