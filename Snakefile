"""Sweep and optimise the double plate:  snakemake --cores 8 [--configfile STUDY]

Options:  --config out=DIR set='[plate.gap=2mm, limits.surface=48C]'
"""

from potherm.pipeline.session import Session, step

session = Session(workflow)
study = session.study


include: "workflow/rules/lumped.smk"
include: "workflow/rules/measurements.smk"
include: "workflow/rules/pot.smk"


rule all:
    default_target: True
    input:
        session.study_file,
        session.targets,
