"""The statistics of a thermal image's parts."""

from dataclasses import dataclass

from potherm.base.records import Result


@dataclass(frozen=True, kw_only=True)
class PixelStatistics(Result):
    """The pixels of a thermal image, or of a region or a line in it."""

    name: str
    """The part's name."""
    pixels: int
    """Pixels with a reading."""
    missing: int
    """Pixels without a reading."""
    mean_K: float
    """The mean of the pixels with a reading."""
    min_K: float
    """The coldest."""
    max_K: float
    """The hottest."""
    deviation_K: float
    """Their standard deviation."""
