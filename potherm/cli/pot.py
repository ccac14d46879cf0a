"""The pot commands."""

import typer

app = typer.Typer()
