"""The solver against SuperLU and statics, and on mechanisms."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

from pieli.checks.analysis.elastic.bar import bar_stiffness
from pieli.checks.analysis.elastic.shell import isotropic, shell_stiffness
from pieli.checks.analysis.elastic.solver import MechanismError, elimination_groups, factorise

X, Y, Z = np.eye(3)


def assembled(matrices, nodes, count):
    unknowns = (6 * nodes[:, :, None] + np.arange(6)).reshape(len(nodes), -1)
    size = unknowns.shape[1]
    places = np.repeat(unknowns, size, axis=1).ravel(), np.tile(unknowns, size).ravel()
    return sparse.csr_array((matrices.ravel(), places), shape=(6 * count, 6 * count))


def building(storeys=2, bays=1, size=1000, turn=0.4, ground=1e6):
    """Return the stiffness and nodes of walls and slabs that are meshed apart and joined by stiff links."""
    length, width = 6000 * bays, 7200 + 1200 * bays
    plan = np.array([[np.cos(turn), np.sin(turn), 0], [-np.sin(turn), np.cos(turn), 0], Z])
    panels = []
    for level in 3000 * np.arange(storeys):
        panels += [([0, y, level], X, Z, length, 2800, size) for y in (-100, width + 100)]
        panels += [([x, 0, level], Y, Z, width, 2800, size) for x in 6000 * np.arange(bays + 1)]
        panels += [([0, 0, level + 2900], X, Y, length, width, 1.2 * size)]
    points, corners, matrices = [], [], []
    for origin, along, across, a, b, step in panels:
        n, m = round(a / step), round(b / step)
        number = sum(map(len, points)) + np.arange((n + 1) * (m + 1)).reshape(n + 1, m + 1)
        i, j = np.indices(number.shape).reshape(2, -1, 1)
        points.append((origin + i * a / n * along + j * b / m * across) @ plan)
        cells = [number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]]
        corners.append(np.reshape(cells, (4, -1)).T)
        T = np.kron(np.eye(8), np.array([along, across, np.cross(along, across)]) @ plan)
        K = shell_stiffness(np.array([a / n]), np.array([b / m]), isotropic(30_000, 0.2, 200))
        matrices.append(np.repeat(T.T @ K @ T, n * m, axis=0))
    positions = np.concatenate(points)
    K = assembled(np.concatenate(matrices), np.concatenate(corners), len(positions))
    member = np.repeat(np.arange(len(points)), list(map(len, points)))
    pairs = KDTree(positions).query_pairs(0.8 * size + 50, output_type="ndarray")
    pairs = pairs[member[pairs[:, 0]] != member[pairs[:, 1]]]
    slip = np.tile(np.hstack([-np.eye(6), np.eye(6)]), (len(pairs), 1, 1))
    slip[:, :3, 3:6] = np.cross(np.eye(3), (positions[pairs[:, 1]] - positions[pairs[:, 0]])[:, None])
    links = slip.swapaxes(1, 2) @ np.diag([1e7] * 3 + [1e3] * 3) @ slip
    springs = np.outer(positions[:, 2] == 0, [ground] * 3 + [0.0] * 3).ravel()
    return sparse.csr_array(K + assembled(links, pairs, len(positions)) + sparse.diags(springs)), positions


def factor_of(K, positions):
    return factorise(K, elimination_groups(K, positions))


def assert_agrees_with_superlu(K, positions):
    loads = np.random.default_rng(1).standard_normal((K.shape[0], 3))
    expected = splu(sparse.csc_matrix(K)).solve(loads)
    assert_solves(factor_of(K, positions), loads, expected)


def assert_solves(factor, loads, expected):
    for found in (factor.solve(loads), factor.refined(0.9 * expected, loads)):
        assert abs(found - expected).max() < 1e-7 * abs(expected).max()


def test_a_building_agrees_with_superlu():
    assert_agrees_with_superlu(*building())


def test_buildings_that_do_not_touch_are_solved_together():
    (first, here), (second, there) = building(1), building(1, turn=1.0)
    assert_agrees_with_superlu(sparse.block_diag([first, second]), np.vstack([here, there + 2000 * X]))


@pytest.mark.parametrize("spread", [0, 1000])
@pytest.mark.parametrize(("count", "couplings"), [(1, 0), (50, 0), (30, 2000), (150, 200)])
def test_any_graph_is_solved_wherever_its_nodes_are(count, couplings, spread):
    random = np.random.default_rng(count)
    K = sparse.identity(6 * count)
    if couplings:
        B = random.standard_normal((couplings, 12, 12))
        K = K + assembled(B.swapaxes(1, 2) @ B, random.integers(count, size=(couplings, 2)), count)
    assert_agrees_with_superlu(K, spread * random.random((count, 3)))


def test_no_nodes_and_no_loads_give_no_displacements():
    assert factor_of(sparse.csr_array((0, 0)), np.empty((0, 3))).solve(np.empty((0, 2))).shape == (0, 2)
    assert factor_of(sparse.identity(6), np.zeros((1, 3))).solve(np.empty((6, 0))).shape == (6, 0)


def test_a_turned_building_needs_no_larger_a_factor():
    straight, turned = (
        sum(front.L_11.size + front.L_21.size for front in factor_of(*building(3, 2, turn=turn)).fronts)
        for turn in (0, 0.4)
    )
    assert turned < 1.1 * straight


def hinged_cantilever(hinge):
    """Four bars of 1 m, on a support whose stiffness about y is the given share of a bar's EI/L."""
    bars = bar_stiffness(*(np.full(4, value) for value in (1000, 5e9, 1e14, 1e14, 1e14, 2e9, 2e9)))
    support = np.zeros(30)
    support[:6] = [1e7, 1e7, 1e7, 1e11, hinge * 1e11, 1e11]
    K = assembled(bars, np.arange(4)[:, None] + [0, 1], 5) + sparse.diags(support)
    return K, np.outer(1000 * np.arange(5), X)


def test_a_very_weak_hinge_takes_the_moment_of_statics():
    loads = np.zeros((30, 1))
    loads[26] = -1000
    rotation = factor_of(*hinged_cantilever(1e-9)).solve(loads)[4, 0]
    assert 1e-9 * 1e11 * rotation == pytest.approx(1000 * 4000, rel=1e-4)


def test_a_cantilever_on_a_true_hinge_is_a_mechanism():
    with pytest.raises(MechanismError):
        factor_of(*hinged_cantilever(0))


@pytest.mark.parametrize("stiffness", [0, -1, np.nan])
def test_a_node_without_stiffness_is_named(stiffness):
    diagonal = np.ones(600)
    diagonal[6 * 37 + 4] = stiffness
    with pytest.raises(MechanismError) as raised:
        factor_of(sparse.diags(diagonal), np.random.default_rng(0).random((100, 3)) * 1e4)
    assert raised.value.node == 37


def test_a_mechanism_is_named_by_a_node_of_the_part_that_floats():
    (standing, here), (floating, there) = building(1), building(1, ground=0)
    with pytest.raises(MechanismError) as raised:
        factor_of(sparse.block_diag([standing, floating]), np.vstack([here, there + 20_000 * Y]))
    assert raised.value.node >= len(here)


@pytest.mark.parametrize("turn", [0.1, 0.4, 0.9])
def test_a_building_that_can_tip_about_one_wall_is_a_mechanism(turn):
    K, positions = building(1, turn=turn, ground=0)
    under_wall = (positions[:, 2] == 0) & (positions @ [-np.sin(turn), np.cos(turn), 0] < -50)
    with pytest.raises(MechanismError):
        factor_of(K + sparse.diags(np.outer(under_wall, [1e6] * 3 + [0] * 3).ravel()), positions)


def test_springs_that_are_added_to_a_factor_act_as_those_that_were_in_it():
    K, positions = building(1)
    random = np.random.default_rng(2)
    first, second = (
        1e4 * sparse.csr_array(sparse.random(4, K.shape[0], 0.005, random_state=n)) for n in (1, 2)
    )
    loads = random.standard_normal((K.shape[0], 3))
    expected = splu(sparse.csc_matrix(K + first.T @ first + second.T @ second)).solve(loads)
    factor = factor_of(K, positions).with_springs(first, np.full(4, 3.0))
    factor = factor.with_springs(second, np.ones(4)).with_springs(first, np.full(4, -2.0))
    assert_solves(factor, loads, expected)


def test_a_very_weak_hinge_that_is_fixed_afterwards_turns_by_its_new_stiffness():
    loads, hinge = -1000 * np.eye(30)[:, [26]], sparse.csr_array(np.eye(30)[[4]])
    factor = factor_of(*hinged_cantilever(1e-9)).with_springs(hinge, np.array([1e11]))
    assert 1e11 * factor.solve(loads)[4, 0] == pytest.approx(1000 * 4000, rel=1e-6)


def test_a_fixed_end_that_is_let_go_afterwards_is_a_weak_hinge_or_gives_no_factor():
    loads, hinge = -1000 * np.eye(30)[:, [26]], sparse.csr_array(np.eye(30)[[4]])
    fixed = factor_of(*hinged_cantilever(1.0))
    weak = fixed.with_springs(hinge, np.array([100 - 1e11]))
    assert 100 * weak.solve(loads)[4, 0] == pytest.approx(1000 * 4000, rel=1e-4)
    assert fixed.with_springs(hinge, np.array([-1e11])) is None


def test_many_added_springs_ask_for_a_new_factor():
    K, positions = building(1)
    assert (
        factor_of(K, positions).with_springs(sparse.csr_array(sparse.eye(300, K.shape[0])), np.ones(300))
        is None
    )
