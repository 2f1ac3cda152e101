"""All the layers of bars in a footing: which it needs, and their checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from pieli.checks.codes import BeamRules, BeamSection, Limit
from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.beams import BeamDirection
from pieli.checks.members.footing.layers import FaceDemand, MatLayer
from pieli.checks.members.footing.placing import LayerPosition, choose_layer
from pieli.checks.members.footing.plain import plain_checks, plain_top_checks, works_plain
from pieli.checks.members.footing.punching import punching_checks
from pieli.checks.members.footing.statics import BendingDirection
from pieli.checks.members.footing.web import Web
from pieli.checks.members.shared import Notation, all_hold, noted
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.text.messages import joined, say

GivenBars = tuple[Notation | None, Notation | None]
"""The bottom bars along x and z."""

_NOMINAL_SPACING = 300.0
"""The widest spacing of bars that carry no calculated force."""
_ROUNDS = 4


class PlacedLayer(NamedTuple):
    """A layer of bars and where it lies."""

    place: LayerPosition
    layer: MatLayer
    rules: tuple[tuple[Limit, float], ...] = ()
    """The rules for secondary bars, with what the layer provides, where it only distributes load."""


@dataclass(frozen=True, eq=False)
class Mat:
    """The layers of bars at the bottom and top of a footing."""

    analysis: FootingAnalysis
    layers: Sequence[PlacedLayer]
    plain: Sequence[BendingDirection] = ()
    """Where the underside works as plain concrete."""
    tops: Sequence[Check] = ()
    """The checks of tension at a top that has no bars."""
    web: Web | None = None
    """Of a strip that has bars for its bending along its length."""

    def bottom(self, axis: int) -> MatLayer | None:
        at_bottom = (placed for placed in self.layers if not placed.place.top)
        return next((placed.layer for placed in at_bottom if placed.place.axis == axis), None)

    @property
    def thickness(self) -> float:
        """From the underside to the top of the bottom bars."""
        covers = [placed.layer.cover + placed.layer.bar for placed in self.layers if not placed.place.top]
        return max(covers, default=self.analysis.basis.cover(10.0, underside=True))

    @cached_property
    def punching(self) -> list[Check]:
        along, across = self.bottom(0), self.bottom(1)
        if along is None or across is None or (self.plain and not self.analysis.is_strip):
            return []
        return [*punching_checks(self.analysis, (along, across)), *self.analysis.over_piles((along, across))]

    @cached_property
    def checks(self) -> list[Check]:
        found = [*self.tops, *self.punching, *(self.web.checks if self.web else ())]
        for axis in (0, 1):
            plain = [
                plain_checks(self.analysis.basis, direction)
                for direction in self.plain
                if direction.axis == axis
            ]
            found += _worst_by_id(plain)
        for placed in self.layers:
            found += _layer_checks(placed)
        if not all_hold(check for check in found if not check.detailing):
            # No bars would do, so the bends of those that came nearest are beside the point.
            found = [check for check in found if check.holds or check.id != "mandrel"]
        return sorted(found, key=lambda check: check.detailing)

    @property
    def summary(self) -> str:
        def both(top: bool) -> str:
            at_face = [placed for placed in self.layers if placed.place.top == top]
            at_face.sort(key=lambda placed: placed.place.axis)
            return joined(", ", map(_described, at_face))

        bottom, top = both(False), both(True)
        if not bottom:
            return say("plain concrete")
        if any(direction.axis == 1 for direction in self.plain) and self.web is None:
            bottom = say("plain concrete with {bottom}", bottom=bottom)
        bars = say("bottom {bottom}; top {top}", bottom=bottom, top=top) if top else bottom
        return joined("; ", (bars, self.web.summary)) if self.web and self.web.links else bars


def _described(placed: PlacedLayer) -> str:
    layer = placed.layer.notation
    return say("{layer} across", layer=layer) if placed.place.axis else say("{layer} along", layer=layer)


def _layer_checks(placed: PlacedLayer) -> Iterator[Check]:
    place, layer, rules = placed
    for checks_of in (
        FaceDemand.strength_checks,
        FaceDemand.crack_checks,
        FaceDemand.table_checks,
        FaceDemand.anchorage_checks,
    ):
        yield from _worst_by_id([list(checks_of(duty, layer)) for duty in place.duties])
    bars = _described(placed)
    label = say("Top bars {layer}.", layer=bars) if place.top else say("Bottom bars {layer}.", layer=bars)
    for limit, provided in (*place.limits(layer), *rules):
        yield from (noted(check, label) for check in limit.checks(provided))


def _worst_by_id(groups: Sequence[list[Check]]) -> list[Check]:
    """The worst check of each kind. The columns on a strip all ask the same checks of its bars."""
    if len(groups) == 1:
        return groups[0]
    ordered = sorted((check for group in groups for check in group), key=lambda check: check.utilisation)
    return list({check.id: check for check in ordered}.values())


def could_carry(analysis: FootingAnalysis) -> bool:
    """A quick test for a search: whether the concrete would do with all the steel that is worth having."""
    basis, height = analysis.basis, analysis.body.height
    bar = min(basis.settings.bars.main_mm)
    layer = MatLayer(
        bar=bar, count=2, spacing=100.0, cover=basis.cover(bar, True), density=basis.most_steel * height
    )

    def holds(direction: BendingDirection) -> bool:
        duty = FaceDemand(basis, direction)
        return duty.holds_shear(layer) and duty.needed(layer) <= 1.5 * layer.density

    # Across comes first: it is the one that fails in a strip, and needs none of its pieces.
    if not holds(analysis.across):
        return works_plain(basis, analysis.across)
    if weak := next((direction for direction in analysis.directions[0] if not holds(direction)), None):
        return works_plain(basis, weak)
    return all_hold(punching_checks(analysis, (layer, layer)))


def choose_mat(analysis: FootingAnalysis, given: GivenBars = (None, None)) -> Mat:
    """A strip under walls is tried as plain concrete first. A pad is plain only where bars cannot work."""
    basis, directions = analysis.basis, analysis.directions
    free = analysis.is_strip and not analysis.pads

    def can_be_plain(axis: int) -> bool:
        return (
            not analysis.is_piled
            and (given[axis] is None or not directions[axis])
            and all(
                works_plain(basis, direction)
                and not (direction.is_beam and plain_top_checks(basis, direction) is None)
                for direction in directions[axis]
            )
        )

    plain = (free and can_be_plain(0), free and can_be_plain(1))
    mat = _with_steel_for_punching(analysis, given, plain)
    if (
        not analysis.is_strip
        and (mat is None or not all_hold(mat.checks))
        and can_be_plain(0)
        and can_be_plain(1)
    ):
        mat, plain = _mat(analysis, given, (True, True), 0.0), (True, True)
    if mat is not None:
        return mat
    tops = [plain_top_checks(basis, direction) for axis in (0, 1) for direction in directions[axis]]
    if not all(plain) or None in tops or any(given):
        raise NotCheckedError(say("The footing is too small to hold its bars with their cover."))
    return Mat(
        analysis, (), [*directions[0], *directions[1]], [check for checks in tops for check in checks or ()]
    )


def _with_steel_for_punching(
    analysis: FootingAnalysis, given: GivenBars, plain: tuple[bool, bool]
) -> Mat | None:
    """More steel resists punching a little better, which is worth having up to a point."""
    first = mat = _mat(analysis, given, plain, 0.0)
    for _ in range(_ROUNDS):
        worst = max((check.utilisation for check in mat.punching), default=0.0) if mat else 0.0
        if mat is None or worst <= 1 or all(given):
            break
        along, across = (layer.density for layer in map(mat.bottom, (0, 1)) if layer)
        density = (along * across) ** 0.5 * worst**3 * 1.02
        if density > analysis.basis.most_steel * analysis.body.height:
            break
        mat = _mat(analysis, given, plain, density)
    return mat if mat is first or (mat and all_hold(mat.checks)) else first


def _mat(analysis: FootingAnalysis, given: GivenBars, plain: tuple[bool, bool], least: float) -> Mat | None:
    """None where bars that are needed do not fit. A strip gets links where its concrete needs them."""
    mat = _layers(analysis, analysis.directions, given, plain, least)
    if mat is None or analysis.lengthwise is None or plain[0]:
        return mat
    web = web_of(mat, analysis.lengthwise)
    trial = None if all_hold(web.checks) and not analysis.is_piled else web.with_links()
    if trial and trial.links:
        link, twisted = trial.links.diameter, replace(analysis.lengthwise, is_twisted=True)
        caged = _layers(analysis, ([twisted], analysis.directions[1]), given, plain, least, link)
        if caged and (linked := web_of(caged, twisted).with_links(link)):
            return replace(caged, web=linked)
    return replace(mat, web=web)


def web_of(mat: Mat, lengthwise: BeamDirection) -> Web:
    along = [placed.layer for placed in mat.layers if placed.place.axis == 0 and placed.place.duties]
    return Web(mat.analysis.basis, lengthwise, min(along, key=lambda layer: layer.density))


def _layers(
    analysis: FootingAnalysis,
    directions: Sequence[Sequence[BendingDirection]],
    given: GivenBars,
    plain: tuple[bool, bool],
    least: float,
    link: float = 0.0,
) -> Mat | None:
    basis = analysis.basis
    bottom = [[] if plain[axis] else directions[axis] for axis in (0, 1)]
    tops = [[plain_top_checks(basis, direction) for direction in directions[axis]] for axis in (0, 1)]
    if link or (not plain[0] and analysis.lengthwise and analysis.lengthwise.needs_top_bars):
        tops[0] = [None]
    top = [
        [direction for direction, checks in zip(directions[axis], tops[axis], strict=True) if checks is None]
        for axis in (0, 1)
    ]
    layers = _face(analysis, bottom, given, False, least, link)
    upper = _face(analysis, top, (None, None), True, 0.0, link) if any(top) else []
    if layers is None or upper is None:
        return None
    innermost = [layers[-1].layer, upper[-1].layer] if upper else []
    if sum(layer.cover + layer.bar for layer in innermost) > analysis.body.height:
        return None
    unreinforced = [direction for axis in (0, 1) if plain[axis] for direction in directions[axis]]
    top_checks = _worst_by_id([[], *(checks for along_axis in tops for checks in along_axis if checks)])
    return Mat(analysis, [*layers, *upper], unreinforced, top_checks)


def _face(
    analysis: FootingAnalysis,
    directions: Sequence[Sequence[BendingDirection]],
    given: GivenBars,
    top: bool,
    least: float,
    link: float,
) -> list[PlacedLayer] | None:
    """The two layers at one face, the outer one first: across a strip, and along a pad."""
    basis, strip = analysis.basis, analysis.is_strip
    runs_into_another = strip and (bool(analysis.ceded) or any(joint.room > 0 for joint in analysis.joints))
    placed: list[PlacedLayer] = []
    for axis in (1, 0) if strip or not directions[0] else (0, 1):
        if strip and axis and not (directions[1] or given[1] or (top and not link)):
            continue
        place = LayerPosition(
            basis=basis,
            body=analysis.body,
            axis=axis,
            duties=[FaceDemand(basis, direction, top) for direction in directions[axis]],
            top=top,
            outer=placed[0].layer if placed else None,
            by_spacing=strip and axis == 1,
            least_density=least,
            link=0.0 if axis else link,
            crosses=runs_into_another and not (axis or link),
        )
        main = placed[0].layer if placed and placed[0].place.duties and not place.duties else None
        if not place.duties:
            place = replace(place, widest=_NOMINAL_SPACING)
        if main:
            rules = _rules(analysis, main)
            widest = min(place.widest, rules.max_secondary_spacing.value)
            place = replace(place, least_density=rules.min_secondary.value * main.density, widest=widest)
        layer = choose_layer(place, given[axis])
        if layer is None:
            return None
        placed.append(PlacedLayer(place, layer, secondary_rules(analysis, main, layer) if main else ()))
    return placed


def secondary_rules(
    analysis: FootingAnalysis, main: MatLayer, layer: MatLayer
) -> tuple[tuple[Limit, float], ...]:
    """Those for a layer that only distributes load, with what it provides."""
    rules = _rules(analysis, main)
    return (rules.min_secondary, layer.density / main.density), (rules.max_secondary_spacing, layer.spacing)


def _rules(analysis: FootingAnalysis, main: MatLayer) -> BeamRules:
    materials, height = analysis.basis.materials, analysis.body.height
    section = BeamSection(materials.concrete, materials.steel, 1000.0, height, height - main.inset)
    return analysis.basis.code.concrete.footing_rules(section)
