"""The map between a level mesh of the plate and the same mesh, bent to the plate's shape."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Warp:
    """Above the feed pipe, points only move up or down. In the pipe, they also move inward.

    The map is linear between the mesh's lines, so a cell's centre maps to that cell's centre.
    """

    radii: Array
    """The radii of the mesh lines."""
    level_faces: Array
    """The heights of some faces in the level mesh, from the gap's floor at 0 to the top."""
    faces: Array
    """Their true heights, by face and by radius."""
    depths: Array
    """The level heights of the pipe's lines, from its inlet to 0."""
    wall: Array
    """The pipe's true radius at each. The last is its radius in the level mesh."""

    def shaped(self, radius: ArrayLike, height: ArrayLike) -> tuple[Array, Array]:
        """Return the true radius and height of points of the level mesh."""
        r, z = np.broadcast_arrays(np.asarray(radius, float), np.asarray(height, float))
        in_pipe = z < -1e-12
        above = _between(z, self._level_at(r), self._faces_at(r))
        below = np.interp(z, [self.depths[0], 0], [self.depths[0], self.faces[0, 0]])
        narrower = np.interp(z, self.depths, self.wall) / self.wall[-1]
        return np.where(in_pipe, r * narrower, r), np.where(in_pipe, below, above)

    def level(self, radius: ArrayLike, height: ArrayLike) -> tuple[Array, Array]:
        """Invert `shaped`."""
        r, z = np.broadcast_arrays(np.asarray(radius, float), np.asarray(height, float))
        in_pipe = z < self.faces[0, 0]
        above = _between(z, self._faces_at(r), self._level_at(r))
        below = np.interp(z, [self.depths[0], self.faces[0, 0]], [self.depths[0], 0])
        narrower = np.interp(below, self.depths, self.wall) / self.wall[-1]
        return np.where(in_pipe, r / narrower, r), np.where(in_pipe, below, above)

    def _faces_at(self, radius: Array) -> Array:
        return np.array([np.interp(radius, self.radii, face) for face in self.faces])

    def _level_at(self, radius: Array) -> Array:
        return np.multiply.outer(self.level_faces, np.ones_like(radius))


def _between(heights: Array, old: Array, new: Array) -> Array:
    """Move each height with the two faces that it lies between. Faces are the first index."""
    shares = ((heights - old[:-1]) / np.diff(old, axis=0)).clip(0, 1)
    return np.asarray(new[0] + (shares * np.diff(new, axis=0)).sum(axis=0))
