"""Making sure that the folder of a plate or a pot holds the model that its name was hashed from."""

import itertools
import os
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from potherm import store
from potherm.base.cautions import Caution, Code
from potherm.base.errors import InputError
from potherm.base.files import Record, read_record, write_record
from potherm.foam.edits import edited_files
from potherm.foam.process import ProgramFailed
from potherm.meshing.report import MeshReport
from potherm.study import source
from potherm.study.openfoam import Changes, Overrides


@contextmanager
def afresh(folder: Path, kind: source.Body, inputs: Record) -> Iterator[None]:
    """Empty ``folder`` and store a case's inputs there, before the ``with`` block meshes it.

    A study's case that someone has edited is moved to the reruns, so that the edits are not lost.
    """
    aside = _set_aside(folder) if is_edited(folder) else None
    shutil.rmtree(folder, ignore_errors=True)
    edits = {"source": dict(found)} if (found := source.edits(kind)) else {}
    write_record(folder / store.INPUTS, {"kind": kind, "inputs": inputs, **edits})
    yield
    if aside and not (aside / store.MESH).is_file():  # it was deleted to rerun this stage
        shutil.copy(folder / store.MESH, aside)
        (aside / store.RENDERED).touch()


def failed_mesh(mesh: MeshReport, folder: Path, error: Exception) -> MeshReport:
    """Return the report of a case that could not be meshed or rendered, with the log to read."""
    newest = max(folder.glob("log.*"), key=lambda log: log.stat().st_mtime_ns)
    log = error.log if isinstance(error, ProgramFailed) else newest
    return replace(mesh, status="failed", reason=str(error), log=os.path.relpath(log, folder))


def is_edited(folder: Path) -> bool:
    """Tell whether a study's case was edited by hand, and so no longer matches its name."""
    return store.is_of_a_study(folder) and bool(edited_files(folder))


def _set_aside(folder: Path) -> Path:
    reruns = folder.parents[1] / store.RERUNS
    reruns.mkdir(exist_ok=True)
    names = (reruns / f"{folder.name}_edited_{number}" for number in itertools.count(1))
    aside = folder.rename(next(name for name in names if not name.exists()))
    if (aside / store.EDITED_RESULT).is_file():
        (aside / store.EDITED_RESULT).rename(aside / store.RESULT)
    said = f"{folder.name} was edited by hand, so it is solved anew. The edits are kept in {aside}"
    print(said, file=sys.stderr, flush=True)
    return aside


def stored_changes(folder: Path, own: Overrides) -> Changes:
    """Return how the case in ``folder``, with its ``own`` overrides, differs from potherm's."""
    record = read_record(folder / store.INPUTS)
    edited = sorted({*record.get("edited", ()), *edited_files(folder)})
    return Changes(own, record.get("source", {}), edited)


def note_edited(folder: Path, edited: Sequence[str]) -> None:
    """Record that a case's overrides come from files ``edited`` by hand in another case."""
    if edited:
        record = read_record(folder / store.INPUTS)
        write_record(folder / store.INPUTS, record | {"edited": list(edited)})


def require_same_source(folder: Path, body: source.Body, or_released: bool = False) -> None:
    """Refuse to work on a case with other templates or code than it was begun with.

    With ``or_released``, a case that was made with the released templates and code is accepted too.
    """
    then: Mapping[str, str] = read_record(folder / store.INPUTS).get("source", {})
    now = source.edits(body)
    if then != now and (then or not or_released):
        names = sorted(name for name in {*then, *now} if then.get(name) != now.get(name))
        raise InputError(
            f"{folder}: potherm's own {', '.join(names)} is not as it was when this case was made. "
            "Restore it, or run the study again, which makes a new case."
        )


def cautions_of(changes: Changes, found: str = "") -> list[Caution]:
    """Warn of changes to the problem itself. ``found`` says what the solution shows of them."""
    warnings = []
    if changes.physical:
        text = (
            f"Changes to {', '.join(changes.physical)} may replace the inputs that are shown. "
            f"Energy and mass were judged by the solver's own figures. {found}"
        )
        warnings.append(Caution(Code.CASE_CHANGED, text.strip()))
    for entry in changes.own.set:
        if entry.is_tied_to_mesh:
            text = (
                f"{entry.file}: {entry.path} holds for one mesh only. On any other, such as that "
                "of another size or of a grid study, it states another boundary condition."
            )
            warnings.append(Caution(Code.ENTRY_TIED_TO_MESH, text))
    return warnings
