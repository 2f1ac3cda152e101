"""The stiffness of a straight Timoshenko bar, as in Przemieniecki, Theory of Matrix Structural Analysis.

The bar runs along its local x. Each end has the unknowns u, v, w, θx, θy and θz, with rotations by the
right-hand rule.
"""

import numpy as np

from pieli.model.actions import Array

_U, _V, _W, _THETA_X, _THETA_Y, _THETA_Z = range(6)


def bar_stiffness(
    lengths: Array,
    axial: Array,
    torsion: Array,
    bending_y: Array,
    bending_z: Array,
    shear_y: Array,
    shear_z: Array,
) -> Array:
    """Return the stiffness matrices of bars in their local axes, with the shape (n, 12, 12).

    The rigidities are EA, GJ, EI about y and about z, and GA_s along y and along z. An infinite GA_s gives
    a bar with no shear deformation.
    """
    spring = np.array([[1.0, -1.0], [-1.0, 1.0]])
    K = np.zeros((len(lengths), 12, 12))
    for unknowns, stiffness in (
        ([_U], np.multiply.outer(axial / lengths, spring)),
        ([_THETA_X], np.multiply.outer(torsion / lengths, spring)),
        ([_V, _THETA_Z], _flexure(lengths, bending_z, shear_y, slope=1)),
        ([_W, _THETA_Y], _flexure(lengths, bending_y, shear_z, slope=-1)),
    ):
        places = np.add.outer([0, 6], unknowns).ravel()
        K[:, places[:, None], places] = stiffness
    return K


def _flexure(L: Array, EI: Array, GA_s: Array, slope: int) -> Array:
    """Return the stiffness for each end's deflection and rotation, where a unit rotation gives `slope`."""
    phi = 12 * EI / (GA_s * L**2)
    sway = 12 / L**2
    coupling = slope * 6 / L
    near = 4 + phi
    far = 2 - phi
    terms = np.array(
        [
            [sway, coupling, -sway, coupling],
            [coupling, near, -coupling, far],
            [-sway, -coupling, sway, -coupling],
            [coupling, far, -coupling, near],
        ]
    )
    K: Array = np.moveaxis(EI / (L * (1 + phi)) * terms, 2, 0)
    return K
