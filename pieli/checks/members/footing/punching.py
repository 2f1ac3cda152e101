"""Punching under each column of a footing, and under each step."""

from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.codes import AnchoredBar, PunchedSlab, punching_method
from pieli.checks.members.footing.analysis import Analysis
from pieli.checks.members.footing.layers import Layer
from pieli.checks.members.footing.loading import Standing, about, swaying
from pieli.checks.members.shared import noted
from pieli.geometry.groups import linked_groups
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.geometry import Point2
from pieli.text.messages import say


def punched(analysis: Analysis) -> list[Analysis]:
    """The pads that can punch. A wall across a strip goes on past its edge, so it cannot."""
    return [pad for pad in analysis.pads if not (analysis.is_strip and pad.standing[0].is_cross_wall)]


def punching_checks(analysis: Analysis, layers: Sequence[Layer]) -> Iterator[Check]:
    """With the bottom layers along x and z. A strip shows the worst of its columns."""
    checks = [check for pad in punched(analysis) for check in _in_pad(pad, layers)]
    if not analysis.is_strip:
        return iter(checks)
    return iter({check.id: check for check in sorted(checks, key=lambda check: check.utilisation)}.values())


def _in_pad(pad: Analysis, layers: Sequence[Layer]) -> Iterator[Check]:
    block, forces = pad.block, swaying(pad.standing)
    owners = np.repeat(np.arange(len(pad.standing)), [len(each.seats) for each in pad.standing])
    groups = [[i] for i in range(len(pad.standing))]
    for group in groups + _close_together(pad.standing, 2 * block.total_height):
        each = Standing(tuple(seat for i in group for seat in pad.standing[i].seats))
        own = np.isin(owners, group)
        about_centre = about(each.centre, pad.loads.centres[own], forces[:, :, own])
        height, is_round = block.top_at(*each.centre)[1], len(group) == 1 and each.seats[0].round
        for check in _checks(pad, layers, each.size, each.centre, height, about_centre, is_round):
            place = say(
                "Under the load {position:.0f} mm along the footing.",
                position=each.centre[0] + block.size[0] / 2,
            )
            yield noted(check, place) if len(groups) > 1 else check
    level = block.height
    for number, (length, width, height) in enumerate(block.steps, 1):
        centres = pad.loads.centres
        on_it = (np.abs(centres) <= (length / 2, width / 2)).all(axis=1)
        on_step = about((0.0, 0.0), centres[on_it], forces[:, :, on_it])
        on_step[0, :, pad.context.permanent] += block.weight_above(level)
        for check in _checks(pad, layers, (length, width), (0.0, 0.0), level, on_step, False):
            yield noted(check, say("Under step {number}.", number=number))
        level += height


def _close_together(standing: Sequence[Standing], distance: float) -> list[list[int]]:
    """Loads so near each other that they can punch as one."""

    def are_close(i: int, j: int) -> bool:
        a, b = standing[i], standing[j]
        return all(abs(a.centre[k] - b.centre[k]) - (a.size[k] + b.size[k]) / 2 < distance for k in (0, 1))

    return [sorted(group) for group in linked_groups(range(len(standing)), are_close) if len(group) > 1]


def _checks(
    pad: Analysis,
    layers: Sequence[Layer],
    column: Point2,
    offset: Point2,
    height: float,
    forces: Array,
    round: bool,
) -> tuple[Check, ...]:
    context, block = pad.context, pad.block
    materials, factors = context.materials, context.ultimate.factors.T
    method = punching_method(context.code, context.settings)
    depths = [height - layer.inset for layer in layers]
    ratios = [layer.density / depth for layer, depth in zip(layers, depths, strict=True)]
    if method.needs_anchorage:
        for axis, (layer, depth) in enumerate(zip(layers, depths, strict=True)):
            beyond = (block.size[axis] - column[axis]) / 2 - abs(offset[axis]) - depth
            ratios[axis] *= _anchored_share(pad, layer, beyond)
    slab = PunchedSlab(
        materials.concrete,
        materials.steel,
        block.size,
        column,
        sum(depths) / 2,
        (ratios[0], ratios[1]),
        offset,
        round,
        (depths[0], depths[1]),
    )
    combined = (forces @ factors).reshape(5, -1)
    moments = combined[1:3] + block.total_height * combined[3:5]
    pressure = _pressure(pad, offset, method.on_effective_area and len(pad.standing) == 1)
    names = context.ultimate.names * forces.shape[1]
    return method.checks(slab, combined[0], moments, pressure, names)


def _pressure(pad: Analysis, at: Point2, on_effective_area: bool) -> Array:
    """The net pressure that relieves the punching force.

    B4 counts it on the effective area. Otherwise it is the mean, or less where a plane of pressure has less.
    """
    vertical, *moments = (pad.base.effects[:3] @ pad.context.ultimate.factors.T).reshape(3, -1)
    vertical, size = np.maximum(vertical, 1e-3), np.array(pad.block.size)[:, None]
    eccentricity = np.array(moments) / vertical
    if on_effective_area:
        return np.asarray(vertical / np.maximum(size - 2 * np.abs(eccentricity), 1.0).prod(axis=0))
    tilt = (12 * eccentricity * np.array(at)[:, None] / size**2).sum(axis=0)
    return np.asarray(vertical / size.prod() * np.clip(1 + tilt, 0.0, 1.0))


def _anchored_share(pad: Analysis, layer: Layer, beyond: float) -> float:
    """B4 counts the bars as far as they are anchored beyond the cone (Juntunen 2012, eq. 160 and 161)."""
    context, materials = pad.context, pad.context.materials
    side = context.cover(layer.bar)
    bar = AnchoredBar(
        materials.concrete,
        materials.steel,
        layer.bar,
        cover=min(side, layer.cover),
        clear_spacing=max(layer.spacing - layer.bar, 1.0),
        in_slab=True,
    )
    return min(max(beyond - side, 0.0) / context.code.concrete.anchorage(bar).design, 1.0)
