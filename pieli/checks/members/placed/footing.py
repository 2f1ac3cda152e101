"""The verdict on a footing with the model's mat and starters."""

import math
from collections.abc import Sequence, Set
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from msgspec.structs import replace as changed

from pieli.checks.codes import Links
from pieli.checks.idealisation.tolerances import BAR_END_ZONE, DRAWN_TOLERANCE
from pieli.checks.members import footing
from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.choose import FootingChoice, FootingTask
from pieli.checks.members.footing.geometry import is_rectangular
from pieli.checks.members.footing.layers import FaceDemand, MatLayer
from pieli.checks.members.footing.mat import Mat, PlacedLayer, secondary_rules, web_of
from pieli.checks.members.footing.piled.analysis import PiledAnalysis
from pieli.checks.members.footing.piled.design import PiledChoice
from pieli.checks.members.footing.piled.hoops import Hoops
from pieli.checks.members.footing.placing import LayerPosition
from pieli.checks.members.footing.plain import plain_top_checks
from pieli.checks.members.footing.raft.design import RaftChoice
from pieli.checks.members.footing.starters import Starters
from pieli.checks.members.footing.statics import BendingDirection
from pieli.checks.members.placed.anchoring import Bond, to_the_ends
from pieli.checks.members.placed.layer import Layer, layer_of
from pieli.checks.members.placed.legs import Leg, LocalBars, X, Y, Z
from pieli.checks.members.placed.links import link_set
from pieli.checks.members.placed.raft import PlacedRaft
from pieli.checks.members.placed.starters import starter_checks, underside_checks
from pieli.checks.members.placed.verdicts import remade
from pieli.checks.members.shared import Notation, bar_area
from pieli.geometry.bends import corners_of
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.model_bars import ModelBar
from pieli.model.results import Design
from pieli.text.messages import say

_LAYER_DEPTH = 60.0
"""mm. Bars that lie further in than this from the outermost of their way are no part of its layer."""


@dataclass(frozen=True, eq=False)
class _EndedDemand(FaceDemand):
    gap: float = 0.0
    """From the end of the concrete to the outside of the bars, at the worse end."""

    def _room(self, layer: MatLayer, distance: float, leg: float) -> float:
        return super()._room(layer, distance - self.gap + self.basis.cover(layer.bar) + DRAWN_TOLERANCE, leg)


def verify_footing(task: FootingTask, bars: LocalBars) -> Design:
    """Each block with its own mat, under the loads and on the ground or the piles that a design has."""
    if task.member.is_piled and task.member.form != "raft" and not is_rectangular(task.member):
        raise NotCheckedError(say("The model's bars are not verified in a pile cap that is no rectangle."))
    blocks, extras = [], []
    own = {placed.bar for placed in task.member.model_bars.own} if task.member.model_bars else set()
    for block in footing.choose(task):
        local, checks, unchecked = bars.in_axes_of(block.task.member.run), list[Check](), list[str]()
        if isinstance(block.choice, RaftChoice):
            blocks.append(block._replace(choice=PlacedRaft.of(block.choice, local)))
        else:
            choice, checks = _measured(block.choice, local, own, unchecked)
            blocks.append(block._replace(choice=choice))
        extras.append((checks, unchecked))
    design = footing.verify(task, blocks, ())
    if not extras:
        return design
    parts = (
        remade(part, [*part.checks, *checks], unchecked)
        for part, (checks, unchecked) in zip(design.parts, extras, strict=True)
    )
    return changed(design, parts=tuple(parts))


def _measured(
    designed: FootingChoice, bars: LocalBars, own: Set[ModelBar], unchecked: list[str]
) -> tuple[FootingChoice, list[Check]]:
    """With its own bars, or else with those of its neighbours that run through it too."""
    analysis, tried = designed.analysis, []
    for counted in (own, None):
        with suppress(NotCheckedError) if counted is not None else nullcontext():
            tried.append(found := _PlacedFooting(analysis, bars, counted).mat(designed.mat))
            if _worst(found) <= 1:
                break
    mat, checks = min(tried, key=_worst)
    centre = analysis.body.size[0] / 2, 0.0
    for joint in (starters.joint for starters in designed.starters):
        checks += starter_checks(joint, analysis.body, bars, centre, unchecked)
    starters = [_Measured(own.joint, own.body, own.mat, own.part) for own in designed.starters]
    choice = replace(designed, mat=mat, starters=starters, socket=None)
    if isinstance(choice, PiledChoice) and choice.hoops:
        choice = replace(choice, hoops=_PlacedHoops(choice.analysis, mat, bars))
    return choice, checks


def _worst(found: tuple[Mat, list[Check]]) -> float:
    return max((check.utilisation for check in (*found[0].checks, *found[1])), default=0.0)


class _PlacedHoops(Hoops):
    def __init__(self, analysis: PiledAnalysis, mat: Mat, bars: LocalBars) -> None:
        super().__init__(analysis, mat)
        self._bars = bars

    @cached_property
    def links(self) -> Notation:
        """The level bars that go all round the cap, as the thinnest of them."""
        (length, width), (low, high) = self._analysis.body.size, self._bars.boxes.transpose(1, 0, 2)
        is_round = (high - low)[:, ::2] > np.subtract((length, width), 2 * BAR_END_ZONE)
        is_level = (
            (low[:, Y] > 0)
            & (high[:, Y] < self._analysis.body.height)
            & (high[:, Y] - low[:, Y] < BAR_END_ZONE)
        )
        hoops = [
            number
            for number in np.flatnonzero(is_round.all(axis=1) & is_level).tolist()
            if math.dist(*self._bars.line(number)[[0, -1]]) < min(length, width) / 2
        ]
        levels = {round(low.item(number, Y)) for number in hoops}
        return Notation(min(self._bars.diameters[hoops].tolist(), default=0.0), len(levels))


class _Measured(Starters):
    """They are measured apart, so the footing's own verdict has no stress to anchor."""

    @property
    def stresses(self) -> tuple[float, float] | None:
        return 0.0, 0.0


class _PlacedFooting:
    def __init__(self, analysis: FootingAnalysis, bars: LocalBars, counted: Set[ModelBar] | None) -> None:
        """Without a set of those that are `counted`, all the bars are."""
        self.analysis, self.basis, self.body, self.bars = analysis, analysis.basis, analysis.body, bars
        self.counted = counted
        length, width = self.body.size
        self.ranges = (0.0, length), (-width / 2, width / 2)
        self.layers = {place: self._measure(*place) for place in product((0, 1), (False, True))}
        """By axis, and whether it is at the top."""

    def _measure(self, axis: int, top: bool) -> tuple[Layer, float, float, float] | None:
        """A layer, with the gap at its ends, the leg of their bends and their mandrel."""
        along, across, height = (X, Z)[axis], (Z, X)[axis], self.body.height
        (start, end), breadth = self.ranges[axis], self.ranges[1 - axis]
        legs = [
            leg
            for leg in self.bars.legs(along)
            if breadth[0] < leg.at[across] < breadth[1]
            and 0 < (height - leg.at[Y] if top else leg.at[Y]) < height / 2
            and min(leg.high, end) - max(leg.low, start) > min((end - start) / 2, 1000.0)
            and not self._is_upright(leg)
            and (self.counted is None or self.bars.bars[leg.number].bar in self.counted)
        ]
        if not legs:
            return None
        outermost = (max if top else min)(leg.at[Y] for leg in legs)
        legs = [leg for leg in legs if abs(leg.at[Y] - outermost) <= _LAYER_DEPTH]
        first, last = min(leg.low for leg in legs), max(leg.high for leg in legs)
        lows = [leg.low for leg in legs if leg.low < max(first, start) + (end - start) / 3]
        highs = [leg.high for leg in legs if leg.high > min(last, end) - (end - start) / 3]
        reach = max(float(np.median(lows)), start), min(float(np.median(highs)), end)
        is_good = self.basis.code.concrete.has_good_bond(outermost, height)
        bond = Bond(self.basis.materials, self.basis.materials.cover, good=is_good)
        layer = layer_of([to_the_ends(leg, *reach) for leg in legs], across, breadth, reach, bond)
        if layer is None:
            return None
        ends = [self._end(leg, -1) for leg in legs if leg.low <= reach[0] + BAR_END_ZONE]
        ends += [self._end(leg, 1) for leg in legs if leg.high >= reach[1] - BAR_END_ZONE]
        return layer, *min(ends, key=lambda found: found[1] - found[0])

    def _is_upright(self, leg: Leg) -> bool:
        """The foot of a starter, or the side of a link, is no part of a mat."""
        (_, low, _), (_, high, _) = self.bars.boxes[leg.number].tolist()
        length = leg.high - leg.low
        is_starter = high > self.body.height + BAR_END_ZONE and length < 0.8 * self.body.size[leg.axis == Z]
        return is_starter or leg.before + leg.after > 2 * (high - low) + length

    def _end(self, leg: Leg, way: int) -> tuple[float, float, float]:
        axis = int(leg.axis == Z)
        line, edge = self.bars.line(leg.number), self.ranges[axis][way > 0]
        directions = self.analysis.directions[axis]
        edge += way * (directions[0].run_on[way > 0] if directions else 0.0)
        tip, tail = (leg.high, leg.after) if way > 0 else (leg.low, leg.before)
        if tail < 5 * leg.bar:
            return (edge - tip) * way, 0.0, 0.0
        radius = corners_of(line, leg.bar).radius
        outside = float((line[:, leg.axis] * way).max()) + leg.bar / 2
        # As the leg of a sharp corner that gives the same length.
        length = tail + tip * way - (outside - leg.bar / 2) + (2 - math.pi / 2) * radius
        return edge * way - outside, length, max(2 * radius - leg.bar, 0.0)

    def mat(self, designed: Mat | None) -> tuple[Mat, list[Check]]:
        """The first reading that holds: plain concrete where a design has it, else with every layer."""
        plain, tried = {direction.axis for direction in designed.plain} if designed else set(), []
        if self.analysis.is_piled:
            return self._on_piles()
        for bare in [plain, set()] if plain else [plain]:
            for has_links in (False, True) if self.analysis.lengthwise and 0 not in bare else (False,):
                if found := self._mat(bare, has_links):
                    if _worst(found) <= 1:
                        return found
                    tried.append(found)
        if (bare_mat := self._mat({0, 1}, False)) and _worst(bare_mat) <= 1:
            return bare_mat
        return min(tried, key=_worst)

    def _on_piles(self) -> tuple[Mat, list[Check]]:
        """It is never plain concrete, and a ground beam has links."""
        found = self._mat(set(), self.analysis.lengthwise is not None)
        if found is None or found[0].plain:
            raise NotCheckedError(
                say("On piles it needs bottom bars, and as a beam links too. It lacks some.")
            )
        return found

    def _mat(self, bare: set[int], has_links: bool) -> tuple[Mat, list[Check]] | None:
        analysis, basis, lengthwise = self.analysis, self.basis, self.analysis.lengthwise
        directions, links = [*analysis.directions], self._links() if has_links else None
        if has_links:
            if links is None or lengthwise is None:
                return None
            lengthwise = replace(lengthwise, is_twisted=True)
            directions[0] = [lengthwise]
        layers, plain, tops, checks = list[PlacedLayer](), [], [], list[Check]()
        for axis in (1, 0):
            duties = [] if axis in bare or not self.layers[axis, False] else directions[axis]
            plain += [] if duties else directions[axis]
            layers += self._placed(axis, False, duties, checks, layers)
            must = axis == 0 and lengthwise and 0 not in bare and (has_links or lengthwise.needs_top_bars)
            at_top = [(own, None if must else plain_top_checks(basis, own)) for own in directions[axis]]
            tops += [check for _, found in at_top for check in found or ()]
            duties = [own for own, found in at_top if found is None]
            layers += self._placed(axis, True, duties, checks, []) if duties else []
            tops += [] if self.layers[axis, True] else self._without_top_bars(duties)
        mat = Mat(analysis, layers, plain, tops)
        if lengthwise and any(placed.place.axis == 0 and placed.place.duties for placed in layers):
            mat = replace(mat, web=replace(web_of(mat, lengthwise), links=links))
        return mat, checks

    def _placed(
        self,
        axis: int,
        top: bool,
        duties: Sequence[BendingDirection],
        checks: list[Check],
        others: Sequence[PlacedLayer],
    ) -> list[PlacedLayer]:
        """The layer, if there is one. Its measured spacing and cover are added to `checks`."""
        if (found := self.layers[axis, top]) is None:
            return []
        (measured, gap, leg, mandrel), basis, breadth = found, self.basis, self.body.size[1 - axis]
        count, by_spacing = len(measured.crossings), self.analysis.is_strip and axis == 1
        places = [crossing.leg.at[(Z, X)[axis]] for crossing in measured.crossings]
        density = measured.density if by_spacing else sum(c.area for c in measured.crossings) / breadth
        inset = self.body.height - measured.depth if top else measured.depth
        layer = MatLayer(
            bar=measured.bar,
            count=count,
            spacing=round(
                bar_area(measured.bar) / density
                if by_spacing
                else np.ptp(places) / max(count - 1, 1) or breadth,
                1,
            ),
            cover=round(inset - measured.bar / 2, 1),
            density=density,
            leg=leg,
            by_spacing=by_spacing,
            mandrel=mandrel,
        )
        demands = [_EndedDemand(basis, direction, top, gap=gap) for direction in duties]
        place = LayerPosition(basis=basis, body=self.body, axis=axis, duties=demands, top=top)
        checks += demands[0].rules(layer).max_spacing.checks(measured.widest) if demands else ()
        checks += [] if top else underside_checks(basis, [crossing.leg for crossing in measured.crossings])
        main = next((other.layer for other in others if other.place.duties and not other.place.top), None)
        return [
            PlacedLayer(
                place, layer, secondary_rules(self.analysis, main, layer) if main and not duties else ()
            )
        ]

    def _without_top_bars(self, duties: Sequence[BendingDirection]) -> list[Check]:
        nothing = MatLayer(bar=10.0, count=0, spacing=1.0, cover=self.basis.cover(10.0), density=1e-9)
        return [
            check for own in duties for check in FaceDemand(self.basis, own, True).strength_checks(nothing)
        ]

    def _links(self) -> Links | None:
        (start, end), height = self.ranges[0], self.body.height
        low, high = self.bars.boxes[:, :, Y].T
        among = self.bars.is_bent & (low < BAR_END_ZONE) & (np.abs(high - height) < BAR_END_ZONE)
        among &= np.array([len(self.bars.line(number)) > 4 for number in range(len(among))], dtype=bool)
        lanes = self.bars.lanes(
            Y, height / 2, X, (start, end), lambda points: np.abs(points[:, Z]) < self.ranges[1][1], among
        )
        links = link_set(lanes, start + BAR_END_ZONE / 2, end - BAR_END_ZONE / 2)
        return (
            Links(links.bar, math.floor(links.legs + 0.01), links.spacing)
            if links and links.legs > 1.99
            else None
        )
