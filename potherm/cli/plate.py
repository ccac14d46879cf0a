"""The plate commands."""

import typer

app = typer.Typer()
