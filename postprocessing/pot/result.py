"""What is known of one pot case. A failed case is a type without temperatures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from potherm.base.records import (
    PlateInPot,
    Provenance,
    Result,
    Stored,
    Summary,
    Temperatures,
    Warnings,
    parse_either,
)
from potherm.postprocessing.origin import Origin
from potherm.solving.solution import WindowBalance


@dataclass(frozen=True, kw_only=True)
class PotInputs(Result):
    """The pot and its conditions."""

    shape: str
    """Its `pot.shape`."""
    spans_m: Sequence[float]
    """Its sizes along x and y."""
    depth_m: float
    """Depth of the water."""
    lid_open: bool
    """Whether the lid is off."""
    feed_through: str
    """Whether the feed enters through the side or the plate."""
    flow_kg_s: float
    """Flow of the feed."""
    feed_K: float
    """Temperature of the feed."""
    duration_s: float | None
    """Length of a time history; null for a steady state."""
    turbulence: str
    """The flow model."""
    resolution: float
    """Cells in each direction ÷ those of the standard mesh."""


@dataclass(frozen=True, kw_only=True)
class _PotCase(Origin, Summary, Provenance, PotInputs):
    kind: Literal["pot"] = "pot"
    """The kind of case."""
    name: str
    """The case's name."""
    case: str
    """Its folder, when this was written."""
    log: str
    """The solver's log, or the one that shows the failure."""
    cells: int | None
    """Cells of its mesh."""
    ranks: int | None
    """MPI ranks that solved it."""
    windows: Sequence[WindowBalance]
    """The balance of each window of the run."""
    solver_time_s: float | None
    """How long the solve took."""


@dataclass(frozen=True, kw_only=True)
class PotZone(Temperatures):
    """The water, or one boundary of the pot."""

    area_m2: Annotated[float | None, Stored.UNLESS_NONE] = None
    """A boundary's area."""


@dataclass(frozen=True, kw_only=True)
class LastWindow(Result):
    """The window that a steady result is averaged over, or the last leg of a time history."""

    start: float
    """Its first iteration, or its first time in seconds."""
    end: float
    """Its last iteration, or its last time in seconds."""
    drift_K: float
    """Change of the mean temperature within it."""


@dataclass(frozen=True, kw_only=True)
class Scatter(Result):
    """Standard deviations within the last window, in kelvin."""

    water_mean: float
    """Of the water's mean."""
    outlet_bulk: float
    """Of the outlet's bulk temperature."""
    local: float
    """Of a single cell, as a root mean square over the water."""


@dataclass(frozen=True, kw_only=True)
class Layers(Result):
    """The mean temperature of each layer of cells."""

    height_m: Sequence[float]
    """Its height above the floor."""
    temperature_K: Sequence[float]
    """Its temperature."""


@dataclass(frozen=True, kw_only=True)
class PotHistory(Result):
    """Temperatures through the run."""

    iteration: Annotated[Sequence[float] | None, Stored.UNLESS_NONE] = None
    """The iterations, for a steady state."""
    time_s: Annotated[Sequence[float] | None, Stored.UNLESS_NONE] = None
    """The times, for a time history."""
    water_mean_K: Sequence[float]
    """Mean of the water."""
    outlet_bulk_K: Sequence[float]
    """Bulk temperature of the outlet."""
    water_min_K: Annotated[Sequence[float] | None, Stored.UNLESS_NONE] = None
    """The coldest cell, for a time history."""
    water_max_K: Annotated[Sequence[float] | None, Stored.UNLESS_NONE] = None
    """The hottest cell, likewise."""
    sensor_K: Annotated[Sequence[float] | None, Stored.UNLESS_NONE] = None
    """What the thermostat reads, if a valve cycles."""


@dataclass(frozen=True, kw_only=True)
class Cycle(Result):
    """One whole cycle of the valve."""

    start_s: float
    """Its start."""
    end_s: float
    """Its end."""
    duty: float
    """Share of it in which the valve is open."""
    lost_J: float
    """Heat lost through lid, wall and floor."""
    stored_J: float
    """Heat that the water has gained."""
    imbalance: float
    """(The feed's heat − all heat that has left or is stored) ÷ the heat lost."""


def repeating_duty(cycles: Sequence[Cycle]) -> float:
    """Return the duty at which the feed would just have made up the heat lost in some cycles.

    A first cycle starts from uniform water, and so ends with more or less heat than it began with.
    """
    fed = sum(cycle.duty * (cycle.end_s - cycle.start_s) for cycle in cycles)
    lost, stored = sum(c.lost_J for c in cycles), sum(c.stored_J for c in cycles)
    return min(fed / (cycles[-1].end_s - cycles[0].start_s) * lost / (lost + stored), 1.0)


@dataclass(frozen=True, kw_only=True)
class Course(Result):
    """What has happened in a time history."""

    hottest_K: float
    """The hottest water that a bather meets at any time, including the inflow."""
    hottest_cell_K: float
    """The hottest cell of the mesh at any time."""
    coldest_K: float
    """The coldest cell at any time."""
    surface_max_K: float
    """The peak of lid, wall and floor at any time."""
    valve_open_s: Sequence[tuple[float, float]]
    """Start and end of each period in which the valve is open."""
    lid_off_s: Sequence[tuple[float, float]]
    """The same for the lid, if it comes off for stated times."""
    band_K: tuple[float, float] | None
    """The readings at which a thermostat opens and shuts the valve."""
    plate_lag_s: float | None
    """The time constant with which the plate's heat follows that valve."""
    each_cycle: Sequence[Cycle]
    """The whole cycles."""
    frames: int
    """Frames in the export."""


@dataclass(frozen=True, kw_only=True)
class ProbeReading(Result):
    """The temperature at one of `pot.probes`."""

    name: str = ""
    """The probe's name, or its number."""
    position_m: Sequence[float]
    """Its x, y and z."""
    temperature_K: float
    """Its mean over the last window, or its last value in a time history."""
    scatter_K: float
    """Its standard deviation within that window."""
    history_K: Sequence[float]
    """Its values through the run."""


@dataclass(frozen=True, kw_only=True)
class PotFindings(Result):
    """All that is read from the fields of a converged pot."""

    water_mean_K: float
    """Volume mean of the water."""
    water_min_K: float
    """The coldest water."""
    water_max_K: float
    """The hottest water, including the inflow; in a time history, at any time."""
    outlet_bulk_K: float
    """Flow-weighted mean at the outlet."""
    well_mixed_K: float
    """The steady temperature of a well-mixed pot whose feed never stops."""
    heat_W: Mapping[str, float]
    """Heat into the water, by zone. Water's enthalpy is zero at 25 °C."""
    imbalance: float
    """Net heat ÷ heat exchanged."""
    overall_imbalance: float
    """The same for plate, water and weather together."""
    stratification_K: float
    """Temperature at 90 % of the depth, less that at 10 %."""
    spread_K: float
    """The range that holds 90 % of the water."""
    mean_speed_m_s: float
    """Volume mean of the speed."""
    volume_m3: float
    """Volume of the water."""
    zones: Mapping[str, PotZone]
    """The water and each boundary, by name."""
    window: LastWindow
    """The last window."""
    scatter_K: Scatter
    """How much the temperatures swing."""
    profile: Layers
    """Temperature over the height."""
    history: PotHistory
    """Temperatures through the run."""
    probes: Sequence[ProbeReading]
    """Each probe."""
    plate: PlateInPot | None
    """The plate on the floor, if the feed passes one; in a time history, at its hottest."""
    course: Annotated[Course | None, Stored.UNLESS_NONE] = None
    """The valve, the lid and the extremes of a time history."""
    duty: Annotated[float | None, Stored.UNLESS_NONE] = None
    """In a time history with a thermostat: the share of time in which the valve is open. It is
    taken over the whole cycles, or over all the time if no cycle is whole."""
    cycles: Annotated[int | None, Stored.UNLESS_NONE] = None
    """In a time history with a thermostat: the number of whole cycles."""
    warnings: Warnings = ()
    """What the reader should know before relying on the result."""


@dataclass(frozen=True, kw_only=True)
class ConvergedPot(PotFindings, _PotCase):
    """A solved pot, before it is checked against a study's comfort range and limits."""

    NULL_KEYS = ("reason",)

    status: Literal["converged"] = "converged"
    """It has converged and conserves energy."""


@dataclass(frozen=True, kw_only=True)
class SolvedPot(ConvergedPot):
    """A pot that CFD has solved."""

    comfort_K: Sequence[float]
    """The comfort range."""
    share_too_cold: float
    """Share of the water below it."""
    share_too_warm: float
    """Share of the water above it."""
    share_outside_comfort: float
    """The two together."""
    limits_K: Mapping[str, float]
    """The limits on the outflow and on a surface."""
    hot_volume_m3: float
    """Volume of the water above the outflow's limit."""
    hot_distance_m: float
    """How far that water reaches from the plate or the inlet."""
    surface_max_K: float
    """Peak of lid, wall, floor and plate."""
    spread_error_K: float | None = None
    """Mesh error of `spread_K`, scaled from the three grids of the examples."""
    floor_error_K: float | None = None
    """Mesh error of the floor's temperatures, likewise."""
    safe: bool | None
    """Whether both limits are kept, with the floor's error added; null if it was edited by hand."""
    exceeded: Sequence[str]
    """The limits that are exceeded."""


@dataclass(frozen=True, kw_only=True)
class NoPot(Summary):
    """Why there is no pot to show."""

    status: Literal["failed"] = "failed"
    """There are no temperatures."""
    reason: str
    """Why not."""
    safe: Literal[False] = False
    """Nothing is known to be safe."""


@dataclass(frozen=True, kw_only=True)
class FailedPot(NoPot, _PotCase):
    """A pot that CFD could not solve. It has a reason, and null for every number."""

    NULL_KEYS = ("water_mean_K", "water_max_K", "outlet_bulk_K", "heat_W", "imbalance")

    probes: tuple[()] = ()
    """Empty."""
    exceeded: tuple[()] = ()
    """Empty."""


PotResult = SolvedPot | FailedPot


def parse_pot(stored: object, source: object = "a pot's result") -> SolvedPot | NoPot:
    """Return JSON data as a solved pot, a failed one, or the reason why none was solved."""
    attempted = isinstance(stored, dict) and "case" in stored
    return parse_either(SolvedPot, FailedPot if attempted else NoPot, stored, source)
