"""The files of a design, and when they are out of date.

Snakemake plans every run with this module, so it imports nothing slow.
"""

from collections.abc import Iterator
from pathlib import Path

from potherm import store
from potherm.base.errors import InputError
from potherm.base.files import Record, read_record
from potherm.base.records import read
from potherm.site.demand.result import PotCheck
from potherm.study.identity import identifying, without
from potherm.study.model import Study
from potherm.study.room import design_of

# These lie in the search's folder, so that a change of a price does not cause a new computation.
DEMAND = "demand.json"
POT_CHECK = "pot.json"

SUPERSEDED = (
    *("optimum.json", "heat-loss.json", "simulate.json", "savings.json"),
    *("pot.json", "pot-optimum.json"),
)
"""Results that a design replaces. Being for the stated flow and plate, they would contradict it."""


def deciding_inputs(study: Study) -> Record:
    """Return the inputs that decide a design's flow and plate, besides those of any search."""
    design = without(identifying(design_of(study)), "check_in_pot", "lift_limit", "making_price")
    inputs: Record = {
        "design": design | {"lower_disc": without(design["lower_disc"], "material")},
        "pot": study.pot and identifying(study.pot),
        "simulation": study.simulation and identifying(study.simulation),
        "supply": without(identifying(study.supply), "prices"),
        "weather": identifying(study.weather),
    }
    if not (study.simulation and study.simulation.hose_cooling is False):
        inputs["hose_cooling"] = True  # so a demand stored without this key is recomputed
    # A value of these sections counts only if it is stated.
    inputs["stated"] = [sorted(s.model_fields_set) for s in (study.feed, study.bath, study.limits)]
    if path := study.weather.path:
        if not path.is_file():
            raise InputError(f"weather.file: {path}: no such file")
        inputs["weather"]["file"] = store.file_hash(path)
    return inputs


def outdated_design(search: Path, out: Path) -> Iterator[Path]:
    """Yield the files of a design that belongs to another ``search``, or is incomplete."""
    check, summary = search / POT_CHECK, out / "design.json"
    checked = check.is_file()
    if checked and (name := read(PotCheck, check).name):
        folder = store.case_folder(out, name)
        checked = (folder / store.RESULT).is_file() and not store.has_failed(folder)
        if not checked:
            yield check
    record = read_record(summary) if summary.is_file() else None
    if record is None or record["search"] != search.name:
        yield from (summary, out / "optimum.json")
        return
    files = [search / DEMAND, *(out / name for name in record["written"])]
    files += [out / figure["file"] for figure in record["figures"]]
    if not all(file.is_file() for file in files) or (record["pot"] and not checked):
        yield summary
