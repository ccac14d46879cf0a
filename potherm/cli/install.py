"""The install commands."""

import typer

app = typer.Typer()
