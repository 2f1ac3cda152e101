"""Whether a wall, column or footing carries, and whether it is Pieli's to design."""

from pieli.checks.recognition.core import STRUCTURAL
from pieli.checks.recognition.makeup import Makeup, family_word
from pieli.checks.recognition.notes import Notes
from pieli.model.building import Product
from pieli.model.settings import Recognition
from pieli.model.structure import Kind
from pieli.text.messages import say

_THINNEST_WALL = 50.0
"""A thinner core is a finish, whatever it is made of."""
_THICKEST_PARTITION = 150.0


def decide_scope(
    product: Product,
    kind: Kind,
    makeup: Makeup,
    thickness: float | None,
    says: frozenset[str],
    settings: Recognition,
    notes: Notes,
) -> bool:
    """Note why the element is out of scope or blocked, and return whether it carries.

    `thickness` is that of a wall's core, and `says` the meanings of the element's names.
    """
    family = makeup.material.family
    idle: str | None
    if settings.load_bearing is not None:
        idle = None if settings.load_bearing else say("The settings say that it is not load-bearing.")
        if settings.load_bearing:
            notes.decide(say("Carries load"), say("The settings say so."))
    else:
        idle = None if settings.assume_concrete else _why_idle(product, makeup, thickness, says)
    if idle is not None:
        notes.decide(say("Only weighs"), idle)
    if idle is not None and family not in ("masonry", "timber", "steel"):
        notes.exclude(idle)
    elif family == "unknown":
        notes.block(
            say("Its material is not known: name it in the model or the settings, or assume concrete.")
        )
    elif makeup.disputed and makeup.may_be_concrete(thickness):
        notes.block(makeup.disputed)
    elif family != "concrete":
        notes.exclude(say("It is made of {material}, not concrete.", material=family_word(family)))
    elif makeup.substance.kind == "lightweight_concrete":
        notes.block(say("It is of lightweight concrete, whose rules are not covered."))
    if settings.load_bearing is None:
        _review_flag(product, kind, makeup, idle is None, notes)
    return idle is None


def _why_idle(product: Product, makeup: Makeup, thickness: float | None, says: frozenset[str]) -> str | None:
    """LoadBearing is too often wrong to decide alone, so it only tips the balance."""
    family, flag = makeup.material.family, product.load_bearing
    if makeup.may_be_concrete(thickness) and family not in STRUCTURAL:
        return None
    if family in ("insulation", "finish") or makeup.substance.kind in ("air", "glass", "plastic"):
        return say("It is made of {material}, with no layer that carries.", material=family_word(family))
    if thickness is None:
        return None
    if thickness < _THINNEST_WALL and not (flag and family in ("timber", "steel")):
        return say("It is a finish, {thickness:.0f} mm thick.", thickness=thickness)
    if flag:
        return None
    is_named = "partition" in says or product.predefined_type in ("PARTITIONING", "MOVABLE", "PLUMBINGWALL")
    if is_named and (thickness <= _THICKEST_PARTITION or (family != "concrete" and flag is False)):
        return say("Its name or type says that it is a partition.")
    is_light = family in ("timber", "steel", "other") or (
        family == "masonry" and thickness < _THICKEST_PARTITION
    )
    if flag is False and is_light:
        return say("It is a light wall, and LoadBearing is false.")
    return None


def _review_flag(product: Product, kind: Kind, makeup: Makeup, carries: bool, notes: Notes) -> None:
    family, flag = makeup.material.family, product.load_bearing
    if carries and family == "concrete" and kind != "footing" and not flag:
        if flag is False:
            notes.decide(
                say("Carries load"),
                say("LoadBearing is false, but nothing else shows that it is a partition."),
            )
        notes.report(
            "load-bearing-flag",
            (
                say("{label}, false", label=notes.label)
                if flag is False
                else say("{label}, missing", label=notes.label)
            ),
        )
    elif flag and not carries and family not in STRUCTURAL:
        notes.report("load-bearing-flag", say("{label}, true", label=notes.label))
