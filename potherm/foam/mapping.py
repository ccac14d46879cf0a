"""Starting a case from another's solution."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from potherm.foam.process import plain_path, run_utility


def mapped_fields(source: Path, target: Path, regions: Sequence[str]) -> dict[str, np.ndarray]:
    """Return the last cell values of ``source`` on the mesh of ``target``, by file of that case.

    Both have the same shape and patches. The only region of a case has an empty name. The files of
    ``target`` are restored afterwards, since mapFields makes them binary and replaces their
    boundary values.
    """
    from foamlib import FoamFieldFile  # slow to import

    first = {path: path.read_bytes() for path in (target / "0").rglob("*") if path.is_file()}
    with plain_path(source) as path:
        for region in regions:
            options = ["-consistent", "-sourceTime", "latestTime", "-mapMethod", "interpolate"]
            if region:
                options += ["-sourceRegion", region, "-targetRegion", region]
            log = f"log.mapFields.{region}".rstrip(".")
            run_utility(target, "mapFields", str(path), *options, log=log)
    found = {}
    for path in [path for path in (target / "0").rglob("*") if path.is_file()]:
        if path not in first:
            path.unlink()  # the solver makes these itself
        elif path.read_bytes() != first[path]:
            found[str(path.relative_to(target))] = np.asarray(FoamFieldFile(path).internal_field)
            path.write_bytes(first[path])
    return found
