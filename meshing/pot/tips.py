"""Sharp corners of a line of nodes, made blunt.

Two thin cells that meet in a corner of θ share a face with a skewness of 2.5·cot(θ/2), however
short they are. `checkMesh` allows 4, which is 64°. So each acute corner is replaced by two blunter
ones.
"""

import math

import numpy as np
from numpy.typing import NDArray

from potherm.meshing.pot.course import turns
from potherm.meshing.pot.drawing import Points, left_of

_SHARPEST = math.radians(85)  # the far edge of a band may be sharper than its wall
_ASIDE = 0.002  # m, from a tip to each of its two nodes
# Upper limits on that distance: as a share of the cell's length, and, summed over all tips, as a
# share of the line's length.
_MOST_OF_A_CELL, _MOST_OF_THE_LINE = 0.1, 0.001


def blunted(nodes: Points) -> tuple[Points, NDArray[np.intp]]:
    """Return a closed line with each tip widened, and the former index of each of its nodes.

    >>> blunted(np.array([[0, 0], [4, 0], [4, 3.0]]))[1].tolist()
    [0, 0, 1, 2, 2]
    """
    turn, legs = turns(nodes), np.roll(nodes, -1, axis=0) - nodes
    is_tip, lengths = abs(turn) > math.pi - _SHARPEST, np.hypot(*legs.T)
    aside = np.minimum(_ASIDE, _MOST_OF_A_CELL * np.minimum(lengths, np.roll(lengths, 1)))
    aside = np.minimum(aside, _MOST_OF_THE_LINE * lengths.sum() / max(is_tip.sum(), 1))
    outwards = (-np.sign(turn) * is_tip * aside)[:, None]
    former = np.repeat(np.arange(len(nodes)), 1 + is_tip)
    is_first = np.diff(former, prepend=-1) > 0
    return nodes[former] + outwards[former] * left_of(legs)[former - is_first], former
