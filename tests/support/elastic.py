"""Small buildings of C30/37 through both analyses, and their results in kN, kNm and mm."""

import msgspec
import numpy as np

from pieli.checks.analysis.analyser import Analyser
from pieli.checks.codes import design_code
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from pieli.model.settings import Settings
from tests.support.structures import column, footing, slab, structure, wall

MODULUS = 32_837.0
PUSH = Action("wind", case="push")
CALM = {"wind": {"speed_m_s": 0}}
STIFF_GROUND = {"subgrade_modulus_MN_m3": 1e6}
BARE = {"loads": {"finishes_kPa": 0, "roof_finishes_kPa": 0}}


def analysed(members, given=(), **tables):
    """The load path of a structure or of some members, under settings given as the tables of their file."""
    building = structure(*members) if isinstance(members, list) else members
    settings = msgspec.convert(tables, Settings)
    return Analyser(building, settings, design_code(settings), given).analyse(building)


def verdict_on(members, given=(), **tables):
    (verdict,) = analysed(members, given, **tables).stability
    return verdict


def pushed(element, along=0.0, across=0.0):
    """At its top, in its own axes."""
    return GivenLoad(where="test", element=element, action=PUSH, horizontal=(1e3 * along, 1e3 * across))


def override(element, **analysis):
    return {"overrides": [{"element": element, "analysis": analysis}]}


def loaded(path, key):
    return (path.walls | path.columns | path.footings)[key]


def base_forces(path, key, case="push", action="wind"):
    """Three forces and three moments, of the first order and in world axes."""
    (row,) = (row for row in loaded(path, key).base_forces if (row.action, row.case) == (action, case))
    return np.array((*row.force_kN, *row.moment_kNm))


def elastic(path, effects, action=PUSH):
    """The effect of one action in the elastic analysis, as design receives it, in N and mm."""
    return effects[..., path.actions.index(msgspec.structs.replace(action, analysis="elastic"))]


def motion_of(path, key, case="push"):
    """The mean of the highest points of a member."""
    (verdict,) = path.stability
    (shape,) = (shape for shape in verdict.shapes if shape.case == case)
    levels = np.array([z if m.key == key else -np.inf for m in verdict.members for *_, z in m.points_mm])
    return np.reshape(shape.displacements_mm, (-1, 3))[levels == levels.max()].mean(axis=0)


def check_of(verdict, id):
    (check,) = (check for check in verdict.checks if check.id == id)
    return check


def joints_between(verdict, *keys):
    return {joint.type for joint in verdict.joints if set(joint.keys) == set(keys)}


def free_wall(height=3000, width=2000, footing_top=0, **others):
    """6 m of wall 200 thick along X, on a strip 400 high."""
    return [
        wall("wall", (0, 0), (6000, 0), bottom=footing_top, height=height - footing_top, **others),
        footing("strip", (3000, 0), top=footing_top, length=6000, width=width, form="strip"),
    ]


def canopy(reach=2400, width=2000, **others):
    """The free wall, with a slab 200 thick that reaches along Y from its middle plane."""
    return [*free_wall(width=width), slab("canopy", (0, -100, 6000, reach), bottom=3000, **others)]


def shed(side=400, height=4000, pad=2400, **others):
    """A roof 6.4 m square and 200 thick, on four columns 6 m apart."""
    places = dict(enumerate([(0, 0), (6000, 0), (0, 6000), (6000, 6000)]))
    return [
        *(column(f"C{n}", at, height=height, width=side, depth=side, **others) for n, at in places.items()),
        *(footing(f"P{n}", at, length=pad, width=pad) for n, at in places.items()),
        slab("roof", (-200, -200, 6200, 6200), bottom=height),
    ]


def house(storeys=1, openings=((1000, 900, 2500, 2100),)):
    """Walls S, N, W and E round 6 m by 4 m, on strips and under slabs. S has the openings."""
    members = [
        footing("strip S", (3000, 0), length=6800, width=800, form="strip"),
        footing("strip N", (3000, 4000), length=6800, width=800, form="strip"),
        footing("strip W", (0, 2000), length=3200, width=800, angle=90, form="strip"),
        footing("strip E", (6000, 2000), length=3200, width=800, angle=90, form="strip"),
    ]
    for storey in range(storeys):
        bottom = 3000 * storey
        members += [
            wall(f"S{storey}", (-100, 0), (6100, 0), bottom=bottom, openings=openings),
            wall(f"N{storey}", (-100, 4000), (6100, 4000), bottom=bottom),
            wall(f"W{storey}", (0, 100), (0, 3900), bottom=bottom),
            wall(f"E{storey}", (6000, 100), (6000, 3900), bottom=bottom),
            slab(f"slab {storey}", (-100, -100, 6100, 4100), bottom=bottom + 2800),
        ]
    return members
