"""Imports that are safe in Snakemake's threads, where each rule loads what it needs."""

import builtins
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from types import ModuleType


@cache
def import_packages_first() -> None:
    """Have a thread wait for a package that another is importing, before it loads a module of it.

    Python starts on the module at once. If package and module import each other, as matplotlib's
    do, each thread then waits for the other, and one is handed a half-made module.
    """
    plain = builtins.__import__

    def ordered(
        name: str,
        globals: Mapping[str, object] | None = None,
        locals: Mapping[str, object] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        if not level and name not in sys.modules:
            parts = name.split(".")
            for count in range(1, len(parts)):
                plain(".".join(parts[:count]))
        return plain(name, globals, locals, fromlist or (), level)

    builtins.__import__ = ordered
