"""What meshing has found, as ``mesh.json`` holds it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from potherm.base.records import Result, Stored


@dataclass(frozen=True, kw_only=True)
class MeshReport(Result):
    """A mesh's size and quality, or the reason why there is no mesh."""

    status: Literal["meshed", "failed"] = "meshed"
    """Whether the case can be solved."""
    reason: Annotated[str | None, Stored.UNLESS_NONE] = None
    """Why it failed."""
    log: Annotated[str | None, Stored.UNLESS_NONE] = None
    """The log that shows the failure, in the case's folder."""
    cells: int | None = None
    """Cells in all regions."""
    hexahedra: int | None = None
    """How many of them are hexahedra."""
    max_non_orthogonality_deg: float | None = None
    """From ``checkMesh``."""
    max_skewness: float | None = None
    """From ``checkMesh``."""
    versions: Mapping[str, str] = field(default_factory=dict)
    """The versions of potherm and gmsh."""
