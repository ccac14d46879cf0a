"""What is known of one resolved bath. A failed case is a type without temperatures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Literal

from potherm.base.records import Provenance, Result, Summary, parse_either
from potherm.postprocessing.origin import Origin


@dataclass(frozen=True, kw_only=True)
class BathProfiles(Result):
    """Means over time and over rings of the plate's top, from the axis to the rim."""

    radius_m: Sequence[float]
    """Radius of each ring. The first and the last repeat their neighbours' values."""
    h_W_m2K: Sequence[float]
    """Heat flux ÷ the top's excess over the bath."""
    textbook_h_W_m2K: Sequence[float]
    """What the textbook law gives at that excess."""
    top_K: Sequence[float]
    """Temperature of the top."""


@dataclass(frozen=True, kw_only=True)
class BathFindings(Result):
    """Means over the averaged time. Each error is half the 95 % interval of its mean."""

    heat_W: float
    """Heat from the plate's top into the water."""
    heat_error_W: float
    """Its error."""
    plate_heat_W: float
    """The same heat from the plate, solved with this bath's h."""
    textbook_ratio: float
    """That heat ÷ what the textbook law gives at the same temperatures."""
    textbook_ratio_error: float
    """Its error."""
    reachable_mean_K: float
    """The highest mean temperature that can be touched. With a guard, it is that of the guard and
    the water outside it. Without one, it is that of the plate."""
    reachable_error_K: float
    """Its error."""
    reachable_max_K: float
    """The highest temperature of reachable water at any instant. Without a guard, it is at least
    the plate's highest mean."""
    under_deck_K: float | None
    """The highest mean temperature just under the deck, 1 cm or more from the axis; null without a
    guard."""
    under_deck_error_K: float | None
    """Its error."""
    outlet_max_K: float
    """Peak of the outflow of the plate in this bath."""
    balance_W: Mapping[str, float]
    """Heat into the water through `top`, `rim`, `outflow` and `open`, and from its `storage`."""
    imbalance: float
    """Net heat ÷ the heat that the plate brings."""
    averaged_s: tuple[float, float]
    """The first and the last time of the mean."""
    profiles: BathProfiles
    """The values over the radius."""


@dataclass(frozen=True, kw_only=True)
class _Bath(Summary, Origin, Provenance):
    kind: Literal["bath"] = "bath"
    """The kind of case."""
    name: str
    """The case's name."""
    case: str
    """Its folder, when this was written."""
    log: str
    """The solver's log, or the one that shows the failure."""
    diameter_m: float
    """Diameter of the plate."""
    guarded: bool
    """Whether it has a guard."""
    cover_m: float
    """Diameter of the mat on that guard."""
    flow_kg_s: float
    """Flow of the feed."""
    feed_K: float
    """Temperature of the feed."""
    bath_K: float
    """Temperature of the water away from the plate."""
    sector_deg: float | None
    """Angle of the 3D slice; null for an axisymmetric case."""
    resolution: float
    """Cells in each direction ÷ those of the standard mesh."""
    cells: int | None
    """Cells of its mesh."""
    ranks: int | None
    """MPI ranks that solved it."""
    solver_time_s: float | None
    """How long that took, with the plate's solves."""


@dataclass(frozen=True, kw_only=True)
class SolvedBath(BathFindings, _Bath):
    """A bath that agrees with its plate, and conserves energy."""

    NULL_KEYS = ("reason",)

    status: Literal["converged"] = "converged"
    """It is a result."""


@dataclass(frozen=True, kw_only=True)
class FailedBath(_Bath):
    """A bath without a result. It has a reason, and null for every number."""

    NULL_KEYS = tuple(each.name for each in fields(BathFindings))

    status: Literal["failed"] = "failed"
    """It diverged, does not agree with its plate, or does not conserve energy."""
    reason: str
    """Why it failed."""


@dataclass(frozen=True, kw_only=True)
class NoBath(Summary):
    """Replaces the bath's result if the optimum has no guard, or is not feasible."""

    status: Literal["skipped"] = "skipped"
    """Nothing was solved."""
    reason: str
    """Why not."""


BathResult = SolvedBath | FailedBath


def parse_bath(stored: object, source: object) -> BathResult:
    """Return JSON data as a solved or a failed bath."""
    return parse_either(SolvedBath, FailedBath, stored, source)
