"""Observing what a release promises: its names, commands, keys, exit codes and case names.

The tests compare today's observations with each release's ``promises.json``. To pin a new
release, put a small ``study.yaml`` that uses its new features into a new folder, and run:
python tests/releases/observe.py FOLDER
That stores the examples, the study's results and the promises. Then add it to ``HOLDS`` in
test_releases.py.

A command is pinned by the first release that has it. Only ``run`` is pinned by every release.
"""

import inspect
import json
import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import typer

import potherm
from potherm.cli import app
from potherm.runs.bath import identity as bath_case
from potherm.runs.plate import identity as plate_case
from potherm.runs.pot import identity as pot_case
from potherm.search.plan import Plan
from potherm.study.schema import study_schema

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(sys.executable).parent

_MEASURED = "--study examples/measurements/study.yaml"
_PROBED = "--set 'pot.probes=[{name: feet, position: [0.5, 0, 0.05]}]'"
_QUICK_DESIGN = (
    "--set weather.start=2001-07-01 --set weather.end=2001-07-03 --set plate.resolution=0.5 "
    "--set optimize.grid_study=false --set optimize.sensitivity=false --set optimize.ranges=null"
)
COMMANDS = (
    "init new.yaml",
    "init study.yaml",
    "setup",
    "plate",
    "plate --fast",
    "plate --set plate.gap=-1mm",
    "plate --set plate.gap=2mm --set solver.max_iterations=10",
    "run",
    "run --set optimize.diameter=[30cm,31cm] --set pot=null --set simulation=null --out narrow",
    "pot",
    "view optimum --pictures",
    "view nothing",
    "rerun optimum",
    "rerun optimum --prepare",
    "collect optimum",
    "heat-loss",
    "simulate",
    "exchanger",
    "savings",
    "weather examples/rotterdam-2019-04.csv",
    "weather",
    f"log {_MEASURED}",
    f"wilson {_MEASURED}",
    f"camera {_MEASURED}",
    "convection --study examples/measurements/plate.yaml --set plate.resolution=0.5",
    f"pot {_PROBED} && probes examples/measurements/synthetic-points.csv {_PROBED}",
    f"design examples/sand-point.yaml --skip-pot --out site {_QUICK_DESIGN}",
    "assess",
    "draw",
    "status",
    "clean --dry-run",
    "compare optimum plate_d700_t1.5_g1.5_r10_c60_custom_8d8463d29752",
    "templates own",
    "bath --optimum",
)
PLATES = (
    [],
    ["plate.diameter=73.3 cm", "plate.thickness=37.85 mm"],
    ["plate.material=copper", "plate.gap=2 mm", "plate.inlet_radius=5 mm"],
    ["plate.material=stainless_steel", "plate.rim_loss=false", "plate.underside_loss=true"],
    ["plate.material=polypropylene", "plate.gravity=true", "plate.turbulence=k_omega_sst"],
    ["plate.material={name: mine, conductivity: 202, density: 2700, price: 8}"],
    # Properties that a later release may give a name to.
    ["plate.material={conductivity: 130, density: 2670}"],
    ["plate.material={conductivity: 167, density: 2710}"],
    ["plate.resolution=fine", "plate.wedge_angle=1 deg", "feed.flow=0.02 l/s"],
    ["bath.convection=textbook", "bath.temperature=40 °C", "feed.temperature=80 °C"],
    ["bath.convection=900"],
)
POTS = ("hot-pot.yaml", "hot-pot-plate.yaml", "sand-point.yaml", "default.yaml")
# Examples that only later releases have, each with the kind of case whose name it pins.
LATER_CASES = (
    ("bossed-disc.yaml", lambda study: plate_case.case_name(study.case)),
    ("guarded-plate.yaml", lambda study: plate_case.case_name(study.case)),
    ("guarded-plate.yaml", bath_case.case_name),
    ("kidney-pot.yaml", pot_case.case_name),
    ("hot-pot-thermostat.yaml", pot_case.case_name),
)
# Logs, exports, pictures and a bath's trial plates, which no later run needs.
_NOT_STORED = ("logs", "log.*", "*.msh", "check", "VTK", "figures", "workshop", "*.html", "plate")


def public_names():
    """Return each public name with its parameters, or with its bases and members."""

    def described(thing):
        if not inspect.isclass(thing):
            parameters = inspect.signature(thing).parameters.values()
            return [[p.name, p.kind.name, repr(p.default)] for p in parameters]
        own = [base for base in thing.__mro__ if base.__module__.startswith("potherm")]
        members = {name for base in own for name in vars(base) if not name.startswith("_")}
        return sorted({base.__name__ for base in thing.__mro__} | members - {"model_config"})

    return {name: described(getattr(potherm, name)) for name in potherm.__all__}


def command_line():
    """Return each command's arguments in order, and its flags with their defaults."""
    found = {}
    for name, command in typer.main.get_command(app).commands.items():
        options = [p for p in command.params if p.param_type_name == "option"]
        found[name] = {
            "arguments": [p.required for p in command.params if p not in options],
            "flags": {flag: [p.is_flag, str(p.default)] for p in options for flag in p.opts},
        }
    return found


def study_keys():
    """Return the dotted path of every key that a study may have."""
    schema = study_schema()

    def below(node, path):
        if "$ref" in node:
            yield from below(schema["$defs"][node["$ref"].rpartition("/")[2]], path)
        for option in (*node.get("anyOf", ()), *filter(None, [node.get("items")])):
            yield from below(option, path)
        for key, child in node.get("properties", {}).items():
            yield f"{path}{key}"
            yield from below(child, f"{path}{key}.")

    return sorted(set(below(schema, "")))


def meanings(release):
    """Return every value of the release's studies, defaults included, in SI units."""
    studies = [release / "study.yaml", *sorted(release.glob("examples/**/*.yaml"))]
    dumps = {
        str(path.relative_to(release)): potherm.load_study(path).model_dump_json()
        for path in studies
    }
    return {name: json.loads(dump.replace(f"{release}/", "")) for name, dump in dumps.items()}


def case_names(release):
    """Return the names of the folders of some plates, pots and baths."""
    examples = release / "examples"
    plates = [potherm.load_study(examples / "default.yaml", changes).case for changes in PLATES]
    pots = [potherm.load_study(examples / name) for name in POTS]
    later = [
        name_of(potherm.load_study(examples / file))
        for file, name_of in LATER_CASES
        if (examples / file).is_file()
    ]
    return [*map(plate_case.case_name, plates), *map(pot_case.case_name, pots), *later]


def pack(release):
    """Store today's examples beside the release's study, and the results that it gives."""

    def stored(member):
        if any(map(Path(member.name).match, _NOT_STORED)):
            return None
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        return member

    examples = release / "examples"
    shutil.copytree(ROOT / "examples", examples, ignore=shutil.ignore_patterns("measurements"))
    shutil.copy(ROOT / "config" / "config.yaml", examples / "default.yaml")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(release / "study.yaml", folder)
        command = [BIN / "snakemake", "-s", ROOT / "Snakefile", "-c1", "--configfile", "study.yaml"]
        subprocess.run(command, cwd=folder, check=True)
        results = Path(folder, "results")
        for record in [*results.rglob("*.json"), *results.glob("*.csv")]:  # make paths relative
            record.write_bytes(record.read_bytes().replace(f"{folder}/".encode(), b""))
        with tarfile.open(release / "results.tar.xz", "w:xz") as archive:
            archive.add(results, "results", filter=stored)


def unpack(release, folder):
    """Make ``folder`` a user's, with the release's study and results, and the examples."""
    with tarfile.open(release / "results.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    shutil.copy(release / "study.yaml", folder)
    shutil.copytree(ROOT / "examples", folder / "examples")
    shutil.copytree(release / "examples", folder / "examples", dirs_exist_ok=True)
    return folder


def with_todays_search(folder):
    """Rename an unpacked release's search, as if this version had made it."""
    (stored,) = folder.glob("results/search/*")
    stored.rename(Plan(potherm.load_study(folder / "study.yaml"), folder / "results").search_folder)
    return folder


def rule_names(folder):
    """Return the workflow's rules, which users name as targets."""
    command = [BIN / "snakemake", "-s", ROOT / "Snakefile", "--list-rules"]
    command += ["--configfile", "examples/sand-point.yaml", "--config", "set=[sweep.gap=2mm]"]
    listed = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return sorted(line.split()[0] for line in listed.stdout.splitlines() if line[:1].isalpha())


def outcome(command, folder):
    """Return the last command's exit code, and the type of every value that ``--json`` prints."""
    for step in command.split(" && "):
        words = [BIN / "potherm", *shlex.split(step), "--json"]
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
        assert "Traceback" not in done.stderr, done.stderr
    return {"exit": done.returncode, "keys": sorted(set(_typed(json.loads(done.stdout), "")))}


def _typed(value, path):
    kinds = {dict: "object", list: "list", str: "text", bool: "boolean", type(None): "null"}
    yield f"{path}: {kinds.get(type(value), 'number')}"
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _typed(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from _typed(item, f"{path}[]")


def pinned_commands():
    """Return each release's folder with each command whose outcome it promises."""
    paths = sorted(Path(__file__).resolve().parent.glob("*/promises.json"))
    return [
        (p.parent, command) for p in paths for command in json.loads(p.read_bytes())["outcomes"]
    ]


def main(release):
    if not (release / "results.tar.xz").is_file():
        pack(release)
    promises = {
        "version": potherm.__version__,
        "names": public_names(),
        "command_line": command_line(),
        "study_keys": study_keys(),
        "meanings": meanings(release),
        "case_names": case_names(release),
        "outcomes": {},
    }
    earlier = {command for folder, command in pinned_commands() if folder != release} - {"run"}
    for command in (each for each in COMMANDS if each not in earlier):
        with tempfile.TemporaryDirectory() as folder:
            promises["outcomes"][command] = outcome(command, unpack(release, Path(folder)))
    with tempfile.TemporaryDirectory() as folder:
        promises["rules"] = rule_names(unpack(release, Path(folder)))
    text = json.dumps(promises, indent=0, ensure_ascii=False)
    (release / "promises.json").write_text(f"{text}\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
