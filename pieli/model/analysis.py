"""What the results say of the analysis of whole buildings.

Vectors are in world axes with Z up, so weight is negative. Forces are characteristic and of the first order.
"""

from typing import Literal

from msgspec import Struct

from pieli.model.checks import Check, Input
from pieli.model.geometry import Point3

MemberForm = Literal["shell", "bar", "block"]
JointType = Literal["fixed", "hinged", "sliding", "needed", "ground"]
"""`needed` is a hinge that had to be fixed for the structure to stand."""


class Resultant(Struct, frozen=True):
    force_kN: Point3
    moment_kNm: Point3


class Balance(Struct, frozen=True):
    """One load case: the sum of its loads, and the sum of what the supports receive."""

    action: str
    case: str
    at_mm: Point3
    """Moments are about this point."""
    applied: Resultant
    supported: Resultant


class BaseForce(Struct, frozen=True):
    action: str
    case: str
    at_mm: Point3
    force_kN: Point3
    moment_kNm: Point3


class ForceTerm(Struct, frozen=True):
    action: str
    case: str
    characteristic: float
    """With the building's second order, where that applies."""
    factor: float


class ForceSum(Struct, frozen=True):
    """A design force as the sum of each action's effect times its factor."""

    name: str
    """Its key in the part's `design_forces`, which ends in the unit of all its numbers."""
    combination: str
    analysis: str
    terms: tuple[ForceTerm, ...]


class WallDiagram(Struct, frozen=True):
    """The forces in a wall under one load case, in its own axes. Compression is positive."""

    action: str
    case: str
    levels_mm: tuple[float, ...]
    """The y of level sections through the whole wall. The next four have a value at each."""
    axial_kN: tuple[float, ...]
    shear_kN: tuple[float, ...]
    moment_kNm: tuple[float, ...]
    cross_moment_kNm: tuple[float, ...]
    """Across its thickness."""
    edges_mm: tuple[float, ...]
    base_kN_m: tuple[float, ...]
    """The vertical force at its base, between each two of those values of x."""


class StoreyShear(Struct, frozen=True):
    """How the walls and columns that cross a level share the horizontal force above it."""

    action: str
    case: str
    storey: str
    level_mm: float
    total_kN: float
    """Along the wind, or along the resultant of another case."""
    shares_kN: dict[str, float]
    """By the member's key."""


class ModelMember(Struct, frozen=True):
    """A member, or one storey of it, as the analysis has it."""

    key: str
    form: MemberForm
    points_mm: tuple[Point3, ...]
    """Round the middle plane of a shell, along the axis of a bar, or round the underside of a block."""


class ModelJoint(Struct, frozen=True):
    type: JointType
    keys: tuple[str, ...]
    """The member that bears and the one that it bears on; only one on the ground."""
    start_mm: Point3
    end_mm: Point3


class DeflectedShape(Struct, frozen=True):
    action: str
    case: str
    displacements_mm: tuple[float, ...]
    """Along X, Y and Z, for each point of each member in turn."""


class Stability(Struct, frozen=True, kw_only=True):
    """The verdict on one building as a whole, and the model that it rests on."""

    name: str
    status: Literal["pass", "fail", "not_checked"]
    reason: str | None = None
    sway_mm: float | None = None
    """The greatest of any floor, under characteristic wind."""
    amplification: float | None = None
    """Of the sway by the second order, under the greatest design load."""
    checks: tuple[Check, ...] = ()
    inputs: tuple[Input, ...] = ()
    ground_level_mm: float | None = None
    unknowns: int = 0
    storey_shears: tuple[StoreyShear, ...] = ()
    members: tuple[ModelMember, ...] = ()
    joints: tuple[ModelJoint, ...] = ()
    shapes: tuple[DeflectedShape, ...] = ()
