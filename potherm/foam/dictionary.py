"""Reading and changing single entries of a dictionary's text, through foamlib's parser.

foamlib finds an entry, but a value goes in and out as text. If foamlib parsed the value and wrote
it again, it would drop the word ``uniform`` under any keyword that foamlib does not know.
"""

import re
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from foamlib import FoamFile, FoamFileDecodeError

from potherm.study.base import unknown

Keys = tuple[str, ...]

_MARK = "potherm_puts_the_value_here"
# A new dictionary counts as misspelt if its name is at least this similar to an existing one.
_MISSPELT = 0.85
_PATCHES, _FUNCTIONS = "boundaryField", "functions"


class BadEntry(ValueError):
    """A text does not parse, or an entry cannot be set. The message says why."""


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # Foamlib warns of a repeated keyword, whose last value counts.
            warnings.simplefilter("ignore")
            yield
    except FoamFileDecodeError as error:
        first, *_, last = str(error).splitlines()
        raise BadEntry(f"{first.rstrip(':')}: {last.lower()}") from None
    except ValueError as error:  # such as a keyword that cannot be one
        raise BadEntry(str(error)) from None


def parsed(text: str) -> Mapping[Any, Any]:
    """Return the entries of a dictionary's text."""
    with _parsing():
        found = FoamFile.loads(text)
    if not isinstance(found, Mapping) or None in found:
        raise BadEntry("it is not keywords with values")
    return found


def _statement(key: str, value: str) -> str:
    """Return what follows a keyword, with the ending that its kind of entry has."""
    if key.startswith("#"):
        return f"{value}\n"
    return value if value.startswith("{") else f"{value};"


def require_value(keys: Keys, value: str | None) -> None:
    """Raise `BadEntry` unless ``value`` is the whole value of one entry, or none."""
    if value is None:
        return
    # An expression only parses as a value inside quotes, which `with_entry` adds.
    for text in (value, *[f'"{value}"'] * keys[-1].endswith("Expr")):
        with suppress(BadEntry):
            if list(parsed(f"{keys[-1]} {_statement(keys[-1], text)}")) == [keys[-1]]:
                return
    raise BadEntry(
        f"'{' '.join([keys[-1], *value.split()]):.80}' does not parse as one OpenFOAM entry; "
        "check its brackets, quotes and semicolons"
    )


@contextmanager
def _opened(text: str) -> Iterator[FoamFile]:
    with tempfile.TemporaryDirectory(prefix="potherm-") as folder, _parsing():
        path = Path(folder, "dictionary")
        path.write_text(text, encoding="utf-8")
        yield FoamFile(path)


def _text(file: FoamFile) -> str:
    return file.path.read_text(encoding="utf-8")


def with_entry(text: str, keys: Keys, value: str | None) -> str:
    """Return a dictionary's text with one entry changed, added or, without a value, removed.

    A dictionary on the way to it is added if it is missing. A directive is always added.
    """
    with _opened(text) as file:
        with file:
            inner: Any = file
            for depth, key in enumerate(keys[:-1], 1):
                if key not in inner and value is not None:
                    _require_meant(keys[:depth], list(inner))
                    inner[key] = {}
                if not isinstance(inner.get(key), Mapping):
                    raise BadEntry(unknown("dictionary", key, _dictionaries(inner)))
                inner = inner[key]
            key = keys[-1]
            if value is None:
                if key not in inner:
                    raise BadEntry(f"cannot remove the {unknown('entry', key, map(str, inner))}")
                del inner[key]
            elif key.startswith("#"):
                inner.add(key, _MARK)
            else:
                if key not in inner and value.startswith("{"):
                    _require_patch(keys, list(inner))
                is_text = key.endswith("Expr") or _is_quoted(inner.get(key))
                if is_text and not value.startswith(('"', "$", "#")):
                    value = f'"{value}"'  # YAML has removed the user's quotes
                inner[key] = _MARK
        if value is None:
            return _text(file)
        before, _, after = _text(file).partition(_MARK)
        return before + _statement(key, value) + after.removeprefix(";")


def _is_quoted(value: object) -> bool:
    return isinstance(value, str) and value.startswith('"')


def _dictionaries(inner: Mapping[Any, Any]) -> list[str]:
    return [key for key in inner if isinstance(inner[key], Mapping)]


def _require_meant(keys: Keys, present: Sequence[str]) -> None:
    """Refuse a new dictionary that looks misspelt. OpenFOAM would silently ignore it."""
    _require_patch(keys, present)
    if keys[:-1] != (_FUNCTIONS,) and get_close_matches(keys[-1], present, 1, _MISSPELT):
        raise BadEntry(
            f"{unknown('dictionary', keys[-1], present)}. To add it, give its whole text in braces"
        )


def _require_patch(keys: Keys, present: Sequence[str]) -> None:
    if keys[:-1] != (_PATCHES,) or _is_quoted(keys[-1]):
        return
    for pattern in filter(_is_quoted, present):
        with suppress(re.error):
            if re.fullmatch(pattern[1:-1], keys[-1]):
                return
    raise BadEntry(unknown("patch", keys[-1], present))


def value_text(text: str, keys: Keys) -> str:
    """Return the value of an entry as it is written, without its semicolon."""
    with _opened(text) as file:
        file[keys] = _MARK  # type: ignore[index]
        before, _, after = _text(file).partition(_MARK)
    # foamlib may change the spaces round an entry, so the rest is measured without any.
    start = _after_letters(text, len("".join(before.split())))
    end = _after_letters(text[::-1], len("".join(after.removeprefix(";").split())))
    return text[start : len(text) - end].strip().removesuffix(";")


def _after_letters(text: str, count: int) -> int:
    """Return the index after the first ``count`` characters, not counting whitespace."""
    for word in re.finditer(r"\S+", text):
        if count <= len(word[0]):
            return word.start() + count
        count -= len(word[0])
    return len(text)


def differences(before: str, after: str) -> dict[Keys, str | None]:
    """Return the entries that turn one text into another; raise `BadEntry` if none can."""
    found: dict[Keys, str | None] = {}

    def compare(old: Mapping[str, Any], new: Mapping[str, Any], at: Keys) -> None:
        were, are = _directives(old), _directives(new)
        if are[: len(were)] != were or len(dict(are[len(were) :])) < len(are) - len(were):
            raise BadEntry("its directives, such as #include, have changed")
        for key, value in are[len(were) :]:
            found[*at, key] = value
        for key in dict.fromkeys([*old, *new]):
            if key.startswith("#"):
                continue
            if key not in new:
                found[*at, key] = None
            elif isinstance(old.get(key), Mapping) and isinstance(new[key], Mapping):
                compare(old[key], new[key], (*at, key))
            elif key not in old or _spelt(old[key]) != _spelt(new[key]):
                found[*at, key] = value_text(after, (*at, key))

    compare(parsed(before), parsed(after), ())
    return found


def _directives(entries: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [(key, str(value)) for key, value in entries.items() if key.startswith("#")]


def _spelt(value: Any) -> bytes:
    return FoamFile.dumps({"value_of": value}, ensure_header=False)
