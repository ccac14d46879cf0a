"""The VTK export of a converged case."""

import re
from pathlib import Path

from pyvista import MultiBlock

from potherm import store
from potherm.base.files import read_record
from potherm.base.records import read
from potherm.postprocessing.export import pot_water, revolved, write_blocks, write_series
from potherm.postprocessing.plate.fields import read_solution, use_means
from potherm.postprocessing.plate.section import CrossSection, section_of
from potherm.runs.plate.identity import stored_case
from potherm.runs.whole import require_solution
from potherm.solving.solution import (
    PlateSolution,
)

EXPORT = "VTK/case.vtm"
"""Where a case's folder has its export."""
SERIES = "VTK/series.pvd"
"""Where a transient case also has its frames."""


def export_is_current(folder: Path) -> bool:
    """Tell whether the case has an export that is whole, and no older than its solution."""
    export = folder / EXPORT
    try:
        lists = [export, *[folder / SERIES] * _is_in_time(folder)]
        parts = [re.findall(r'file="([^"]+)"', each.read_text(errors="replace")) for each in lists]
        files = [*lists, *(export.parent / part for each in parts for part in each)]
        whole = all(file.read_bytes().rstrip().endswith(b"</VTKFile>") for file in files)
    except FileNotFoundError:
        return False
    return whole and export.stat().st_mtime >= (folder / store.SOLUTION).stat().st_mtime


def _is_in_time(folder: Path) -> bool:
    case = read_record(folder / store.INPUTS)
    return case["kind"] == "bath" or bool(case["inputs"].get("pot", {}).get("duration"))


def stored_section(folder: Path) -> CrossSection:
    """Return the fields of the converged plate case in ``folder``."""
    require_solution(folder)
    solution = read(PlateSolution, folder / store.SOLUTION)
    blocks = read_solution(folder, solution.history[-1].iteration)
    if solution.averaged:
        use_means(blocks)
    return section_of(stored_case(folder), blocks)


def export_plate(folder: Path, section: CrossSection | None = None) -> None:
    """Export the converged plate case in ``folder`` as a full circle, from ``section`` if given."""
    write_blocks(revolved(section or stored_section(folder)), folder / EXPORT)


def export_pot(folder: Path) -> None:
    """Export the water of the converged pot case in ``folder``, and a time history's frames."""
    # A sweep of plates should not wait for the pot's models to load.
    from potherm.postprocessing.pot.extract import shown_fields
    from potherm.postprocessing.pot.slices import water_in_time
    from potherm.runs.pot.identity import stored_study

    study = stored_study(folder)
    if study.pot and study.pot.duration:
        series = (
            (time, pot_water(cells, "T", "U")) for time, cells in water_in_time(folder, study.pot)
        )
        write_series(series, folder / SERIES)
    blocks, temperature, velocity = shown_fields(folder, study)
    water = pot_water(blocks["internalMesh"], temperature, velocity)
    write_blocks(MultiBlock({"water": water}), folder / EXPORT)


def export_bath(folder: Path) -> None:
    """Export the mean of the converged bath case in ``folder``, and its frames as a series."""
    from potherm.postprocessing.bath.section import frames, mean_section
    from potherm.runs.bath.stages import load_result
    from potherm.runs.bath.stages import stored_case as stored_bath

    case, result = stored_bath(folder), load_result(folder)
    assert result.status == "converged"
    write_series(((time, each.mirrored()) for time, each in frames(case)), folder / SERIES)
    mean = mean_section(case, result.averaged_s[0]).mirrored()
    write_blocks(MultiBlock({"water": mean}), folder / EXPORT)
