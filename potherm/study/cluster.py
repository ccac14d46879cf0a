"""Where jobs go when a study is sent to Slurm."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from potherm.study.base import Section

_NAME = re.compile(r"\w[\w.+@:,/-]{0,199}", re.ASCII)


def _plain(name: str) -> str:
    """Admit only what is a single harmless word in a job script."""
    if not _NAME.fullmatch(name):
        raise ValueError(
            f"{name!r:.60} is not a name; allowed: letters and digits, then also _ . + @ : , / -"
        )
    return name


def _module_names(value: Any) -> Any:
    """Split a line as it is typed in a shell.

    >>> _module_names("module load gcc/12 openfoam/v2506")
    ['gcc/12', 'openfoam/v2506']
    """
    if isinstance(value, str):
        return re.sub(r"^\s*(module\s+(load|add)|ml)\s", "", value).replace(",", " ").split()
    return value


_Name = Annotated[str, AfterValidator(_plain)]


class Cluster(Section):
    """Settings for Slurm. They change no result, and a run on this machine ignores them."""

    account: _Name | None = None
    """The account that jobs are charged to. Default: the cluster's default for you."""
    partition: _Name | None = None
    """The partition that jobs are sent to. Default: the cluster's default."""
    modules: Annotated[tuple[_Name, ...], BeforeValidator(_module_names), Field(max_length=50)] = ()
    """Modules that provide OpenFOAM: a list, or the line ``module load gcc openfoam``."""
