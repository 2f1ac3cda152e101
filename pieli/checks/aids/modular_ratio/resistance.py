"""The moment at which the concrete, or a row in tension, first reaches its strength (chapters 6 and 7)."""

from collections.abc import Sequence

from msgspec.structs import replace

from pieli.checks.aids.modular_ratio.section import ModularBeam, State, SteelRow, root, state_at

LARGEST_PLASTIC_FRACTION = 0.6


def resistance(beam: ModularBeam, rows: Sequence[SteelRow], concrete_strength: float) -> State:
    """Eq. 4.13 and 4.14. Compression steel may yield before the limit, as it did in Mehto's beams."""

    def at_limit(x: float) -> State:
        yielding = (beam.concrete_stress(row.depth, x, row.strength) for row in rows if row.depth > x)
        return state_at(beam, rows, x, min(concrete_strength, *yielding))

    def surplus(x: float) -> float:
        state = at_limit(x)
        return state.concrete_force - state.steel_force

    return at_limit(root(surplus, 0.0, max(row.depth for row in rows)))


def least_plastic_fraction(beam: ModularBeam, rows: Sequence[SteelRow], concrete_strength: float) -> float:
    """The k at which the steel yields just as the concrete reaches its strength, within 0 to 0.6.

    A lightly reinforced beam keeps its triangle; an over-reinforced one takes the largest k.
    """

    def spare(k: float) -> float:
        state = resistance(replace(beam, k=k), rows, concrete_strength)
        used = max(stress / row.strength for row, stress in zip(rows, state.stresses, strict=True))
        return used - state.sigma_c / concrete_strength

    if spare(0.0) >= 0:
        return 0.0
    if spare(LARGEST_PLASTIC_FRACTION) <= 0:
        return LARGEST_PLASTIC_FRACTION
    return root(spare, 0.0, LARGEST_PLASTIC_FRACTION)
