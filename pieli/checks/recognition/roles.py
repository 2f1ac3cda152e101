"""What a product is: by its class, unless its name and its shape say otherwise."""

import math

from pieli.checks.recognition.blocks import box_of
from pieli.checks.recognition.core import STRUCTURAL
from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.outlines import volume_of
from pieli.model.building import Category, Product
from pieli.model.geometry import Point3
from pieli.model.settings import Recognition
from pieli.model.structure import Family, Role
from pieli.text.messages import say

_BY_CLASS: dict[Category, Role] = {
    "wall": "wall",
    "column": "column",
    "footing": "footing",
    "pile": "pile",
    "roof": "slab",
    "stair": "slab",
    "slab": "slab",
    "beam": "beam",
}
WIDEST_FOOTING = 4000.0
"""A wider slab at the base is a raft or a ground slab."""
_NAMED: tuple[Role, ...] = ("footing", "wall", "column", "slab", "beam")
_MEMBER_WORDS = frozenset((*_NAMED, "pile", "pile_cap", "roof", "stair", "hollow_core"))
_LONGEST_COLUMN = 2500.0
_LARGEST_FITTING = 500.0
_LEAST_SECTION = 300.0
_THINNEST_POST = 100.0
_SMALLEST_STUB = 200.0
"""mm. A block that is smaller each way is a spacer or a cast-in part."""
_THICKEST_ROD, _LONGEST_ROD = 70.0, 1500.0
"""mm. Bolts, dowels and sleeves are within these."""


def may_be_member(says: frozenset[str], family: Family) -> bool:
    """Whether a proxy of this material and name could be one."""
    return family == "concrete" or (
        (family in STRUCTURAL or family == "unknown") and bool(says & _MEMBER_WORDS)
    )


def role_of(product: Product, says: frozenset[str], family: Family, notes: Notes) -> Role | None:
    """None for what is no part of the structure, such as furniture or a cast-in fitting."""
    by_class = _BY_CLASS.get(product.category)
    if product.category == "proxy" and not may_be_member(says, family):
        return None
    if not product.bodies:
        return by_class or (
            next((role for role in _NAMED if role in says), None) if family == "concrete" else None
        )
    if product.category not in ("column", "slab", "beam", "member", "proxy"):
        return by_class
    solids = [body.solid for body in product.bodies]
    size, volume = box_of(solids, product.x_axis).size, volume_of(solids)
    measured = say(
        "It is an {ifc_class} of {length:.0f} × {width:.0f} mm, {height:.0f} mm high.",
        ifc_class=product.ifc_class,
        length=size[0],
        width=size[1],
        height=size[2],
    )
    if product.category == "column":
        is_open = volume < 0.3 * math.prod(size)
        if family != "concrete" or is_open or size[0] < max(_LONGEST_COLUMN, 8 * size[1]):
            return "column"
        notes.decide(taken_as("wall"), measured)
        return "wall"
    is_small = max(size) < _LARGEST_FITTING or volume < _LEAST_SECTION * max(size)
    # A beam over an opening is still a beam, but the formwork of a wall is no wall.
    is_accessory = "accessory" in says and not (
        product.category == "slab"
        or (product.category == "beam" and ("beam" in says or family == "concrete"))
    )
    if is_accessory or (is_small and not says & {"footing", "pile_cap"}):
        return None
    if role := _by_name(product, says, family, *size):
        because = say(
            "It is an {ifc_class}, but its name and shape say otherwise.", ifc_class=product.ifc_class
        )
    else:
        role = _by_shape(product, family, size, volume / max(math.prod(size), 1.0))
        because = measured
    if role is not None and role != by_class:
        notes.decide(taken_as(role), because)
    return role


def why_fitting(product: Product, family: Family, settings: Recognition) -> str | None:
    """Why an IfcColumn is too small to be one. Small steel and timber posts are real, and carry."""
    if not product.bodies or family in ("steel", "timber") or settings.load_bearing:
        return None
    length, width, height = box_of([body.solid for body in product.bodies], product.x_axis).size
    longest, thinnest = max(length, height), min(width, height)
    is_scrap = longest < (_LARGEST_FITTING if thinnest < _THINNEST_POST else _SMALLEST_STUB)
    is_rod = length < _THICKEST_ROD and height < _LONGEST_ROD
    if not (is_scrap or is_rod):
        return None
    return say(
        "It is a fitting of {length:.0f} × {width:.0f} × {height:.0f} mm, too small to be a column.",
        length=length,
        width=width,
        height=height,
    )


def _by_name(
    product: Product, says: frozenset[str], family: Family, length: float, width: float, height: float
) -> Role | None:
    is_upright = height >= 2 * max(length, width)
    may_be_concrete = family in ("concrete", "unknown")
    if "pile_cap" in says and not is_upright:
        return "footing"
    if "pile" in says and is_upright:
        return "pile"
    if "wall" in says and height >= max(2.5 * width, 600) and length >= width:
        return "wall"
    if (
        may_be_concrete
        and "footing" in says
        and width <= max(WIDEST_FOOTING, 8 * height)
        and "ground" not in says
    ):
        return "footing"
    if "column" in says and is_upright:
        return "column"
    if "hollow_core" in says and width >= max(2 * height, 550):
        return "slab"
    if product.category == "proxy" and says & {"slab", "roof", "stair"} and height < width:
        return "slab"
    return "beam" if product.category == "proxy" and "beam" in says and length > 3 * width else None


def _by_shape(product: Product, family: Family, size: Point3, filled: float) -> Role | None:
    """`filled` is the share of its box that it fills: little of it if it is bent, sloping or hollow."""
    length, width, height = size
    if product.category == "proxy" and family != "concrete":
        return None
    if family == "concrete" and height >= max(2000, 5 * width) and length > 4 * width and filled > 0.5:
        return "wall"
    if height >= 4 * length:
        if product.predefined_type == "BASESLAB":
            return "pile"
        return "column" if width >= _THINNEST_POST or family in ("timber", "steel") else None
    is_plate = width >= max(4 * height, 900) and filled > (0.3 if family == "concrete" else 0.01)
    return "slab" if product.category == "slab" or is_plate else "beam"


def taken_as(role: Role) -> str:
    return {
        "wall": say("Taken as a wall"),
        "column": say("Taken as a column"),
        "footing": say("Taken as a footing"),
        "slab": say("Taken as a slab"),
        "beam": say("Taken as a beam"),
        "pile": say("Taken as a pile"),
    }[role]
