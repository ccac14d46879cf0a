"""A solved plate's fields on one grid of radii and heights, for pictures and for export."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potherm.construction.stack import fillet_of, stack_of
from potherm.meshing.layout import Layout, Span
from potherm.meshing.plate.layout import plate_layout
from potherm.study.case import PlateCase

Array = NDArray[np.float64]

_SIDES = ("front", "back")


@dataclass(frozen=True)
class CrossSection:
    """Values by height (first index) and radius; NaN beside the feed pipe.

    The nodes are the cells' centres and the boundaries' faces, so every peak is the solver's own.
    For a sector, the three fields are the means across it. `radius` and `height` are those of the
    level mesh, and `places` gives a shaped plate's true ones.
    """

    case: PlateCase
    radius: Array
    height: Array
    temperature: Array
    radial_speed: Array
    vertical_speed: Array
    slices: Array
    """Those three fields, each by slice across the mesh, height and radius."""

    def part(self, name: str) -> tuple[slice, slice]:
        """Return the rows and columns of the ``pipe``, the ``gap`` or the ``disc``."""
        plate = self.case.plate
        floor, ceiling = _nearest(self.height, np.array([0.0, plate.gap]))
        (wall,) = _nearest(self.radius, np.array([_pipe_edge(self.case)]))
        return {
            "pipe": np.s_[: floor + 1, : wall + 1],
            "gap": np.s_[floor : ceiling + 1, :],
            "disc": np.s_[ceiling:, :],
        }[name]

    def shaped(self, radius: ArrayLike, height: ArrayLike) -> tuple[Array, Array]:
        """Return the true radius and height of points of the level mesh."""
        if warp := plate_layout(self.case.plate).warp:
            return warp.shaped(radius, height)
        radius, height = np.broadcast_arrays(radius, height)
        return radius, height

    @cached_property
    def places(self) -> tuple[Array, Array]:
        """The true radius and height of each node."""
        return self.shaped(self.radius, self.height[:, None])

    @property
    def liner(self) -> NDArray[np.intp]:
        """For each node: the number of the liner that it lies in, from 1; or else 0."""
        plate, nudge = self.case.plate, 1e-9  # a node on a solid's edge or bottom belongs to it
        radii, heights = (self.radius - nudge).clip(min=0), self.height - plate.gap
        return stack_of(plate).solid_at(radii, np.where(np.abs(heights) < nudge, 0.0, heights)).T

    @property
    def liner_outlines(self) -> list[tuple[list[float], list[float]]]:
        """The radii and heights of each liner's top and outer edge."""
        plate = self.case.plate
        return [
            ([ring.inner, ring.outer, ring.outer], [plate.gap + z for z in (top, top, bottom)])
            for _, ring, (bottom, top) in stack_of(plate).blocks()
        ]

    @property
    def stream_function(self) -> Array:
        """The share of the feed that passes above each node. Its contours are streamlines."""
        speeds = (self.radial_speed[1:] + self.radial_speed[:-1]) / 2
        above = np.zeros_like(self.radial_speed)
        radius, height = self.places
        rising = (self.vertical_speed[1:] + self.vertical_speed[:-1]) / 2
        crossing = speeds * np.diff(height, axis=0) - rising * np.diff(radius, axis=0)
        above[:-1] = np.cumsum((crossing * (radius[1:] + radius[:-1]))[::-1], axis=0)[::-1]
        return above * np.pi * self.case.water.density / self.case.feed.flow


def _pipe_edge(case: PlateCase) -> float:
    """Return the radius at which the level mesh's pipe meets the gap."""
    return case.plate.inlet_radius + fillet_of(case.plate).depth


def section_of(case: PlateCase, blocks: Any) -> CrossSection:
    """Lay the solved ``blocks`` of a case out on one grid."""
    layout, inlet = plate_layout(case.plate), _pipe_edge(case)
    core = len(layout.patches["inlet"])
    radius = _nodes([layout.x[:core], layout.x[core:]], 0.0)
    height = _nodes([layout.z[:1], layout.z[1:3], layout.z[3:]], layout.bottom)
    fields = np.full((3, layout.across, height.size, radius.size), np.nan)
    for region in layout.regions:
        patches = blocks[region]["boundary"]
        walls = (patches[name] for name in patches.keys() if name not in _SIDES)  # noqa: SIM118
        for block in (blocks[region]["internalMesh"], *walls):
            centres = layout.level(block.cell_centers().points)
            velocity = block.cell_data["U"] if region == "water" else np.zeros(centres.shape)
            values = block.cell_data["T"], outward(layout, centres, velocity), velocity[:, 2]
            r, z = np.hypot(centres[:, 0], centres[:, 1]), centres[:, 2]
            fields[:, layout.slices_at(centres), _nearest(height, z), _nearest(radius, r)] = values
    for field in fields.reshape(-1, height.size, radius.size):
        _fill(field.T, height, beyond=np.nan)
        _fill(field, radius, beyond=None)
    floor, wall = _nearest(height, np.zeros(1))[0], _nearest(radius, np.array([inlet]))[0]
    fields[..., :floor, wall + 1 :] = np.nan
    temperature, radial_speed, vertical_speed = fields.mean(axis=1)
    return CrossSection(case, radius, height, temperature, radial_speed, vertical_speed, fields)


def outward(layout: Layout, centres: Array, velocity: Array) -> Array:
    """Return the radial part of the ``velocity`` of the cells or faces that have ``centres``."""
    turn = layout.turns[layout.slices_at(centres)]
    return np.asarray(velocity[:, 0] * np.cos(turn) + velocity[:, 1] * np.sin(turn))


def _nodes(stretches: Sequence[Sequence[Span]], start: float) -> Array:
    """Return the cells' centres along one axis, and the ends of each stretch of spans."""
    nodes = [start]
    for spans in stretches:
        sizes = np.concatenate([span.sizes for span in spans])
        ends = nodes[-1] + np.cumsum(sizes)
        nodes += [*(ends - sizes / 2), ends[-1]]
    return np.array(nodes)


def _nearest(nodes: Array, places: Array) -> NDArray[np.intp]:
    return np.searchsorted((nodes[1:] + nodes[:-1]) / 2, places)


def _fill(lines: Array, places: Array, beyond: float | None) -> None:
    """Interpolate the nodes that are no cell and no face: those on the axis, edges and seams."""
    for line in lines:
        known = ~np.isnan(line)
        if known.any():
            line[:] = np.interp(places, places[known], line[known], beyond, beyond)
