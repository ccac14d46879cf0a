"""The lumped commands."""

import typer

app = typer.Typer()
