"""All the layers of bars in a footing: which it needs, and their checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from pieli.checks.codes import BeamRules, BeamSection, Limit
from pieli.checks.members.footing.analysis import Analysis
from pieli.checks.members.footing.layers import Duty, Layer
from pieli.checks.members.footing.placing import Place, choose_layer
from pieli.checks.members.footing.plain import plain_checks, plain_top_checks, works_plain
from pieli.checks.members.footing.punching import punched, punching_checks
from pieli.checks.members.footing.statics import Direction
from pieli.checks.members.shared import Notation, all_hold, noted
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.text.messages import say

Given = tuple[Notation | None, Notation | None]
"""The bottom bars along x and z."""

_NOMINAL_SPACING = 300.0
"""Of bars that carry no calculated force."""
_ROUNDS = 4


class Laid(NamedTuple):
    place: Place
    layer: Layer
    rules: tuple[tuple[Limit, float], ...] = ()
    """Those of a layer that only spreads the load for another."""


@dataclass(frozen=True, eq=False)
class Mat:
    analysis: Analysis
    layers: Sequence[Laid]
    plain: Sequence[Direction] = ()
    """Where the underside works as plain concrete."""
    tops: Sequence[Check] = ()
    """Of tension at a top without bars."""

    def bottom(self, axis: int) -> Layer | None:
        return next((e.layer for e in self.layers if e.place.axis == axis and not e.place.top), None)

    @property
    def thickness(self) -> float:
        """From the underside to the top of the bottom bars."""
        covers = [each.layer.cover + each.layer.bar for each in self.layers if not each.place.top]
        return max(covers, default=self.analysis.context.cover(10.0, underside=True))

    @cached_property
    def punching(self) -> list[Check]:
        along, across = self.bottom(0), self.bottom(1)
        if along is None or across is None or (self.plain and not self.analysis.is_strip):
            return []
        return list(punching_checks(self.analysis, (along, across)))

    @cached_property
    def checks(self) -> list[Check]:
        found = [*self.tops, *self.punching]
        for axis in (0, 1):
            plain = [plain_checks(self.analysis.context, each) for each in self.plain if each.axis == axis]
            found += _worst_of_each(plain)
        for each in self.layers:
            found += _layer_checks(each)
        return sorted(found, key=lambda check: check.detailing)

    @property
    def summary(self) -> str:
        def both(top: bool) -> str:
            laid = sorted((each for each in self.layers if each.place.top == top), key=lambda e: e.place.axis)
            return ", ".join(
                say("{layer} across", layer=each.layer)
                if each.place.axis
                else say("{layer} along", layer=each.layer)
                for each in laid
            )

        bottom, top = both(False), both(True)
        if not bottom:
            return say("plain concrete")
        if any(each.axis == 1 for each in self.plain):
            bottom = say("plain concrete with {bottom}", bottom=bottom)
        return say("bottom {bottom}; top {top}", bottom=bottom, top=top) if top else bottom


def _layer_checks(laid: Laid) -> Iterator[Check]:
    place, layer, rules = laid
    for checks_of in (Duty.strength_checks, Duty.crack_checks, Duty.table_checks, Duty.anchorage_checks):
        yield from _worst_of_each([list(checks_of(duty, layer)) for duty in place.duties])
    label = say("Top bars {layer}.", layer=layer) if place.top else say("Bottom bars {layer}.", layer=layer)
    for limit, provided in (*place.limits(layer), *rules):
        yield from (noted(check, label) for check in limit.checks(provided))


def _worst_of_each(groups: Sequence[list[Check]]) -> list[Check]:
    """Each column on a strip asks the same of its bars, so the worst of each kind of check says it all."""
    if len(groups) == 1:
        return groups[0]
    ordered = sorted((check for group in groups for check in group), key=lambda check: check.utilisation)
    return list({check.id: check for check in ordered}.values())


def could_carry(analysis: Analysis) -> bool:
    """A quick test for a search: whether the concrete would do with all the steel that is worth having."""
    context, height = analysis.context, analysis.block.height
    bar = min(context.settings.bars.main_mm)
    layer = Layer(
        bar=bar, count=2, spacing=100.0, cover=context.cover(bar, True), density=context.most_steel * height
    )

    def holds(direction: Direction) -> bool:
        duty = Duty(context, direction)
        return duty.holds_shear(layer) and duty.needed(layer) <= 1.5 * layer.density

    # Across comes first: it is the one that fails in a strip, and needs none of its pieces.
    if not holds(analysis.across):
        return works_plain(context, analysis.across)
    if weak := next((each for each in analysis.directions[0] if not holds(each)), None):
        return works_plain(context, weak)
    return all_hold(punching_checks(analysis, (layer, layer)))


def choose_mat(analysis: Analysis, given: Given = (None, None)) -> Mat:
    """A strip under walls is tried as plain concrete first. A pad is plain only where bars cannot work."""
    context, directions = analysis.context, analysis.directions
    free = analysis.is_strip and not punched(analysis)

    def can_be_plain(axis: int) -> bool:
        return (given[axis] is None or not directions[axis]) and all(
            works_plain(context, d) for d in directions[axis]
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
    tops = [plain_top_checks(context, each) for axis in (0, 1) for each in directions[axis]]
    if not all(plain) or None in tops or any(given):
        raise NotCheckedError(say("The footing is too small to hold its bars with their cover."))
    return Mat(analysis, (), [*directions[0], *directions[1]], [c for each in tops for c in each or ()])


def _with_steel_for_punching(analysis: Analysis, given: Given, plain: tuple[bool, bool]) -> Mat | None:
    """More steel resists punching a little better, which is worth having up to a point."""
    first = mat = _mat(analysis, given, plain, 0.0)
    for _ in range(_ROUNDS):
        worst = max((check.utilisation for check in mat.punching), default=0.0) if mat else 0.0
        if mat is None or worst <= 1 or all(given):
            break
        along, across = (layer.density for layer in map(mat.bottom, (0, 1)) if layer)
        density = (along * across) ** 0.5 * worst**3 * 1.02
        if density > analysis.context.most_steel * analysis.block.height:
            break
        mat = _mat(analysis, given, plain, density)
    return mat if mat is first or (mat and all_hold(mat.checks)) else first


def _mat(analysis: Analysis, given: Given, plain: tuple[bool, bool], least: float) -> Mat | None:
    """None where bars that are needed do not fit."""
    context, directions = analysis.context, analysis.directions
    bottom = [[] if plain[axis] else directions[axis] for axis in (0, 1)]
    tops = [[plain_top_checks(context, each) for each in directions[axis]] for axis in (0, 1)]
    top = [[d for d, found in zip(directions[a], tops[a], strict=True) if found is None] for a in (0, 1)]
    layers = _face(analysis, bottom, given, False, least)
    upper = _face(analysis, top, (None, None), True, 0.0) if any(top) else []
    if layers is None or upper is None:
        return None
    if (
        upper
        and sum(each[-1].layer.cover + each[-1].layer.bar for each in (layers, upper)) > analysis.block.height
    ):
        return None
    unreinforced = [each for axis in (0, 1) if plain[axis] for each in directions[axis]]
    top_checks = _worst_of_each([[], *(found for each in tops for found in each if found)])
    return Mat(analysis, [*layers, *upper], unreinforced, top_checks)


def _face(
    analysis: Analysis, directions: Sequence[Sequence[Direction]], given: Given, top: bool, least: float
) -> list[Laid] | None:
    """The two layers at one face, the outer one first: across a strip, and along a pad."""
    context, strip = analysis.context, analysis.is_strip
    laid: list[Laid] = []
    for axis in (1, 0) if strip or not directions[0] else (0, 1):
        if strip and axis and not (directions[1] or given[1] or top):
            continue
        anchored = bool(axis) or analysis.ends_loaded
        place = Place(
            context=context,
            block=analysis.block,
            axis=axis,
            duties=[Duty(context, each, top, anchored) for each in directions[axis]],
            top=top,
            outer=laid[0].layer if laid else None,
            by_spacing=strip and axis == 1,
            least_density=least,
        )
        main = laid[0].layer if laid and laid[0].place.duties and not place.duties else None
        if not place.duties:
            place = replace(place, widest=_NOMINAL_SPACING)
        if main:
            rules = _rules(analysis, main)
            widest = min(place.widest, rules.max_secondary_spacing.value)
            place = replace(place, least_density=rules.min_secondary.value * main.density, widest=widest)
        if (layer := choose_layer(place, given[axis])) is None:
            return None
        secondary = (
            (
                (rules.min_secondary, layer.density / main.density),
                (rules.max_secondary_spacing, layer.spacing),
            )
            if main
            else ()
        )
        laid.append(Laid(place, layer, secondary))
    return laid


def _rules(analysis: Analysis, main: Layer) -> BeamRules:
    materials, height = analysis.context.materials, analysis.block.height
    section = BeamSection(materials.concrete, materials.steel, 1000.0, height, height - main.inset)
    return analysis.context.code.concrete.footing_rules(section)
