"""What the rules of a design code answer, in N and mm."""

from msgspec import Struct

from pieli.checks.codes.working import NEVER, NO_MAXIMUM, NO_MINIMUM, Limit
from pieli.model.actions import Array, Combinations
from pieli.model.checks import Chart, Check


class GroundSets(Struct, frozen=True, eq=False):
    """The combinations and resistance factors of EN 1997, design approach 2."""

    design: Combinations
    unfactored: Array
    """The rows of `design` without their partial factors, for DA2*."""
    equilibrium: Combinations
    characteristic: Combinations
    quasi_permanent: Combinations
    bearing_factor: float
    sliding_factor: float
    unconfirmed: tuple[str, ...] = ()


class WindZones(Struct, frozen=True):
    """Pressure coefficients of walls. Positive is towards the surface."""

    external: dict[str, float]
    """By zone: A, B and C along the side from the windward edge, D windward, E leeward."""
    zone_ends: tuple[float, float]
    """Where A and B end, from the windward edge."""
    internal: tuple[float, float]
    """The two cases to try."""


class Drift(Struct, frozen=True):
    peak: float
    """The whole snow load at the foot of the step. It falls linearly to the roof's own."""
    length: float


class ShearResistance(Struct, frozen=True):
    total: float
    """What the section resists, by the code's own way of joining the three parts."""
    concrete: float
    links: float
    strut: float


class Cracking(Struct, frozen=True):
    cracking_moment: float
    steel_stress: float
    spacing: float
    width: float
    """Of the cracked section under the long-term moment."""


class AnchorageLength(Struct, frozen=True):
    bond_strength: float
    basic: float
    design: float
    """From the section of the stress, along the centre line of the bar and round any bend."""
    projected: float
    """The room that it needs: to the outside of a bend, hook or loop, where the code allows that."""


class Lap(Struct, frozen=True):
    factor: float
    length: float
    transverse_area: float = 0.0
    """Of the cross bars that the lap needs beyond those that are there anyway."""


class ColumnMoments(Struct, frozen=True, eq=False):
    """About one axis, for each load point. All are magnitudes."""

    design: Array
    """With the imperfection, the second order and the least eccentricity."""
    without_imperfection: Array
    """For biaxial bending with the imperfection about the other axis."""
    second_order: Array


class ColumnVerdict(Struct, frozen=True):
    checks: tuple[Check, ...]
    charts: tuple[Chart, ...]
    governing: int
    """The index of the worst load point."""
    design_moments: tuple[float, float]
    """There, for each axis."""


class BeamRules(Struct, frozen=True, kw_only=True):
    """For a beam, and without the links for a footing."""

    min_steel: Limit
    """Of the tension bars."""
    max_steel: Limit = NO_MAXIMUM
    min_bar: Limit = NO_MINIMUM
    max_spacing: Limit = NO_MAXIMUM
    """Of the tension bars."""
    min_secondary: Limit = NO_MINIMUM
    """The bars across a one-way span, as a share of the main bars."""
    max_secondary_spacing: Limit = NO_MAXIMUM
    min_links: Limit = NO_MINIMUM
    """Area of all legs per length."""
    min_link: Limit = NO_MINIMUM
    max_link_spacing: Limit = NO_MAXIMUM
    max_leg_spacing: Limit = NO_MAXIMUM
    max_unlinked_span: Limit = NEVER
    """Of a minor lintel that may go without links where the concrete carries its shear."""
    fixity: float = 0.0
    """The share of the span moment that top bars take at a support designed as simple."""


class MeshRules(Struct, frozen=True, kw_only=True):
    """For a wall or a deep beam. Areas are per length and per face."""

    min_vertical: Limit
    min_horizontal: Limit
    max_vertical: Limit = NO_MAXIMUM
    max_vertical_spacing: Limit = NO_MAXIMUM
    max_horizontal_spacing: Limit = NO_MAXIMUM
    max_untied_vertical: Limit = NO_MAXIMUM
    """More vertical steel than this needs links, as a column does."""


class ColumnRules(Struct, frozen=True, kw_only=True):
    min_steel: Limit
    """Of all the bars."""
    max_steel: Limit = NO_MAXIMUM
    """Of all the bars, away from laps."""
    min_bar: Limit = NO_MINIMUM
    min_count: Limit = NO_MINIMUM
    max_spacing: Limit = NO_MAXIMUM
    min_link: Limit = NO_MINIMUM
    """The diameter."""
    max_link_spacing: Limit = NO_MAXIMUM
    end_spacing_factor: float = 1.0
    """On the link spacing at laps, and within the larger side of a beam or slab."""
    max_unheld_distance: Limit = NO_MAXIMUM
    """From any bar to one in the corner of a link or tie."""
