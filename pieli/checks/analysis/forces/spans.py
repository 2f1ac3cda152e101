"""The forces of a lintel or any other span of a wall, from upright sections through it."""

import numpy as np
from msgspec.structs import replace

from pieli.checks.analysis.elastic.cuts import WallCuts
from pieli.checks.analysis.elastic.shell import FX, FY, FZ, MX, MY, MZ
from pieli.checks.analysis.forces.layout import ActionLayout
from pieli.model.actions import Array
from pieli.model.forces import Span, SpanAcross


def merged_span(
    statics: Span, cuts: WallCuts | None, layout: ActionLayout, *, is_twisted: bool = False
) -> Span:
    forces = np.zeros((len(statics.stations), 6, len(layout.cases)))
    if cuts:
        forces = _at(statics.stations, *cuts.upright(statics.x0, statics.x1, statics.y0, statics.y1))
    shear = -forces[:, FY]
    return replace(
        statics,
        moment=layout.merged(statics.moment, forces[:, MZ]),
        shear=layout.merged(statics.shear, shear),
        axial=layout.merged(statics.axial, -forces[:, FX]),
        reactions=layout.merged(statics.reactions, np.array((shear[0], -shear[-1]))),
        hung=layout.in_both(statics.hung),
        across=SpanAcross(*(layout.merged(None, forces[:, way]) for way in (MX, MY, FZ)))
        if is_twisted
        else None,
    )


def _at(stations: Array, sections: Array, forces: Array) -> Array:
    """Interpolated between the sections."""
    weights = np.array([np.interp(stations, sections, unit) for unit in np.eye(len(sections))])
    return np.asarray(np.tensordot(weights.T, forces, 1))
