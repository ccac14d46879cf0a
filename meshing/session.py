"""Using gmsh safely: from any thread, one model at a time, with its messages kept."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from potherm.base.errors import ComputationError, InstallationError
from potherm.foam.process import require_free_space

_in_use = threading.Lock()  # gmsh has one global state, and a user's program may have threads


class MeshError(ComputationError):
    """A mesh could not be made, or is not fit to solve on."""


def load_gmsh() -> Any:
    """Import gmsh, whose wheel needs graphics libraries that servers often lack."""
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise InstallationError(
            f"gmsh cannot be loaded ({error}). 'potherm doctor' names the package to install."
        ) from None
    return gmsh


@contextmanager
def gmsh_model(target: Path) -> Iterator[Any]:
    """Yield gmsh with an empty model, and write the model to ``target`` afterwards.

    A ``.msh`` file is MSH 2.2, which ``gmshToFoam`` reads. A warning is an error here, since
    gmsh only warns when it skips an entity. Its messages go to ``log.gmsh`` beside the target.
    """
    gmsh = load_gmsh()
    target.parent.mkdir(parents=True, exist_ok=True)
    log = target.with_name("log.gmsh")
    with _in_use:
        # An interruptible gmsh installs a signal handler, which only the main thread may do.
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
            gmsh.logger.start()
            yield gmsh
            gmsh.write(str(target))
        except Exception as error:
            if type(error) is not Exception:  # gmsh raises plain Exception, never a subclass
                raise
            require_free_space(target.parent)
            raise MeshError(f"gmsh failed: {error}") from None
        finally:
            messages = gmsh.logger.get()
            gmsh.logger.stop()
            gmsh.finalize()
            log.write_text("".join(f"{line}\n" for line in messages), encoding="utf-8")
    require_free_space(target.parent)
    for message in messages:
        if message.startswith(("Warning", "Error")):
            raise MeshError(f"gmsh: {message}; see {log}")
