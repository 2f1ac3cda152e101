"""Punching under each column of a footing, and under each step."""

from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.codes import AnchoredBar, PunchedSlab, punching_method
from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.layers import MatLayer
from pieli.checks.members.footing.loading import Stem, about
from pieli.checks.members.shared import noted
from pieli.geometry.groups import linked_groups
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.geometry import Point2
from pieli.text.messages import say


def punching_checks(analysis: FootingAnalysis, layers: Sequence[MatLayer]) -> Iterator[Check]:
    """With the bottom layers along x and z. A strip shows the worst of its columns."""
    checks = [check for pad in analysis.pads for check in _in_pad(pad, layers)]
    if not analysis.is_strip:
        return iter(checks)
    return iter({check.id: check for check in sorted(checks, key=lambda check: check.utilisation)}.values())


def _in_pad(pad: FootingAnalysis, layers: Sequence[MatLayer]) -> Iterator[Check]:
    body, forces = pad.body, pad.characteristic_loads.forces
    owners = np.repeat(np.arange(len(pad.stems)), [len(stem.footing_loads) for stem in pad.stems])
    groups = [[i] for i in range(len(pad.stems))]
    for group in groups + _close_together(pad.stems, 2 * body.total_height):
        stem = Stem(tuple(load for i in group for load in pad.stems[i].footing_loads))
        own = np.flatnonzero(np.isin(owners, group))
        about_centre = about(stem.centre, pad.characteristic_loads.centres[own], forces[:, :, own])
        if len(group) == 1 and pad.stems[group[0]].is_end:
            about_centre[1:] = 0.0
            about_centre *= pad.basis.without_peaks(is_wall_end=True)
        height, is_round = body.top_at(*stem.centre)[1], len(group) == 1 and stem.footing_loads[0].round
        low = np.maximum(np.subtract(stem.centre, np.divide(stem.size, 2)), np.divide(body.size, -2))
        high = np.minimum(np.add(stem.centre, np.divide(stem.size, 2)), np.divide(body.size, 2))
        if (high - low).min() < 1:
            continue
        # Only the part of a load that is on the footing can punch it.
        size, centre = tuple((high - low).tolist()), tuple(((low + high) / 2).tolist())
        for check in _checks(pad, layers, size, centre, height, about_centre, is_round):
            place = say(
                "Under the load {position:.0f} mm along the footing.",
                position=stem.centre[0] + body.size[0] / 2,
            )
            yield noted(check, place) if len(groups) > 1 else check
    level = body.height
    for number, (length, width, height) in enumerate(body.steps, 1):
        centres = pad.characteristic_loads.centres
        on_it = (np.abs(centres) <= (length / 2, width / 2)).all(axis=1)
        on_step = about((0.0, 0.0), centres[on_it], forces[:, :, on_it])
        on_step[0, :, pad.basis.permanent] += body.weight_above(level)
        for check in _checks(pad, layers, (length, width), (0.0, 0.0), level, on_step, False):
            yield noted(check, say("Under step {number}.", number=number))
        level += height


def _close_together(stems: Sequence[Stem], distance: float) -> list[list[int]]:
    """Loads so near each other that they can punch as one."""

    def are_close(i: int, j: int) -> bool:
        a, b = stems[i], stems[j]
        return all(abs(a.centre[k] - b.centre[k]) - (a.size[k] + b.size[k]) / 2 < distance for k in (0, 1))

    return [sorted(group) for group in linked_groups(range(len(stems)), are_close) if len(group) > 1]


def _checks(
    pad: FootingAnalysis,
    layers: Sequence[MatLayer],
    column: Point2,
    offset: Point2,
    height: float,
    forces: Array,
    round: bool,
) -> tuple[Check, ...]:
    basis, body = pad.basis, pad.body
    materials, factors = basis.materials, basis.ultimate.factors.T
    method = punching_method(basis.code, basis.settings)
    depths = [height - layer.inset for layer in layers]
    ratios = [layer.density / depth for layer, depth in zip(layers, depths, strict=True)]
    if method.needs_anchorage:
        for axis, (layer, depth) in enumerate(zip(layers, depths, strict=True)):
            beyond = (body.size[axis] - column[axis]) / 2 - abs(offset[axis]) - depth
            ratios[axis] *= _anchored_share(pad, layer, beyond)
    slab = PunchedSlab(
        materials.concrete,
        materials.steel,
        body.size,
        column,
        sum(depths) / 2,
        (ratios[0], ratios[1]),
        offset,
        round,
        (depths[0], depths[1]),
    )
    combined = (forces @ factors).reshape(6, -1)
    moments = combined[1:3] + body.total_height * combined[3:5]
    pressure = _pressure(pad, offset, method.on_effective_area and len(pad.stems) == 1)
    # A load that pulls punches upwards, and the ground does not relieve it.
    sense = np.where(combined[0] < 0, -1.0, 1.0)
    names = basis.ultimate.names * forces.shape[1]
    return method.checks(slab, sense * combined[0], sense * moments, pressure * (sense > 0), names)


def _pressure(pad: FootingAnalysis, at: Point2, on_effective_area: bool) -> Array:
    """The net pressure that relieves the punching force.

    B4 counts it on the effective area. Otherwise it is the mean, or less where a plane of pressure has less.
    """
    vertical, *moments = (pad.whole_base.effects[:3] @ pad.basis.ultimate.factors.T).reshape(3, -1)
    vertical, size = np.maximum(vertical, 1e-3), np.array(pad.body.size)[:, None]
    eccentricity = np.array(moments) / vertical
    if on_effective_area:
        return np.asarray(vertical / np.maximum(size - 2 * np.abs(eccentricity), 1.0).prod(axis=0))
    tilt = (12 * eccentricity * np.array(at)[:, None] / size**2).sum(axis=0)
    return np.asarray(vertical / size.prod() * np.clip(1 + tilt, 0.0, 1.0))


def _anchored_share(pad: FootingAnalysis, layer: MatLayer, beyond: float) -> float:
    """B4 counts the bars as far as they are anchored beyond the cone (Juntunen 2012, eq. 160 and 161)."""
    basis, materials = pad.basis, pad.basis.materials
    side = basis.cover(layer.bar)
    bar = AnchoredBar(
        materials.concrete,
        materials.steel,
        layer.bar,
        cover=min(side, layer.cover),
        clear_spacing=max(layer.spacing - layer.bar, 1.0),
        in_slab=True,
    )
    return min(max(beyond - side, 0.0) / basis.code.concrete.anchorage(bar).design, 1.0)
