"""Springs that are added to a structure, or taken away, after its stiffness was factorised as L·Lᵀ.

With them the stiffness is L·(I + W·S·Wᵀ)·Lᵀ. W has a column for each spring, and the diagonal S has their
signs. Woodbury's identity inverts the bracket through a matrix that has only a row for each spring.
"""

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.elastic.ordering import Indices
from pieli.model.actions import Array


class AddedSprings(Struct, frozen=True):
    rows: Indices
    W: Array
    """Only those rows, as all its others are zero."""
    signs: Array
    inverse: Array
    """Of S + Wᵀ·W."""

    def relieve(self, x: Array) -> None:
        """Multiply by the inverse of the bracket."""
        x[self.rows] -= self.W @ (self.inverse @ (self.W.T @ x[self.rows]))


def added_springs(columns: Array, signs: Array, earlier: AddedSprings | None) -> AddedSprings:
    """The earlier ones, and those with these columns of W."""
    rows = np.flatnonzero(columns.any(axis=1))
    if earlier is None:
        W = columns[rows]
    else:
        rows = np.union1d(rows, earlier.rows)
        W = np.pad(columns[rows], ((0, 0), (0, len(earlier.signs))))
        W[np.searchsorted(rows, earlier.rows), len(signs) :] = earlier.W
        signs = np.append(signs, earlier.signs)
    return AddedSprings(rows, W, signs, np.asarray(np.linalg.inv(np.diag(signs) + W.T @ W), dtype=float))
