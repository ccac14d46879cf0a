"""A table of an exchanger's steady runs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from potherm.base.cautions import Caution
from potherm.readers.tables.column_map import Role
from potherm.readers.tables.role_table import RoleTable, flow_role, temperature_role
from potherm.readers.tables.table import Floats, read_table
from potherm.study.exchanger import Arrangement, StreamName

MAX_RUNS = 2000
FLOW_ROW: dict[StreamName, int] = {"hot": 0, "cold": 1}
"""The row of `Runs.readings` that holds each stream's flow."""
_SIDES = {"hot": "(hot|h|warm)(water|side|stream)?", "cold": "(cold|c)(water|side|stream)?"}
_T, _FLOW = "(t|temp|temperature)?", "(mass|volume|volumetric)?flow(rate)?"
_ENDS = {
    f"{side}_{end}": f"({_T}({s}{end}(let)?|{end}(let)?{s}){_T}|t{side[0]}{end[0]})"
    for side, s in _SIDES.items()
    for end in ("in", "out")
}
_ROLES = {
    "run": Role("run name test measurement (run|test|trial)(no|number|id)? no", required=False),
    "arrangement": Role("(flow)?(arrangement|configuration)", required=False),
    **{
        f"{side}_flow": flow_role(f"{s}{_FLOW}|{_FLOW}{s} {side} m(dot)?{s} [qv]{s}")
        for side, s in _SIDES.items()
    },
    **{end: temperature_role(names) for end, names in _ENDS.items()},
    **{f"{end}_ir": temperature_role(f"{names}ir", required=False) for end, names in _ENDS.items()},
}
_ARRANGEMENTS: dict[Arrangement, str] = {
    "counterflow": r"counter\W?(flow|current)|(^|[:=,;])\W*counter[\W\d]*$|gegenstrom|tegenstroom",
    "parallel": r"parallel(\W?flow|[\W\d]*$)|\bco[n\W]?(current|flow)|gleichstrom|meestroom",
}


@dataclass(frozen=True)
class Runs:
    """Flows and temperatures in SI units, and the arrangement that the file states for each run."""

    names: list[str]
    readings: dict[str, Floats]
    """By instrument, six rows: hot flow, cold flow, hot in, hot out, cold in and cold out."""
    arrangements: list[Arrangement | None]
    warnings: list[Caution]


def read_runs(path: Path, stated: Mapping[str, str] | None = None) -> Runs:
    """Read runs. For thermography, a column such as ``hot_in_ir`` replaces ``hot_in``."""
    table = read_table(path).at_most(MAX_RUNS)
    runs = RoleTable(table, _ROLES, stated or {}, "measurements.wilson.columns")
    readings = {"thermocouples": _readings(runs, [*_ENDS])}
    camera = [f"{end}_ir" if f"{end}_ir" in runs.columns else end for end in _ENDS]
    if camera != [*_ENDS]:
        readings["thermography"] = _readings(runs, camera)
    names = [name[:60] or str(at + 1) for at, name in enumerate(runs.texts("run"))]
    arrangements = [_arrangement(table.layout.preamble)] * len(table)
    marked = (c for c in table.columns if any(map(_arrangement, table.texts(c))))
    if column := runs.columns.get("arrangement") or next(marked, None):
        runs.columns["arrangement"] = column
        runs.fill_down("arrangement")
        arrangements = [*map(_arrangement, runs.texts("arrangement"))]
        runs.refuse([not a for a in arrangements], "arrangement", "write counterflow or parallel")
    return Runs(names, readings, arrangements, runs.warnings())


def _arrangement(text: str) -> Arrangement | None:
    found = [name for name, words in _ARRANGEMENTS.items() if re.search(words, text, re.I | re.M)]
    return found[0] if len(found) == 1 else None


def _readings(runs: RoleTable, ends: list[str]) -> Floats:
    readings = np.array([runs.values(role) for role in ("hot_flow", "cold_flow", *ends)])
    for side, flow in zip(_SIDES, readings, strict=False):
        runs.refuse((flow < 1e-6) | (flow > 1e4), f"{side}_flow", "a flow must be 1 mg/s to 10 t/s")
    hot_in, hot_out, cold_in, cold_out = readings[2:]
    runs.refuse(hot_out >= hot_in, ends[1], "the hot stream must leave colder than it enters")
    runs.refuse(cold_out <= cold_in, ends[3], "the cold stream must leave warmer than it enters")
    runs.refuse(hot_out <= cold_in, ends[1], "the hot stream cannot leave below the cold inlet")
    runs.refuse(cold_out >= hot_in, ends[3], "the cold stream cannot leave above the hot inlet")
    return readings
