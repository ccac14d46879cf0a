"""A case's settings as potherm wrote them, kept in an archive so that edits can be detected."""

import re
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

from potherm.base.files import atomic
from potherm.study.source import is_clutter

ORIGINALS = "originals.zip"

_SETTING = re.compile(r"(system|constant|0)/(?!.*polyMesh/|cellToRegion$).+")


def is_setting(name: str) -> bool:
    """Tell whether a file is a setting, which people may edit.

    The settings are all files in ``system``, ``constant`` and ``0``, except those of the mesh.
    """
    return _SETTING.fullmatch(name) is not None and not is_clutter(Path(name).name)


def settings(case: Path) -> list[str]:
    """Return the names of those files, as the case has them now."""
    paths = (path for top in ("0", "constant", "system") for path in (case / top).rglob("*"))
    return sorted(filter(is_setting, (str(p.relative_to(case)) for p in paths if p.is_file())))


def originals(case: Path) -> dict[str, bytes]:
    """Return each setting as potherm wrote it; none if the case has no archive that can be read."""
    try:
        with zipfile.ZipFile(case / ORIGINALS) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    except (FileNotFoundError, zipfile.BadZipFile, zlib.error):
        return {}


def keep_originals(case: Path, rewritten: Iterable[str] | None = None) -> None:
    """Archive all settings of a new case, or else those that potherm has ``rewritten`` since."""
    kept = {} if rewritten is None else originals(case)
    if rewritten is not None and not kept:
        return
    names = settings(case) if rewritten is None else filter(is_setting, rewritten)
    now = kept | {name: (case / name).read_bytes() for name in names}
    if now != kept:
        with atomic(case / ORIGINALS) as scratch, zipfile.ZipFile(scratch, "w") as archive:
            for name, content in now.items():
                archive.writestr(name, content, zipfile.ZIP_DEFLATED, compresslevel=1)
