"""Dropping Snakemake's dozen lines for each job, in place of which a run reports its progress."""

import logging
from typing import Any

from snakemake.logging import logger

EXPLAINED = "potherm has said why, and so does the job's log"
"""The text of a job's error that needs no traceback."""

_ROUTINE = {
    *("workflow_started", "run_info", "resources_info", "progress"),
    *("job_info", "job_started", "job_finished", "job_error", "group_info", "group_error"),
}
_CHATTER = (
    *("Select jobs", "Execute ", "DAG of jobs will be", "Updating checkpoint", "Using shell"),
    *("Building DAG", "Complete log(s)", "Elapsed time", "Cleaning up SLURM log"),
    *("Removing temporary output", "host: "),
)


def silence_routine(workflow: Any) -> None:
    """Silence Snakemake's routine, unless someone asked for it.

    Its own ``--quiet`` would also hide the jobs of a dry run.
    """
    asked = workflow.output_settings
    if not (asked.dryrun or asked.verbose or asked.log_handler_settings):
        logger.addFilter(_worth_showing)


def _worth_showing(record: logging.LogRecord) -> bool:
    routine = str(getattr(record, "event", None)) in _ROUTINE
    text = str(record.msg)
    return not (routine or text.startswith(_CHATTER) or EXPLAINED in text)
