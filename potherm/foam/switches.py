"""OpenFOAM's global switches, which must be the same on every machine.

OpenFOAM merges its ``etc/controlDict`` with the site's and the user's, and some variables override
all three. They can change the layout of a case's files, its log, its units and its precision.
"""

from collections.abc import Mapping
from pathlib import Path

IGNORED_VARIABLES = (
    *("FOAM_ABORT", "FOAM_CONTROLDICT", "FOAM_FILEHANDLER", "FOAM_IORANKS"),
    *("FOAM_SETNAN", "FOAM_SIGFPE"),
)

FIXED_SWITCHES = (
    "OptimisationSwitches { fileHandler uncollated; floatTransfer 0; trapFpe 1; setNaN 0; } "
    "DebugSwitches { level 2; SolverPerformance 1; } InfoSwitches { writeJobInfo 0; } "
    "DimensionedConstants { unitSet SI; } DimensionSets { unitSet SI; }"
)
"""The default values of the switches that potherm relies on, in case the installation's
``controlDict`` was edited."""


def with_own_switches(environ: Mapping[str, str]) -> dict[str, str]:
    """Return an environment in which OpenFOAM reads only the installation's ``controlDict``.

    The text of ``FOAM_CONTROLDICT`` replaces all such files, and in it a later entry wins.
    """
    kept = {name: value for name, value in environ.items() if name not in IGNORED_VARIABLES}
    controls = Path(environ.get("WM_PROJECT_DIR", "/nonexistent"), "etc", "controlDict")
    if controls.is_file():
        text = controls.read_text(encoding="ascii", errors="ignore")
        kept["FOAM_CONTROLDICT"] = f"{text}\n{FIXED_SWITCHES}"
    return kept
