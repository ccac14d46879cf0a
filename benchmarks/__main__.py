"""Run every benchmark, renew its tables in docs/, and fail if a target is missed."""

from validation.workers import run_scripts

run_scripts("benchmarks", ["optimum", "lined", "workflow", "assess", "pot", "simulation", "logs"])
