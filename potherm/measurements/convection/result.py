"""The result of fitting the bath's convection law."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from potherm.assess.result import Assessment
from potherm.base.records import Result, Summary
from potherm.measurements.convection.liners import LinerFit
from potherm.measurements.convection.weakest_law import WeakestLaw


@dataclass(frozen=True, kw_only=True)
class PlateReading(Result):
    """A reading on the plate, beside the fitted law's temperature."""

    place: Literal["top", "outflow"]
    """Where it was taken."""
    radius_m: float | None
    """Its radius on the top; null in the outflow."""
    flow_kg_s: float
    """The feed's flow."""
    feed_K: float
    """The feed's temperature."""
    bath_K: float
    """The bath's temperature."""
    measured_K: float
    """The reading."""
    fitted_K: float
    """What CFD gives with the fitted law."""


@dataclass(frozen=True, kw_only=True)
class ConvectionResult(Summary):
    """The law h = C·ΔTⁿ, fitted to readings on a plate."""

    file: str
    """The file that was read."""
    coefficient_W_m2K: float
    """C."""
    exponent: float
    """The exponent n."""
    confidence: float
    """Confidence level of the intervals."""
    coefficient_interval_W_m2K: tuple[float, float]
    """The interval of C."""
    exponent_interval: tuple[float, float] | None
    """The interval of n; null if n was not fitted."""
    coefficient_range_W_m2K: tuple[float, float]
    """The range of C that, at the fitted n, covers the interval of h all over the plate."""
    excess_K: tuple[float, float]
    """The least and the greatest temperature of the top above the bath."""
    rms_error_K: float
    """RMS error of the fit."""
    solves: int
    """The number of CFD cases that the fit needed."""
    points: Sequence[PlateReading]
    """The readings."""
    study_lines: str
    """The law and its range, as YAML for a study."""
    optimum: bool = False
    """Whether the readings are of the study's optimum, and not of its `plate`."""
    liners: LinerFit | None = None
    """The liners' conductivity, which is fitted with the law; null without liners."""
    ill_determined: str | None = None
    """Why the fit must not be used as a measured law; null if it may be."""
    assessed_law: WeakestLaw | None = None
    """The law of the assessment; null without one."""
    assessment: Assessment | None = None
    """The assessment with that law; null if none was due, or if the fit is ill determined."""
    problem: str | None = None
    """Why the plate is not cleared for use; null if it is, or if no assessment was due."""
