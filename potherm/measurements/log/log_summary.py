"""What is kept of a log: its channels, their faults, and what was derived from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from potherm.base.records import Result, Stored


@dataclass(frozen=True, kw_only=True)
class StuckRun(Result):
    """Readings of a channel that did not change for a long time."""

    value: float
    """The reading, in the channel's unit."""
    first_row: int
    """The first of its rows, counted from 1."""
    readings: int
    """How many readings it has."""


@dataclass(frozen=True, kw_only=True)
class ChannelTotals(Result):
    """The statistics of a channel's valid readings, in its own unit."""

    samples: int
    """Readings that count towards the mean."""
    mean: float | None
    """Their mean."""
    min: float | None
    """The lowest reading."""
    max: float | None
    """The highest reading."""
    above_limit_s: float | None
    """Time above the limit; null if the channel was not checked."""
    during_stuck_valve: int
    """Readings left out of the mean because the valve was stuck open."""


@dataclass(frozen=True, kw_only=True)
class LogChannel(Result):
    """One channel of a log."""

    name: str
    """Its name, without the unit."""
    unit: str
    """Its unit; empty if none is known."""
    dropouts: int
    """Rows without a reading."""
    impossible: int
    """Readings left out as impossible, or as a sensor's error code."""
    stuck: int
    """Unchanging readings that were left out, as `drop_stuck` asks."""
    stuck_runs: Sequence[StuckRun]
    """The longest runs of unchanging readings, whether left out or kept."""
    first_text: str | None
    """The first text that stood in place of a reading."""
    first_text_line: int | None
    """The line of that text."""
    too_hot: int = 0
    """Those of the impossible readings that lie above the possible range."""
    power_on_codes: int = 0
    """Those of the impossible readings that are a lone 85.00 °C, a DS18B20's power-on code."""
    steady: int = 0
    """Unchanging readings that were kept."""
    totals: Annotated[ChannelTotals, Stored.INLINE]
    """The statistics of its valid readings."""
    offset_K: float
    """What was added to each reading."""


@dataclass(frozen=True, kw_only=True)
class Event(Result):
    """A text in a column that has no readings."""

    column: str
    """The column's name."""
    text: str
    """The text."""
    count: int
    """Rows that have it."""


@dataclass(frozen=True, kw_only=True)
class Spread(Result):
    """The difference between the warmest and the coldest point in the water."""

    mean_K: float
    """Its mean over the rows."""
    max_K: float
    """Its greatest value."""


@dataclass(frozen=True, kw_only=True)
class StuckValve(Result):
    """A time in which the valve stayed open."""

    start_s: float
    """Its start, since the first reading."""
    end_s: float
    """Its end."""


@dataclass(frozen=True, kw_only=True)
class ValveUse(Result):
    """What the feed valve did."""

    channel: str
    """The channel that shows the valve."""
    flow_kg_s: float
    """Flow through the open valve."""
    duty: float | None
    """Share of the time that it was open, leaving out a stuck valve."""
    open_s: float
    """Time open, leaving out a stuck valve."""
    stuck_s: float
    """Time stuck open."""
    water_kg: float
    """All water used."""
    water_while_stuck_kg: float
    """Water used while it was stuck open."""
    water_per_day_kg: float | None
    """Water used per day at that duty."""
    stuck: Sequence[StuckValve]
    """The times in which it was stuck open."""


@dataclass(frozen=True, kw_only=True)
class CoolingFit(Result):
    """The pot's heat loss, from the curve along which it cooled."""

    ua_W_K: float
    """Heat loss for each kelvin between water and air."""
    time_constant_s: float
    """Time constant of the cooling."""
    drop_K: float
    """How far the water cooled."""
    air_mean_K: float
    """Mean air temperature meanwhile."""
    rms_error_K: float
    """RMS error of the fitted curve."""


@dataclass(frozen=True, kw_only=True)
class Timing(Result):
    """The times of a log. All are null if its rows have none."""

    start: str | None = None
    """Date and time of the earliest reading, if the file has dates; Z marks UTC."""
    duration_s: float | None = None
    """Time from the earliest reading to the latest."""
    step_s: float | None = None
    """The usual time between rows."""
    block_s: float | None = None
    """Length of the block means; null if every reading is kept."""
    gaps: int | None = None
    """Places where rows are lost."""
    gap_s: float | None = None
    """Time lost in those gaps."""
    backward_steps: int | None = None
    """Rows that are earlier than the row before."""


@dataclass(frozen=True, kw_only=True)
class LogSummary(Result):
    """A reduced log."""

    file: str
    """The file that was read."""
    format: str
    """The format that it was read as."""
    rows: int
    """Rows of readings."""
    timing: Annotated[Timing, Stored.INLINE]
    """Its times."""
    channels: Sequence[LogChannel]
    """Its channels."""
    events: Sequence[Event]
    """The commonest texts of the columns without readings."""
    points: Sequence[str]
    """The channels taken to be in the pot's water."""
    spread: Spread | None
    """The spread between those points, if there are at least two."""
    limit_K: float
    """The temperature above which time is counted."""
    above_limit_s: float | None
    """Time in which at least one of the points was above the limit."""
    valve: ValveUse | None
    """The valve's duty and the water used, if asked for."""
    cooling: CoolingFit | None
    """The pot's UA, if asked for."""
    notes: Sequence[str]
    """How the file was read."""
    time_columns: Sequence[str] = ()
    """The headers of the columns that the times were taken from."""
    passed_over: int = 0
    """Lines below the header that hold no data, such as comments, totals and a legend."""
    unchecked: Sequence[str] = ()
    """The channels that may be temperatures, but were not checked against the limit."""
