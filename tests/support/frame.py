"""Columns and footings with loads given by hand, in kN, kNm and mm."""

import msgspec
import numpy as np

from pieli.checks.codes import design_code
from pieli.checks.members.footing import propose_footing
from pieli.checks.members.registry import COLUMN, FOOTING
from pieli.checks.members.task import DesignTask
from pieli.model.actions import Action
from pieli.model.forces import FootingLoad, Lift, LoadedColumn, LoadedFooting
from pieli.model.settings import Settings
from pieli.text.json_encoding import encode
from tests.support import structures

ACTIONS = (Action("permanent"), Action("imposed", "A"), Action("wind", case="+"))
CODES = ("EC2-FI", "EC2", "B4", "SP52")


def settings_of(**tables):
    return msgspec.convert(tables, Settings)


def _pairs(permanent, wind, scale):
    return np.array([permanent, (0, 0), wind], dtype=float).T * scale


def lift(permanent, imposed=0, *, y0=0, y1=3000, held=True, top=(0, 0), bottom=(0, 0), shear=(0, 0)):
    """The moments and shears are permanent."""
    return Lift(
        y0=y0,
        y1=y1,
        clear_height=y1 - y0,
        held_top=held,
        axial=np.array([permanent, imposed, 0.0]) * 1e3,
        top_moment=_pairs(top, (0, 0), 1e6),
        bottom_moment=_pairs(bottom, (0, 0), 1e6),
        span_moment=np.zeros((2, 3)),
        shear=_pairs(shear, (0, 0), 1e3),
    )


def column_design(
    *lifts, size=(400, 400), round=False, above=False, member=None, floor=None, bearer=None, **tables
):
    settings = settings_of(**tables)
    column = member or structures.column(
        "C", (0, 0), width=size[0], depth=size[1], height=lifts[-1].y1, round=round
    )
    loads = LoadedColumn(
        reaction=lifts[0].axial,
        lifts=lifts,
        continues_above=above,
        gap_above=200.0 * above,
        floor_above=floor,
        bearer=bearer,
    )
    return COLUMN.design(DesignTask(column, loads, ACTIONS, design_code(settings), settings))


def column_load(
    x,
    permanent,
    imposed=0,
    *,
    z=0,
    size=(400, 400),
    moment=(0, 0),
    wind=(0, 0),
    wind_moment=(0, 0),
    key="C",
    **others,
):
    """`moment` is permanent, and `wind` a horizontal force."""
    return FootingLoad(
        key=key,
        x=x,
        z=z,
        length=size[0],
        width=size[1],
        axial=np.array([permanent, imposed, 0.0]) * 1e3,
        moment=_pairs(moment, wind_moment, 1e6),
        horizontal=_pairs((0, 0), wind, 1e3),
        **others,
    )


def wall_load(length, permanent, imposed=0, *, thickness=200, start=0, key="W", **others):
    """The forces are per metre."""
    metres = length / 1000
    size = (length, thickness)
    return column_load(
        start + length / 2, permanent * metres, imposed * metres, size=size, key=key, is_wall=True, **others
    )


def footing_design(
    size, *footing_loads, depth=1000, form="pad", steps=(), members=(), carried=None, **tables
):
    """Its top is at level zero, and its centre at the origin."""
    settings, rise = settings_of(**tables), sum(step[2] for step in steps)
    footing = structures.footing(
        "F", (0, 0), top=-rise, length=size[0], width=size[1], height=size[2], form=form, steps=steps
    )
    loads = LoadedFooting(reaction=np.zeros(3), seats=footing_loads, depth=depth)
    whole = {member.key: member for member in members}
    return FOOTING.design(
        DesignTask(footing, loads, ACTIONS, design_code(settings), settings, whole, carried or {})
    )


def proposal_for(*footing_loads, carried=None, **tables):
    settings = settings_of(**tables)
    return propose_footing(footing_loads, ACTIONS, design_code(settings), settings, carried=carried or {})


def checks_of(design, id):
    return [check for check in design.parts[0].checks if check.id == id]


def check_of(design, id):
    return max(checks_of(design, id), key=lambda check: check.utilisation)


def value_of(check, symbol):
    return next(step.value for step in (*check.inputs, *check.steps) if step.symbol == symbol)


def points_of(bars):
    """Along the centre lines of all the bars of a set, round their real bends."""
    return (bars.centre_line()[None] + bars.offsets()[:, None]).reshape(-1, 3)


def is_finite(design):
    """JSON has no NaN or infinity, so such a number would not come back."""
    encoded = encode(design)
    try:
        msgspec.json.decode(encoded, type=type(design))
    except msgspec.ValidationError:
        return False
    return True
