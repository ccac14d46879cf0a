"""The main figures of a commissioning sheet, for the terminal and the report."""

from potherm.base.tables import Table
from potherm.workshop.commissioning.result import Commissioning
from potherm.workshop.formatting import rounded_down


def commissioning_table(plan: Commissioning) -> Table:
    """Return what must be set, and how the plate is then cleared for use."""
    soonest, latest = plan.bucket_s
    rows = [
        ("Level within", f"{rounded_down(plan.unlevel_m * 1e3, 0)} mm across the plate"),
        ("Bucket test", f"{plan.bucket_kg:g} kg in {soonest:.0f} to {latest:.0f} s"),
        ("Measure", f"the top at {len(plan.points) - 1} radii, and the outflow"),
        ("Then run", plan.command),
    ]
    note = (
        "Nobody may be in the pot until that command has cleared the plate. "
        "The commissioning sheet lists the expected readings."
    )
    return Table("Commissioning", rows, notes=[note])
