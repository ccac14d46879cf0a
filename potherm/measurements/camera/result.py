"""The result of evaluating a thermal image."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from potherm.base.records import Result, Stored, Summary
from potherm.measurements.camera.image_summary import PixelStatistics


@dataclass(frozen=True, kw_only=True)
class ProfilePoint(Result):
    """A point on a line."""

    distance_px: float
    """Distance from the line's start, in pixels."""
    distance_m: float | None
    """The same distance in metres, if the study gives the size of a pixel."""
    temperature_K: float | None
    """Its temperature; null next to a pixel without a reading."""


@dataclass(frozen=True, kw_only=True)
class LineProfile(Result):
    """The temperatures along a line."""

    statistics: Annotated[PixelStatistics, Stored.INLINE]
    """The statistics of its points."""
    points: Sequence[ProfilePoint]
    """Its points, about a pixel apart."""


@dataclass(frozen=True, kw_only=True)
class CameraResult(Summary):
    """Means and profiles from a thermal image."""

    file: str
    """The file that was read."""
    unit: str
    """The temperature scale that it was read in."""
    width_px: int
    """The image's width."""
    height_px: int
    """The image's height."""
    image: PixelStatistics
    """The whole image."""
    regions: Sequence[PixelStatistics]
    """Each region of the study."""
    lines: Sequence[LineProfile]
    """Each line of the study."""
