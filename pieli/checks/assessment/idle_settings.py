"""Overrides and patterns that change nothing. The engineer relies on each, so each is a finding."""

from collections.abc import Callable, Iterator, Set
from typing import get_args

from pieli.model.settings import Override, Settings, matches, name_matches
from pieli.model.structure import (
    Column,
    Family,
    Finding,
    Fitting,
    Footing,
    Member,
    Slab,
    Structure,
    Unshaped,
    Wall,
)
from pieli.text.messages import arranged, say

Reader = Callable[[Member, Settings], bool]
"""Whether a setting can change anything in this member, which has these settings."""

_IDLE_KEY = say("A key of an override changes nothing in the elements that it matches: move it or delete it.")
_IDLE_PATTERN = say("A pattern in the settings matches nothing: correct it or delete it.")


def _of(*kinds: type[Member]) -> Reader:
    return lambda member, _: isinstance(member, kinds)


def _designed(*kinds: type[Member]) -> Reader:
    return lambda member, _: isinstance(member, kinds) and not member.out_of_scope


def _structural(member: Member, settings: Settings) -> bool:
    return not isinstance(member, Fitting)


def _concrete(member: Member, settings: Settings) -> bool:
    return member.material.family in ("concrete", "unknown") and member.carries


def _one_way(member: Member, settings: Settings) -> bool:
    named = any(matches(pattern, member.global_id, member.name) for pattern in settings.slabs.one_way)
    return isinstance(member, Slab) and (member.one_way or named)


def _fitting(kind: str) -> Reader:
    return lambda member, _: isinstance(member, Fitting) and member.kind == kind


READERS: dict[str, Reader | None] = {
    "loads.curtain_wall_kPa": _fitting("curtain_wall"),
    "loads.railing_kN_m": _fitting("railing"),
    "loads.storey_reduction": _designed(Wall, Column),
    "loads.patterns": _of(Slab),
    "loads.": None,
    "slabs.one_way": _one_way,
    "slabs.span_direction_deg": _one_way,
    "slabs.on_ground": _of(Slab),
    "slabs.": _structural,
    "wind.": _of(Wall, Column, Slab, Fitting),
    "soil.": _of(Wall, Column, Footing, Slab, Unshaped),
    "concrete.precast": _concrete,
    "concrete.strength_class": _concrete,
    "concrete.default_strength_class": _concrete,
    "concrete.pour_length_mm": _designed(Wall),
    "bars.least_wall_mesh": _designed(Wall),
    "reinforcement.wall_": _designed(Wall),
    "reinforcement.pier_": _designed(Wall),
    "reinforcement.lintel_": _designed(Wall),
    "reinforcement.column_": _designed(Column),
    "reinforcement.footing_": _designed(Footing),
    "method.lintel_": _designed(Wall),
    "method.creep_eccentricity_mm": _designed(Wall),
    "method.column_ends": _of(Wall, Column),
    "method.buckling_factor": _designed(Wall, Column),
    "analysis.braces": _of(Wall, Column),
    "analysis.top_joint": _of(Wall, Column),
    "analysis.side_joints": _of(Wall),
    "analysis.wall_": _of(Wall),
    "analysis.lintel_": _of(Wall),
    "analysis.column_": _of(Column),
    "analysis.braced_by_others": _of(Slab),
    "analysis.": _structural,
    "geometry.": _structural,
    "recognition.": lambda member, settings: True,
    "": _designed(Wall, Column, Footing, Unshaped),
}
"""By the first of these that a dotted key begins with. None is for the loads, which record what they use."""


def idle_settings(settings: Settings, structure: Structure, used: Set[tuple[str, str]]) -> list[Finding]:
    """`used` has the key of each slab with each setting that its loads rest on."""
    members = (*structure.members, *structure.fittings)
    keys = [
        (arranged("overrides[{number}].{key}", number=number, key=key), matched)
        for number, override in enumerate(settings.overrides, 1)
        if (matched := [member for member in members if _applies(override, member)])
        for key in _keys(override)
        if not any(_has_effect(key, override, member, settings, used) for member in matched)
    ]
    return [
        *(
            Finding(
                "setting-without-effect", "warning", _IDLE_KEY, tuple(m.global_id for m in matched), (key,)
            )
            for key, matched in keys
        ),
        *(
            Finding(
                "setting-without-effect",
                "warning",
                _IDLE_PATTERN,
                (),
                (arranged("{key}: {pattern}", key=key, pattern=pattern),),
            )
            for key, pattern in _idle_patterns(settings, structure)
        ),
    ]


def _applies(override: Override, member: Member) -> bool:
    return override.applies(member.global_id, member.name, member.storey)


def _keys(override: Override) -> list[str]:
    return [f"{name}.{key}" for name, table in override.tables().items() for key in table]


def _has_effect(
    key: str, override: Override, member: Member, settings: Settings, used: Set[tuple[str, str]]
) -> bool:
    stating = [other for other in settings.overrides if key in _keys(other) and _applies(other, member)]
    if sorted(stating, key=lambda other: other.element is not None)[-1] is not override:
        return False
    reader = next(reader for start, reader in READERS.items() if key.startswith(start))
    return (member.key, key) in used if reader is None else reader(member, settings.for_member(member))


def _idle_patterns(settings: Settings, structure: Structure) -> Iterator[tuple[str, str]]:
    names = {member.global_id: member.name for member in structure.members}
    materials = {*structure.material_names, *(member.material.name for member in structure.members)}
    for number, override in enumerate((Override(), *settings.overrides)):
        own, prefix = settings.overridden(override), f"overrides[{number}]." if number else ""
        slabs = [slab for slab in structure.slabs if _applies(override, slab)]
        for pattern in own.slabs.one_way if not number or "one_way" in override.slabs else ():
            if not any(matches(pattern, slab.global_id, slab.name) for slab in slabs):
                yield f"{prefix}slabs.one_way", pattern
        for table, others in (("materials", ()), ("unit_weights_kN_m3", get_args(Family))):
            for pattern in (
                getattr(own.recognition, table) if not number or table in override.recognition else ()
            ):
                if pattern not in others and not any(name_matches(pattern, name) for name in materials):
                    yield f"{prefix}recognition.{table}", pattern
    for number, waiver in enumerate(settings.review.waivers, 1):
        is_there = any(matches(waiver.element, global_id, name) for global_id, name in names.items())
        if waiver.element != "*" and not is_there:
            yield f"review.waivers[{number}].element", waiver.element
