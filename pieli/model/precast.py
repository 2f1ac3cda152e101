"""What a factory needs to know of a precast unit beyond its shape and bars, in the element's own axes."""

from msgspec import Struct

from pieli.model.geometry import Point2, Point3
from pieli.model.structure import WallLayer


class LiftingLoop(Struct, frozen=True):
    at_mm: Point3
    """Where it leaves the concrete."""
    force_kN: float
    """The most along its sling, with the dynamic factor but no safety factor, as makers rate loops."""
    for_erection: bool = False
    """A hole or anchor by which a column is stood up."""


class Strut(Struct, frozen=True):
    """Across the foot of a door, until the unit is in place."""

    from_mm: Point2
    to_mm: Point2
    force_kN: float
    """The design value, in compression or tension."""


class Handling(Struct, frozen=True, kw_only=True):
    """How the unit was verified to be lifted."""

    loops: tuple[LiftingLoop, ...]
    concrete: str
    """The class that it must have reached."""
    sling_angle_deg: float
    """The most from the vertical."""
    dynamic_factor: float
    loop_capacity_kN: float | None = None
    tilting_table_deg: float | None = None
    """The slope to which its mould must raise it before it is lifted."""
    spreader: bool = False
    """A lifting beam must share the load equally between its loops."""
    struts: tuple[Strut, ...] = ()
    pieces: int = 1
    """How many legs, blocks or separate parts it has, each of which must hang from its own loops."""
    cast_standing: bool = False
    """A wall that bends in plan, and so is never laid flat."""
    oversize: bool = False
    """A lorry cannot carry it."""


class PrecastUnit(Struct, frozen=True, kw_only=True):
    mark: str = ""
    """The model's own, or else the prefix and the number of the element's mark."""
    prefix: str
    """Of Finnish practice, such as V for an inner wall and S for a bearing sandwich wall."""
    mass_kg: float
    """Of all its layers."""
    centre_of_gravity_mm: Point3
    gross_area_m2: float
    net_area_m2: float
    """Of a wall's or column's elevation, and of a footing's plan."""
    layers_behind: tuple[WallLayer, ...] = ()
    layers_in_front: tuple[WallLayer, ...] = ()
    """On each side of the core, from it outwards."""
    handling: Handling | None = None
    """None where it was not verified. The element's reason then says why."""
