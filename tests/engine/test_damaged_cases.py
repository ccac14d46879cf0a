"""Each file of a case is damaged in turn. A command gives the right answer, or names that file."""

import re
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
import pyvista
from support import potherm

from potherm import load_study, solve_plate, solve_pot, store
from potherm.base.errors import InputError
from potherm.base.records import to_record
from potherm.foam.environment import openfoam
from potherm.foam.integrity import CHECKSUMS
from potherm.foam.times import time_folders
from potherm.report.view import View
from potherm.runs.export import EXPORT
from potherm.runs.rerun import Rerun, collect

pytestmark = pytest.mark.xdist_group("damage")

HISTORY = ["pot.resolution=0.5", "pot.duration=1 min", "pot.write_interval=30 s"]
STUDY = load_study(None, ["plate.resolution=0.45", *HISTORY])


def delete(content):
    return None


def halve(content):
    return content[: len(content) // 2]


def empty(content):
    return b""


def change_a_digit(content):
    at = content.find(b"3", len(content) // 2)
    return content if at < 0 else content[:at] + b"4" + content[at + 1 :]


@pytest.fixture(scope="module", params=[solve_plate, solve_pot], ids=["plate", "pot"])
def solved(request, tmp_path_factory):
    return Path(request.param(STUDY, tmp_path_factory.mktemp("whole"))["case"])


@pytest.fixture(scope="module")
def returned(solved, tmp_path_factory):
    """Solve the case again with Allrun, as on a cluster."""
    case = Path(shutil.copytree(solved, tmp_path_factory.mktemp("returned") / solved.name))
    for script in ("Allclean", "Allrun"):
        subprocess.run(["sh", script], cwd=case, env=openfoam().environ, check=True)
    for unread in ("VTK", "check"):
        shutil.rmtree(case / unread)
    return case


def copied(case, parent, listed):
    """Copy a case; one that is not ``listed`` is as the first release stored it."""
    copy = Path(shutil.copytree(case, parent / case.name))
    if not listed:
        (copy / CHECKSUMS).unlink()
        (copy / "Allrun").write_text((copy / "Allrun").read_text().replace(CHECKSUMS, "none"))
    return copy


def files_of(case):
    names = (path.relative_to(case) for path in case.rglob("*") if path.is_file())
    return sorted(str(name) for name in names if name.parts[0] != "check")


@contextmanager
def damaged(path, damage):
    content = path.read_bytes()
    if (left := damage(content)) is None:
        path.unlink()
    else:
        path.write_bytes(left)
    yield
    path.write_bytes(content)


def files_named(command, source, parent, listed, damage, spared=()):
    """Damage each file, and return those for which ``command`` names that file and a remedy.

    The answer must not depend on any other. Those are damaged together, to read the fields once.
    """
    right = command(copied(source, parent / "whole", listed))
    case = copied(source, parent, listed)
    names = [name for name in files_of(case) if not name.endswith((CHECKSUMS, *spared))]
    stacks = {name: ExitStack() for name in names}
    for name, stack in stacks.items():
        stack.enter_context(damaged(case / name, damage))
    named = []
    while True:
        try:
            assert command(case) == right
            break
        except InputError as error:
            named.append(max((name for name in stacks if f" {name} " in str(error)), key=len))
            stacks.pop(named[-1]).close()
    case = copied(source, parent / "alone", listed)
    for name in named:
        remedy = rf" {re.escape(name)} .*(repeat the command|Solve the case)"
        with damaged(case / name, damage), pytest.raises(InputError, match=remedy):
            command(case)
    return {Path(name).name for name in named}


def viewed(case):
    """Return all that `view` draws from, read afresh from the fields."""
    (case / EXPORT).unlink(missing_ok=True)
    view = View.of(str(case), case.parent, STUDY.limits)
    blocks = pyvista.read(case / EXPORT)
    result = to_record(view.result) | {"case": "", "log": ""}
    return result, [b[name].tobytes() for b in blocks for name in b.array_names]


def collected(case):
    return to_record(collect(case, STUDY)) | {"solver_time_s": 0, "case": "", "log": ""}


@pytest.mark.parametrize(("listed", "damage"), [(True, delete), (False, delete), (False, halve)])
def test_view_shows_the_same_or_names_the_file(solved, tmp_path, listed, damage):
    named = files_named(viewed, solved, tmp_path, listed, damage, spared=[".vtm"])
    assert named >= {"T", "U", "points", "case.json", "solution.json", "result.json"}


@pytest.mark.parametrize(("listed", "damage"), [(True, halve), (False, delete)])
def test_collect_gives_the_same_or_names_the_file(returned, tmp_path, listed, damage):
    assert files_named(collected, returned, tmp_path, listed, damage) >= {"T", "U", "points"}


def test_one_changed_digit_is_found_and_a_damaged_list_gives_no_other_numbers(solved, tmp_path):
    case = copied(solved, tmp_path, listed=True)
    right, field = viewed(case), max(time_folders(case)[-1].rglob("T"))
    with damaged(field, change_a_digit), pytest.raises(InputError, match="T is damaged or changed"):
        viewed(case)
    with damaged(case / CHECKSUMS, halve):
        assert viewed(case) == right
    with damaged(case / CHECKSUMS, delete), pytest.raises(InputError, match=CHECKSUMS):
        viewed(case)


@pytest.mark.parametrize("damage", [delete, halve, empty])
def test_a_damaged_export_is_made_again(solved, tmp_path, damage):
    case = copied(solved, tmp_path, listed=True)
    right = View.of(str(case), tmp_path, STUDY.limits).scene
    for path in [path for path in (case / "VTK").rglob("*") if path.is_file()]:
        with damaged(path, damage):
            assert View.of(str(case), tmp_path, STUDY.limits).scene == right


def test_a_rerun_names_the_file_before_it_claims_a_folder(tmp_path):
    case = Path(solve_plate(STUDY, tmp_path / "results")["case"])
    (field,) = case.glob("[1-9]*/water/T")
    with damaged(field, halve), pytest.raises(InputError, match=r"\d/water/T is damaged"):
        Rerun.claim(case, STUDY, tmp_path, 1.0, None)
    assert not (tmp_path / "reruns").exists()

    for folder in list(case.rglob("disc")):
        shutil.rmtree(folder)
    said = potherm("view", case, "--pictures", cwd=tmp_path, status=2).stderr
    assert "/disc/T is missing, with the whole folder" in said


def test_allrun_refuses_a_case_that_has_lost_an_input(solved, tmp_path):
    case = copied(solved, tmp_path, listed=True)
    (case / "constant" / "g").unlink()
    done = subprocess.run(["sh", "Allrun"], cwd=case, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (1, "constant/g is missing; copy the case again.\n")
    assert (case / store.RESULT).is_file()
