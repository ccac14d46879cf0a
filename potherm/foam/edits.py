"""Which of a case's settings someone has edited by hand."""

import hashlib
import re
from pathlib import Path

from potherm import store
from potherm.foam.integrity import listed, listed_by_allrun
from potherm.foam.originals import is_setting, originals, settings

_RANKS = "decomposeParDict"
_SET_BY_ALLRUN = re.compile(rb"^(numberOfSubdomains| *n) .*$", re.MULTILINE)


def edited_now(case: Path) -> list[str]:
    """Return the settings that differ from what potherm wrote, and those that were added."""
    written = originals(case)
    hashes = _first_hashes(case, written)
    found = [name for name in settings(case) if store.file_hash(case / name) != hashes.get(name)]
    return [name for name in found if hashes and _is_by_hand(case, name, written)]


def edited_files(case: Path) -> list[str]:
    """Return the settings that are edited now, or were in an edited state when it was solved."""
    hashes = _first_hashes(case, originals(case))
    then = [name for name, digest in _as_solved(case).items() if digest != hashes.get(name)]
    return sorted({*edited_now(case), *(name for name in then if not name.endswith(_RANKS))})


def edited_since_solved(case: Path) -> list[str]:
    """Return those of the `edited_files` that are no longer as the solver read them."""
    then = _as_solved(case)
    since = [name for name in edited_files(case) if store.file_hash(case / name) != then.get(name)]
    # The Allrun of earlier releases did not record the settings that it solved with.
    return since if originals(case) else []


def _first_hashes(case: Path, written: dict[str, bytes]) -> dict[str, str]:
    """Return the hashes of the settings as written: from the archive, or else the checksums."""
    if written:
        return {name: hashlib.sha256(content).hexdigest() for name, content in written.items()}
    return {name: digest for digest, name in reversed(listed(case)) if is_setting(name)}


def _as_solved(case: Path) -> dict[str, str]:
    """Return the hashes that the settings had for the solver, if one has run to its end."""
    ours = listed(case) if (case / store.SOLUTION).is_file() else []
    return {name: digest for digest, name in listed_by_allrun(case) or ours if is_setting(name)}


def _is_by_hand(case: Path, name: str, written: dict[str, bytes]) -> bool:
    """Tell whether a changed file was edited by hand.

    The changes that ``Allrun`` makes do not count, nor does a first guess that an earlier release
    has mapped from another case.
    """
    content = (case / name).read_bytes()
    if not written:
        return not (name.endswith(_RANKS) or re.search(rb"format\s+binary", content[:2000]))
    if name.endswith(_RANKS) and name in written:
        return _SET_BY_ALLRUN.sub(b"", content) != _SET_BY_ALLRUN.sub(b"", written[name])
    return True
