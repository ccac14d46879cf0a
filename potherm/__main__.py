"""Run the command line as ``python -m potherm``."""

from potherm.cli import main

main()
