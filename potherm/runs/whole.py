"""Checking that a stored case has the files that each use of it needs.

Each function raises `DamagedCase`, which names the first file that is missing or damaged.
"""

import re
from pathlib import Path

from potherm import store
from potherm.base.files import read_record
from potherm.cases.pot.monitors import MONITORS, PEAK_MONITORS
from potherm.foam.integrity import (
    CHECKSUMS,
    DamagedCase,
    listed_hashes,
    require_file,
    require_whole,
)
from potherm.foam.times import time_folders, time_name

_REGIONS = {"plate": ("water", "disc"), "pot": ("",), "bath": ("",)}
# The files that a case must have, if it has no list of its files.
_INPUTS = {"plate": (), "pot": ("conditions.json",), "bath": ("conditions.json",)}
_FIELDS = {
    "plate": (
        *("water/T", "water/U", "water/p_rgh", "water/phi", "water/wallHeatFlux"),
        *("disc/T", "disc/wallHeatFlux"),
    ),
    "pot": ("T", "U", "p_rgh", "phi", "TMean", "UMean", "TPrime2Mean"),
    "bath": ("T", "U", "p_rgh", "phi", "TMean", "UMean"),
}


def require_records(folder: Path, *more: str) -> None:
    """Check the case's inputs and its mesh's report, which every stage reads, and ``more``."""
    for name in (store.INPUTS, store.MESH, *more):
        require_file(folder, name)


def require_inputs(folder: Path) -> None:
    """Check a rendered case, which is about to be solved."""
    _require(folder, [])


def require_solution(folder: Path, history: bool = False) -> None:
    """Check a converged case's last fields; with ``history``, all that its result rests on."""
    require_file(folder, store.SOLUTION)
    solution = read_record(folder / store.SOLUTION)
    ends = [state["iteration"] for state in solution.get("history") or ()][-1:]
    judged = {"pot": -3}.get(_kind(folder), 0) if history else -1
    ends += [window["end"] for window in solution.get("windows") or ()][judged:]
    _require(folder, ends, history)


def require_returned(folder: Path, solver: str) -> None:
    """Check a case that ``Allrun`` has solved, by its log, before anything in it is changed."""
    log = f"log.{solver}"
    text = (folder / log).read_text(errors="replace")
    times = [float(time) for time in re.findall(r"^Time = ([\d.e+-]+)$", text, re.MULTILINE)]
    if not (times and re.search("^End$", text, re.MULTILINE)):
        raise DamagedCase(folder, f"{log} is cut short, or the solver has not finished")
    _require_list_of_this_run(folder, log)
    ends = []  # a plate's log must be judged first, to know which iteration counts
    if _kind(folder) != "plate":
        ends = times[-1:]
        require_file(folder, "system/controlDict")
        control = _control(folder)
        window = re.search(r"^writeInterval\s+([\d.e+]+);", control, re.MULTILINE)
        if window and not _has_legs(control):
            earlier = (times[-1] - back * float(window[1]) for back in (2, 1))
            ends = [*(end for end in earlier if end >= times[0]), *ends]
    _require(folder, ends, monitors=True)


def require_iteration(folder: Path, iteration: int) -> None:
    """Check the fields of one iteration of a plate."""
    _require(folder, [iteration])


def _require_list_of_this_run(folder: Path, log: str) -> None:
    """Refuse checksums that do not match the log; delete them if this ``Allrun`` writes none."""
    hashes = listed_hashes(folder).get(log, ())
    if (folder / CHECKSUMS).is_file() and store.file_hash(folder / log) not in hashes:
        if not _is_from_before_lists(folder):
            raise DamagedCase(folder, f"{log} or {CHECKSUMS} is damaged, or is from an earlier run")
        (folder / CHECKSUMS).unlink()


def _is_from_before_lists(folder: Path) -> bool:
    """Tell whether the case was rendered by the first release, which wrote no checksums."""
    script = folder / "Allrun"
    text = script.read_text(errors="replace") if script.is_file() else ""
    return "Solved." in text and CHECKSUMS not in text


def _kind(folder: Path) -> str:
    require_file(folder, store.INPUTS)
    return str(read_record(folder / store.INPUTS)["kind"])


def _require(folder: Path, ends: list[float], monitors: bool = False) -> None:
    kind, script = _kind(folder), folder / "Allrun"
    if script.is_file() and CHECKSUMS in script.read_text(errors="replace"):
        require_file(folder, CHECKSUMS)
    times = [time_name(folder, end) for end in ends]
    fields = [f"{time}/{field}" for time in times for field in _FIELDS[kind]]
    if monitors and kind == "pot":
        legs = _has_legs(_control(folder))
        if not (folder / CHECKSUMS).is_file():
            fields += _monitor_files(folder, legs)
        if legs:  # its export has every frame
            fields += [f"{t.name}/{name}" for t in time_folders(folder) for name in ("T", "U")]
    require_whole(folder, _REGIONS[kind], times, [*_INPUTS[kind], *fields], monitors=monitors)


def _control(folder: Path) -> str:
    """Return the text of the case's controlDict, which is empty if that is missing."""
    control = folder / "system" / "controlDict"
    return control.read_text(errors="replace") if control.is_file() else ""


def _has_legs(control: str) -> bool:
    """Tell from the monitors in its controlDict whether a case is a pot's time history.

    Such a case keeps only T and U of its earlier times.
    """
    return "lid_max" in control


def _monitor_files(folder: Path, legs: bool) -> list[str]:
    """Return the files of a pot's monitors, each of which writes one at every start."""
    files = MONITORS | (PEAK_MONITORS if legs else {})
    starts = {path.name for path in folder.glob("postProcessing/*/*")} or {"0"}
    return [f"postProcessing/{m}/{start}/{file}" for m, file in files.items() for start in starts]
