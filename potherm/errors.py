"""The errors a user is meant to read, each with the exit status it leads to."""

import errno


class PothermError(Exception):
    """A failure that one message explains; the command line prints it without a traceback."""

    exit_status = 1


class InputError(PothermError, ValueError):
    """The user's study, file or option is wrong. The message says where, and what is allowed."""

    exit_status = 2


class ComputationError(PothermError):
    """A computation gave no result that can be trusted."""


class InstallationError(PothermError):
    """A program or library is missing or unsound. The message says how to get it."""


def explain(error: PothermError | OSError) -> str:
    """Return the one message to show for a user's error or a refusal of the operating system."""
    if isinstance(error, PothermError):
        return str(error)
    where = f"{error.filename}: " if error.filename else ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"{where}the disk is full. Free some space and run again; finished cases are kept."
    return f"{where}{error.strerror or error}"
