"""The commands that answer at once, without OpenFOAM."""

from pathlib import Path
from typing import Annotated

import typer

from potherm.cli.common import (
    DEFAULT_OUT,
    JsonOption,
    OutOption,
    SetOption,
    StudyArgument,
    read_study,
    report,
)
from potherm.errors import InputError

app = typer.Typer()


@app.command("heat-loss")
def heat_loss(
    study: StudyArgument = None,
    settings: SetOption = None,
    out: OutOption = DEFAULT_OUT,
    as_json: JsonOption = False,
) -> None:
    """Find the pot's heat loss, lid on and off, and the feed it needs."""
    loaded = read_study(study, settings)
    from potherm.pipeline.heat_loss import run_heat_loss
    from potherm.postprocessing.summaries.heat_loss import tables

    report(run_heat_loss(loaded, out), tables, out, as_json)


@app.command()
def simulate(
    study: StudyArgument = None,
    settings: SetOption = None,
    out: OutOption = DEFAULT_OUT,
    as_json: JsonOption = False,
) -> None:
    """Step the pot or pool through the weather."""
    loaded = read_study(study, settings)
    from potherm.pipeline.simulate import run_simulate
    from potherm.postprocessing.summaries.simulate import tables

    report(run_simulate(loaded, out), tables, out, as_json)


@app.command()
def exchanger(
    study: StudyArgument = None,
    settings: SetOption = None,
    out: OutOption = DEFAULT_OUT,
    as_json: JsonOption = False,
) -> None:
    """Size or rate a closed heat exchanger."""
    loaded = read_study(study, settings)
    from potherm.pipeline.exchanger import run_exchanger
    from potherm.postprocessing.summaries.exchanger import tables

    report(run_exchanger(loaded, out), tables, out, as_json)


@app.command()
def savings(
    study: StudyArgument = None,
    settings: SetOption = None,
    out: OutOption = DEFAULT_OUT,
    as_json: JsonOption = False,
) -> None:
    """Compare the cost of mixing, the plate and a closed exchanger."""
    loaded = read_study(study, settings)
    from potherm.pipeline.savings import run_savings
    from potherm.postprocessing.summaries.savings import tables

    report(run_savings(loaded, out), tables, out, as_json)


@app.command()
def weather(
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]",
            help="KNMI (also zipped), EPW, TMY3 or CSV. Default: the file the study names.",
            show_default=False,
        ),
    ] = None,
    start: Annotated[str | None, typer.Option(metavar="DAY", help="First day to use.")] = None,
    end: Annotated[str | None, typer.Option(metavar="DAY", help="Last day, included.")] = None,
    study: Annotated[
        Path | None,
        typer.Option("--study", metavar="STUDY", help="Study whose weather section applies."),
    ] = None,
    settings: SetOption = None,
    out: OutOption = DEFAULT_OUT,
    as_json: JsonOption = False,
) -> None:
    """Summarise a weather file, and write its hours with the short gaps filled."""
    from potherm.study.loading import load_study

    keys = {"file": file and file.absolute(), "start": start, "end": end}
    options = [*(settings or ()), *(f"weather.{k}={v}" for k, v in keys.items() if v)]
    # The days of a study.yaml that happens to lie here belong to its own file, not to FILE.
    loaded = load_study(study, options) if file else read_study(study, options)
    if loaded.weather.file is None:
        raise InputError("give a FILE, or name one as weather.file in the study")
    from potherm.pipeline.weather import run_weather
    from potherm.postprocessing.summaries.weather import tables

    report(run_weather(loaded, out), tables, out, as_json)
