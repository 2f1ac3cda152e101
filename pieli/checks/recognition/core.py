"""Which of an element's layers, solids or listed materials carries."""

from collections.abc import Sequence
from typing import NamedTuple

from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.outlines import volume_of
from pieli.checks.recognition.vocabulary import Substance, Vocabulary
from pieli.model.building import Product
from pieli.model.solids import Solid
from pieli.model.structure import Family
from pieli.text.messages import say

STRUCTURAL: tuple[Family, ...] = ("concrete", "masonry", "timber", "steel")
_PREFERENCE = {"concrete": 2.5, "masonry": 1.5, "unknown": 0.9}
"""How many times as thick another layer must be to carry in its place."""


class Share(NamedTuple):
    name: str
    substance: Substance
    amount: float
    """A thickness or a volume. Zero for a material that is only listed."""
    category: str = ""
    """The material's category, where that and not its name tells what it is."""


class Core(NamedTuple):
    shares: tuple[Share, ...]
    chosen: Sequence[int]
    """The shares that carry."""
    solids: Sequence[Solid]
    """Those that are the core or hold it."""
    layers: tuple[float, float, float] | None = None
    """Where the core is one of the solid's layers: the thickness before it, its own, and that after it."""


def core_of(product: Product, words: Vocabulary, notes: Notes) -> Core:
    of_bodies = {body.material for body in product.bodies}
    if None not in of_bodies and len(of_bodies) > 1:
        return _of_solids(product, words, notes)
    solids = [body.solid for body in product.bodies]
    if product.materials.layers:
        return _of_layers(product, solids, words, notes)
    listed = [share_of(product, name, 0.0, words) for name in dict.fromkeys(product.materials.names or ("",))]
    order = (*STRUCTURAL, "unknown", "other", "insulation", "finish")
    first = min(
        listed, key=lambda share: (share.substance.kind == "air", order.index(share.substance.family))
    )
    rest = [share for share in listed if share is not first]
    alike = [index for index, share in enumerate(rest, 1) if share.substance.family == first.substance.family]
    return Core((first._replace(amount=1.0), *rest), [0, *alike], solids)


def _of_solids(product: Product, words: Vocabulary, notes: Notes) -> Core:
    shares = tuple(
        share_of(product, body.material or "", volume_of([body.solid]), words) for body in product.bodies
    )
    by_kind: dict[str, list[int]] = {}
    for index, share in enumerate(shares):
        by_kind.setdefault(share.substance.kind, []).append(index)
    chosen = _strongest(shares, list(by_kind.values()))
    chosen = sorted(chosen, key=lambda index: (-round(shares[index].amount, -3), shares[index].name))
    notes.decide(
        say("The core is '{material}'", material=shares[chosen[0]].name),
        say("It is the solid most able to carry."),
    )
    return Core(shares, chosen, [product.bodies[index].solid for index in chosen])


def _of_layers(product: Product, solids: Sequence[Solid], words: Vocabulary, notes: Notes) -> Core:
    layers = product.materials.layers
    shares = tuple(share_of(product, layer.material, layer.thickness, words) for layer in layers)
    leaves = _leaves(shares)
    marked = [
        leaf
        for leaf in leaves
        if any(layers[index].carries for index in leaf) and _can_carry(shares[leaf[0]].substance)
    ]
    chosen = _strongest(shares, marked or leaves)
    if len(chosen) == len(shares):
        return Core(shares, chosen, solids)
    notes.decide(
        say("The core is '{material}'", material=shares[chosen[0]].name),
        (
            say("The model marks that layer as load-bearing.")
            if marked
            else say("It is the layer most able to carry.")
        ),
    )
    before, core, after = (
        sum(share.amount for share in part)
        for part in (shares[: chosen[0]], shares[chosen[0] : chosen[-1] + 1], shares[chosen[-1] + 1 :])
    )
    return Core(shares, chosen, solids, (before, core, after))


def _leaves(shares: Sequence[Share]) -> list[list[int]]:
    """Layers act as one only if they are of one material, or are the shells and fill of a twin wall."""
    leaves: list[list[int]] = []
    for index, share in enumerate(shares):
        is_twin = (
            index >= 2
            and shares[index - 2].name == share.name
            and share.substance.kind == shares[index - 1].substance.kind == "concrete"
        )
        if index and shares[index - 1].name == share.name:
            leaves[-1].append(index)
        elif is_twin:
            leaves[-2:] = [[*(i for leaf in leaves[-2:] for i in leaf), index]]
        else:
            leaves.append([index])
    return leaves


def share_of(product: Product, name: str, amount: float, words: Vocabulary) -> Share:
    substance = words.material(name)
    for category in categories_of(product, name) if substance.source == "model" else ():
        stated = words.material(category)
        is_lighter = (substance.kind, stated.kind) == ("concrete", "lightweight_concrete")
        if is_lighter or (substance.family == "unknown" and stated.family != "unknown"):
            return Share(name, stated, amount, category)
    return Share(name, substance, amount)


def categories_of(product: Product, material: str) -> list[str]:
    return [category for name, category in product.materials.categories if name == material]


def _can_carry(substance: Substance) -> bool:
    return substance.family in STRUCTURAL or substance.family == "unknown"


def _strongest(shares: Sequence[Share], groups: Sequence[Sequence[int]]) -> Sequence[int]:
    def rank(group: Sequence[int]) -> tuple[int, float]:
        substance, amount = shares[group[0]].substance, sum(shares[index].amount for index in group)
        able = 2 if _can_carry(substance) else substance.kind != "air"
        return able, amount * _PREFERENCE.get(substance.family, 1.0)

    return groups[0] if len(groups) == 1 else max(reversed(groups), key=rank)
