"""The result of comparing measured points with a pot case."""

from dataclasses import dataclass
from typing import Annotated

from potherm.base.records import Stored, Summary
from potherm.measurements.probes.probe_errors import ProbeErrors


@dataclass(frozen=True, kw_only=True)
class ProbesResult(Summary):
    """Measured points beside the probes of the solved pot."""

    errors: Annotated[ProbeErrors, Stored.INLINE]
    """The points and their errors."""
    case: str
    """The folder of the pot case."""
    compared_s: Annotated[tuple[float, float] | None, Stored.UNLESS_NONE] = None
    """If histories are compared: the first and the last time, from the start of the pot's
    history."""
    measured_duty: Annotated[float | None, Stored.UNLESS_NONE] = None
    """The valve's duty in the whole log, if the log and the pot both have one."""
    computed_duty: Annotated[float | None, Stored.UNLESS_NONE] = None
    """The valve's duty in the solved pot, if the log and the pot both have one."""
