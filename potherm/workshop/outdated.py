"""Finding the drawings that an earlier study has left in the results folder."""

from collections.abc import Callable, Iterator
from pathlib import Path

from potherm.assess import ASSESSMENT
from potherm.assess.drawings import DRAWING_TOPICS, drawings
from potherm.base.files import read_record
from potherm.store import is_of
from potherm.study.limits import SERVICE
from potherm.study.model import Study
from potherm.workshop import TOPIC


def old_drawings(study: Study, out: Path) -> Iterator[Path]:
    """Yield the files from which someone could build the plate of another study.

    A run removes them as it begins, so none is left if it stops early or draws nothing. Also
    yield this study's own summary if any of its files are gone, so that the run makes them again.
    """
    yield from drawings(out, unless_of=study)
    for summary in (out / f"{topic}.json" for topic in DRAWING_TOPICS):
        record = read_record(summary) if summary.is_file() else {}
        if is_of(record, study) and not all((out / file).is_file() for file in record["written"]):
            yield summary


def old_verdict(out: Path, forced: Callable[[Path], bool]) -> Iterator[Path]:
    """Yield the stored assessment of the study's plate, if it is too old for a new drawing.

    That is so if it lacks the check of the service temperatures.
    """
    path = out / ASSESSMENT.file
    if forced(out / TOPIC.file) and path.is_file():
        names = {check["name"] for check in read_record(path)["checks"]}
        yield from [path] * (SERVICE.name not in names)
