"""One product on its way to becoming a member, and the fields that every kind of member has."""

from typing import Any, NamedTuple

import shapely
from shapely.errors import ShapelyError

from pieli.checks.recognition.makeup import Makeup
from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.outlines import footprint, heights, points_of, regions, tenth, volume_of
from pieli.checks.recognition.scope import decide_scope
from pieli.checks.recognition.statements import stated_fields
from pieli.model.building import Product
from pieli.model.settings import Settings
from pieli.model.structure import KINDS, Evidence, Family, Kind, Material, Role, Unshaped
from pieli.text.messages import say


class Candidate(NamedTuple):
    key: str
    product: Product
    says: frozenset[str]
    """The meanings of its name and its type's."""
    makeup: Makeup
    settings: Settings
    """With its overrides."""
    notes: Notes
    casting: bool | None = None
    """Whether its properties call it precast, if they tell."""

    def common(self, *, carries: bool = True, thickness: float | None = None) -> dict[str, Any]:
        """The fields of `Member` except the plan. Call it last, because it copies the notes."""
        product, makeup, notes = self.product, self.makeup, self.notes
        solids = [body.solid for body in product.bodies]
        bottom, top = heights(solids) if solids else (0.0, 0.0)
        return {
            **_identity(self.key, product),
            "material": makeup.material,
            "load_bearing_flag": product.load_bearing,
            "external": product.external,
            "precast": "precast" in self.says if self.casting is None else self.casting,
            "casting_is_stated": self.casting is not None,
            "carries": carries,
            "weight": tenth(volume_of(solids) * makeup.unit_weight(thickness)),
            "volume": round(volume_of(makeup.core) * makeup.core_share, -2),
            "bottom": tenth(bottom),
            "top": tenth(top),
            "out_of_scope": notes.out_of_scope,
            "blocked": None if notes.out_of_scope else notes.blocked,
            "doubts": tuple(notes.doubts),
            "reduced": notes.reduced,
            "evidence": tuple(notes.evidence),
        }

    def designed(self, kind: Kind, core: float | None = None, overall: float | None = None) -> dict[str, Any]:
        """Decide the scope of a wall, column or footing, then return `common`. Walls give thicknesses."""
        material, notes = self.makeup.material, self.notes
        carries = decide_scope(
            self.product, kind, self.makeup, core, self.says, self.settings.recognition, notes
        )
        is_unclassed = material.family == "concrete" and not (
            material.strength_class or self.settings.concrete.strength_class
        )
        if is_unclassed and not notes.out_of_scope:
            notes.report("missing-strength-class")
        if self.product.unreadable_openings:
            notes.doubt(say("An opening in it cannot be read, so it may be weaker than it looks."))
        if self.product.unreadable and self.product.bodies:
            notes.doubt(say("A part of it cannot be read."))
        stated = stated_fields(self.product, self.makeup, self.settings.concrete, notes)
        return self.common(carries=carries, thickness=overall) | stated

    def doubt_layers(self) -> None:
        """Doubt a column or footing whose solid holds layers that cannot be told from its concrete."""
        if self.makeup.layers is not None and self.makeup.material.family == "concrete":
            self.notes.doubt(say("It has several layers, and the model does not say where the concrete is."))

    def unshaped(self, role: Role, reason: str) -> Unshaped:
        solids = [body.solid for body in self.product.bodies]
        kind = next((name for name in KINDS if name == role), None)
        fields = self.common() if kind is None else self.designed(kind)
        fields["blocked"] = None if fields["out_of_scope"] else reason
        try:
            plan = footprint(solids) if solids else ()
        except ShapelyError:
            plan = regions(shapely.multipoints([point[:2] for point in points_of(solids)]).convex_hull)
        return Unshaped(**fields, kind=role, plan=plan)


def left_out(key: str, product: Product, kind: Kind, family: Family, reason: str) -> Unshaped:
    """A member that is only listed. It has no place, so it neither carries, weighs nor shelters."""
    bottom, top = heights([body.solid for body in product.bodies]) if product.bodies else (0.0, 0.0)
    return Unshaped(
        **_identity(key, product),
        kind=kind,
        material=Material(family, next(iter(product.materials.names), "")),
        carries=False,
        bottom=tenth(bottom),
        top=tenth(top),
        out_of_scope=reason,
        evidence=(Evidence(say("Left out"), reason),),
    )


def _identity(key: str, product: Product) -> dict[str, Any]:
    return {
        "key": key,
        "global_id": product.global_id,
        "name": product.name,
        "ifc_class": product.ifc_class,
        "type_name": product.type_name,
        "storey": product.storey,
        "file": product.file,
        "entity_id": product.entity_id,
    }
