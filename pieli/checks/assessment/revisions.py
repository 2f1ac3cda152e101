"""What differs between two runs, and so which drawings to send out again."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import Literal

from msgspec import Struct

from pieli.model.bars import BarSet
from pieli.model.geometry import Ring
from pieli.model.results import Element, Geometry, Results, Status
from pieli.model.structure import Kind

Aspect = Literal["openings", "size", "position", "storey", "material", "load", "verdict", "bars", "mark"]

_SAME_PLACE_MM = 1.0
_SAME_LOAD = 0.01
_SAME_FORCE = 0.1
"""In kN or kNm."""


class Change(Struct, frozen=True):
    aspect: Aspect
    detail: str


class Revised(Struct, frozen=True):
    """An element as it is in the newer run, or as it was if it is gone."""

    global_id: str
    name: str
    storey: str
    mark: str | None
    kind: Kind
    status: Status
    changes: tuple[Change, ...] = ()


class Drawings(Struct, frozen=True):
    """Sheets by mark, and key plans by storey."""

    reissue: tuple[str, ...]
    loads_only: tuple[str, ...]
    """Those among `reissue` where the stated loads differ and nothing that is built does."""
    add: tuple[str, ...]
    withdraw: tuple[str, ...]
    key_plans: tuple[str, ...]
    revised: tuple[str, ...] = ()
    """The numbers of the sheets to which the newer run gave a new letter, if it drew them as a revision."""


class Revision(Struct, frozen=True, kw_only=True):
    old_code: str
    new_code: str
    added: tuple[Revised, ...]
    removed: tuple[Revised, ...]
    changed: tuple[Revised, ...]
    unchanged: int
    drawings: Drawings


def compare_results(old: Results, new: Results) -> Revision:
    """Match elements by GlobalId. Under 1 mm, or under 1 % of a load, is no change."""
    before = {element.key: element for element in old.elements}
    after = {element.key: element for element in new.elements}
    changes = {key: _changes(before[key], element) for key, element in after.items() if key in before}
    return Revision(
        old_code=old.code,
        new_code=new.code,
        added=tuple(_revised(element) for key, element in after.items() if key not in before),
        removed=tuple(_revised(element) for key, element in before.items() if key not in after),
        changed=tuple(_revised(after[key], found) for key, found in changes.items() if found),
        unchanged=sum(not found for found in changes.values()),
        drawings=_drawings(old, new, changes),
    )


def _revised(element: Element, changes: tuple[Change, ...] = ()) -> Revised:
    return Revised(
        element.global_id, element.name, element.storey, element.mark, element.kind, element.status, changes
    )


def _drawings(old: Results, new: Results, changes: Mapping[str, Sequence[Change]]) -> Drawings:
    """A sheet shows its elements' count, shape, materials, loads, verdict and bars, but not their place."""
    before, after = (
        {
            mark: {element.key for element in group}
            for mark, group in results.by_mark().items()
            if group[0].parts
        }
        for results in (old, new)
    )

    def differs(mark: str, unseen: Set[Aspect]) -> bool:
        return (
            old.code != new.code
            or before[mark] != after[mark]
            or any(change.aspect not in unseen for key in after[mark] for change in changes[key])
        )

    reissue = tuple(mark for mark in after if mark in before and differs(mark, {"position"}))
    # An element that is in one run only has no entry in `changes`.
    touched = {element.storey for element in (*old.elements, *new.elements) if changes.get(element.key, True)}
    storeys = dict.fromkeys([*(storey.name for storey in (*new.storeys, *old.storeys)), *sorted(touched)])
    revised = tuple(
        sheet.number
        for sheet in new.sheets
        if len(sheet.revisions) > len(old.history_of(sheet.number).revisions)
    )
    return Drawings(
        reissue=reissue,
        loads_only=tuple(
            mark for mark in reissue if mark not in revised and not differs(mark, {"position", "load"})
        ),
        add=tuple(mark for mark in after if mark not in before),
        withdraw=tuple(mark for mark in before if mark not in after),
        key_plans=tuple(storey for storey in storeys if storey in touched),
        revised=revised,
    )


def _changes(old: Element, new: Element) -> tuple[Change, ...]:
    if old == new:
        return ()
    found = [Change("verdict", _verdict(old, new))]
    if old.geometry and new.geometry:
        found += [Change(aspect, compare(old.geometry, new.geometry)) for aspect, compare in _SHAPE.items()]
    elif old.geometry or new.geometry:
        found.append(Change("size", "now known" if new.geometry else "no longer known"))
    found += [
        Change("storey", _arrow(old.storey, new.storey)),
        Change("material", _arrow(_made_of(old), _made_of(new))),
        Change("load", _loads(old.base_reaction_kN, new.base_reaction_kN, " kN") or _forces(old, new)),
        Change("bars", _bars(old.bars, new.bars)),
        Change("mark", _arrow(old.mark or "none", new.mark or "none")),
    ]
    return tuple(change for change in found if change.detail)


def _arrow(old: str, new: str) -> str:
    return "" if old == new else f"{old} → {new}"


def _verdict(old: Element, new: Element) -> str:
    if old.status != new.status:
        return _arrow(old.status, new.status)
    failing = (
        ", ".join(part.id for part in element.parts if part.status == "fail") for element in (old, new)
    )
    return _arrow(*(f"fails in {parts}" for parts in failing))


def _made_of(element: Element) -> str:
    built = element.specification
    if built is None:
        return element.material or "unknown"
    method = "precast" if built.precast else "cast in place"
    return f"{built.concrete}, {built.steel}, {built.exposure}, cover {built.cover_mm:g} mm, {method}"


def _openings(old: Geometry, new: Geometry) -> str:
    before, after = (
        [opening.outline_mm for opening in shape.openings] + [recess.outline_mm for recess in shape.recesses]
        for shape in (old, new)
    )
    gone = [ring for ring in before if not any(_same_points(ring, other) for other in after)]
    come = [ring for ring in after if not any(_same_points(ring, other) for other in before)]
    if len(gone) == len(come) == 1:
        return f"{_described(gone[0])} → {_described(come[0])}"
    details = [
        *(f"removed {_described(ring)}" for ring in gone),
        *(f"added {_described(ring)}" for ring in come),
    ]
    depths = [sorted(round(recess.remaining_mm) for recess in shape.recesses) for shape in (old, new)]
    return ", ".join(details) or ("" if depths[0] == depths[1] else "the depth of a recess")


def _described(ring: Ring) -> str:
    xs, ys = zip(*ring, strict=True)
    return f"{max(xs) - min(xs):.0f} × {max(ys) - min(ys):.0f} mm at ({min(xs):.0f}, {min(ys):.0f})"


def _size(old: Geometry, new: Geometry) -> str:
    sizes = [(shape.length_mm, shape.height_mm, shape.thickness_mm) for shape in (old, new)]
    if not _same_points(sizes[:1], sizes[1:]):
        return " → ".join(" × ".join(f"{side:.0f}" for side in size) for size in sizes) + " mm"
    same_section = old.round == new.round and _same_points(old.section_mm, new.section_mm)
    same_blocks = _same_points(old.blocks_mm, new.blocks_mm)
    if not (same_section and same_blocks and _same_points(old.steps_mm, new.steps_mm)):
        return "its section or steps"
    if not _same_points(*([point for ring in shape.carried for point in ring] for shape in (old, new))):
        return "what stands on it"
    outlines = ([point for region in shape.face for point in region.outline_mm] for shape in (old, new))
    return "" if _openings(old, new) or _same_points(*outlines) else "its outline"


def _position(old: Geometry, new: Geometry) -> str:
    """How far its middle has moved, which is the same whichever end an export draws it from."""
    if not (old.runs and new.runs):
        return ""
    runs = old.runs[0], new.runs[0]
    moved = math.dist(*(run.to_world((run.start_mm + run.end_mm) / 2) for run in runs))
    if moved > _SAME_PLACE_MM and math.dist(runs[0].origin_mm, runs[1].origin_mm) > _SAME_PLACE_MM:
        return f"moved {moved:.0f} mm"
    (ax, ay), (bx, by) = (run.direction for run in runs)
    return "turned" if abs(ax * by - ay * bx) * new.length_mm > _SAME_PLACE_MM else ""


_SHAPE: dict[Aspect, Callable[[Geometry, Geometry], str]] = {
    "openings": _openings,
    "size": _size,
    "position": _position,
}


def _same_points(old: Sequence[Sequence[float]], new: Sequence[Sequence[float]]) -> bool:
    """Whether they are the same points, in any order."""
    return len(old) == len(new) and all(
        any(math.dist(point, other) <= _SAME_PLACE_MM for other in new) for point in old
    )


def _loads(old: Mapping[str, float], new: Mapping[str, float], unit: str = "") -> str:
    pairs = {name: (old.get(name, 0.0), new.get(name, 0.0)) for name in {**old, **new}}
    return ", ".join(
        f"{name} {before:.1f} → {after:.1f}{unit}"
        for name, (before, after) in pairs.items()
        if not math.isclose(before, after, rel_tol=_SAME_LOAD, abs_tol=_SAME_FORCE)
    )


def _forces(old: Element, new: Element) -> str:
    """How the parts' forces differ. A load that has moved, or another wind, shows only there."""
    before = {part.id: part.design_forces for part in old.parts}
    found = (
        (part.id, _loads(before[part.id], part.design_forces)) for part in new.parts if part.id in before
    )
    return "; ".join(f"{part} {detail}" for part, detail in found if detail)


def _bars(old: Sequence[BarSet], new: Sequence[BarSet]) -> str:
    if old == new or _laid_out(old) == _laid_out(new):
        return ""
    masses = [f"{sum(bars.mass_kg for bars in sets):.1f} kg" for sets in (old, new)]
    return _arrow(*masses) or f"rearranged, still {masses[1]}"


def _laid_out(sets: Iterable[BarSet]) -> Counter[tuple[object, ...]]:
    return Counter(
        (
            (bars.diameter_mm, bars.grade, bars.shape, bars.count, round(bars.mandrel_mm)),
            tuple(round(value) for point in (*bars.points_mm, bars.step_mm) for value in point),
        )
        for bars in sets
    )
