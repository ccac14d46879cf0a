"""The resources that a case needs: tasks, memory and time, from its number of cells."""

import math
import os
from dataclasses import dataclass, replace

_CELLS_PER_TASK = 20_000  # with fewer, the ranks mostly wait for each other
MOST_TASKS = 16  # what one node is sure to have

# These leave ample room over the figures in docs/reference/performance.md.
_PYTHON_MB = 700
_RANK_MB = 150
_MB_PER_CELL = 0.008
_START_MINUTES = 2
_CASE_SECONDS = 2  # to start a case's programs
_MESHING_SECONDS_PER_CELL = 5e-4
_SECONDS_PER_CELL_AND_ITERATION = 5e-6


@dataclass(frozen=True)
class Needs:
    """The size of one step: its mesh, and for a solver its iteration limit and its ranks."""

    cells: int
    iterations: int = 0
    tasks: int = 1
    usual_seconds: int = 0
    """The usual time of the whole case that the step is part of, if that can be foreseen."""

    @property
    def unsolved(self) -> "Needs":
        """The size of a step that only meshes, writes or reads the same case."""
        return replace(self, iterations=0, tasks=1)

    def on(self, tasks: int) -> "Needs":
        """Return the same step on another number of ranks."""
        return replace(self, tasks=tasks)

    def memory_mb(self, attempt: int = 1) -> int:
        """Return the memory of all tasks together, which doubles with each attempt.

        >>> Needs(10_000).memory_mb(), Needs(10_000).memory_mb(attempt=3)
        (930, 3720)
        """
        first = _PYTHON_MB + _RANK_MB * self.tasks + _MB_PER_CELL * self.cells
        return math.ceil(first) << (attempt - 1)

    def minutes(self, attempt: int = 1) -> int:
        """Return the time limit, which doubles with each attempt."""
        solving = _SECONDS_PER_CELL_AND_ITERATION * self.iterations / self.tasks
        seconds = self.cells * (_MESHING_SECONDS_PER_CELL + solving)
        return (_START_MINUTES + round(seconds / 60)) << (attempt - 1)


def seconds_for(cells: int, iterations: float) -> int:
    """Return a generous time for a whole case on one core, in a worker that is already running.

    >>> seconds_for(2_000, 400), seconds_for(8_000, 800)
    (7, 38)
    """
    per_cell = _MESHING_SECONDS_PER_CELL + _SECONDS_PER_CELL_AND_ITERATION * iterations
    return _CASE_SECONDS + round(cells * per_cell)


def usable_cores() -> int:
    """Return the cores that this process may use, which a job or a container may have cut down."""
    return len(os.sched_getaffinity(0))


def tasks_for(cells: int) -> int:
    """Return the number of MPI ranks that a mesh can keep busy.

    >>> tasks_for(2_000), tasks_for(90_000), tasks_for(2_000_000)
    (1, 4, 16)
    """
    return max(1, min(cells // _CELLS_PER_TASK, MOST_TASKS))
