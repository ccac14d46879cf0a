"""The file in which the readings of a commissioning are handed to ``potherm convection``."""

import csv
from pathlib import Path

from potherm.base.files import write_csv
from potherm.workshop.commissioning.result import Commissioning

_TO_FILL_IN = ("temperature [°C]", "bath [°C]", "feed [°C]", "flow [kg/min]")
_COLUMNS = ("point", "place", "radius [mm]", *_TO_FILL_IN, "plate mark")


def readings_name(mark: str) -> str:
    """Return the file's name. It is kept outside the drawings' folder, which a run may remove."""
    return f"readings-{mark}.csv"


def write_blank_readings(plan: Commissioning, out: Path) -> bool:
    """Write an empty row for each reading on the top. Return False if a user has filled it in.

    The outflow gets no row. The bath easily cools a probe there, and the fitted convection would
    then be too strong.
    """
    for path in out.glob(readings_name("D*-????")):
        if _is_untouched(path):
            path.unlink()
    if (path := out / readings_name(plan.plate_mark)).exists():
        return False
    rows = [
        {
            "point": f"{point.name} {side}".strip(),
            "place": "top",
            "radius [mm]": round(point.radius_m * 1e3),
            "plate mark": plan.plate_mark,
        }
        for point in plan.points
        if point.radius_m is not None
        for side in (("warm side", "cool side") if point.radius_m else ("",))
    ]
    write_csv(path, _COLUMNS, rows)
    return True


def _is_untouched(path: Path) -> bool:
    try:
        header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    except (ValueError, csv.Error):
        return False
    filled = (len(row) != len(_COLUMNS) or any(row[3:-1]) for row in rows)
    return tuple(header) == _COLUMNS and not any(filled)
