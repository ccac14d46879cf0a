"""How the solve of a case went, as ``solution.json`` holds it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from potherm.base.errors import ComputationError
from potherm.base.records import Result, Stored


class NotConverged(ComputationError):
    """The solver ran to its end, and gave no result that can be trusted."""


@dataclass(frozen=True, kw_only=True)
class Solution(Result):
    """The outcome of a solve."""

    status: Literal["converged", "failed"]
    """Whether the stored fields are a result."""
    reason: str | None = None
    """Why they are not."""
    log: str
    """The log to look at, in the case's folder."""
    ranks: int | None = None
    """MPI ranks."""
    versions: Mapping[str, str] = field(default_factory=dict)
    """The versions of potherm and OpenFOAM."""


@dataclass(frozen=True, kw_only=True)
class PlateState(Result):
    """The balance and the limited quantities at one iteration, for the full circle."""

    iteration: int
    """The iteration."""
    top_max_K: float
    """Peak of the top."""
    surface_max_K: Annotated[float | None, Stored.UNLESS_NONE] = None
    """In a sector: peak of all wetted faces."""
    outlet_max_K: float
    """Peak of the outflow."""
    outlet_bulk_K: float
    """Flow-weighted mean of the outflow."""
    pressure_drop_Pa: float
    """Total pressure at the inlet, over the outlet's."""
    heat_W: Mapping[str, float]
    """Heat into the domain, by zone."""
    imbalance: float
    """Net heat ÷ heat exchanged."""
    disc_imbalance: float = 0.0
    """Net heat of the upper disc alone ÷ heat exchanged."""
    mass_imbalance: float
    """Net mass flow ÷ the feed."""
    flow_kg_s: Annotated[float | None, Stored.UNLESS_NONE] = None
    """In a case whose physics the user has changed: the feed, as the solver reports it."""
    least_K: float
    """The coldest cell."""
    greatest_K: float
    """The hottest cell."""
    residuals: Mapping[str, float]
    """The first residual of each equation, by ``region.field``."""


@dataclass(frozen=True, kw_only=True)
class Attempt(Result):
    """One run of the solver."""

    relaxation: Annotated[Mapping[str, float] | None, Stored.UNLESS_NONE] = None
    """Its relaxation factors, if potherm ran it and chose them."""
    seconds: float
    """How long it ran."""
    reason: str | None = None
    """Why it failed."""


@dataclass(frozen=True, kw_only=True)
class PlateSolution(Solution):
    """The outcome of a plate's solve, and its convergence history."""

    history: Sequence[PlateState] = ()
    """Each check of convergence in the last attempt."""
    attempts: Sequence[Attempt] = ()
    """Each run of the solver."""
    averaged: Annotated[int | None, Stored.UNLESS_NONE] = None
    """If a sector's rolls did not settle: the number of final iterations whose mean is the result.
    """


@dataclass(frozen=True, kw_only=True)
class WindowBalance(Result):
    """One window of a pot's or a bath's run."""

    end: float
    """Its last iteration, or its last time in seconds."""
    imbalance: float
    """Net heat ÷ heat exchanged."""


@dataclass(frozen=True, kw_only=True)
class WindowedSolution(Solution):
    """The outcome of a pot's or a bath's solve, and the balance of each window."""

    seconds: float | None = None
    """How long it took."""
    windows: Sequence[WindowBalance] = ()
    """Each window."""
