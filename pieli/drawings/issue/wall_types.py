"""Wall types, and which walls need no elevation because their type, the tables and the details say all."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import shapely

from pieli.drawings.context.site import face_of
from pieli.drawings.issue.cages import CageSection, lintels, piers
from pieli.drawings.paper.shapes import Box
from pieli.drawings.sheets.bars import extent
from pieli.drawings.sheets.subject import Subject
from pieli.model.bars import BarSet
from pieli.model.results import Specification
from pieli.text.messages import say

VARIES = say("see the elevation")
_IN_TYPE = ("vertical", "horizontal", "edge", "trimming", "diagonal")
_AT_JOINTS = ("starter", "corner", "floor_tie")
_MOST_OPENINGS = 3
_MOST_JOINT_MARKS = 4
_SLIVER_MM = 5.0


class WallType(NamedTuple):
    thickness: int
    specification: Specification
    vertical: str
    horizontal: str
    """On each face, such as "T10 k200". Empty for none."""
    is_central: bool


class EdgeBars(NamedTuple):
    """The sizes of the bars along a wall's edges and round its openings."""

    upright: tuple[float, ...]
    others: tuple[float, ...]


class TabledWall(NamedTuple):
    subject: Subject
    type: WallType
    edges: EdgeBars
    lintels: Sequence[CageSection]
    piers: Sequence[CageSection]
    others: Sequence[BarSet]
    """The bars that neither its type nor a cage has."""
    is_typical: bool


def tabled(subject: Subject) -> TabledWall:
    element, geometry = subject.element, subject.geometry
    assert element.specification is not None
    beams, columns = list(lintels(subject)), list(piers(subject))
    caged = {id(bars) for cage in (*beams, *columns) for bars in cage.bars}
    loose = [bars for bars in element.bars if id(bars) not in caged]
    own = [bars for bars in loose if bars.role in _IN_TYPE and bars.shape == "A"]
    others = [bars for bars in loose if bars.role not in _IN_TYPE or bars.shape != "A"]
    verticals, horizontals = ([bars for bars in own if bars.role == role] for role in _IN_TYPE[:2])
    cages = {cage.name for cage in (*beams, *columns)}
    fields = [part for part in element.parts if part.id not in cages]
    boxes = [Box.around(part.outline_mm) for part in fields]
    vertical, horizontal = (
        _one_mesh(rows, axis) if not rows or all(_reach(rows, box) for box in boxes) else VARIES
        for axis, rows in enumerate((verticals, horizontals))
    )
    edges = [bars for bars in own if bars.role in _IN_TYPE[2:]]
    wall_type = WallType(
        round(geometry.thickness_mm),
        element.specification,
        vertical,
        horizontal,
        bool(own) and len({z > 0 for bars in own if bars.role != "horizontal" for z in _depths(bars)}) == 1,
    )
    sizes = EdgeBars(
        tuple(sorted({bars.diameter_mm for bars in edges if _is_upright(bars)})),
        tuple(sorted({bars.diameter_mm for bars in edges if not _is_upright(bars)})),
    )
    if VARIES in (vertical, horizontal):
        wall_type = WallType(*wall_type[:2], VARIES, VARIES, False)
    is_typical = (
        VARIES not in (vertical, horizontal)
        and not any(bars.sheet for bars in own)
        and max(map(len, sizes)) <= 1
        and _is_rectangle(subject)
        and all(bars.role in _AT_JOINTS for bars in others)
        and len({bars.mark for bars in others}) <= _MOST_JOINT_MARKS
        and all(cage.opening for cage in beams)
        and len({round(extent(bars).top, -2) for bars in own if bars.projects}) <= 1
    )
    return TabledWall(subject, wall_type, sizes, beams, columns, others, is_typical)


def type_names(walls: Iterable[TabledWall]) -> dict[WallType, str]:
    """Numbered as the marks first use them, so that a new mark renumbers none."""
    return {kind: f"WT{i}" for i, kind in enumerate(dict.fromkeys(wall.type for wall in walls), 1)}


def _is_upright(bars: BarSet) -> bool:
    return bars.points_mm[0][0] == bars.points_mm[-1][0]


def _depths(bars: BarSet) -> tuple[float, float]:
    return bars.points_mm[0][2], bars.points_mm[0][2] + bars.step_mm[2] * (bars.count - 1)


def _one_mesh(rows: Sequence[BarSet], axis: int) -> str:
    """The one size and spacing of these rows, which follow one another along x or y."""
    if not rows:
        return ""
    if meshes := sorted({bars.mesh for bars in rows} - {""}):
        return meshes[0]
    sizes = {bars.diameter_mm for bars in rows}
    spacings = {round(abs(bars.step_mm[axis])) for bars in rows if bars.count > 1} - {0}
    return f"T{sizes.pop():g} k{spacings.pop()}" if len(sizes) == len(spacings) == 1 else VARIES


def _reach(rows: Sequence[BarSet], part: Box) -> bool:
    """Whether they come into the middle third of its height, which a lap from below does not."""
    middle = part._replace(bottom=part.bottom + part.height / 3, top=part.top - part.height / 3)
    return any(extent(bars).meets(middle.grown(-_SLIVER_MM)) for bars in rows)


def _is_rectangle(subject: Subject) -> bool:
    """Straight and one storey high, with a few rectangular openings and no recess."""
    geometry = subject.geometry
    if len(geometry.runs) > 1 or geometry.recesses or len(geometry.openings) > _MOST_OPENINGS:
        return False
    face = face_of(geometry)
    voids = [shapely.box(*Box.around(opening.outline_mm)) for opening in geometry.openings]
    plain = shapely.box(*face.bounds).difference(shapely.union_all(voids)) if voids else face.envelope
    uprights = [part for part in subject.element.parts if part.role in ("pier", "panel")]
    storeys = {round(Box.around(part.outline_mm).bottom, -3) for part in uprights}
    return len(storeys) <= 1 and bool(plain.symmetric_difference(face).buffer(-_SLIVER_MM / 2).is_empty)
