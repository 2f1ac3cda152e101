"""Members that are modelled twice, in one file or in two, count once."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.recognition.notes import finding
from pieli.checks.recognition.outlines import net_area, plans_of, union_of
from pieli.checks.recognition.statements import with_statements_of
from pieli.model.geometry import run_at
from pieli.model.structure import Beam, Evidence, Finding, Member, Slab, Unshaped, Wall
from pieli.text.messages import say

_SAME = 0.98
"""Within one file, two members are the same if each fills this much of the other."""
_COVERED = 0.7
"""A member is another file's too if that file's members fill this much of it."""


def without_duplicates(members: Sequence[Member]) -> tuple[list[Member], list[Finding]]:
    """A duplicate wall, column or footing stays, out of scope and weightless. A slab or beam goes."""
    solid = [member for member in members if member.plan and member.top > member.bottom]
    ranked = _ranked([member for member in solid if member.weight > 0 or not member.out_of_scope])
    plans = plans_of(ranked)
    current: dict[str, Member | None] = {member.key: member for member in members}
    findings, repeated = [], set()
    for index, earlier in _neighbours(ranked, plans).items():
        member = ranked[index]
        shares = {
            other: _filled(member, plans[index], ranked[other], plans[other])
            for other in earlier
            if other not in repeated
        }
        originals = _originals(member, {ranked[other].key: share for other, share in shares.items()}, current)
        if not originals:
            continue
        repeated.add(index)
        for original in _with_what_they_lack(member, originals):
            current[original.key] = original
        name = originals[0][0].global_id
        current[member.key] = _emptied(
            member, say("It is a duplicate of {name} in {file}.", name=name, file=originals[0][0].file)
        )
        findings.append(
            finding(
                "duplicate-member",
                member,
                say("{member}, the same as {name}", member=member.name or member.global_id, name=name),
            )
        )
    return [member for member in current.values() if member is not None], findings


def _ranked(members: Sequence[Member]) -> list[Member]:
    """Those to keep first: the file that is most about the structure, and in it concrete that carries."""
    totals, structural = Counter(member.file for member in members), Counter[str]()
    for member in members:
        is_concrete = member.material.family == "concrete"
        structural[member.file] += member.carries + is_concrete + bool(member.material.strength_class)
    return sorted(
        members,
        key=lambda member: (
            not member.carries,
            -structural[member.file] / totals[member.file],
            member.file,
            member.material.family != "concrete",
            member.volume,
            member.key,
        ),
    )


def _neighbours(members: Sequence[Member], plans: Sequence[BaseGeometry]) -> dict[int, list[int]]:
    """For each member, the earlier ones of its kind that could be the same."""
    if not members:
        return {}
    later, earlier = shapely.STRtree(plans).query(plans)
    bottoms, tops = np.array([(member.bottom, member.top) for member in members]).T
    kinds = np.unique([type(member).__name__ for member in members], return_inverse=True)[1]
    files = np.unique([member.file for member in members], return_inverse=True)[1]
    bounds = shapely.bounds(plans)
    overlap = np.minimum(tops[later], tops[earlier]) - np.maximum(bottoms[later], bottoms[earlier])
    alike = (files[later] != files[earlier]) | (np.abs(bounds[later] - bounds[earlier]).max(axis=1) < 50)
    chosen = (earlier < later) & (overlap > 0) & (kinds[later] == kinds[earlier]) & alike
    neighbours: dict[int, list[int]] = {}
    for index, other in sorted(zip(later[chosen].tolist(), earlier[chosen].tolist(), strict=True)):
        neighbours.setdefault(index, []).append(other)
    return neighbours


def _filled(member: Member, plan: BaseGeometry, other: Member, other_plan: BaseGeometry) -> float:
    """The share of the member's prism that the other fills; zero where they only cross or differ in kind."""
    if member.carries != other.carries and isinstance(member, Slab):
        return 0.0
    height = min(member.top, other.top) - max(member.bottom, other.bottom)
    own_height = member.top - member.bottom
    if member.file == other.file:
        shared = shapely.intersection(plan, other_plan).area * height
        whole = max(plan.area * own_height, other_plan.area * (other.top - other.bottom))
        return shared / whole if shared > _SAME * whole and _same_solid(member, other) else 0.0
    if isinstance(member, Slab):
        own_height = min(own_height, other.top - other.bottom)
    elif isinstance(member, Wall) and isinstance(other, Wall) and member.carries == other.carries:
        # The architect's wall may be one thick layer round the engineer's core.
        thicker = max(member.thickness / other.thickness, 1.0)
        return (
            min(thicker * shapely.intersection(plan, other_plan).area / plan.area, 1.0) * height / own_height
        )
    return shapely.intersection(plan, other_plan).area / plan.area * height / own_height


def _same_solid(member: Member, other: Member) -> bool:
    """Two braces that cross, or two halves of a wall cut on a slope, have the same prism."""
    if isinstance(member, Beam) and isinstance(other, Beam):
        return any(
            np.allclose((member.start, member.end), ends, rtol=0, atol=50)
            for ends in ((other.start, other.end), (other.end, other.start))
        )
    if isinstance(member, Slab) and isinstance(other, Slab):
        return bool(np.allclose(member.gradient, other.gradient, atol=0.01))
    if isinstance(member, Wall) and isinstance(other, Wall):
        return (
            net_area(member.face) + net_area(other.face) > 1.1 * member.length * member.height
            or member.face == other.face
        )
    return True


def _originals(
    member: Member, shares: dict[str, float], current: dict[str, Member | None]
) -> list[tuple[Member, float]]:
    found = [
        (original, share) for key, share in shares.items() if share > 0.05 and (original := current[key])
    ]
    return sorted(found, key=lambda pair: -pair[1]) if sum(share for _, share in found) >= _COVERED else []


def _with_what_they_lack(duplicate: Member, originals: list[tuple[Member, float]]) -> list[Member]:
    """The originals, with the weight of the duplicate's extra layers, and doubted for its extra openings."""
    total, changed = sum(share for _, share in originals), []
    layers = duplicate.weight - duplicate.volume * 25e-6 if duplicate.material.family == "concrete" else 0.0
    for original, share in originals:
        own_layers = max(original.weight - original.volume * 25e-6, 0.0)
        extra = layers * share / total - own_layers
        if duplicate.file != original.file and extra > 0.01 * original.weight:
            evidence = Evidence(
                say("Weighs {weight:.1f} kN more", weight=extra / 1000),
                say("It has more layers in {file}.", file=duplicate.file),
            )
            original = replace(
                original, weight=original.weight + extra, evidence=(*original.evidence, evidence)
            )
        if (
            isinstance(duplicate, Wall)
            and isinstance(original, Wall)
            and _has_other_openings(duplicate, original)
        ):
            doubt = say(
                "Its duplicate {global_id} has an opening that it lacks.", global_id=duplicate.global_id
            )
            original = replace(original, doubts=(*original.doubts, doubt))
        changed.append(with_statements_of(duplicate, original))
    return changed


def _has_other_openings(duplicate: Wall, original: Wall) -> bool:
    face = union_of(original.face)
    for ring in duplicate.openings:
        opening = shapely.Polygon(ring)
        x, y = opening.point_on_surface().coords[0]
        world = run_at(duplicate.runs, x).to_world(x, y)
        seen = [run.to_local(*world) for run in original.runs]
        if opening.area > 50_000 and any(
            abs(z) < duplicate.overall_thickness and shapely.contains_xy(face, x, y) for x, y, z in seen
        ):
            return True
    return False


def _emptied(member: Member, reason: str) -> Member | None:
    if isinstance(member, Slab | Beam) or (
        isinstance(member, Unshaped) and member.kind in ("slab", "beam", "pile")
    ):
        return None
    evidence = (*member.evidence, Evidence(say("Left out"), reason))
    return replace(
        member, carries=False, weight=0.0, out_of_scope=reason, blocked=None, doubts=(), evidence=evidence
    )
