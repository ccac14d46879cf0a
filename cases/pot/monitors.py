"""The function objects that potherm reads in a pot's case, each with the file that it writes."""

_OF_VOLUME, _OF_PATCH = "volFieldValue.dat", "surfaceFieldValue.dat"

MONITORS = {"water": _OF_VOLUME, "outlet": _OF_PATCH}
"""The monitors of every pot case."""

PEAK_MONITORS = {
    **dict.fromkeys(("water_min", "water_max"), _OF_VOLUME),
    **dict.fromkeys(("lid_max", "wall_max", "floor_max"), _OF_PATCH),
}
"""The additional monitors of a time history."""
