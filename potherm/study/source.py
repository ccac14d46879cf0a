"""potherm's own templates and code, as far as they decide a case's numbers.

``config/fingerprints.json`` lists them as they were released. A file that differs from that list in
more than comments and layout is an edit, and counts in the name of every case that it affects.
A process reads the files once, as Python does with its modules.
"""

import ast
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Literal

Body = Literal["plate", "pot", "bath"]
BODIES: tuple[Body, ...] = ("plate", "pot", "bath")

ROOT = Path(__file__).parents[1]
FINGERPRINTS = ROOT / "config" / "fingerprints.json"
TEMPLATES = "cases/templates"
SHARED_TEMPLATES = "common"

_SHARED_CODE = ("meshing/*.py", "cases/render.py", "base/constants.py", "base/water.py")
_CODE: dict[Body, tuple[str, ...]] = {
    "plate": (
        *("meshing/plate/*.py", "cases/plate/*.py", "cases/water.py", "solving/plate/*.py"),
        *("postprocessing/plate/extract.py", "postprocessing/plate/liners.py"),
        *("construction/stack.py", "physics/convection.py", "physics/guard.py"),
        "study/profile.py",
    ),
    "pot": (
        *("meshing/pot/*.py", "cases/pot/*.py", "solving/pot/*.py", "foam/fields.py"),
        *("postprocessing/pot/extract.py", "physics/air.py", "study/pot_shape.py"),
        *("physics/lag.py", "postprocessing/pot/course.py", "postprocessing/pot/spread.py"),
        *("foam/monitors.py", "foam/times.py", "study/pot_traced.py"),
        *("site/envelope.py", "site/open_surface.py", "site/well_mixed.py"),
    ),
    "bath": (
        *("meshing/bath/*.py", "cases/bath/*.py", "solving/bath/*.py", "foam/fields.py"),
        *("foam/times.py", "postprocessing/bath/extract.py"),
    ),
}
_OF_NO_BODY = ("alone", "cavity", "heated_cavity")  # scripts, and the tests of a solver

# Jinja's tags and OpenFOAM's strings may hold what looks like a comment, so they are matched too.
_TOKEN = re.compile(
    r"""(?P<jinja_comment>\{\#.*?\#\}) | (?P<comment>//[^\n]*\n? | /\*.*?\*/)
        | \{\{.*?\}\} | \{%.*?%\} | "[^"\n]*" | (?P<space>\s+) | \w+ | .""",
    re.DOTALL | re.VERBOSE,
)
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef)


def is_clutter(name: str) -> bool:
    """Tell the files that editors and file managers leave in a folder."""
    return name.startswith((".", "#")) or name.endswith("~") or name in ("Thumbs.db", "desktop.ini")


@cache
def built_in_templates() -> Mapping[str, str]:
    """Return the text of every template, by its path below ``cases/templates``."""
    folder = ROOT / TEMPLATES
    paths = (path for path in sorted(folder.rglob("*")) if not is_clutter(path.name))
    return {str(path.relative_to(folder)): _text(path) for path in paths if path.is_file()}


def belongs_to(template: str, body: Body) -> bool:
    """Tell whether a template may be part of a case of that ``body``.

    >>> belongs_to("pot_window/T", "pot"), belongs_to("water/constant/g", "pot")
    (True, False)
    """
    folder = template.partition("/")[0]
    if folder in (SHARED_TEMPLATES, *_OF_NO_BODY):
        return folder == SHARED_TEMPLATES
    named = folder.partition("_")[0]
    return body == (named if named in BODIES else "plate")


def deciding_files(body: Body) -> dict[str, str]:
    """Return the text of each file that decides such a case, by its path in the package."""
    paths = (path for pattern in (*_SHARED_CODE, *_CODE[body]) for path in ROOT.glob(pattern))
    code = {str(path.relative_to(ROOT)): _text(path) for path in paths if not is_clutter(path.name)}
    return code | {
        f"{TEMPLATES}/{name}": text
        for name, text in built_in_templates().items()
        if belongs_to(name, body)
    }


@cache
def edits(body: Body) -> Mapping[str, str]:
    """Return the `fingerprint` of each of the `deciding_files` that is not as it was released."""
    released, files = json.loads(FINGERPRINTS.read_bytes())[body], deciding_files(body)
    found = dict.fromkeys(released.keys() - files.keys(), "removed")
    for name, text in files.items():
        exact, _, meant = released.get(name, "").partition(" ")
        if _hash(text) != exact and (now := fingerprint(name, text)) != meant:
            found[name] = now
    return dict(sorted(found.items()))


def all_edits() -> dict[str, str]:
    """Return the `edits` of all bodies together."""
    return {name: mark for body in BODIES for name, mark in edits(body).items()}


def as_released() -> dict[Body, dict[str, str]]:
    """Return the list that makes the present files count as released.

    Each has the hash of its exact text, which is quick to compare, and its fingerprint.
    """
    return {
        body: {
            name: f"{_hash(text)} {fingerprint(name, text)}"
            for name, text in sorted(deciding_files(body).items())
        }
        for body in BODIES
    }


def fingerprint(name: str, text: str) -> str:
    r"""Return a hash of a module or a template that ignores comments, docstrings and layout.

    >>> fingerprint("g", "value  1; // up\n") == fingerprint("g", "{# down #}\nvalue 1;")
    True
    >>> fingerprint("g.py", "x = 1  # up") == fingerprint("g.py", "x = 2  # up")
    False
    """
    if not name.endswith(".py"):
        return _hash(_without_comments(text))
    try:
        return _hash(" ".join(_words(ast.parse(text))))
    except (SyntaxError, ValueError):
        return _hash(text)


def _without_comments(template: str) -> str:
    kept: list[str] = []
    for token in _TOKEN.finditer(template):
        if token["space"] or (token["comment"] and "{%" not in token[0]):
            kept += [" "] * (kept[-1:] != [" "])
        elif not token["jinja_comment"]:
            kept.append(token[0])
    return "".join(kept).strip()


def _words(node: object) -> Iterator[str]:
    """Spell a syntax tree. Python's releases differ in empty fields, so those are left out."""
    if isinstance(node, ast.AST):
        yield f"{type(node).__name__}("
        for field, value in sorted(ast.iter_fields(node)):
            if field == "body" and isinstance(node, _DOCUMENTED):
                value = [line for line in value if not _is_docstring(line)]
            if value is not None and value != []:
                yield field
                yield from _words(value)
        yield ")"
    elif isinstance(node, list):
        for item in node:
            yield from _words(item)
    else:
        yield repr(node)


def _is_docstring(line: ast.stmt) -> bool:
    return isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]
