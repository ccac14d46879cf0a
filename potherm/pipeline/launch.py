"""Starting the Snakemake workflow from an installed package, in any folder."""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import potherm
from potherm.errors import ComputationError, InputError
from potherm.files import to_json
from potherm.foam.process import tether
from potherm.pipeline import store
from potherm.pipeline.conclusion import Conclusion
from potherm.pipeline.plan import check_mesh_sizes
from potherm.study.base import unknown
from potherm.study.model import Study

# In a checkout, the package's Snakefile is a link to the one at the root.
SNAKEFILE = (Path(potherm.__file__).parent / "Snakefile").resolve()
PROFILES = SNAKEFILE.parent / "workflow" / "profiles"


def run_study(study: Study, out: Path, cores: int, profile: str | None = None) -> Conclusion:
    """Run the whole workflow for ``study`` into ``out``, and return what it found."""
    check_mesh_sizes(study)
    options = ["--profile", str(_profile(profile))] if profile else []
    store.lock(out).close()
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".json") as file:
        file.write(to_json(study.stated()))
        file.flush()
        status = _snakemake(out, [*options, "--cores", str(cores), "--configfile", file.name])
    if status:
        error = InputError if status == 2 else ComputationError
        raise error("the run stopped for the reason above. Finished cases are kept.")
    return Conclusion.read(out)


def _profile(name: str) -> Path:
    """Find a profile among potherm's own, or else take ``name`` for a folder."""
    own = sorted(path.name for path in PROFILES.iterdir() if path.is_dir())
    if name in own:
        return PROFILES / name
    if not Path(name).exists():
        raise InputError(f"--profile: {unknown('profile', name, own)}, or a profile's folder")
    return Path(name).absolute()


def _snakemake(out: Path, options: Sequence[str]) -> int:
    command = [
        *(*tether("KILL"), sys.executable, "-m", "snakemake", "results"),
        *("--snakefile", str(SNAKEFILE), "--workflow-profile", str(PROFILES / "local")),
        *(*options, "--config", "out=."),
    ]
    # Standard output is kept for the caller's result.
    with subprocess.Popen(command, cwd=out, stdout=2) as process:
        try:
            return process.wait()
        except KeyboardInterrupt:
            process.wait()  # Ctrl-C has reached Snakemake too, which must cancel its jobs
            raise
