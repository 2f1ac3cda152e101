"""What the takedown hands to member design: characteristic forces in N and mm, in the member's axes.

The last axis of every array follows `LoadPath.actions`. Compression and sagging are positive.
"""

from msgspec import Struct
from msgspec.structs import replace

from pieli.model.actions import Action, Array
from pieli.model.analysis import BaseForce, Stability, WallDiagram
from pieli.model.checks import Input
from pieli.model.geometry import Bounds, Region, Ring
from pieli.model.results import DesignedAs, Earth, Equilibrium, FloorTies, LoadSource, Opening, Role
from pieli.model.structure import Finding


class Bearing(Struct, frozen=True, eq=False, kw_only=True):
    """A concentrated load on a wall: a beam, a column, or a lintel of a wall that meets it."""

    source: str
    x: float
    y: float
    """The centre of the loaded area."""
    length: float
    width: float
    force: Array
    is_cast_column: bool = False
    """It is the foot of a concrete column that is cast on the wall, so bars can run from one to the other."""
    floor: float = 0.0
    """From the loaded area up to that column's foot."""


class WallCut(Struct, frozen=True, eq=False, kw_only=True, gc=False):
    """What the wall above a level section puts on the wall below it, in the wall's plane."""

    x0: float
    x1: float
    y: float
    axial: Array
    shear: Array
    """Towards +x."""
    moment: Array
    """About the middle of the section. Positive where it moves the load towards +x."""


class BaseJoint(WallCut, frozen=True, eq=False, kw_only=True, gc=False):
    """The same where an unbroken stretch of a wall's underside stands on something."""

    cross_shear: Array
    """Towards +z."""
    cross_moment: Array
    """About the joint's line. Positive where it moves the load towards +z."""
    fixed: bool
    """The joint passes that moment. Otherwise it is a hinge, and the moment is only that of its offset."""
    monolithic: bool
    """It is no joint: the same unit of concrete goes on below."""
    bearer: str
    """The key of what it stands on; empty for the ground."""
    other_bearers: tuple[str, ...] = ()
    """Those that carry less of its length."""


class SideJoint(Struct, frozen=True, eq=False, kw_only=True, gc=False):
    """An upright joint between a wall and another, with the forces over its whole height."""

    x: float
    """Of the other wall's middle plane. It is past this wall's end if this one stops against the other."""
    y0: float
    y1: float
    other: str
    """The name of the other wall."""
    other_key: str = ""
    cast: bool
    """The two are cast together."""
    shear: Array
    """Upright."""
    tension: Array
    """Along this wall, pulling the joint open."""
    moment: Array
    """In plan."""
    other_thickness: float = 0.0
    """Along this wall's axis, which a skew wall crosses at a slant."""
    width: float | None = None
    """How much of this wall's thickness, about its middle, the other continues. None at a corner or tee."""
    bend: float = 0.0
    """The turn in degrees, where the two are runs of one wall."""
    side: float = 0.0
    """The sign of z on the side where the other wall stops against this one's face, if it does."""
    keyed: bool = True
    """It passes upright shear. Otherwise the two only steady each other."""


class PierForces(Struct, frozen=True, eq=False, kw_only=True, gc=False):
    """A pier or panel between two floors, as strips that are each checked: arrays are strips by actions.

    A pier designed as a column is one strip.
    """

    clear_height: float
    held_top: bool
    held_sides: int
    """How many vertical edges a cross wall holds: 0, 1 or 2."""
    held_length: float
    """Between the held edges, or from the held edge to the free one."""
    widths: Array
    """The concrete that carries in each strip, small openings taken off."""
    axial: Array
    """With the strip's own weight."""
    top_axial: Array
    """Without it."""
    top_moment: Array
    """Out of plane, from eccentric bearing. Positive where the load is on the +z side."""
    span_moment: Array
    """Out of plane, from wind and earth pressure. Positive where it compresses the +z face."""
    shear: Array
    """Out of plane."""
    in_plane_moment: Array
    """About each strip's own centre; zero where the strips' axial forces already hold it."""
    bearings: tuple[Bearing, ...] = ()
    base_moment: Array | None = None
    """Out of plane, with the sign of `top_moment`. Where it is given, the moment at a share ξ of the height
    is base + ξ·(top − base) + 4·ξ·(1 − ξ)·span, whether or not the top is held."""
    edges: Array | None = None
    """The x between which the strips lie."""
    cuts: tuple[WallCut, ...] = ()
    """Through the whole pier, at the foot and at the head of the stretch where it stands alone."""
    plan_moments: Array | None = None
    """Bending in plan on upright sections, per height and averaged over a band of it: sections by actions."""
    twisting: Array | None = None
    """Of each strip, averaged over its height, where the wall stands by twisting. It adds to the bending in
    both directions, and `plan_moments` hold it already."""
    bare_top: bool = False
    """Nothing holds its storey or bears on it, as on a gable above the last floor."""
    torsion: Array | None = None
    """Of a pier that is designed as a column, at each of the `cuts`, where its wall needs its torsion."""


class SpanAcross(Struct, frozen=True, eq=False, gc=False):
    """The forces out of a wall's plane on one of its spans: stations by actions."""

    torsion: Array
    moment: Array
    shear: Array


class Span(Struct, frozen=True, eq=False, kw_only=True, gc=False):
    """A stretch of wall that spans an opening or a gap in its support."""

    x0: float
    x1: float
    """The faces of the supports, or the free end of a cantilever."""
    y0: float
    y1: float
    """The soffit and the top of the least section."""
    left_support: float
    right_support: float
    """The length to bear and anchor in, zero at a free end. It reaches into a cross wall that carries it."""
    length: float
    """The effective span."""
    stations: Array
    """Values of x, the faces of the supports among them."""
    moment: Array
    shear: Array
    """Stations by actions."""
    reactions: Array
    """Left and right, by actions."""
    hung: Array
    """The load that enters near the soffit and must be hung up, in all."""
    bearings: tuple[Bearing, ...] = ()
    axial: Array | None = None
    """Stations by actions. It acts at mid-depth, and so `moment` is about that."""
    slab_depth: float = 0.0
    """Of a slab that is cast on its top. The forces of the elastic analysis are those of the wall alone."""
    slab_ends: tuple[float, float] | None = None
    """The x between which that slab covers the wall's top. Without them it covers all of it."""
    in_girder: bool = False
    """It is a chord of a wall that spans across its openings. Its axial force is then the girder's, and no
    slab takes the opposite one."""
    insets: tuple[float, float] = (0.0, 0.0)
    """How far inside `x0` and `x1` the face of a cross wall or column is, where the span runs past it."""
    unheld: tuple[float, float] = (0.0, 0.0)
    """The share of the clear span over which no floor holds its top sideways, and its bottom."""
    across: SpanAcross | None = None
    """Where a member is fixed to its wall, or no floor holds that. Otherwise nothing depends on them."""


class WallPart(Struct, frozen=True, eq=False, kw_only=True, gc=False):
    id: str
    """P1, L1, S1 or F1 for a pier, lintel, sill or panel (a field)."""
    role: Role
    designed_as: DesignedAs | None
    region: Region
    """In the wall's elevation. Its holes are small openings."""
    bounds: Bounds
    storey_bottom: float
    storey_top: float
    """The y range of the storey-high piece of wall that it belongs to."""
    thickness: float
    """The core, less any recess that weakens this part."""
    upright: PierForces | None = None
    spans: tuple[Span, ...] = ()
    """A lintel's own span; in another part, one for each wide opening or gap under it."""
    pressure: Array | None = None
    """The greatest across a sill or lintel, from wind and earth."""
    on_sill: tuple[Bearing, ...] = ()
    """What bears on a sill, such as a beam in a deep pocket."""
    sill_moments: Array | None = None
    """Per length, about the wall's line: a row for each member that is fixed to a sill with no span."""
    coupling: Span | None = None
    """A sill that spans nothing, as a beam between its piers. Only the elastic analysis gives it forces."""


class TiedBuilding(Struct, frozen=True, kw_only=True):
    """What decides the ties of a building."""

    storeys: int
    height: float
    consequence_class: str
    stated_class: str
    """Such as "2b", or "auto"."""


class TiedFloor(Struct, frozen=True, eq=False, kw_only=True):
    """The slabs of one level, which ties hold together and to the walls and columns."""

    plan: tuple[Region, ...]
    """Of those that are level and of concrete, and so can hold a bar. In world x and y."""
    bottom: float
    top: float
    """World z."""
    storey_height: float
    span: float
    permanent: float
    imposed: float
    """Per area, and the imposed load at its value in an accident."""


class Tying(Struct, frozen=True, eq=False, kw_only=True):
    """What a wall or column is tied to, and what hangs from it if its support is lost."""

    building: TiedBuilding
    floors: tuple[TiedFloor, ...]
    storey_load: float
    """The most that it takes from one storey, in an accident."""
    served_width: float
    """The longer side of the floor that it carries."""


class Loaded(Struct, frozen=True, eq=False, kw_only=True):
    reaction: Array
    """Vertical, at the base."""
    sources: tuple[LoadSource, ...] = ()
    inputs: tuple[Input, ...] = ()
    doubts: tuple[str, ...] = ()
    """Why it must not pass, such as load that may be missing."""
    assumptions: tuple[str, ...] = ()
    """Of its own loads, such as where its soil is."""
    awaits_floor: bool = False
    """Its top is free, where a floor that the model lacks would hold it."""
    out_of_doors: bool = False
    water_depth: float | None = None
    """Of a footing under a basement: from the floor down to the groundwater."""
    earth: tuple[Earth, ...] = ()
    clear_of_soil: bool = False
    """Any effects of earth pressure reach it through its joints."""
    base_forces: tuple[BaseForce, ...] = ()
    diagrams: tuple[WallDiagram, ...] = ()
    tying: Tying | None = None


class FootingLoad(Struct, frozen=True, eq=False, kw_only=True, gc=False):
    """Where a column or a stretch of wall stands on a footing, in the footing's axes."""

    key: str
    x: float
    z: float
    length: float
    width: float
    """Its size along x and z."""
    is_wall: bool = False
    round: bool = False
    outline: Ring = ()
    """Of a polygonal column. Its length and width are then those of a rectangle of the same area."""
    axial: Array
    moment: Array
    """Two rows: the moments that move the load towards +x and towards +z, at the top of the footing."""
    horizontal: Array
    """Two rows: towards +x and towards +z."""
    torsion: Array | None = None
    """About the upright axis through its centre. Positive where it turns +z towards +x."""
    backfill: float = 0.0
    """The height of the soil against a wall, above the footing. Negative on its -z side, or else on -x."""


class FootingJoint(Struct, frozen=True, eq=False, gc=False):
    """Where another footing is cast together with this one."""

    load: FootingLoad
    """What the other puts on this one. It has a torsion only if it has forces in plan."""
    room: float
    """How far the other reaches past the nearer end of this one, for its bars to anchor in."""
    holds: bool = False
    """This one is a short block of the other, and can neither tip nor lift without it."""


class LoadedWall(Loaded, frozen=True, eq=False, kw_only=True):
    parts: tuple[WallPart, ...]
    openings: tuple[Opening, ...]
    continues_above: bool = False
    """A concrete wall stands on it."""
    gap_above: float = 0.0
    """From its top to the underside of that wall."""
    stands_above: tuple[tuple[float, float], ...] = ()
    """The ranges of x over which that wall has concrete at its base."""
    grounded: tuple[FootingLoad, ...] = ()
    """Its base forces, in its own axes, where it is taken as grounded with no footing."""
    base_joints: tuple[BaseJoint, ...] = ()
    side_joints: tuple[SideJoint, ...] = ()


class Contact(Struct, frozen=True, eq=False):
    """Where one column stands on another, and neither bears whole."""

    area: float
    axial: Array
    at_top: bool
    """Of the column that has it."""


class Sway(Struct, frozen=True, eq=False, kw_only=True):
    """A lift that holds the building's sway, as a member that buckles with it."""

    buckling_lengths: tuple[float | None, float | None]
    """Towards x and z. None where something else braces it."""
    top_moment: Array
    bottom_moment: Array
    """Of the first order."""


class Lift(Struct, frozen=True, eq=False, kw_only=True):
    """A column between two floors. Moments and shears have two rows, as a footing load's have.

    Moments are about the axis that the analyses give it, which in a polygon is at or near the centroid.
    """

    y0: float
    y1: float
    clear_height: float
    held_top: bool
    axial: Array
    """At its base."""
    top_moment: Array
    bottom_moment: Array
    """Of the same sign as the top one in single curvature."""
    span_moment: Array
    shear: Array
    """At its base."""
    top_shear: Array | None = None
    """It differs from that where load acts across the lift."""
    top_axial: Array | None = None
    """Or at the lightest section, if that is lower. Without it, `axial` less the lift's own weight."""
    contacts: tuple[Contact, ...] = ()
    flexibilities: tuple[tuple[float, float], tuple[float, float]] | None = None
    """k of EN 1992-1-1 5.8.3.2(3) at its base and its top, towards x and towards z. A hinge has infinity."""
    sway: Sway | None = None
    """The lift's own moments include the building's second order, and go with a braced buckling length."""
    torsion: Array | None = None
    soffit: float | None = None
    """The y of the lowest underside of the slabs and beams that are cast on it."""

    @property
    def free_top(self) -> float:
        """The y where its shaft meets a floor or a beam, or else ends."""
        top = min(self.y0 + self.clear_height, self.y1)
        return top if self.soffit is None or self.soffit <= self.y0 else min(top, self.soffit)


class CastFloor(Struct, frozen=True):
    """The slabs and beams that are cast on a column's top, in the column's axes."""

    y0: float
    y1: float
    plan: tuple[Region, ...]
    """The concrete near the column at their top, in x and z."""


class LoadedColumn(Loaded, frozen=True, eq=False, kw_only=True):
    lifts: tuple[Lift, ...]
    """From the bottom up."""
    continues_above: bool = False
    gap_above: float = 0.0
    floor_above: CastFloor | None = None
    bearer: str | None = None
    """The key of what it stands on, or empty for the ground. None where it is in no analysis."""
    grounded: tuple[FootingLoad, ...] = ()


class FloorLoad(Struct, frozen=True, eq=False):
    """An even pressure on a raft: of its finishes and use, or upwards of groundwater."""

    plan: tuple[Region, ...]
    """In world x and y."""
    pressure: Array


class LoadedFooting(Loaded, frozen=True, eq=False, kw_only=True):
    seats: tuple[FootingLoad, ...]
    """All that it carries, without its own weight or the soil on it."""
    depth: float
    """From the ground, or the floor beside it, down to its underside."""
    joints: tuple[FootingJoint, ...] = ()
    ceded: tuple[tuple[float, float, float], ...] = ()
    """Ranges of x where a crossing footing has the ground, each with that share of the width."""
    is_pedestal: bool = False
    """It stands on another footing, and not on the ground."""
    blocks: tuple["LoadedFooting", ...] = ()
    """For each of the footing's blocks, in that block's own axes."""
    floor_loads: tuple[FloorLoad, ...] = ()


class GivenLoad(Struct, frozen=True, kw_only=True):
    """One row of the engineer's load table, in N and mm and in the element's axes."""

    where: str
    """The file and row, for messages."""
    element: str
    """A GlobalId or a name pattern."""
    action: Action
    replaces: bool = False
    """In place of what was taken down for this action, rather than added to it."""
    axial: float = 0.0
    position: float | None = None
    """Along a wall. Without it the force is spread over the wall's length."""
    moment: tuple[float, float] = (0.0, 0.0)
    horizontal: tuple[float, float] = (0.0, 0.0)
    """Along x and across."""
    offset: float = 0.0
    """Of a force that has a position: how far it is from the element's axis, towards +z."""
    size: tuple[float, float] | None = None
    """Of the area under such a force, along x and across."""


class CaseTotals(Struct, frozen=True, eq=False):
    """One load case on one building: three forces and three moments about a point, in world axes."""

    action: Action
    at: Array
    applied: Array
    supported: Array


class LoadPath(Struct, frozen=True, eq=False, kw_only=True):
    """Forces by member key, for every wall, column and footing that has a shape, whatever its material."""

    actions: tuple[Action, ...]
    walls: dict[str, LoadedWall] = {}
    columns: dict[str, LoadedColumn] = {}
    footings: dict[str, LoadedFooting] = {}
    equilibrium: Equilibrium
    findings: tuple[Finding, ...] = ()
    assumptions: tuple[str, ...] = ()
    grounds: tuple[str, ...] = ()
    """Where the ground and the soil are taken to be, at each building."""
    unconfirmed: tuple[str, ...] = ()
    """Keys of the code's unconfirmed values that the loads used."""
    settings_used: frozenset[tuple[str, str]] = frozenset()
    """The key of a slab, and a stated setting that one of its loads rests on."""
    case_totals: tuple[CaseTotals, ...] = ()
    stability: tuple[Stability, ...] = ()
    floor_ties: tuple[FloorTies, ...] = ()

    def without_forces(self) -> "LoadPath":
        return replace(self, walls={}, columns={}, footings={})
