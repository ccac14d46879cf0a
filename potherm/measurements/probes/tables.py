"""Measured points beside a pot case's probes, for people."""

from potherm.base.tables import Table, celsius
from potherm.measurements.probes.result import ProbesResult


def tables(result: ProbesResult) -> list[Table]:
    """Return the points, and the errors over all of them."""
    points = [
        [
            point.name,
            ", ".join(f"{coordinate:.2f}" for coordinate in point.position_m),
            celsius(point.measured_K, 2),
            celsius(point.computed_K, 2),
            f"{point.error_K:+.2f} K",
        ]
        for point in result.errors.points
    ]
    errors = [
        ["Bias", f"{result.errors.bias_K:+.2f} K"],
        ["RMS error", f"{result.errors.rms_error_K:.2f} K"],
        ["Largest error", f"{result.errors.largest_error_K:+.2f} K"],
    ]
    header, notes = ["Point", "x, y, z in m", "Measured", "Computed", "Error"], []
    if result.compared_s:
        first, last = (time / 60 for time in result.compared_s)
        notes = [f"Means from {first:.4g} to {last:.4g} min. RMS errors are of single readings."]
        header.append("RMS error")
        for row, point in zip(points, result.errors.points, strict=True):
            row.append(f"{point.rms_error_K:.2f} K")
    if result.computed_duty is not None:
        duties = f"{result.computed_duty:.0%} computed, {result.measured_duty:.0%} in the whole log"
        errors.append(["Valve's duty", duties])
    return [
        Table("Measured points and the pot's probes", points, header, notes),
        Table("Computed minus measured", errors),
    ]
