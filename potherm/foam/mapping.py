"""Starting a case from another's solution."""

import re
from collections.abc import Sequence
from pathlib import Path

from potherm.errors import InputError
from potherm.foam.process import plain_path, run_utility


def map_fields(source: Path, target: Path, regions: Sequence[str]) -> None:
    """Replace the first guess of ``target`` by the last fields of ``source``, on any mesh.

    Both have the same shape and patches. The only region of a case has an empty name.
    """
    if not any(re.fullmatch(r"[1-9][\d.]*", path.name) for path in source.iterdir()):
        raise InputError(f"{source}: its fields have been deleted; ./Allclean there, and try again")
    wanted = set((target / "0").rglob("*"))
    with plain_path(source) as path:
        for region in regions:
            options = ["-consistent", "-sourceTime", "latestTime", "-mapMethod", "interpolate"]
            if region:
                options += ["-sourceRegion", region, "-targetRegion", region]
            log = f"log.mapFields.{region}".rstrip(".")
            run_utility(target, "mapFields", str(path), *options, log=log)
    for derived in set((target / "0").rglob("*")) - wanted:  # the solver makes these itself
        if derived.is_file():
            derived.unlink()
