"""A user's file as a stream of text, whether it is text in some encoding or a workbook."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Generator, Iterator
from datetime import datetime, timedelta
from itertools import chain, islice
from pathlib import Path
from typing import Any

from potherm.base.encoding import detect_encoding
from potherm.base.errors import InputError
from potherm.readers.tables.cells import split_number, tidy

PIECE_CHARACTERS = 2_000_000
MAX_WORKBOOK_BYTES = 500_000_000
"""The limit on an unpacked workbook. A full sheet of a million rows and ten columns fits."""

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_ROWS = 20_000
_WRAPPED = re.compile(r'^"((?:[^"\n]|"")*+)"[,;\t]*$', re.M)


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("potherm-cp1252", _as_cp1252)


def pieces(path: Path, max_bytes: float) -> Generator[str, None, None]:
    r"""Yield the text of a file in pieces of whole lines, each line ending in ``\n``.

    A workbook gives its sheet with the most numbers, as tab-separated text.
    """
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: not a file")
        if path.stat().st_size > max_bytes:
            raise InputError(f"{path}: larger than the limit of {max_bytes / 1e6:g} MB")
        with path.open("rb") as file:
            head = file.read(65536)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if head.startswith(_OLD_EXCEL):
        raise InputError(f"{path}: an old or a protected Excel file; save it as .xlsx or .csv")
    text = _sheet(path) if head.startswith(_ZIP) else _text(path, head)
    if (first := next(text, None)) is not None:
        yield from map(_unwrapped if _is_wrapped(first) else str, chain([first], text))


def _is_wrapped(text: str) -> bool:
    """Tell whether a spreadsheet has taken each whole line for one cell, and quoted it."""
    lines = [line for line in text[:20_000].split("\n")[:-1] if line][-40:]
    wrapped = [match[1] for match in map(_WRAPPED.fullmatch, lines) if match]
    return 2 * sum(not split_number(tidy(line)) for line in wrapped) > len(lines)


def _unwrapped(text: str) -> str:
    return _WRAPPED.sub(lambda match: match[1].replace('""', '"'), text)


def _text(path: Path, head: bytes) -> Iterator[str]:
    # Bytes that are not UTF-8 may first occur long after the head, so each is decoded as cp1252
    # when it occurs.
    encoding = detect_encoding(head).replace("cp1252", "utf-8")
    errors = "potherm-cp1252" if encoding.startswith("utf-8") else "replace"
    with path.open(encoding=encoding, errors=errors) as file:
        start = file.read(4096)
        if sum(character < "\t" for character in start.rstrip("\0")) > len(start) / 50:
            raise InputError(f"{path}: not a text file or an .xlsx workbook")
        while piece := start + file.read(PIECE_CHARACTERS):
            start, rest = "", file.readline(PIECE_CHARACTERS)
            if len(rest) == PIECE_CHARACTERS:
                raise InputError(f"{path}: a line is longer than {PIECE_CHARACTERS} characters")
            piece += rest
            if '"' in piece and piece.count('"') % 2:  # do not cut inside a quoted cell
                for line in islice(iter(lambda: file.readline(PIECE_CHARACTERS), ""), 20):
                    piece += line
                    if line.count('"') % 2:
                        break
            for litter in "\0\x1a\ufeff":
                piece = (
                    piece.replace(litter, "") if litter in piece else piece
                )  # testing first is faster than always replacing
            yield piece if piece.endswith("\n") else piece + "\n"


def _sheet(path: Path) -> Iterator[str]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
                raise InputError(
                    f"{path}: unpacks to more than {MAX_WORKBOOK_BYTES / 1e6:g} MB; save it as .csv"
                )
        with path.open("rb") as file:
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which we skip
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            rows = max(book.worksheets, key=_numbers_in).iter_rows(values_only=True)
            while batch := list(islice(rows, _WORKBOOK_ROWS)):
                text = io.StringIO()
                writer = csv.writer(text, delimiter="\t", lineterminator="\n")
                writer.writerows(map(_as_text, row) for row in batch)
                yield text.getvalue()
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(f"{path}: not an .xlsx workbook, or a damaged one") from error


def _numbers_in(sheet: Any) -> int:
    sheet.reset_dimensions()  # some programs state a wrong size
    cells = (cell for row in sheet.iter_rows(max_row=300, values_only=True) for cell in row)
    return sum(any(map(str.isdigit, str(cell)[:2])) for cell in cells)


def _as_text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    if isinstance(cell, timedelta):
        return _as_text(datetime(1970, 1, 1) + cell)
    return "" if cell is None else " ".join(str(cell).split())
