"""Rafts: the base slabs and the wide footings that walls and columns stand on."""

import shapely
from msgspec.structs import replace

from pieli.checks.recognition.members import Recognised, Recogniser
from pieli.checks.recognition.outlines import union_of
from pieli.checks.recognition.piling import piles_under
from pieli.checks.recognition.roles import WIDEST_FOOTING
from pieli.checks.recognition.site import Site, is_pile
from pieli.model.structure import Evidence, Footing, Member, Slab
from pieli.text.messages import say

_THINNEST = 150.0
_THINNEST_UNNAMED = 250.0
"""A thinner slab that neither class nor name puts on the ground is a floor whose footings are missing."""
_NEAR_THE_BASE = 500.0
_PLATE_WIDTH = 8.0
"""In thicknesses. A narrower footing is stiff enough to be a pad or a cap."""
_NARROWEST_MAT = 3000.0
"""A footing that is no rectangle, and is this wide somewhere, is no set of strips."""
_ON_OTHERS = 0.25
"""Of what stands on a slab. If more has something under it, the slab is only a floor."""
_MARGIN = 100.0
_PAVING = ("PAVING", "SIDEWALK", "APPROACH_SLAB", "TRACKSLAB")


def with_rafts(
    recognised: dict[str, Recognised], recogniser: Recogniser, tolerance: float
) -> dict[str, Recognised]:
    """The same products. A slab that is a raft stays as its weightless floor too, for the loads on that."""
    alone = {key: found.members[0] for key, found in recognised.items() if len(found.members) == 1}
    plates = {key: member for key, member in alone.items() if _is_plate(member)}
    if not plates:
        return recognised
    site = Site([member for found in recognised.values() for member in found.members], tolerance)
    recognised = dict(recognised)
    for key, plate in plates.items():
        product = recognised[key].product
        if product.predefined_type in _PAVING or "paving" in recogniser.meanings(product):
            continue
        if not _is_raft(plate, site, recogniser.settings_of(product).slabs.on_ground):
            continue
        evidence = Evidence(say("A raft"), say("It is the lowest member under walls or columns."))
        found = recogniser.recognise(key, product, ("footing", evidence), "raft")
        raft = found.members[0]
        if isinstance(raft, Footing) and raft.height >= _THINNEST and not raft.out_of_scope:
            floors = [_floor_of(plate)] if isinstance(plate, Slab) else []
            raft = replace(raft, piles=piles_under(raft, site))
            recognised[key] = found._replace(members=[raft, *floors])
    return recognised


def _floor_of(slab: Slab) -> Slab:
    return replace(slab, key=f"{slab.key}~floor", raft=slab.key, weight=0.0, volume=0.0, on_ground=True)


def _plate_width(footing: Footing) -> float:
    return max(WIDEST_FOOTING, _PLATE_WIDTH * footing.height)


def _is_plate(member: Member) -> bool:
    if isinstance(member, Footing):
        width = _NARROWEST_MAT if member.blocks and not member.is_piled else _plate_width(member)
        is_level = len({(block.bottom, block.top) for block in member.blocks}) <= 1 and not member.steps
        return is_level and member.width > width and not union_of(member.plan).buffer(-width / 2).is_empty
    if not (isinstance(member, Slab) and member.carries and member.use == "floor" and not member.one_way):
        return False
    families = ("concrete", "unknown") if member.on_ground else ("concrete",)
    return (
        member.material.family in families and member.gradient == (0.0, 0.0) and member.thickness >= _THINNEST
    )


def _is_raft(plate: Member, site: Site, is_stated_on_ground: bool | None) -> bool:
    if isinstance(plate, Slab):
        is_low = plate.thickness >= _THINNEST_UNNAMED and plate.top <= site.base + _NEAR_THE_BASE
        if is_stated_on_ground is False or not (is_stated_on_ground or plate.on_ground or is_low):
            return False
    standing = [overlap.area for overlap in site.on(plate)]
    if len(standing) < (1 if isinstance(plate, Slab) else 2):
        return False
    under = [overlap.area for overlap in site.below(plate, _MARGIN) if not is_pile(overlap.member)]
    loaded, held = shapely.union_all(standing), shapely.union_all([shapely.Polygon(), *under]).buffer(_MARGIN)
    return bool(loaded.intersection(held).area < _ON_OTHERS * loaded.area)
