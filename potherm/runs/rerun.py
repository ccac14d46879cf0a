"""Solving a stored case again, in a new folder, starting from its fields."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from potherm import store
from potherm.base.cautions import Caution, Code
from potherm.base.errors import InputError
from potherm.base.files import read_record, stamped, to_json
from potherm.base.records import Result, Stored, read
from potherm.cases.plate.render import SOLID_FIELDS
from potherm.cases.render import set_cells
from potherm.foam.edits import edited_files, edited_now, edited_since_solved
from potherm.foam.integrity import require_file, seal
from potherm.foam.mapping import mapped_fields
from potherm.foam.originals import keep_originals
from potherm.foam.resources import Needs
from potherm.meshing.report import MeshReport
from potherm.postprocessing.bath.result import BathResult
from potherm.postprocessing.plate.result import (
    PlateResult,
)
from potherm.postprocessing.pot.result import (
    PotResult,
)
from potherm.runs.carry import with_edits
from potherm.runs.origin import note_edited, require_same_source
from potherm.runs.rerun_kinds import KINDS, Kind, kind_of
from potherm.runs.whole import require_inputs, require_solution
from potherm.solving.solution import (
    Solution,
)
from potherm.study.model import Study

_SUMMARIES = ("optimum", "pot", "pot-optimum", "bath", "bath-optimum")


@dataclass(frozen=True, kw_only=True)
class RerunResult(Result):
    """The result of a rerun."""

    result: Annotated[PlateResult | PotResult | BathResult, Stored.INLINE]
    """The case, as it was solved again."""
    rerun_of: str
    """The folder of the case that it started from."""
    ranks: int | None
    """MPI ranks that solved it."""


@dataclass(frozen=True)
class Rerun:
    """One rerun: the ``source`` case, its inputs as they are now, and where it is solved."""

    folder: Path
    source: Path
    kind: Kind
    study: Study
    ranks: int
    edited: Sequence[str] = ()
    """The files that were edited by hand, whose edits the study's overrides now hold."""

    @classmethod
    def claim(
        cls, source: Path, settings: Study, out: Path, refine: float, ranks: int | None
    ) -> "Rerun":
        """Take the next free folder below ``out``, and store the request beside it.

        Of ``settings``, only the limits and the solver and cluster sections count. Edits by hand
        are carried over, and an error names any edit for which that is not possible.
        """
        kind = kind_of(source)
        study = kind.study(source, settings, refine)
        if _starts_from_fields(source, kind, study):
            require_solution(source)
        elif edited_now(source):
            require_inputs(source)
        require_same_source(source, kind.name, or_released=True)
        edited = sorted(
            {*read_record(source / store.INPUTS).get("edited", ()), *edited_now(source)}
        )
        own = with_edits(kind.overrides(study), source, same_mesh=refine == 1)
        if own != kind.overrides(study):
            study = kind.with_overrides(study, own)
        ranks = ranks or kind.needs(study).tasks
        request = {
            "kind": kind.name,
            "source": str(source.resolve()),
            "ranks": ranks,
            "study": study.stated(),
            "edited": edited,
        }
        (out / store.RERUNS).mkdir(parents=True, exist_ok=True)
        for number in itertools.count(1):
            folder = out.absolute() / store.RERUNS / f"{kind.case_name(study)}_{number}"
            if not folder.exists():
                try:
                    with _request_file(folder).open("x", encoding="utf-8") as file:
                        file.write(to_json(stamped(request)))
                    break
                except FileExistsError:
                    continue
        return cls.read(folder)

    @classmethod
    def read(cls, folder: Path) -> "Rerun":
        """Return the rerun that was claimed for ``folder``."""
        request = read_record(_request_file(folder))
        study = Study.model_validate(request["study"])
        source, kind = Path(request["source"]), KINDS[request["kind"]]
        return cls(folder, source, kind, study, request["ranks"], request.get("edited", ()))

    @property
    def needs(self) -> Needs:
        """The resources that the solve needs on a cluster."""
        return self.kind.needs(self.study).on(self.ranks)

    def prepare(self) -> MeshReport:
        """Mesh and render, with the source's solution as first guess; return the mesh's report."""
        self.kind.build(self.study, self.folder, self.ranks)
        mesh = read(MeshReport, self.folder / store.MESH)
        if mesh.status != "failed" and _starts_from_fields(self.source, self.kind, self.study):
            self._start_from_source()
        note_edited(self.folder, self.edited)
        seal(self.folder)
        return mesh

    def _start_from_source(self) -> None:
        """Put the source's last values into the cells, and leave all else as it was rendered."""
        for name, values in mapped_fields(self.source, self.folder, self.kind.regions).items():
            if name.removeprefix("0/") not in SOLID_FIELDS:
                set_cells(self.folder / name, values)
        keep_originals(self.folder)

    def solve(self, ranks: int) -> None:
        """Prepare and solve the case on ``ranks`` ranks, and store its result."""
        self.prepare()
        self.kind.finish(self.study, self.folder, ranks)

    def result(self) -> RerunResult:
        """Return the stored result, judged, with the case that it started from."""
        return RerunResult(
            result=self.kind.judged(self.folder, self.study.limits),
            rerun_of=str(self.source),
            ranks=read(Solution, self.folder / store.SOLUTION).ranks,
        )


def _starts_from_fields(source: Path, kind: Kind, study: Study) -> bool:
    if not ((source / store.SOLUTION).is_file() and kind.is_steady(study)):
        return False
    require_file(source, store.SOLUTION)
    return read(Solution, source / store.SOLUTION).status == "converged"


def _request_file(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}.json")


def collect(folder: Path, settings: Study) -> PlateResult | PotResult | BathResult:
    """Judge and read a case that ``Allrun`` has solved, wherever that was.

    One that was edited by hand gets its numbers and its balance, and no verdict.
    """
    kind = kind_of(folder)
    study = kind.study(folder, settings, 1.0)
    kind.adopt(study, folder)
    require_file(folder, store.result_file(folder).name)
    result = kind.judged(folder, study.limits)
    if result.status == "failed" or not (edited := sorted({*result.edited, *edited_files(folder)})):
        return result
    warnings = list(result.warnings)
    if since := edited_since_solved(folder):
        text = (
            f"{', '.join(since)} was changed after the case was solved, so the numbers do not "
            "include that change. Run ./Allrun or 'potherm rerun'."
        )
        warnings.insert(0, Caution(Code.EDITED_AFTER_SOLVING, text))
    if result.kind == "plate":
        return replace(result, edited=edited, feasible=None, exceeded=(), warnings=warnings)
    if result.kind == "bath":
        return replace(result, edited=edited, warnings=warnings)
    return replace(result, edited=edited, safe=None, exceeded=(), warnings=warnings)


def named_case(name: str, out: Path) -> Path:
    """Return the folder of a case, given its path, its name in ``out``, or a result's name."""
    if name in _SUMMARIES and (out / f"{name}.json").is_file():
        name = read_record(out / f"{name}.json").get("name") or name
    for path in (Path(name), store.case_folder(out, name), out / store.RERUNS / name):
        folder = path.parent if path.is_file() else path
        if (folder / store.INPUTS).is_file() or (folder / "constant").is_dir():
            return folder
    raise InputError(
        f"{name}: no such case. Give a case's folder, a name from {out / 'cases'}, "
        "or 'optimum' after a run that has found one."
    )
