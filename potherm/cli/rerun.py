"""The rerun commands."""

import typer

app = typer.Typer()
