"""Rendering Jinja templates into an OpenFOAM case, with a study's own templates and entries.

Templates receive numbers and names that potherm chose, never a user's text. They are rendered in
Jinja's sandbox.
"""

import traceback
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from potherm.base.errors import InputError
from potherm.base.files import write_text
from potherm.study.entries import Entry
from potherm.study.openfoam import Overrides
from potherm.study.source import TEMPLATES, built_in_templates

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_SAME_AS_CELLS = "$internalField"


def _foam_value(value: Any) -> Any:
    """Format a value in OpenFOAM's syntax."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, tuple):
        return f"({' '.join(str(_foam_value(item)) for item in value)})"
    return value


def nonuniform(values: Iterable[Any], kind: str = "scalar") -> str:
    r"""Format a list with one value for each cell or face; a vector is a tuple.

    >>> nonuniform([1.5, 2.0])
    'nonuniform List<scalar>\n2\n(\n1.5\n2\n)'
    """
    rows = [str(_foam_value(value)) for value in values]
    return "\n".join([f"nonuniform List<{kind}>", str(len(rows)), "(", *rows, ")"])


@lru_cache(maxsize=8)
def _environment(own: tuple[tuple[str, str], ...]) -> jinja2.Environment:
    texts = {**built_in_templates(), **dict(own)}
    return ImmutableSandboxedEnvironment(
        # Each template gets its name as its file name, so that a traceback shows template and line.
        loader=jinja2.FunctionLoader(lambda n: (texts[n], n, None) if n in texts else None),
        undefined=jinja2.StrictUndefined,
        finalize=_foam_value,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def rendered(template: str, name: str, own: Overrides, /, **values: Any) -> str:
    """Return a template's text as the file ``name`` of a case, with the study's ``own`` changes.

    The template gets the file's name in the variable ``object``.
    """
    try:
        text = (
            _environment(own.templates)
            .get_template(template)
            .render(values, object=Path(name).name)
        )
    except Exception as error:  # a template is a program, and may raise anything
        raise _fault(template, own, error) from None
    entries = own.entries_of(name)
    if name[0].isdigit() and not name.startswith("0/"):  # a later time keeps its cells' values
        entries = own.entries_of(f"0/{name.partition('/')[2]}")
        entries = [entry for entry in entries if entry.path != "internalField"]
    return with_entries(text, entries, own.KEY)


def render_file(template: str, case: Path, name: str, own: Overrides, /, **values: Any) -> None:
    """Write the `rendered` template into a ``case``. Scripts become executable."""
    text = rendered(template, name, own, **values)
    write_text(case / name, text)
    if text.startswith("#!"):
        (case / name).chmod(0o755)


def render_folder(folder: str, case: Path, own: Overrides, /, **values: Any) -> None:
    """Render every template below ``folder``, ours or the study's ``own``, to the same place."""
    for template in sorted({*built_in_templates(), *dict(own.templates)}):
        if template.startswith(f"{folder}/"):
            render_file(template, case, template.removeprefix(f"{folder}/"), own, **values)


def with_entries(text: str, entries: Sequence[Entry], section: str) -> str:
    """Return a dictionary's text with the ``entries`` set. An error names their ``section``."""
    for entry in entries:
        from potherm.foam.dictionary import BadEntry, with_entry  # slow to import

        try:
            text = with_entry(text, entry.keys, entry.text)
        except BadEntry as error:
            raise InputError(f"{section}.set.{entry.file}.{entry.path}: {error}") from None
    return text


def set_cells(field: Path, values: "NDArray[np.float64]") -> None:
    """Set the cell values of a rendered field. Its boundary values and other text do not change."""
    from potherm.foam.dictionary import value_text, with_entry  # slow to import

    text, key = field.read_text(encoding="utf-8"), ("internalField",)
    vectors = "volVectorField" in text
    if values.ndim <= vectors:  # a uniform field, for which the rendered first guess is as good
        return
    if _SAME_AS_CELLS in text:
        text = text.replace(_SAME_AS_CELLS, value_text(text, key))
    rows = map(tuple, values.tolist()) if vectors else values.tolist()
    write_text(field, with_entry(text, key, nonuniform(rows, "vector" if vectors else "scalar")))


def require_parsable(own: Overrides) -> None:
    """Refuse a value or a template that does not parse, before any case is begun."""
    for entry in own.set:
        from potherm.foam.dictionary import BadEntry, require_value  # slow to import

        try:
            require_value(entry.keys, entry.text)
        except BadEntry as error:
            raise InputError(f"{own.KEY}.set.{entry.file}.{entry.path}: {error}") from None
    for name, _ in own.templates:
        try:
            _environment(own.templates).get_template(name)
        except jinja2.TemplateError as error:
            raise _fault(name, own, error) from None


def require_rendered(case: Path, own: Overrides) -> None:
    """Refuse an entry for a file that only other cases have, such as turbulent ones."""
    for entry in own.set:
        if not (case / entry.file).is_file():
            raise InputError(f"{own.KEY}.set.{entry.file}: this case has no such file")


def _fault(template: str, own: Overrides, error: Exception) -> InputError:
    """Name the template and the line at which rendering has failed."""
    known = {*built_in_templates(), *dict(own.templates)}
    frames = [each for each in traceback.extract_tb(error.__traceback__) if each.filename in known]
    theirs = [each for each in frames if each.filename in dict(own.templates)]
    name, line = template, ""
    for frame in (theirs or frames)[-1:]:
        name, line = frame.filename, f", line {frame.lineno}"
    where = f"{own.KEY}.templates: " if name in dict(own.templates) else f"{TEMPLATES}/"
    said = f"no template {error}" if isinstance(error, jinja2.TemplateNotFound) else error
    return InputError(f"{where}{name}{line}: {said}")
