"""Reading a solver's output into one sample for each time that it writes its fields."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from PyFoam.LogAnalysis.LinearSolverLineAnalyzer import linearRegExp

_RESIDUAL = re.compile(linearRegExp)
_REGION = re.compile(r"Solving for \w+ region (\w+)")
_RANGE = re.compile(r"Min/max T:\s*(\S+) (\S+)")
_WALL_HEAT = re.compile(r"\s*min/max/integ\((\w+)\) = \S+, \S+, (\S+)")
_ON_PATCH = re.compile(r"\s*(\w+)\((\w+)\) of (\S+) = (\S+)")


@dataclass
class Sample:
    """The solver's and its function objects' output in one iteration. Sums are for the wedge."""

    iteration: int
    residuals: dict[str, float] = field(default_factory=dict)
    """The first residual of each equation, by ``region.field``."""
    temperatures: list[float] = field(default_factory=list)
    """The least and the greatest temperature of each region."""
    wall_heat: dict[str, float] = field(default_factory=dict)
    """Watts into the domain, by wall patch."""
    on_patch: dict[tuple[str, str, str], float] = field(default_factory=dict)
    """Values by operation, patch and field."""


class SampleReader:
    """Collects samples from a solver's output, as it comes."""

    def __init__(self) -> None:
        self._iteration = 0
        self._lines: list[str] = []
        self._written = False

    def feed(self, line: str) -> Sample | None:
        """Take one line; return the sample that it completes, if any."""
        if not line.startswith(("Time = ", "End")):
            self._lines.append(line)
            # Later versions print a sector's wall heat at every iteration, written or not.
            self._written = self._written or "writing field wallHeatFlux" in line
            return None
        sample = _parse(self._iteration, self._lines) if self._written else None
        self._iteration = int(float(line[7:])) if line.startswith("Time") else 0
        self._lines, self._written = [], False
        return sample if sample and sample.iteration and sample.residuals else None


def _parse(iteration: int, lines: Iterable[str]) -> Sample:
    """Read one iteration. potherm's monitors come first, so a later value is a user's."""
    sample, region = Sample(iteration), ""
    for line in lines:
        if match := _REGION.match(line):
            region = match[1]
        elif match := _RESIDUAL.match(line):
            sample.residuals.setdefault(f"{region}.{match[2]}", float(match[3]))
        elif match := _RANGE.match(line):
            sample.temperatures += [float(match[1]), float(match[2])]
        elif match := _WALL_HEAT.match(line):
            sample.wall_heat.setdefault(match[1], float(match[2]))
        elif match := _ON_PATCH.match(line):
            with suppress(ValueError):  # a user's function object may print a vector
                sample.on_patch.setdefault((match[1], match[2], match[3]), float(match[4]))
    return sample
