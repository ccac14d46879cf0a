"""A shaped plate for the workshop: its two discs as a STEP file, and no drawing."""

from dataclasses import replace
from pathlib import Path

from potherm.base.cautions import Caution, Code
from potherm.physics.model import shape_keys
from potherm.study.design import LowerDisc
from potherm.study.plate import Plate
from potherm.workshop import FOLDER
from potherm.workshop.result import Workshop

_FILE = f"{FOLDER}/plate.step"


def write_shape(plate: Plate, lower: LowerDisc, name: str, out: Path) -> Workshop:
    """Write the geometry of the solved case ``name``, and warn of what it leaves out."""
    from potherm.workshop.cad.step import write_turned_step  # gmsh

    write_turned_step(plate, lower.thickness, out / _FILE)
    found = Workshop.refused(
        f"the drawing, the cutting files and the bill of materials are of flat sheet, and do not "
        f"describe {shape_keys(plate)}"
    )
    text = (
        f"{_FILE} has the two discs as they were solved, for your own design. They have no "
        "spacers, fasteners or throttle, and were not assessed for a foot, tilt, rolls, a "
        "person's weight or the feed's pressure."
    )
    warnings = [*found.warnings, Caution(Code.NOT_ASSESSED, text)]
    return replace(found, plate=name, written=[_FILE], warnings=warnings)
