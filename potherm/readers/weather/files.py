"""The text of a weather file, which may be packed as its source delivers it."""

import gzip
import zipfile
import zlib
from pathlib import Path

from potherm.base.encoding import detect_encoding
from potherm.base.errors import InputError
from potherm.readers.tables.text import pieces

MAX_WEATHER_BYTES = 100_000_000
"""The limit on a file, or on a packed file's content. KNMI's files of ten years have 13 MB."""


def weather_text(path: Path) -> str:
    """Return the text of a file, or of the one weather file in a zip or gzip file."""
    try:
        data = _unpacked(path) if path.is_file() else None
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, RuntimeError, EOFError):
        raise InputError(f"{path}: a damaged or protected packed file; download it again") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if data is None:
        return "".join(pieces(path, MAX_WEATHER_BYTES))
    if len(data) > MAX_WEATHER_BYTES:
        raise InputError(f"{path}: unpacks to more than {MAX_WEATHER_BYTES / 1e6:g} MB")
    text = data.decode(detect_encoding(data), errors="replace").replace("\x1a", "")
    return "\n".join(text.splitlines()) + "\n"


def _unpacked(path: Path) -> bytes | None:
    """Return a packed file's content, to just past the limit; None for a workbook or text."""
    with path.open("rb") as file:
        if file.read(2) == b"\x1f\x8b":
            with gzip.open(path) as packed:
                return packed.read(MAX_WEATHER_BYTES + 1)
    if not zipfile.is_zipfile(path):
        return None
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        if "[Content_Types].xml" in names:
            return None
        found = (
            [name for name in names if name.lower().endswith(".epw")]
            or [name for name in names if name.startswith("produkt_")]  # DWD's, among its metadata
            or [name for name in names if name.lower().endswith((".txt", ".csv", ".dat", ".tm2"))]
        )
        if len(found) != 1:
            raise InputError(
                f"{path}: expected one .txt, .csv, .dat or .epw file inside, and found "
                f"{', '.join(found) or 'none':.300}; unpack the one to use"
            )
        with archive.open(found[0]) as member:
            return member.read(MAX_WEATHER_BYTES + 1)
