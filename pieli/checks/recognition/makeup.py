"""What an element is made of, by its materials and its names together, and what the whole weighs."""

from collections.abc import Sequence
from typing import NamedTuple

from pieli.checks.recognition.core import STRUCTURAL, Core, Share, categories_of, core_of
from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.strength import light_kind, stated_class, strength_class, weakest
from pieli.checks.recognition.vocabulary import UNKNOWN, Substance, Vocabulary, substance_of
from pieli.model.building import Product
from pieli.model.settings import Recognition
from pieli.model.solids import Solid
from pieli.model.structure import KINDS, Family, Material, Role
from pieli.text.messages import say

KILONEWTONS_PER_M3 = 1e-6
"""In N/mm³."""
_IN_CONCRETE = ("concrete", "rebar", "steel", "coating")
_NEVER_A_MEMBER = ("metal", "plastic", "glass", "air", "coating", "soil", "rebar")
"""Under a name that says concrete, such a material is a slip in the model."""
_THICKEST_SHEET = 40.0
_HOLLOW_UNIT_WEIGHT = 3.0
"""Of a metal wall or slab too thick to be solid: studs, profiled sheet or panels."""
_THICKEST_FINISH = 100.0


class Makeup(NamedTuple):
    material: Material
    substance: Substance
    """Of the core."""
    shares: tuple[Share, ...]
    core: Sequence[Solid]
    """The solids that are the core or hold it."""
    layers: tuple[float, float, float] | None = None
    """Where the core is one of the solid's layers: the thickness before it, its own, and that after it."""
    disputed: str | None = None
    """Why it may or may not be concrete, though it has a material."""

    @property
    def core_share(self) -> float:
        """The share of the volume of the `core` solids that carries."""
        return 1.0 if self.layers is None else self.layers[1] / sum(self.layers)

    def may_be_concrete(self, thickness: float | None) -> bool:
        """Whether its names dispute its material, and it is too thick for that to be only a finish."""
        is_thin = thickness is not None and thickness < _THICKEST_FINISH
        return self.disputed is not None and (self.material.family in STRUCTURAL or not is_thin)

    def unit_weight(self, thickness: float | None = None) -> float:
        """The mean of all its layers in N/mm³. The thickness is that of a wall or slab."""
        total, weight = sum(share.amount for share in self.shares), 0.0
        for share in self.shares:
            is_metal = share.substance.kind in ("steel", "metal")
            hollow = is_metal and thickness is not None and thickness * share.amount / total > _THICKEST_SHEET
            weight += share.amount * (_HOLLOW_UNIT_WEIGHT if hollow else share.substance.unit_weight)
        least = UNKNOWN.unit_weight * self.core_share if self.may_be_concrete(thickness) else 0.0
        return max(weight / total, least) * KILONEWTONS_PER_M3


def makeup_of(product: Product, role: Role, words: Vocabulary, settings: Recognition, notes: Notes) -> Makeup:
    core, designed = core_of(product, words, notes), role in KINDS
    stated = core.shares[core.chosen[0]]
    substance, disputed = _reconciled(product, role, stated, core.shares, words, notes)
    if designed and not disputed:
        disputed = _disputed_by_category(product, stated, words, notes)
    if substance.family == "unknown" and designed:
        notes.report("missing-material", _with_material(notes, stated) if stated.name else "")
    if substance.family == "unknown" and role == "footing":
        substance = words.weighed(substance_of("concrete", "default"))
        notes.decide(say("Taken as concrete"), say("It is a footing, and the model names no other material."))
    if settings.material is not None or (settings.assume_concrete and designed):
        forced, disputed = substance_of(settings.material or "concrete", "settings"), None
        if substance.kind not in (forced.kind, "lean_concrete" if forced.family == "concrete" else None):
            substance = words.weighed(forced)
        notes.decide(
            say("Made of {material}", material=family_word(forced.family)), say("The settings say so.")
        )
    elif designed and substance.family == "concrete":
        _doubt_unsized_layers(product, role, core, words, notes)
        substance = _as_its_names_say(product, stated, substance, words, notes)
    material = Material(substance.family, stated.name, substance.source)
    if substance.family == "concrete":
        material = _with_strength(material, product, [core.shares[i] for i in core.chosen], designed, notes)
    shares = tuple(
        share._replace(substance=substance)
        if index in core.chosen and substance is not stated.substance
        else share
        for index, share in enumerate(core.shares)
    )
    return Makeup(material, substance, shares, core.solids, core.layers, disputed)


def _with_material(notes: Notes, stated: Share) -> str:
    return say("{label}, of the material '{stated}'", label=notes.label, stated=stated.name)


def _by_material(stated: Share) -> str:
    if stated.category:
        return say(
            "Its material '{stated}' is in the category '{category}'.",
            stated=stated.name,
            category=stated.category,
        )
    return say("Its material is '{stated}'.", stated=stated.name)


def _disputed_by_category(product: Product, stated: Share, words: Vocabulary, notes: Notes) -> str | None:
    if stated.substance.family != "concrete" or stated.substance.source == "settings":
        return None
    for category in categories_of(product, stated.name):
        if words.material(category).family in ("masonry", "timber"):
            notes.report("contradictory-material", _with_material(notes, stated))
            return say(
                "Its material '{stated}' is in the category '{category}', so it may or may not be concrete.",
                stated=stated.name,
                category=category,
            )
    return None


def _reconciled(
    product: Product, role: Role, stated: Share, shares: Sequence[Share], words: Vocabulary, notes: Notes
) -> tuple[Substance, str | None]:
    """Weigh the material against the names of the element and its type, and say why if they dispute it."""
    own = stated.substance
    if own.source == "settings":
        notes.decide(
            say("Made of {material}", material=family_word(own.family)),
            say("The settings say so of '{stated}'.", stated=stated.name),
        )
        return own, None
    names = product.type_name, product.name, product.strength_class
    mentions = ((name, words.mentioned(name)) for name in names)
    name, named = next(
        ((name, mention) for name, mention in mentions if mention.family != "unknown"), ("", UNKNOWN)
    )
    contradicts = (
        own.family != "unknown"
        and "concrete" in (own.family, named.family)
        and named.family in STRUCTURAL
        and not any(share.substance.family == named.family for share in shares)
        and not words.mentions(name, own.kind)
    )
    if contradicts and role in KINDS:
        notes.report("contradictory-material", _with_material(notes, stated))
    # A slab is not designed, so the heavier reading is the safe one.
    is_slip = contradicts and named.family == "concrete" and (own.kind in _NEVER_A_MEMBER or role == "slab")
    if own.family == "unknown" or is_slip:
        if named.family == "unknown" or named.kind == "air":
            return own, None
        notes.decide(
            say("Made of {material}", material=family_word(named.family)),
            say("It is named '{name}'.", name=name),
        )
        own, source = words.weighed(named), name
    else:
        notes.decide(say("Made of {material}", material=family_word(own.family)), _by_material(stated))
        source = stated.name
    if role in KINDS and contradicts and not is_slip:
        return own, say(
            "Its material is '{stated}', but it is named '{name}', so it may or may not be concrete.",
            stated=stated.name,
            name=name,
        )
    if own.kind in ("coating", "tile", "screed") and words.mentions(source, "concrete"):
        return own, say("By '{source}' it may be concrete, or only a finish on concrete.", source=source)
    return own, None


def _as_its_names_say(
    product: Product, stated: Share, substance: Substance, words: Vocabulary, notes: Notes
) -> Substance:
    """Plain "concrete" may be light, or of an unknown kind, unless it has a class such as C30/37."""
    if substance.source == "settings" or substance.kind != "concrete":
        return substance
    classes = (stated.name, product.strength_class, *categories_of(product, stated.name))
    is_classed = any(strength_class(text, certain=True) for text in classes)
    names = () if is_classed else (product.type_name, product.name)
    if any(map(light_kind, classes)) or any(
        words.mentioned(name).kind == "lightweight_concrete" for name in names
    ):
        # It keeps the greater weight, as the material and the name do not agree.
        return substance._replace(kind="lightweight_concrete")
    if substance.strange_word and not is_classed:
        notes.doubt(
            say(
                "'{word}' may be a light or non-structural concrete: "
                "give its class in the material's name or in recognition.materials.",
                word=substance.strange_word,
            )
        )
    return substance


def _doubt_unsized_layers(product: Product, role: Role, core: Core, words: Vocabulary, notes: Notes) -> None:
    """A solid that seems all concrete may hide other layers, and then its core is thinner than it looks."""
    if core.layers is not None or len(core.solids) < len(product.bodies):
        return
    stated = core.shares[core.chosen[0]]
    others = [
        share.name for share in core.shares if share.amount == 0 and share.substance.kind not in _IN_CONCRETE
    ]
    names = (stated.name, product.type_name, product.name)
    others += [name for name in names if "sandwich" in words.meanings(name)]
    if role == "wall" and stated.substance.source != "settings":
        telling = names[1:] if stated.substance.family == "unknown" else names[:1]
        others += [name for name in telling if words.mentions(name, "insulation")]
    if others:
        notes.doubt(
            say(
                "By '{material}' it has other layers, and the model does not say how thick the concrete is.",
                material=others[0],
            )
        )


def _with_strength(
    material: Material, product: Product, core: Sequence[Share], designed: bool, notes: Notes
) -> Material:
    """The weakest class that the model names, unless the settings name one for every material of the core."""
    mapped = [share.substance.strength_class for share in core if share.substance.source == "settings"]
    given = [grade for grade in mapped if grade]
    if len(given) == len(core):
        return Material(material.family, material.name, material.source, weakest(given), "settings")
    names = {share.name for share in core}
    categories = [category for name, category in product.materials.categories if name in names]
    found = [
        *((share.name, strength_class(share.name) or share.substance.strength_class) for share in core),
        (product.strength_class, stated_class(product.strength_class)),
        *((name, strength_class(name)) for name in (product.strength, *categories, product.type_name)),
        # An element's own name may be a mark, such as C40 for the fortieth column.
        (product.name, strength_class(product.name, certain=True)),
    ]
    grades = {grade: name for name, grade in reversed(found) if grade}
    if not grades:
        return material
    grade = weakest(sorted(grades))
    notes.decide(
        say("Strength class {grade}", grade=grade), say("The model says '{text}'.", text=grades[grade])
    )
    if designed and len(grades) > 1:
        listed = ", ".join(sorted(grades))
        notes.report(
            "contradictory-material",
            say("{label}, of the classes {listed}", label=notes.label, listed=listed),
        )
    return Material(material.family, material.name, material.source, grade)


def family_word(family: Family) -> str:
    return _FAMILY_WORDS[family]


_FAMILY_WORDS = {
    "concrete": say("concrete"),
    "masonry": say("masonry"),
    "steel": say("steel"),
    "timber": say("timber or studs"),
    "insulation": say("insulation"),
    "finish": say("a finish"),
    "other": say("a material that is not structural"),
    "unknown": say("an unknown material"),
}
