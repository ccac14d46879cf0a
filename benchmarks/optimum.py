"""Time to the optimum: potherm against SciPy's optimisers and a grid, on three studies."""

import json
import math
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks import peers
from benchmarks.measure import (
    CORES,
    PAGE,
    Usage,
    empty_folder,
    hardware,
    measure,
    snakemake,
    verdict,
)
from potherm.files import Record, read_record
from potherm.study.loading import load_study
from validation.pages import ROOT, markdown_table, replace_block

STUDIES = sorted((ROOT / "benchmarks" / "studies").glob("*.yaml"))
_NEAR = 1.01
_PATIENCE = 11  # times potherm's time; past that, evolution has lost by the target's margin


@dataclass(frozen=True)
class Entry:
    """One method's way to the optimum of one study."""

    usage: Usage
    solves: int
    mass: float


def _peer(method: str, study: Path, settings: Record) -> Entry:
    folder = empty_folder(f"{study.stem}-{method}")
    command = (sys.executable, "-m", "benchmarks.peers", method, study, json.dumps(settings))
    usage = measure(folder, *command)
    history = json.loads((folder / "history.json").read_text())
    mass = min((row["mass"] for row in history if row["feasible"]), default=math.inf)
    return Entry(usage, len(history), mass)


def _potherm(study: Path) -> tuple[Usage, Record]:
    folder = empty_folder(f"{study.stem}-potherm")
    usage = snakemake(folder, "optimum", "--configfile", study)
    return usage, read_record(folder / "results" / "optimum.json")


def _median(runs: list[tuple[Usage, Record]]) -> tuple[Usage, Record]:
    return sorted(runs, key=lambda run: run[0].seconds)[len(runs) // 2]


def contest(study: Path) -> tuple[list[list[str]], list[list[str]]]:
    """Return the rows of the table of methods and of the table of targets, for one study."""
    # A machine's speed drifts, and a short run feels that most. So ours is timed between the peers.
    runs = [_potherm(study)]
    settings = peers.calibrate(load_study(study), empty_folder("calibration"))
    runs.append(_potherm(study))
    cobyqa = _peer("cobyqa", study, settings)
    runs.append(_potherm(study))
    grid = _peer("grid", study, settings)
    runs.append(_potherm(study))
    usage, optimum = _median(runs)
    mass = optimum["mass_kg"] if optimum["feasible"] else math.inf
    good = _NEAR * min(mass, cobyqa.mass, grid.mass)
    limits = {"good_mass": good, "patience": _PATIENCE * usage.seconds}
    evolution = _peer("evolution", study, settings | limits)
    runs.append(_potherm(study))

    usage, optimum = _median(runs)
    print("potherm, s:", *(f"{run[0].seconds:.1f}" for run in runs))
    ours = Entry(usage, optimum["solves"], mass)
    floor = sum(row["solver_time_s"] for row in optimum["evaluated"]) / CORES
    entries = {
        "potherm": ours,
        "COBYQA": cobyqa,
        "Differential evolution": evolution,
        "10 × 10 grid": grid,
    }
    best = min(entry.mass for entry in entries.values())
    arrived = {name: entry.mass <= _NEAR * best for name, entry in entries.items()}
    ratio = {name: entry.usage.seconds / usage.seconds for name, entry in entries.items()}

    methods = [
        [
            f"{study.stem} ({settings['iterations']})" if entry is ours else "",
            name,
            f"{entry.usage.seconds:.1f}",
            f"{ratio[name]:.1f}",
            str(entry.solves),
            f"{entry.usage.megabytes:.0f}",
            f"{entry.mass:.2f} ({entry.mass / best - 1:+.1%})" if entry.mass < math.inf else "none",
        ]
        for name, entry in entries.items()
    ]
    methods.insert(1, ["", "its floor", f"{floor:.1f}", f"{floor / usage.seconds:.1f}", "", "", ""])
    rivals = ("COBYQA", "Differential evolution")
    peer = min((ratio[name] for name in rivals if arrived[name]), default=None)
    at_least = "" if arrived["Differential evolution"] else "over "
    two = len(optimum["inputs"]["optimize"].keys() & {"gap", "inlet_radius"}) == 0
    targets = [
        study.stem,
        f"{ratio['10 × 10 grid']:.1f}, {verdict(ratio['10 × 10 grid'] >= 10)}",
        f"{at_least}{ratio[rivals[1]]:.1f}, {verdict(ratio[rivals[1]] >= 10)}",
        "no peer arrived" if peer is None else f"{peer:.1f}, {verdict(peer >= 3)}",
        f"{ours.solves}, {verdict(ours.solves <= 10)}" if two else f"{ours.solves}, no target",
        f"{ours.mass / best - 1:+.1%}, {verdict(arrived['potherm'])}",
    ]
    print(*methods, targets, sep="\n", flush=True)
    return methods, [targets]


def main() -> bool:
    """Write both tables, and tell whether every target is met."""
    os.environ["PYTHONPATH"] = str(ROOT)
    methods, targets = (
        [row for part in parts for row in part]
        for parts in zip(*map(contest, STUDIES), strict=True)
    )
    header = ["Study (peers' iterations)", "Method", "Wall, s", "× potherm", "Solves", "Memory, MB"]
    replace_block(PAGE, "hardware", f"Measured on {hardware()}.")
    replace_block(PAGE, "methods", markdown_table([*header, "Mass, kg"], methods))
    header = ["Study", "Grid ÷ potherm, 10", "Evolution ÷ potherm, 10", "Best peer ÷ potherm, 3"]
    table = markdown_table([*header, "Solves, 10", "Over the best mass, 1 %"], targets)
    replace_block(PAGE, "targets", table)
    return "missed" not in table


if __name__ == "__main__":
    sys.exit(not main())
