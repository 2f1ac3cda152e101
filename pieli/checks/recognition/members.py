"""Turn each product into its members."""

from collections.abc import Sequence
from typing import NamedTuple

from shapely.errors import ShapelyError

from pieli.checks.recognition.candidate import Candidate, left_out
from pieli.checks.recognition.column_shape import column_of
from pieli.checks.recognition.core import share_of
from pieli.checks.recognition.footing_shape import footing_of
from pieli.checks.recognition.makeup import makeup_of
from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.roles import may_be_member, role_of, why_fitting
from pieli.checks.recognition.spanning import beam_of, slabs_of
from pieli.checks.recognition.statements import casting_of
from pieli.checks.recognition.vocabulary import Vocabulary
from pieli.checks.recognition.wall import wall_of
from pieli.model.building import Product
from pieli.model.settings import Settings
from pieli.model.structure import KINDS, Evidence, Family, Finding, FootingForm, Member, Role
from pieli.text.messages import say, sentences


class Recognised(NamedTuple):
    product: Product
    members: Sequence[Member]
    """Empty for what is no part of the structure, and several for a folded slab."""
    findings: Sequence[Finding]
    is_removed: bool = False
    """It is not in the finished building."""


class Recogniser:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._vocabularies = {id(settings): Vocabulary(settings.recognition)}

    def is_wanted(self, product: Product) -> bool:
        """False for a proxy that is no member whatever its shape, as most furniture and equipment is."""
        if product.category != "proxy":
            return True
        _, _, says, family = self._understood(product)
        return may_be_member(says, family)

    def recognise(
        self,
        key: str,
        product: Product,
        seen: tuple[Role, Evidence] | None = None,
        form: FootingForm | None = None,
    ) -> Recognised:
        """`seen` is a role that the product's surroundings show, and the evidence. They may show a `form`."""
        (settings, words, says, family), notes = self._understood(product), Notes(product)
        if seen is None:
            role = role_of(product, says, family, notes)
        else:
            role = seen[0]
            notes.evidence.append(seen[1])
        if role is None and family == "concrete" and product.unreadable and not product.bodies:
            notes.report("unreadable-geometry")
        if role is None or (product.assembly and product.category not in KINDS):
            return Recognised(product, (), notes.findings)
        if settings.recognition.load_bearing is not True and "removed" in words.meanings(product.status):
            return Recognised(product, _removed(key, product, role, family), (), is_removed=True)
        if (
            seen is None
            and role == "column"
            and (reason := why_fitting(product, family, settings.recognition))
        ):
            return Recognised(product, [left_out(key, product, "column", family, reason)], ())
        makeup = makeup_of(product, role, words, settings.recognition, notes)
        candidate = Candidate(key, product, says, makeup, settings, notes, casting_of(product, words))
        if product.unreadable:
            notes.report("unreadable-geometry")
        for opening in product.unreadable_openings:
            notes.report(
                "unreadable-opening", say("{label}, opening {opening}", label=notes.label, opening=opening)
            )
        return Recognised(product, _members(candidate, role, form), notes.findings)

    def settings_of(self, product: Product) -> Settings:
        return self._understood(product)[0]

    def meanings(self, product: Product) -> frozenset[str]:
        """What the names of the product and its type say."""
        return self._understood(product)[2]

    def _understood(self, product: Product) -> tuple[Settings, Vocabulary, frozenset[str], Family]:
        """Its settings and their words, what its names say, and what it is likely made of."""
        settings = self._settings.for_element(product.global_id, product.name, product.storey)
        if id(settings) not in self._vocabularies:
            self._vocabularies[id(settings)] = Vocabulary(settings.recognition)
        words = self._vocabularies[id(settings)]
        says = words.meanings(product.name, product.type_name)
        says |= words.meanings(*product.materials.names) & {"precast", "hollow_core"}
        return settings, words, says, settings.recognition.material or _likely_family(product, words)


def _likely_family(product: Product, words: Vocabulary) -> Family:
    families = [share_of(product, name, 0.0, words).substance.family for name in product.materials.names]
    if "concrete" in families:
        return "concrete"
    families += [
        words.mentioned(name).family for name in (product.type_name, product.name, product.strength_class)
    ]
    return next((family for family in families if family != "unknown"), "unknown")


def _removed(key: str, product: Product, role: Role, family: Family) -> Sequence[Member]:
    """A wall, column or footing is still listed. Anything else goes."""
    kind = next((kind for named in (role, product.category) for kind in KINDS if kind == named), None)
    reason = say("Its status is '{status}', so it is not in the finished building.", status=product.status)
    return [left_out(key, product, kind, family, reason)] if kind else []


def _pile(candidate: Candidate) -> Sequence[Member]:
    """One that was exported as a column is also listed among the columns, so that none goes missing."""
    reason, product = say("Piles are not covered."), candidate.product
    if product.category != "column":
        return [candidate.unshaped("pile", reason)]
    pile = candidate._replace(key=f"{candidate.key}~pile").unshaped("pile", reason)
    because = sentences(pile.evidence[0].because, reason)
    return [pile, left_out(candidate.key, product, "column", pile.material.family, because)]


def _members(candidate: Candidate, role: Role, form: FootingForm | None) -> Sequence[Member]:
    product = candidate.product
    if product.assembly:
        candidate.notes.exclude(say("It is an assembly, and its parts are listed one by one."))
    if not product.bodies:
        return [candidate.unshaped(role, product.unreadable or "")]
    try:
        match role:
            case "wall":
                return [wall_of(candidate)]
            case "column":
                return [column_of(candidate)]
            case "footing":
                return [footing_of(candidate, form)]
            case "slab":
                return slabs_of(candidate)
            case "beam":
                return [beam_of(candidate)]
            case "pile":
                return _pile(candidate)
    except (ShapelyError, ArithmeticError, LookupError, ValueError):
        candidate.notes.report("unreadable-geometry")
        return [candidate.unshaped(role, say("Its solid is too irregular to measure."))]
