"""What is known of one plate: solved, failed or estimated.

A failed case is a type without temperatures, so no code can read one by mistake.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Annotated, Literal

from potherm.base.records import (
    Provenance,
    Result,
    Stored,
    Temperatures,
    Warnings,
    parse_either,
    part,
)
from potherm.physics.model import Model
from potherm.physics.plate.throttle import Holes
from potherm.postprocessing.origin import Origin
from potherm.study.limits import STEADY
from potherm.study.profile import ProfileRow, Station, corners
from potherm.study.requirement import Steady


@dataclass(frozen=True, kw_only=True)
class LinerInputs(Result):
    """One liner."""

    diameter_m: float
    """Its outer diameter."""
    thickness_m: float
    """Its depth in the upper disc."""
    material: str
    """Name of its material."""
    resistance_m2K_W: float
    """Resistance of its joint with the metal."""
    mass_kg: float
    """Its mass."""


@dataclass(frozen=True, kw_only=True)
class GuardInputs(Result):
    """The guard."""

    clearance_m: float
    """Height of the water under its deck."""
    thickness_m: float
    """Thickness of the deck."""
    slot_m: float
    """Width of its slots."""
    material: str
    """Name of its material."""


@dataclass(frozen=True, kw_only=True)
class ProfileInputs(Result):
    """One row of a profile, with all its sizes."""

    radius_m: float
    """Its radius."""
    thickness_m: float
    """Thickness of the upper disc there."""
    gap_m: float
    """Distance between the discs there."""


@dataclass(frozen=True, kw_only=True)
class PlateInputs(Result):
    """The plate and its conditions."""

    diameter_m: float
    """Diameter of both discs."""
    thickness_m: float
    """Thickness of the upper disc, liners included. With a `profile`, that on the axis."""
    gap_m: float
    """Distance between the discs. With a `profile`, that on the axis."""
    inlet_radius_m: float
    """Inner radius of the feed pipe."""
    material: str
    """Name of the upper disc's material."""
    flow_kg_s: float
    """Flow of the feed."""
    feed_K: float
    """Temperature of the feed."""
    bath_K: float
    """Temperature of the bath."""
    rim_loss: bool
    """Whether the bath wets the rim."""
    underside_loss: bool
    """Whether the bath wets the lower disc."""
    gravity: bool
    """Whether buoyancy acts in the gap."""
    turbulence: str
    """The flow model."""
    resolution: float
    """Cells in each direction ÷ those of the standard mesh."""
    mass_kg: float
    """Mass of the upper disc, with its liners."""
    liners: Sequence[LinerInputs] = ()
    """The liners, from the widest."""
    throttle_Pa: float = 0.0
    """Pressure lost at the rim, at this flow."""
    throttle_holes: Holes | None = None
    """The holes that cause this loss."""
    sector_deg: Annotated[float | None, Stored.UNLESS_NONE] = None
    """Angle of the 3D slice, if one is solved in place of a wedge."""
    profile: Sequence[ProfileInputs] = ()
    """The rows of `plate.profile`."""
    inlet_fillet_m: float = 0.0
    """Radius of the inlet's rounded edge."""
    properties: str = "constant"
    """Whether the water's viscosity and conductivity are `constant` or `variable`."""
    guard: Annotated[GuardInputs | None, Stored.UNLESS_NONE] = None
    """The guard, if there is one."""
    reachable_K: Annotated[float | None, Stored.UNLESS_NONE] = None
    """With a guard: the estimate of the hottest water that can be reached. `limits.surface` then
    applies to this, or to the metal's peak if that is lower."""

    @property
    def shape(self) -> list[Station]:
        """The thickness and the gap on the axis, at each row inside the rim, and at the rim."""
        rows = [
            ProfileRow(radius=row.radius_m, thickness=row.thickness_m, gap=row.gap_m)
            for row in self.profile
        ]
        return corners(rows, self.thickness_m, self.gap_m, self.diameter_m / 2)


@dataclass(frozen=True, kw_only=True)
class PlateValues(Result):
    """The plate's chief temperatures, its pressure drop and its heat."""

    surface_max_K: float
    """Peak of all wetted faces, to which `limits.surface` applies unless there is a guard."""
    top_max_K: float
    """Peak of the top."""
    top_mean_K: float
    """Area mean of the top."""
    outlet_max_K: float
    """Peak of the outflow, to which `limits.outflow` applies."""
    outlet_mean_K: float
    """Area mean of the outflow."""
    outlet_bulk_K: float
    """Flow-weighted mean of the outflow."""
    pressure_drop_Pa: float
    """Total pressure that the feed needs at the plate, throttle included."""
    heat_W: Mapping[str, float]
    """Heat into the plate by zone, for the full circle. Water's enthalpy is zero at 25 °C."""
    pipe_reynolds: float
    """Reynolds number of the feed pipe."""
    gap_rayleigh: float
    """Rayleigh number of the gap."""
    liner_max_K: Sequence[float] = ()
    """Peak of each liner."""


@dataclass(frozen=True, kw_only=True)
class _Plate(PlateValues, PlateInputs):
    @property
    def touched_max_K(self) -> float:
        """The highest temperature that can be touched."""
        return min(self.surface_max_K, self.reachable_K or self.surface_max_K)


@dataclass(frozen=True, kw_only=True)
class PlateEstimate(_Plate):
    """The reduced model's estimate. It is never called feasible."""

    NULL_KEYS = ("feasible",)

    status: Literal["estimate"] = "estimate"
    """Marks it as an estimate, and not a CFD result."""
    estimate: bool = True
    """The same mark."""
    gap_reynolds_at_rim: float
    """Reynolds number of the gap at the rim."""
    warnings: Warnings
    """Why no plate should be sized by it."""


@dataclass(frozen=True, kw_only=True)
class AsBuiltVerdict(Result):
    """What the assessment of one plate of a sweep has found."""

    status: Literal["converged", "failed"]
    """`failed` if the plate or its sector has no result. The next run tries again."""
    safe: bool
    """Whether every requirement that applies was judged, and is kept."""
    verdict: str
    """What is exceeded and where, or why that is not known."""
    exceeded: Sequence[str] = ()
    """The names of the checks that are exceeded."""
    not_checked: Sequence[str] = ()
    """What the verdict does not cover, and why."""
    values: Mapping[str, float] = field(default_factory=dict)
    """The worst value as built, in SI units, for each key of `limits` that could be judged."""
    errors: Mapping[str, float] = field(default_factory=dict)
    """The grid error that the verdict adds to each."""
    sector: str | None = None
    """The name of the 3D sector's case, if one was solved."""
    warnings: Warnings = ()
    """What the reader should know before relying on the verdict."""


@dataclass(frozen=True, kw_only=True)
class _Case(Origin, PlateInputs):
    name: str
    """The case's name."""
    case: str
    """Its folder, when this was written."""
    log: str
    """The solver's log, or the one that shows the failure."""
    feasible: bool | None = False
    """Whether it has converged and keeps the limits. With `as_built`, it must also be safe. Null if
    it was edited by hand."""
    exceeded: Sequence[str] = ()
    """The limits that it does not keep."""
    warnings: Warnings = ()
    """The ways in which the case lies outside what its model can be trusted for."""
    cells: int | None
    """Cells of its mesh."""
    iterations: int
    """Iterations of the last attempt."""
    solver_time_s: float
    """Time that the solver ran, in all attempts."""
    label: Annotated[str | None, Stored.UNLESS_NONE] = None
    """In a sweep: what `sweep.plates` or `sweep.file` calls it."""
    swept: Annotated[Mapping[str, bool | int | float | str] | None, Stored.UNLESS_NONE] = None
    """In a sweep: the value of each of its keys, by path, in SI units."""
    as_built: Annotated[AsBuiltVerdict | None, Stored.UNLESS_NONE] = None
    """In a sweep over a key of `as_built`: its assessment."""
    purpose: Annotated[str | None, Stored.UNLESS_NONE] = None
    """In a search: why it was solved."""


@dataclass(frozen=True, kw_only=True)
class ConvergedRow(_Plate, _Case):
    """A converged case, as one row of a table."""

    NULL_KEYS = ("reason",)

    status: Literal["converged"] = "converged"
    """It has converged and conserves energy."""
    imbalance: float
    """Net heat ÷ heat exchanged."""


@dataclass(frozen=True, kw_only=True)
class FailedRow(_Case):
    """A failed case, as one row of a table."""

    NULL_KEYS = (*(value.name for value in fields(PlateValues)), "imbalance")

    status: Literal["failed"] = "failed"
    """It diverged, did not settle, or does not conserve energy."""
    reason: str
    """Why it failed."""


Row = ConvergedRow | FailedRow


@dataclass(frozen=True, kw_only=True)
class PlateZone(Temperatures):
    """One boundary of the plate."""

    area_m2: float
    """Its area, for the full circle."""
    peak_radius_m: float
    """Radius of its hottest face."""
    peak_height_m: float
    """Height of that face above the lower disc."""


@dataclass(frozen=True, kw_only=True)
class Profiles(Result):
    """Values over the radius, one for each ring of the mesh."""

    radius_m: Sequence[float]
    """Radius of each ring."""
    area_m2: Sequence[float]
    """The area of its top."""
    top_K: Sequence[float]
    """Temperature of the top."""
    top_flux_W_m2: Sequence[float]
    """Heat flux from the top into the bath."""
    interface_K: Sequence[float]
    """Temperature of the upper disc's lower face."""
    interface_flux_W_m2: Sequence[float]
    """Heat flux from the water into that face."""
    bulk_K: Sequence[float]
    """Flow-weighted temperature of the water."""
    pressure_Pa: Sequence[float]
    """Mean static pressure in the gap, over the bath's."""


@dataclass(frozen=True, kw_only=True)
class OutletProfile(Result):
    """The outflow across the gap, at the rim."""

    height_m: Sequence[float]
    """Height above the lower disc."""
    temperature_K: Sequence[float]
    """Temperature there."""
    speed_m_s: Sequence[float]
    """Outward speed there."""


@dataclass(frozen=True, kw_only=True)
class Rolls(Result):
    """The rolls in a sector. Each scatter is a standard deviation over the iterations."""

    cells_across: int
    """Cells from one side of the sector to the other."""
    contrast_K: float
    """The widest range of temperatures across the sector, at one radius and height in the gap."""
    start_radius_m: float | None
    """The least radius at which there are rolls; null if there are none."""
    averaged_iterations: int
    """0 if the flow has settled. Otherwise heat, means, zones and profiles are averaged over this
    many iterations, and each peak that has a limit is the highest value in those iterations, not
    the peak of the mean field."""
    surface_scatter_K: float
    """Scatter of the surface's peak."""
    outlet_scatter_K: float
    """Scatter of the outflow's peak."""
    bulk_scatter_K: float
    """Scatter of the outflow's flow-weighted mean."""


@dataclass(frozen=True, kw_only=True)
class Findings(PlateValues):
    """All that is read from the fields of a converged case."""

    imbalance: float
    """Net heat ÷ heat exchanged."""
    gap_reynolds_at_rim: float
    """Reynolds number of the gap at the rim."""
    least_K: float
    """The coldest cell."""
    greatest_K: float
    """The hottest cell."""
    liner_heat_W: Sequence[float] = ()
    """Heat that enters each liner from the water."""
    interface_imbalance: float | None = None
    """With liners: the largest net heat of the water, a liner or the metal ÷ heat exchanged."""
    backflow: bool
    """Whether the eddy behind the inlet reaches the rim."""
    zones: Mapping[str, PlateZone]
    """Each boundary, by name."""
    profiles: Profiles
    """Temperatures, heat flux and pressure over the radius."""
    outlet_profile: OutletProfile
    """The outflow across the gap."""
    rolls: Annotated[Rolls | None, Stored.UNLESS_NONE] = None
    """In a sector: its rolls. Its profiles are means across it."""


@dataclass(frozen=True, kw_only=True)
class _Whole(Provenance):
    kind: Literal["plate"] = "plate"
    """The kind of case."""
    attempts: int
    """Runs of the solver, each with safer relaxation than the one before."""


@dataclass(frozen=True, kw_only=True)
class SolvedPlate(_Whole, Findings, ConvergedRow):
    """A plate that CFD has solved."""

    NULL_KEYS = ConvergedRow.NULL_KEYS


@dataclass(frozen=True, kw_only=True)
class FailedPlate(_Whole, FailedRow):
    """A plate that CFD could not solve. It has a reason, and null for every number."""

    NULL_KEYS = FailedRow.NULL_KEYS


PlateResult = SolvedPlate | FailedPlate


def _reader(requirement: Steady) -> Callable[[Row], float | None]:
    return lambda row: requirement.of(row) if row.status == "converged" else None


CFD_MODEL: Model[Row, float] = Model(
    "OpenFOAM",
    {each: _reader(each) for each in STEADY},
    outside=lambda row: row.reason if row.status == "failed" else None,
)
"""CFD as a model of the level, uncovered plate. It applies if the case has converged."""


def parse_plate(stored: object, source: object) -> PlateResult:
    """Return JSON data as a solved or a failed plate."""
    return parse_either(SolvedPlate, FailedPlate, stored, source)


def row_of(result: PlateResult) -> Row:
    """Return a result as one row of a table."""
    return part(FailedRow, result) if result.status == "failed" else part(ConvergedRow, result)
