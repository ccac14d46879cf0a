"""The figures of a commissioning sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from potherm.base.records import Result


@dataclass(frozen=True, kw_only=True)
class MeasuringPoint(Result):
    """A place to read, and its readings above the bath for each of the sheet's `differences_K`."""

    name: str
    """Its letter on the sketch."""
    radius_m: float | None
    """Its radius on the top; null for the outflow, which is read as a mean across the gap."""
    least_K: Sequence[float]
    """The low end of what is expected: the study's law, on the cool side."""
    most_K: Sequence[float]
    """The high end: the plate and the law that were assessed, on the warm side."""
    shut_off_K: Sequence[float]
    """Above this, the plate would break a limit with the hottest feed in the warmest bath."""


@dataclass(frozen=True, kw_only=True)
class Commissioning(Result):
    """How to set up a built plate, and what it should then show."""

    plate_mark: str
    """A short name of the plate's sizes and materials, which its readings file repeats."""
    tilt_rad: float
    """The greatest tilt at which it may lie."""
    unlevel_m: float
    """That tilt, as a difference in height across the plate."""
    gap_skew_m: float
    """By how much the gap may be wider at one edge, and narrower at the opposite one."""
    flow_kg_s: float
    """The flow limiter's setting."""
    bucket_kg: float
    """The water to collect in the bucket test."""
    bucket_s: tuple[float, float]
    """The shortest and the longest time that this may take."""
    feed_max_K: float
    """The hottest feed that was assessed."""
    bath_K: tuple[float, float]
    """The coldest bath for the test, and the warmest that was assessed."""
    settle_s: float
    """How long the feed must run before a reading."""
    differences_K: Sequence[float]
    """The values of feed minus bath temperature for which readings are given."""
    points: Sequence[MeasuringPoint]
    """Where to read."""
    binding: str
    """The key of the limit that sets the shut-off readings, or `none` if the plate is far from
    them all."""
    burn_time_s: float | None
    """A foot's time to a burn, as it was assessed."""
    top_at_shut_off_K: float
    """The hottest shut-off reading on the top, with the hottest feed in the warmest bath."""
    peak_over_outflow_K: float
    """By how much the outflow's peak then lies above the mean across the gap."""
    laws: tuple[str, str]
    """The study's convection law, and the one that was assessed."""
    command: str
    """What to run on the filled-in readings file."""
