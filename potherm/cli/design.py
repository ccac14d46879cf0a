"""The command that goes from a site to a drawing."""

import os
from typing import Annotated

import typer

from potherm.cli.common import (
    DEFAULT_OUT,
    JsonOption,
    OutOption,
    SetOption,
    StudyArgument,
    note,
    read_study,
    show,
)

app = typer.Typer()


@app.command()
def design(
    study: StudyArgument = None,
    cores: Annotated[
        int | None, typer.Option("--cores", "-c", min=1, help="Cores to use. Default: all.")
    ] = None,
    profile: Annotated[
        str | None, typer.Option(metavar="NAME", help="slurm, or a Snakemake profile's folder.")
    ] = None,
    skip_pot: Annotated[
        bool, typer.Option("--skip-pot", help="Leave out the check in the 3D pot.")
    ] = False,
    overrides: SetOption = None,
    out: OutOption = DEFAULT_OUT,
    as_json: JsonOption = False,
) -> None:
    """From weather and pot to the lightest safe plate, its drawing and its payback."""
    from potherm.pipeline.design_plan import design_of
    from potherm.pipeline.launch import run_study

    stated = read_study(study, [*(overrides or ()), *["design.check_in_pot=false"] * skip_pot])
    if stated.design is None:  # then its sweep is of some other feed
        stated = stated.replace(design=design_of(stated), sweep=None)
    found = run_study(stated, out, cores or os.cpu_count() or 1, profile)
    show(found.record, found.tables, as_json)
    if found.shortcoming:
        note(f"potherm: {found.shortcoming}")
        raise typer.Exit(1)
