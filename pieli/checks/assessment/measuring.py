"""Pieli's own finished bars, measured in the model's solids as the model's bars are."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain

import numpy as np
from msgspec.structs import replace

from pieli.checks.assessment.designing import internal
from pieli.checks.assessment.joining import CONGESTED, cage_of, congestion_at
from pieli.checks.assessment.verdicts import doubted
from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.tolerances import BARED_LENGTH, DRAWN_TOLERANCE
from pieli.checks.members.fixing import Cage
from pieli.checks.members.placed.faults import least_covers
from pieli.checks.members.placed.gaps import narrow_gaps, pieces_of
from pieli.checks.members.shared import Materials, specify
from pieli.checks.recognition.bar_hosts import concrete_of, cores_of
from pieli.geometry.embedding import Concrete, Samples
from pieli.geometry.solids import prism
from pieli.model.bars import BarSet
from pieli.model.errors import NotCheckedError
from pieli.model.geometry import Point2
from pieli.model.results import Element
from pieli.model.settings import Settings
from pieli.model.solids import Solid
from pieli.model.structure import Column, Finding, Member, Structure, Wall
from pieli.text.messages import arranged, say

_STEP = 150.0
"""mm. Between the points at which a bar is tested, besides its ends and bends."""
_ANCHORED_BEYOND = ("top", "bottom")
"""The roles of the bars that count on concrete wherever they project. Others may lap with what is to come."""
_TO_TRIM = say("The model has a bevel, chamfer or pocket that the sheet lacks: cut or move the bars there.")


def with_bars_measured(
    elements: Sequence[Element], structure: Structure, code: DesignCode, settings: Settings
) -> tuple[list[Element], list[Finding]]:
    """An element loses its pass if a bar of it lacks cover or concrete. Too narrow a gap is a finding.

    So is a bar that only a bevel, chamfer or pocket bares, unless it is one that anchors a force there.
    """
    members = structure.members
    numbers = {member.key: number for number, member in enumerate(members)}
    concrete = Concrete([_solids(member, structure, settings) for member in members])
    squared = cache(lambda: Concrete([_squared(member, structure, settings) for member in members]))

    materials, findings = {}, []
    for element in elements:
        member = members[numbers[element.key]]
        if element.specification and _is_modelled(member, structure, own := settings.for_member(member)):
            specified = specify(member, code, own)
            materials[numbers[element.key]] = replace(specified, exposure=element.specification.exposure)

    def measured(element: Element) -> Element:
        number, cage = numbers[element.key], cage_of(element, {})
        if not (cage and cage.is_issued and cage.bars and number in materials):
            return element
        has_its_slab = (
            settings.for_member(members[number]).source("method.lintel_slab_depth_mm") != "settings"
        )

        def fault_of(rows: Sequence[BarSet], within: Concrete) -> tuple[str, Point2] | None:
            measurer = _Measurer(cage, rows, within, number)
            return next(
                chain(measurer.leaving(has_its_slab=has_its_slab), measurer.lacking_cover(materials)), None
            )

        try:
            bared, crowded = fault_of(cage.bars, concrete), _crowded(element, cage, materials[number])
            anchoring = [row for row in cage.bars if row.projects or row.role in _ANCHORED_BEYOND]
            fault = bared and (
                (anchoring and fault_of(anchoring, concrete)) or fault_of(cage.bars, squared())
            )
        except Exception as error:
            fault, bared, crowded = (internal(error), (0.0, 0.0)), None, None
        if bared and not fault:
            detail = arranged("{name}: {fault}", name=element.name, fault=bared[0])
            findings.append(Finding("bars-to-trim", "warning", _TO_TRIM, (element.global_id,), (detail,)))
            element = replace(element, assumptions=(*element.assumptions, _TO_TRIM))
        if crowded and CONGESTED not in element.assumptions:
            findings.append(congestion_at(element, *crowded))
            element = replace(element, assumptions=(*element.assumptions, CONGESTED))
        return doubted(element, *fault) if fault else element

    return [measured(element) for element in elements], findings


def _crowded(element: Element, cage: Cage, materials: Materials) -> Point2 | None:
    """The first place where its bars and those that reach into it leave too narrow a gap."""
    rows = (*element.bars, *(row for others in element.adjoining_bars for row in others.bars))
    with suppress(NotCheckedError):
        return min(
            ((x, y) for (x, y, _), _ in narrow_gaps(pieces_of(rows), cage.geometry, materials)), default=None
        )
    return None


def _is_modelled(member: Member, structure: Structure, settings: Settings) -> bool:
    """Whether the model has it at the size that is verified."""
    return member.key in structure.solids and not any(key.startswith("geometry.") for key in settings.stated)


def _solids(member: Member, structure: Structure, settings: Settings) -> Sequence[Solid]:
    """A floor that is assumed, or a member of a trial size, is taken as a prism on its plan."""
    if _is_modelled(member, structure, settings.for_member(member)):
        return concrete_of(member, structure.solids[member.key])
    return _prisms(member) if member.material.family == "concrete" and member.weight else ()


def _squared(member: Member, structure: Structure, settings: Settings) -> Sequence[Solid]:
    """With a wall or column as its sheet draws it: square-edged, and of one thickness."""
    solids = _solids(member, structure, settings)
    if solids and isinstance(member, Wall):
        return cores_of(member)
    return _prisms(member) if solids and isinstance(member, Column) else solids


def _prisms(member: Member) -> list[Solid]:
    outlines = (region.outline_mm for region in member.plan)
    ends = ([[[(x, y, z) for x, y in ring]] for z in (member.bottom, member.top)] for ring in outlines)
    return [prism(lower, upper, (0.0, 0.0, 1.0)) for lower, upper in ends]


class _Measurer:
    """Each fault is a sentence, and its place in the element's elevation."""

    def __init__(self, cage: Cage, rows: Sequence[BarSet], concrete: Concrete, own: int) -> None:
        self.cage, self.rows, self.concrete = cage, rows, concrete
        lines = [line for row in rows for line in cage.lines(row)]
        self.row_of = np.repeat(np.arange(len(rows)), [row.count for row in rows])
        """By bars."""
        self.samples = Samples(lines, [rows[row].diameter_mm for row in self.row_of.tolist()], _STEP)
        held = [*concrete.holding(self.samples.points)]
        self.is_own = np.zeros(len(self.samples.points), dtype=bool)
        for inside in (inside for number, _, inside in held if number == own):
            self.is_own[inside] = True
        # Where two members overlap, a bar has the cover of its own.
        self.held = [
            (n, solid, inside if n == own else inside[~self.is_own[inside]]) for n, solid, inside in held
        ]

    def lacking_cover(self, materials: Mapping[int, Materials]) -> Iterator[tuple[str, Point2]]:
        """In each member that has `materials`, by its number."""
        sizes, size_of = np.unique(2 * self.samples.radii, return_inverse=True)
        for number, solid, inside in (held for held in self.held if held[0] in materials):
            limits = (least_covers(materials[number], size) for size in sizes.tolist())
            needed = np.array([(side.value, tip.value) for side, tip in limits])[size_of].T
            covers = self.concrete.covers(solid, self.samples, inside, needed[0] - DRAWN_TOLERANCE)
            needed = needed[:, self.samples.bar[inside]]
            if (lacks := needed - covers.round(1)).max(initial=0.0) > DRAWN_TOLERANCE:
                worst = np.unravel_index(lacks.argmax(), lacks.shape)
                x, y, size = self._described(int(inside[worst[1]]))
                reason = say(
                    "A bar of {size:g} mm has {there:.0f} mm of cover at x = {x:.0f} mm, y = {y:.0f} mm, "
                    "and needs {needed:.0f} mm: detail that place by hand.",
                    size=size,
                    there=max(float(covers[worst]), 0.0),
                    x=x,
                    y=y,
                    needed=float(needed[worst]),
                )
                yield reason, (x, y)

    def leaving(self, *, has_its_slab: bool) -> Iterator[tuple[str, Point2]]:
        """Where a bar must be in concrete and is in none. A gap between two members does not count."""
        samples, rows = self.samples, self.rows
        is_own, is_held = self.is_own, np.zeros_like(self.is_own)
        for _, _, inside in self.held:
            is_held[inside] = True
        order, starts, row_of = np.arange(len(is_own)), samples.first[:-1], self.row_of[samples.bar]
        first = np.minimum.reduceat(np.where(is_own, order, len(order)), starts)[samples.bar]
        last = np.maximum.reduceat(np.where(is_own, order, -1), starts)[samples.bar]
        crosses_a_hole = (
            np.array([row.shape == "A" for row in rows])[row_of] & (first < order) & (order < last)
        )
        stays = np.array(
            [not row.projects or (has_its_slab and row.role in _ANCHORED_BEYOND) for row in rows]
        )
        points = np.flatnonzero(~is_held & (stays[row_of] | crosses_a_hole))
        for way in (-BARED_LENGTH, BARED_LENGTH):
            points = np.delete(
                points, self.concrete.contains(samples.points[points] + way * samples.ways[points])
            )
        for x, y, size in map(self._described, points.tolist()):
            reason = say(
                "A bar of {size:g} mm leaves the concrete at x = {x:.0f} mm, y = {y:.0f} mm: "
                "detail that place by hand.",
                size=size,
                x=x,
                y=y,
            )
            yield reason, (x, y)

    def _described(self, point: int) -> tuple[float, float, float]:
        """Its x and y, and the size of its bar."""
        row = self.rows[self.row_of[self.samples.bar[point]]]
        x, y, _ = self.cage.run_of(row).to_local(*self.samples.points[point].tolist())
        return round(x, -1) + 0.0, round(y, -1) + 0.0, row.diameter_mm
