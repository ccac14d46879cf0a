"""Reading a solver's log: the build of OpenFOAM, and the settings that it has rejected."""

import re
from pathlib import Path

SKIPPED_FUNCTION = "while loading function object"
"""OpenFOAM says this of a function object that it cannot start, and then runs on without it."""

_RANK = re.compile(r"^\[\d+\] ?", re.MULTILINE)
_FATAL = re.compile(
    r"--> FOAM FATAL (?:IO )?ERROR ?:(?: *\(openfoam[^)]*\))?(.*?)\n\s*From ", re.DOTALL
)
_WARNING = "--> FOAM Warning :"
_CODE_PLACE = re.compile(r"^\s*(From |in file ).*$", re.MULTILINE)
_CHOICES = re.compile(r"\s\d+\s*\(([^()]*)\)")
# The thermodynamics end a diverging run with a fatal error too.
_DIVERGENCE = ("Maximum number of iterations exceeded", "Negative initial temperature")
_MOST_CHOICES = 12
_HEAD_BYTES = 4000
_QUOTED_LETTERS = 300


def build_of(log: Path) -> str | None:
    """Return the build of OpenFOAM that wrote a ``log``, if the log exists and names it."""
    try:
        with log.open(errors="replace") as file:
            found = re.search(r"^Build *: *(.+)$", file.read(_HEAD_BYTES), re.MULTILINE)
    except (FileNotFoundError, IsADirectoryError):
        return None
    return found[1].strip() if found else None


def last_words(output: str) -> str:
    """Return a failed program's fatal error, or else the end of its output, on one line.

    >>> last_words("Create time  --> FOAM FATAL ERROR: no mesh"), last_words(" ")
    ('ERROR: no mesh', 'it printed nothing')
    """
    before, _, fatal = " ".join(output.split()).partition("FOAM FATAL ")
    return fatal[:_QUOTED_LETTERS] or before[-_QUOTED_LETTERS:] or "it printed nothing"


def rejection(log: str) -> str | None:
    """Return OpenFOAM's reason, if it has refused a case's settings or one of its functions."""
    log = _RANK.sub("", log)
    before, skipped, after = log.partition(SKIPPED_FUNCTION)
    if skipped:
        said = _CODE_PLACE.sub("", before.rpartition(_WARNING)[2]).rstrip("-> \n")
        return f"OpenFOAM rejects the function object {after.split()[0]}: {_short(said, log)}"
    if (fatal := _FATAL.search(log)) and not any(sign in fatal[1] for sign in _DIVERGENCE):
        return f"OpenFOAM rejects the case: {_short(fatal[1], log)}"
    return None


def _short(said: str, log: str) -> str:
    """Put a message on one line, without the case's folder and without a long list of choices."""

    def choices(found: re.Match[str]) -> str:
        names = found[1].split()
        return (
            f" {' '.join(names)}" if len(names) <= _MOST_CHOICES else f" {len(names)}, in the log"
        )

    if folder := re.search(r"^Case *: *(.+)$", log, re.MULTILINE):
        said = said.replace(f"{folder[1].strip()}/", "")
    parts = re.split(r"\n\s*\n", _CHOICES.sub(choices, re.sub(r":\s+(?=\d+\s*\()", ": ", said)))
    return "; ".join(filter(None, (" ".join(part.split()).rstrip(".") for part in parts)))
