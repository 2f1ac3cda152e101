"""The shell against patch tests, closed forms and the standard benchmarks."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from pieli.checks.analysis.elastic.shell import isotropic, one_way, shell_stiffness

U, V, W, RX, RY, RZ = range(6)
CONCRETE = isotropic(30_000, 0.2, 200)


class Grid:
    """Rectangles between lines along x and y, with arrays indexed by x, y and unknown.

    `slopes` turns each row of rectangles about x, and `solid` says which cells exist.
    """

    def __init__(self, xs, ys, section, slopes=None, solid=None):
        self.x, self.y = np.meshgrid(xs, ys, indexing="ij")
        self.loads = np.zeros((*self.x.shape, 6))
        self.held = np.zeros(self.loads.shape, bool)
        self.shares = [np.convolve(np.diff(lines), [0.5, 0.5]) for lines in (xs, ys)]
        self.areas = np.outer(*self.shares)
        i, j = np.nonzero(np.ones((len(xs) - 1, len(ys) - 1)) if solid is None else solid)
        K = shell_stiffness(np.diff(xs)[i], np.diff(ys)[j], section)
        if slopes is not None:
            axes = [[[1, 0, 0], [0, c, s], [0, -s, c]] for c, s in np.c_[np.cos(slopes), np.sin(slopes)]]
            T = np.kron(np.eye(8), np.array(axes))[j]
            K = T.swapaxes(1, 2) @ K @ T
        corners = (i[:, None] + [0, 1, 1, 0]) * len(ys) + j[:, None] + [0, 0, 1, 1]
        unknowns = (6 * corners[:, :, None] + np.arange(6)).reshape(-1, 24)
        places = np.repeat(unknowns, 24, axis=1).ravel(), np.tile(unknowns, 24).ravel()
        self.K = sparse.csr_array((K.ravel(), places), shape=(self.loads.size,) * 2)

    def solve(self):
        free = np.flatnonzero(~self.held.ravel() & (self.K.diagonal() > 0))
        motion = np.zeros(self.loads.size)
        motion[free] = spsolve(sparse.csc_matrix(self.K[free][:, free]), self.loads.ravel()[free])
        return motion.reshape(self.loads.shape)

    def forces(self, motion):
        return (self.K @ motion.ravel()).reshape(motion.shape)


def lines(length, count):
    return np.linspace(0, length, count + 1)


@pytest.mark.parametrize("section", [CONCRETE, isotropic(30_000, 0.2, 600), one_way(CONCRETE, 1, 0.01)])
@pytest.mark.parametrize(("a", "b"), [(500, 500), (3000, 100), (40, 1200)])
def test_only_the_six_rigid_motions_take_no_force(a, b, section):
    K = shell_stiffness(np.array([a], float), np.array([b], float), section)[0]
    corners = np.array([[0, 0, 0], [a, 0, 0], [a, b, 0], [0, b, 0]])
    for rigid in np.eye(6):
        motion = np.c_[rigid[:3] + np.cross(rigid[3:], corners), np.tile(rigid[3:], (4, 1))].ravel()
        assert np.all(abs(K @ motion) <= 1e-13 * abs(K) @ abs(motion))
    scaled = K / np.sqrt(np.outer(K.diagonal(), K.diagonal()))
    assert scaled == pytest.approx(scaled.T, abs=1e-14)
    assert np.linalg.eigvalsh(scaled)[6] > 1e-8


def test_each_rectangle_gets_its_own_matrix():
    widths, heights = np.array([600.0, 200, 600, 200]), np.array([300.0, 300, 300, 900])
    for index, K in enumerate(shell_stiffness(widths, heights, CONCRETE)):
        assert np.allclose(K, shell_stiffness(widths[[index]], heights[[index]], CONCRETE)[0], atol=1e-3)


def uneven_patch(section=CONCRETE):
    return Grid([0, 100, 900, 1200, 3000], [0, 700, 760, 1500, 2000], section)


def test_patch_of_even_stress_in_the_plane():
    grid = uneven_patch()
    nx, ny, nxy = 300, -500, 200
    along_x, along_y = grid.shares
    for edge, outward in ((0, -1), (-1, 1)):
        grid.loads[edge, :, :2] += outward * np.outer(along_y, [nx, nxy])
        grid.loads[:, edge, :2] += outward * np.outer(along_x, [nxy, ny])
    grid.held[..., [W, RX, RY]] = grid.held[0, 0, [U, V]] = grid.held[-1, 0, V] = True
    motion = grid.solve()
    ex, ey, gamma = np.array([nx - 0.2 * ny, ny - 0.2 * nx, 2.4 * nxy]) / (30_000 * 200)
    assert motion[..., U] == pytest.approx(ex * grid.x + gamma * grid.y, abs=1e-10)
    assert motion[..., V] == pytest.approx(ey * grid.y, abs=1e-10)
    assert motion[..., RZ] == pytest.approx(-gamma / 2)


def test_patch_of_pure_bending_in_the_plane():
    grid, kappa = uneven_patch(), 1e-6
    motion = np.zeros_like(grid.loads)
    motion[..., U] = kappa * grid.x * grid.y
    motion[..., V] = -kappa * (grid.x**2 + 0.2 * grid.y**2) / 2
    motion[..., RZ] = -kappa * grid.x
    forces = grid.forces(motion)
    assert forces[1:-1] == pytest.approx(0, abs=1e-2)
    assert forces[-1, :, U] @ grid.y[-1] == pytest.approx(30_000 * kappa * 200 * 2000**3 / 3)


@pytest.mark.parametrize("thickness", [10, 600])
def test_patch_of_even_curvature(thickness):
    grid = uneven_patch(isotropic(30_000, 0.2, thickness))
    w_xx, w_yy, w_xy = 1e-6, -2e-6, 3e-6
    motion = np.zeros_like(grid.loads)
    motion[..., W] = w_xx * grid.x**2 / 2 + w_yy * grid.y**2 / 2 + w_xy * grid.x * grid.y
    motion[..., RX] = w_yy * grid.y + w_xy * grid.x
    motion[..., RY] = -(w_xx * grid.x + w_xy * grid.y)
    forces = grid.forces(motion) / (30_000 * thickness**3 / (12 * 0.96))
    assert forces[1:-1, 1:-1] == pytest.approx(0, abs=1e-12)
    assert forces[-1, 1:-1, RY] / grid.shares[1][1:-1] == pytest.approx(-(w_xx + 0.2 * w_yy))


def square_plate(along_x, along_y, thickness=0.001, poisson=0.3):
    """A plate with a unit side, rigidity and load."""
    section = isotropic(12 * (1 - poisson**2) / thickness**3, poisson, thickness)
    grid = Grid(lines(1, along_x), lines(1, along_y), section)
    grid.loads[..., W] = grid.areas
    grid.held[..., [U, V, RZ]] = True
    return grid


def simply_supported(along_x, along_y, thickness):
    grid = square_plate(along_x, along_y, thickness)
    for edge in (0, -1):
        grid.held[edge, :, [W, RX]] = grid.held[:, edge, [W, RY]] = True
    return grid.solve()[..., W].max()


@pytest.mark.parametrize(("along_x", "along_y", "error"), [(4, 4, 0.02), (6, 6, 0.01), (6, 180, 0.02)])
@pytest.mark.parametrize("thickness", [0.001, 0.2])
def test_simply_supported_square_plate(along_x, along_y, error, thickness):
    # Timoshenko's thin plate, and for shear the moment sum 0.0737·qa² over the shear rigidity.
    expected = 0.00406 + 0.0737 * thickness**2 / (5 * 0.7)
    assert simply_supported(along_x, along_y, thickness) == pytest.approx(expected, rel=error)


def clamped(count):
    grid = square_plate(count, count)
    grid.held[[0, -1]] = grid.held[:, [0, -1]] = True
    motion = grid.solve()
    return motion[..., W].max(), grid.forces(motion)[0, count // 2, RY] * count


@pytest.mark.parametrize(("count", "in_deflection", "in_moment"), [(6, 0.09, 0.08), (16, 0.02, 0.01)])
def test_clamped_square_plate(count, in_deflection, in_moment):
    # Lumped loads leave out the edge element's own fixed-end moment, so a coarse grid is low at the edge.
    deflection, edge_moment = clamped(count)
    assert deflection == pytest.approx(0.00126, rel=in_deflection)
    assert edge_moment == pytest.approx(0.0513, rel=in_moment)


def flat_slab(count):
    grid = square_plate(count, count, poisson=0.2)
    grid.held[[0, -1], :, RY] = grid.held[:, [0, -1], RX] = grid.held[::count, ::count, W] = True
    return grid.solve()[..., W].max()


@pytest.mark.parametrize(("count", "error"), [(4, 0.04), (12, 0.01)])
def test_inner_panel_of_a_flat_slab(count, error):
    assert flat_slab(count) == pytest.approx(0.00581, rel=error)


@pytest.mark.parametrize("span_axis", [0, 1])
def test_a_one_way_slab_on_four_edges_bends_as_a_beam(span_axis):
    grid = Grid(lines(6000, 12), lines(6000, 12), one_way(CONCRETE, span_axis, 1e-4))
    grid.loads[..., W] = 0.01 * grid.areas
    grid.held[..., [U, V, RZ]] = grid.held[[0, -1], :, W] = grid.held[:, [0, -1], W] = True
    deflection = grid.solve()[..., W]
    along_span = deflection[:, 6] if span_axis == 0 else deflection[6]
    middle = 5 * 0.01 * 6000**4 / (384 * 30_000 * 200**3 / (12 * 0.96))
    assert along_span[[3, 6]] == pytest.approx([57 / 80 * middle, middle], rel=0.02)


def cantilever(unknown):
    """MacNeal and Harder's straight cantilever under a unit load at its tip."""
    grid = Grid(lines(6, 6), lines(0.2, 1), isotropic(1e7, 0.3, 0.1))
    grid.held[0] = True
    grid.loads[-1, :, unknown] = 0.5
    return grid.solve()[-1].mean(axis=0)


@pytest.mark.parametrize(("unknown", "expected"), [(U, 3e-5), (V, 0.1081), (W, 0.4321)])
def test_straight_cantilever(unknown, expected):
    assert cantilever(unknown)[unknown] == pytest.approx(expected, rel=0.015)


def test_a_moment_through_the_drilling_rotation_bends_a_cantilever():
    EI = 1e7 * 0.1 * 0.2**3 / 12
    assert cantilever(RZ)[V] == pytest.approx(6**2 / (2 * EI), rel=0.01)


def cylinder(radius, length, angle, count, section):
    """Facets of a cylinder along x, from its crown, with a diaphragm at x = 0 and symmetry at the far end."""
    step = angle / count
    chords = lines(count * 2 * radius * np.sin(step / 2), count)
    grid = Grid(lines(length, count), chords, section, slopes=-step * (np.arange(count) + 0.5))
    grid.held[0, :, [V, W, RX]] = grid.held[-1, :, [U, RY, RZ]] = grid.held[:, 0, [V, RX, RZ]] = True
    return grid


def scordelis_lo(count):
    grid = cylinder(25, 25, np.radians(40), count, isotropic(4.32e8, 0, 0.25))
    grid.loads[..., W] = -90 * grid.areas
    return -grid.solve()[-1, -1, W]


@pytest.mark.parametrize(("count", "error"), [(4, 0.05), (16, 0.01)])
def test_scordelis_lo_roof(count, error):
    assert scordelis_lo(count) == pytest.approx(0.3024, rel=error)


def pinched_cylinder(count):
    grid = cylinder(300, 300, np.pi / 2, count, isotropic(3e6, 0.3, 3))
    grid.held[:, -1, [W, RX, RY]] = True
    grid.loads[-1, 0, W] = -1 / 4
    return -grid.solve()[-1, 0, W]


@pytest.mark.parametrize(("count", "error"), [(8, 0.07), (16, 0.025)])
def test_pinched_cylinder(count, error):
    assert pinched_cylinder(count) == pytest.approx(1.8248e-5, rel=error)


def coupled_wall(pier, span, storey):
    """Return the axial force and moment at a pier's base, and the sway, of eight storeys under wind.

    The arguments are the elements' sizes: towards the door, across it, and up a storey of 3 m.
    """
    xs, ys = np.cumsum([0, *pier, *span, *pier[::-1]]), np.cumsum([0, *storey * 8])
    in_door = np.outer(abs((xs[1:] + xs[:-1]) / 2 - 4200) < 600, (ys[1:] + ys[:-1]) / 2 % 3000 < 2400)
    grid = Grid(xs, ys, CONCRETE, solid=~in_door)
    shares = np.convolve([*pier, *np.zeros(len(span)), *pier[::-1]], [0.5, 0.5]) / 7200
    grid.loads[:, len(storey) :: len(storey), U] = np.outer(shares, [30e3] * 7 + [15e3])
    grid.held[:, 0] = grid.held[..., [W, RX, RY]] = True
    motion = grid.solve()
    base = grid.forces(motion)[: len(pier) + 1, 0]
    moment = base[:, V] @ (xs[: len(pier) + 1] - 1800) + base[:, RZ].sum()
    return -base[:, V].sum(), moment, shares @ motion[:, -1, U]


@pytest.mark.parametrize(
    ("pier", "span", "storey", "in_sway"),
    [
        ([150] * 24, [150] * 8, [150] * 20, 0.04),
        ([1750, 1750, 100], [300] * 4, [100, 1100, 1100, 100, 100, 400, 100], 0.06),
        ([3550, 50], [300] * 4, [50, 2300, 50, 50, 500, 50], 0.04),
    ],
    ids=["even", "thin strips at the corners", "one element across a pier"],
)
def test_coupled_shear_wall(pier, span, storey, in_sway):
    # Extrapolated from scikit-fem's nine-node elements. The piers share what is left of 2,880 kNm.
    axial, moment, sway = coupled_wall(pier, span, storey)
    assert (axial, moment) == pytest.approx((345e3, (2880e6 - 345e3 * 4800) / 2), rel=0.04)
    assert sway == pytest.approx(2.35, rel=in_sway)
