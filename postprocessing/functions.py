"""The last values of a user's function objects, from the tables that they have written."""

import math
import re
from collections.abc import Collection, Iterator
from pathlib import Path

_CELL = re.compile(r"\([^()]*\)|\S+")
_COMPONENTS = {3: ("x", "y", "z"), 6: ("xx", "xy", "xz", "yy", "yz", "zz")}
_SAME_TIME = 1 + 1e-6


def last_values(
    case: Path, end: float, others: Collection[str], regions: Collection[str] = ()
) -> dict[str, float]:
    """Return each function object's last values up to the time ``end``, leaving out ``others``.

    A key is the object's name and the column's heading, with a dot between them. A row's label,
    such as a patch, comes before the heading, and a vector's component after it.
    """
    latest: dict[str, tuple[float, float]] = {}
    folder = case / "postProcessing"
    for path in sorted(folder.rglob("*"), key=lambda path: (path.stat().st_mtime_ns, path)):
        *above, _, _ = ("", "", *path.relative_to(folder).parts)
        names = [name for name in above if name and name not in regions]
        if names and names[0] not in others and path.suffix in ("", ".dat") and path.is_file():
            # Probes name each file after a field, and a few objects write several tables.
            tables = {each.stem.partition("_")[0] for each in path.parent.glob("*.dat")}
            names += [path.stem] * (not path.suffix or len(tables) > 1)
            for time, column, value in _numbers(path):
                key = ".".join([*names, *column])
                if latest.get(key, (-math.inf,))[0] <= time <= end * _SAME_TIME:
                    latest[key] = time, value
    return {key: value for key, (_, value) in sorted(latest.items()) if math.isfinite(value)}


def _numbers(path: Path) -> Iterator[tuple[float, list[str], float]]:
    """Yield the time, the names and the value of each number in a table over time."""
    headings: list[str] = []
    for line in path.read_text(errors="replace").splitlines():
        if line.startswith("#"):
            headings = [text.strip() for text in line[1:].split("\t")]
        elif headings and headings[0].split()[:1] == ["Time"] and (cells := _CELL.findall(line)):
            yield from _row(cells, headings)


def _row(cells: list[str], headings: list[str]) -> Iterator[tuple[float, list[str], float]]:
    if len(headings) != len(cells):  # probes have no headings, so number their columns
        headings = ["Time", *map(str, range(len(cells) - 1))]
    (time, *rest), labels = (_parsed(cell) for cell in cells), []
    for heading, cell, values in zip(headings[1:], cells[1:], rest, strict=True):
        if not values:
            labels.append(cell)
        parts = _COMPONENTS.get(len(values), map(str, range(len(values))))
        for part, value in zip(parts, values if time else (), strict=False):
            yield time[0], [*labels, heading, *[part] * (len(values) > 1)], value


def _parsed(cell: str) -> list[float]:
    try:
        return [float(word) for word in cell.strip("()").split()]
    except ValueError:
        return []
