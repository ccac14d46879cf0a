"""Checking that a case's files are complete. A copy from a cluster may have been interrupted.

VTK and OpenFOAM read much of a damaged case without any error, so it is checked first. Each stage,
and ``Allrun``, lists the case's files in the format of ``sha256sum``. A case without that list is
checked by its structure: the files that it must have, and how each kind of file ends.
"""

import json
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from potherm import store
from potherm.base.errors import InputError
from potherm.base.files import write_text
from potherm.foam.originals import ORIGINALS, is_setting, originals
from potherm.foam.times import is_time
from potherm.study.source import is_clutter

CHECKSUMS = "checksums.sha256"

_LINE = re.compile(r"^([0-9a-f]{64})  (.+)\n", re.MULTILINE)
_LINE_OF_ALLRUN = re.compile(r"^([0-9a-f]{64}) \*(.+)\n", re.MULTILINE)
_COMMENT = re.compile(rb"//[^\n]*|/\*.*?\*/", re.DOTALL)
_BANNER = b"OpenFOAM: The Open Source CFD Toolbox"
_FOOTER = re.compile(rb"// \*{60,} //\s*\Z")
_POINT_BYTES = 24  # potherm moves a wedge's points, and writes no footer after them
_MESH = ("points", "faces", "owner", "neighbour", "boundary")
_SETTINGS = ("fvSchemes", "fvSolution")


class DamagedCase(InputError):
    """A file of a case is missing or damaged; ``fault`` names it by its path in the case."""

    def __init__(self, case: Path, fault: str) -> None:
        super().__init__(
            f"{case}: {fault}. Copy the case again from where it was solved. Or delete its folder "
            "and repeat the command that made it, which solves it again."
        )
        self.case, self.fault = case, fault

    def __reduce__(self) -> tuple[type["DamagedCase"], tuple[Path, str]]:
        return type(self), (self.case, self.fault)


def seal(case: Path, keep_settings: bool = False) -> None:
    """List the files that the case's result depends on, with their present hashes.

    With ``keep_settings``, the settings keep their earlier hashes: as written, and as solved.
    """
    names = sorted([*_files(case), *(log.name for log in case.glob("log.*Foam"))])
    names = [name for name in names if not (keep_settings and is_setting(name))]
    lines = [f"{store.file_hash(case / name)}  {name}\n" for name in names]
    if keep_settings:
        lines += [f"{digest}  {name}\n" for digest, name in listed(case) if is_setting(name)]
        lines += [f"{digest} *{name}\n" for digest, name in listed_by_allrun(case)]
    write_text(case / CHECKSUMS, "".join(lines))


def require_whole(
    case: Path,
    regions: Sequence[str],
    times: Sequence[str] = (),
    needed: Iterable[str] = (),
    *,
    monitors: bool = False,
) -> None:
    """Raise `DamagedCase` unless the mesh, the settings and the fields of ``times`` are whole.

    The only region of a case has an empty name. ``needed`` names files that must be there even if
    the case has no list. Other times are not checked, nor are the ``monitors`` unless asked for.
    """
    folders = {"constant", "system", "0", *times, *(["postProcessing"] if monitors else [])}
    hashes = listed_hashes(case)
    known = {name for name in {*hashes, *_files(case)} if _in(name, folders)}
    usual = [str(Path("constant", r, "polyMesh", name)) for r in regions for name in _MESH]
    usual += [str(Path("system", r, name)) for r in regions for name in _SETTINGS]
    required = [store.INPUTS, store.MESH, store.RENDERED, *needed, *usual, "system/controlDict"]
    written = originals(case)
    for name in dict.fromkeys([*required, *sorted(known), *written]):
        if is_setting(name):
            _require_setting(case, name, written)
        else:
            # Potherm rewrites these during a solve.
            rewritten = name.endswith(".json") or name == ORIGINALS
            require_file(case, name, () if rewritten else hashes.get(name, ()))


def _require_setting(case: Path, name: str, written: Mapping[str, bytes]) -> None:
    """Check a file that people may edit or add. It must only be there, and not be cut short."""
    if written and (case / name).is_file():
        content, original = (case / name).read_bytes().rstrip(), written.get(name, b"").rstrip()
        if content == original or not (original or b"FoamFile" in content):
            return
        if original.startswith(content):
            raise DamagedCase(case, f"{name} is cut short")
    require_file(case, name)


def require_file(case: Path, name: str, hashes: Iterable[str] = ()) -> None:
    """Raise `DamagedCase` unless a file matches all its ``hashes``.

    If there are no hashes, the file must end properly.
    """
    path, expected = case / name, set(hashes)
    if not path.is_file():
        gone = [part for part in Path(name).parents if not (case / part).exists()]
        along = f", with the whole folder {gone[-1]}" if gone else ""
        raise DamagedCase(case, f"{name} is missing{along}")
    if expected and expected != {store.file_hash(path)}:
        raise DamagedCase(case, f"{name} is damaged or changed: it does not match {CHECKSUMS}")
    if not expected and not _ends_properly(path):
        raise DamagedCase(case, f"{name} is cut short or damaged")


def listed_hashes(case: Path) -> dict[str, set[str]]:
    """Return the hashes that the case's list has for each file."""
    hashes: dict[str, set[str]] = {}
    for digest, name in listed(case):
        hashes.setdefault(name, set()).add(digest)
    return hashes


def listed(case: Path) -> list[tuple[str, str]]:
    """Return the hash and the name of each file in the case's list."""
    return _LINE.findall(_list(case))


def listed_by_allrun(case: Path) -> list[tuple[str, str]]:
    """Return the hash and the name of each setting as ``Allrun`` found it (marked with a star)."""
    return _LINE_OF_ALLRUN.findall(_list(case))


def _list(case: Path) -> str:
    try:
        return (case / CHECKSUMS).read_text(encoding="utf-8", errors="replace")
    except FileNotFoundError:
        return ""


def _in(name: str, folders: set[str]) -> bool:
    first, slash, _ = name.partition("/")
    return first in folders if slash else not name.startswith("log.")


def _files(case: Path) -> Iterator[str]:
    """Yield the inputs, mesh, settings, fields and monitors; not logs, scripts and exports."""
    for top in case.iterdir():
        if top.name in (*store.STAGES, store.EDITED_RESULT) or is_clutter(top.name):
            continue
        if top.suffix in (".json", ".npz") or top.name == ORIGINALS:
            yield top.name
        elif top.name in ("constant", "system", "postProcessing") or is_time(top.name):
            found = (p for p in top.rglob("*") if p.is_file() and not is_clutter(p.name))
            yield from (str(path.relative_to(case)) for path in found)


def _ends_properly(path: Path) -> bool:
    """Tell whether a file has the proper ending for its type, if potherm reads that type."""
    if path.suffix in (".foam", ".sha256") or {"uniform", "expressions"} & set(path.parts[-3:-1]):
        return True
    if path.suffix in (".npz", ".zip"):
        return zipfile.is_zipfile(path)
    content = path.read_bytes()
    if path.suffix == ".json":
        try:
            return isinstance(json.loads(content), dict)
        except ValueError:
            return False
    if "postProcessing" in path.parts[-5:-1]:
        return content.endswith(b"\n") and b"\0" not in content
    binary = re.search(rb"format\s+binary", content[:2000])
    if not binary and b"\0" in content:
        return False
    if path.name == "points" and binary and (opening := re.search(rb"\n(\d+)\s*\(", content)):
        return content[opening.end() + _POINT_BYTES * int(opening[1]) :].startswith(b")")
    if _BANNER in content[:500]:  # OpenFOAM wrote it
        return _FOOTER.search(content[-200:]) is not None
    text = _COMMENT.sub(b"", content).rstrip()
    if b"internalField" in text and b"boundaryField" not in text:
        return False
    return text.endswith((b";", b"}", b")", b'"')) and text.count(b"{") == text.count(b"}")
