"""How far a pot case's probes are from the measured points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from potherm.base.records import Result, Stored


@dataclass(frozen=True, kw_only=True)
class ComparedPoint(Result):
    """A measured point beside the probe of the same name."""

    name: str
    """The probe's name."""
    position_m: Sequence[float]
    """Its x, y and z."""
    measured_K: float
    """The measured temperature."""
    computed_K: float
    """The computed temperature."""
    error_K: float
    """The computed minus the measured temperature."""
    rms_error_K: Annotated[float | None, Stored.UNLESS_NONE] = None
    """If histories are compared: the RMS error of its readings. The other values are then time
    means."""


@dataclass(frozen=True, kw_only=True)
class ProbeErrors(Result):
    """All measured points beside their probes."""

    points: Sequence[ComparedPoint]
    """The points that have a probe."""
    bias_K: float
    """Their mean error."""
    rms_error_K: float
    """Their RMS error."""
    largest_error_K: float
    """The error of the greatest size, with its sign."""
    unmatched_points: Sequence[str]
    """Measured points that have no probe of the same name."""
    unmeasured_probes: Sequence[str]
    """Probes without a measurement."""
