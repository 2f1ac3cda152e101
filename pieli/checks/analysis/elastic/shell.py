"""The stiffness of a flat rectangular shell with four nodes.

The corners are (0, 0), (a, 0), (a, b) and (0, b). Each has the unknowns u, v, w, θx, θy and θz, with
rotations by the right-hand rule. The natural coordinates ξ and η run from -1 to 1 along x and y.

The membrane has Wilson's incompatible modes, which a rectangle lets us condense by hand. Its drilling
rotation is tied to its own rotation, after Hughes and Brezzi (1989). The plate is Katili's discrete
Kirchhoff-Mindlin quadrilateral, DKMQ (1993).
"""

import numpy as np
from msgspec import Struct, structs

from pieli.model.actions import Array

FX, FY, FZ, MX, MY, MZ = range(6)
"""The places of the forces that go with those unknowns."""

_XI = np.array([-1.0, 1.0, 1.0, -1.0])
_ETA = np.array([-1.0, -1.0, 1.0, 1.0])

# The membrane and the plate have twelve unknowns each: these are their places among the shell's.
_IN_PLANE = np.flatnonzero(np.tile([1, 1, 0, 0, 0, 1], 4))
_OUT_OF_PLANE = np.flatnonzero(np.tile([0, 0, 1, 1, 1, 0], 4))

# Matrices that pick a quantity at the four corners from those twelve. The normal tilts by β, so that a
# point at the height z moves by z·βx along x and z·βy along y.
_U, _V, _THETA_Z = (np.eye(12)[unknown::3] for unknown in range(3))
_W, _THETA_X, _THETA_Y = (np.eye(12)[unknown::3] for unknown in range(3))
_BETA_X, _BETA_Y = _THETA_Y, -_THETA_X

_SHEAR_CORRECTION = 5 / 6

# So many rectangles are worked out at a time, which keeps their matrices in the processor's cache.
_BATCH = 256


class ShellSection(Struct, frozen=True):
    """The rigidities of a shell for a unit of its width."""

    membrane: Array
    """The forces nx, ny and nxy from the strains εx, εy and γxy: 3 × 3, in N/mm."""
    bending: Array
    """The moments mx, my and mxy from the curvatures κx, κy and κxy: 3 × 3, in N·mm."""
    shear: Array
    """The shear forces qx and qy from the strains γxz and γyz: 2, in N/mm."""


def isotropic(
    modulus: float,
    poisson: float,
    thickness: float,
    membrane_factor: float = 1.0,
    bending_factor: float = 1.0,
) -> ShellSection:
    """Return a solid section. The factors allow for cracking; that for bending scales the shear too."""
    E, nu, t = modulus, poisson, thickness
    G = E / (2 * (1 + nu))
    plane_stress = E / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    return ShellSection(
        membrane=membrane_factor * t * plane_stress,
        bending=bending_factor * t**3 / 12 * plane_stress,
        shear=np.full(2, bending_factor * _SHEAR_CORRECTION * G * t),
    )


def one_way(section: ShellSection, span_axis: int, share: float) -> ShellSection:
    """Return the section with only a share of its twisting rigidity and of its bending across the span.

    The span is along x for `span_axis` 0, and along y for 1. The share must be positive.
    """
    bending = share * section.bending
    bending[span_axis, span_axis] = section.bending[span_axis, span_axis]
    return structs.replace(section, bending=bending)


def shell_stiffness(widths: Array, heights: Array, section: ShellSection) -> Array:
    """Return the stiffness matrices of rectangles in their local axes, with the shape (n, 24, 24)."""
    # A grid repeats its sizes, and each is worked out once.
    sizes, size_of = np.unique(widths + 1j * heights, return_inverse=True)
    K = np.zeros((len(sizes), 24, 24))
    for start in range(0, len(sizes), _BATCH):
        batch = slice(start, start + _BATCH)
        a, b = sizes.real[batch, None, None], sizes.imag[batch, None, None]
        K[batch, _IN_PLANE[:, None], _IN_PLANE] = _membrane(a, b, section.membrane)
        K[batch, _OUT_OF_PLANE[:, None], _OUT_OF_PLANE] = _plate(a, b, section.bending, section.shear)
    return K[size_of]


def plate_stiffness(widths: Array, heights: Array, section: ShellSection) -> Array:
    """Return the same for w, θx and θy alone, with the shape (n, 12, 12)."""
    sizes, size_of = np.unique((widths + 1j * heights).round(3), return_inverse=True)
    return _plate(sizes.real[:, None, None], sizes.imag[:, None, None], section.bending, section.shear)[
        size_of
    ]


def _membrane(a: Array, b: Array, C: Array) -> Array:
    """Return the stiffness for u, v and θz. Each strain below is a row that multiplies those unknowns."""
    mean = np.full(4, 1 / 4)
    d_dx = _XI / (2 * a)
    d_dy = _ETA / (2 * b)
    d2_dxdy = _XI * _ETA / (a * b)

    # The mean strains.
    B = np.concatenate([d_dx @ _U, d_dy @ _V, d_dy @ _U + d_dx @ _V], axis=1)

    # Pure bending, εx = κx·y and εy = κy·x. The incompatible modes relieve every other stress.
    kappa_x = d2_dxdy @ _U
    kappa_y = d2_dxdy @ _V
    Et_x, Et_y, Gt = 1 / np.diag(np.linalg.inv(C))

    # The slip θz - ω, where the membrane with those modes turns by ω = ω0 - κx·x + κy·y.
    omega_0 = (d_dx @ _V - d_dy @ _U) / 2
    slip = mean @ _THETA_Z - omega_0
    slip_x = d_dx @ _THETA_Z + kappa_x
    slip_y = d_dy @ _THETA_Z - kappa_y
    slip_xy = d2_dxdy @ _THETA_Z

    # Uneven slip acts over the shorter side, or it would lock a slender rectangle in bending.
    r2 = (a * b) ** 2 / (6 * (a**2 + b**2))
    uneven = Gt * r2

    modes = np.concatenate([kappa_x, kappa_y, slip, slip_x, slip_y, slip_xy], axis=1)
    rigidities = np.concatenate(
        [Et_x * b**2 / 12, Et_y * a**2 / 12, np.full_like(a, Gt), uneven, uneven, uneven * r2], axis=1
    )
    K: Array = a * b * (_transposed(B) @ (C @ B) + _transposed(modes) @ (rigidities * modes))
    return K


def _plate(a: Array, b: Array, D: Array, D_s: Array) -> Array:
    """Return the stiffness for w, θx and θy. Each strain below has a row for each of 2 × 2 Gauss points."""
    xi, eta = _XI[:, None] / np.sqrt(3), _ETA[:, None] / np.sqrt(3)
    along_x, along_y = (1 + _XI * xi) / 2, (1 + _ETA * eta) / 2
    d_dx = _XI * along_y / a
    d_dy = _ETA * along_x / b

    # The gap between the slope and the mean tilt along each edge, interpolated between opposite edges.
    gap_x = d_dx @ _W + along_y / 2 @ _BETA_X
    gap_y = d_dy @ _W + along_x / 2 @ _BETA_Y
    dgap_x_dy = (_XI * _ETA / a @ _W + _ETA / 2 @ _BETA_X) / b
    dgap_y_dx = (_XI * _ETA / b @ _W + _XI / 2 @ _BETA_Y) / a

    # As in a Timoshenko beam, shear closes φ/(1 + φ) of the gap. A parabola of tilt closes the rest:
    # βx gains c_x·gap_x·(1 - ξ²), and βy likewise.
    phi_x = 12 * D[0, 0] / (D_s[0] * a**2)
    phi_y = 12 * D[1, 1] / (D_s[1] * b**2)
    gamma_x = phi_x / (1 + phi_x) * gap_x
    gamma_y = phi_y / (1 + phi_y) * gap_y
    c_x = -1.5 / (1 + phi_x)
    c_y = -1.5 / (1 + phi_y)

    kappa_x = d_dx @ _BETA_X - 4 * xi / a * c_x * gap_x
    kappa_y = d_dy @ _BETA_Y - 4 * eta / b * c_y * gap_y
    kappa_xy = d_dy @ _BETA_X + d_dx @ _BETA_Y
    kappa_xy += (1 - xi**2) * c_x * dgap_x_dy + (1 - eta**2) * c_y * dgap_y_dx

    B = np.concatenate([kappa_x, kappa_y, kappa_xy, gamma_x, gamma_y], axis=1)
    H = np.diag([0, 0, 0, *D_s])
    H[:3, :3] = D
    K: Array = a * b / 4 * (_transposed(B) @ (np.kron(H, np.eye(4)) @ B))
    return K


def _transposed(matrices: Array) -> Array:
    return matrices.swapaxes(1, 2)
