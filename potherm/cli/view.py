"""The view commands."""

import typer

app = typer.Typer()
