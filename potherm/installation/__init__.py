"""Checking the installation, and repairing miscompiled solvers."""
