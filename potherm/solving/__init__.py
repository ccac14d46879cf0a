"""Driving a rendered case to a converged solution."""
