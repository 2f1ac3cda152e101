"""The level bars that keep a long wall's cracks fine, where what it is cast on holds it from shrinking."""

from pieli.checks.codes import BeamSection, Working
from pieli.checks.codes.exposure import corrosion_classes
from pieli.checks.idealisation.tolerances import LONG_POUR, LONG_POUR_HEIGHTS
from pieli.checks.members.shared import Notation, bar_area, noting
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.checks import Check
from pieli.text.messages import say

_HEIGHT = 1000.0
_DRY = {"X0", "XC1"}
"""Crack width has no effect on durability in these (EN 1992-1-1 table 7.1N)."""


def is_restrained(basis: WallBasis) -> bool:
    """It is cast in long pours, and its exposure asks for fine cracks."""
    wall = basis.wall
    if basis.materials.specification.precast or set(corrosion_classes(basis.materials.exposure)) <= _DRY:
        return False
    pour = min(max(run.end_mm - run.start_mm for run in wall.runs), _pour_length(basis))
    storey = min((part.storey_top - part.storey_bottom for part in basis.loads.parts), default=wall.height)
    return pour > max(LONG_POUR, LONG_POUR_HEIGHTS * storey)


def _pour_length(basis: WallBasis) -> float:
    return basis.settings.concrete.pour_length_mm or basis.wall.length


def check_restraint(basis: WallBasis, bars: Notation) -> list[Check]:
    """Of horizontal bars. There is no check where the wall is free, or the code lacks the rule."""
    if not is_restrained(basis):
        return []
    materials, thickness, work = basis.materials, basis.wall.thickness, Working()
    area = bar_area(bars.diameter) * _HEIGHT / (bars.spacing or _HEIGHT) * basis.layers().share
    depth = basis.thickness - basis.cover - bars.diameter / 2
    strip = BeamSection(
        materials.concrete, materials.steel, _HEIGHT, thickness, depth, area, bars.diameter, basis.cover
    )
    with noting([]):
        needed = basis.code.concrete.restraint_steel(strip, materials.exposure, work)
        work.note(say("At each face, in a metre of the height."))
        return [work.check("restraint_cracking", needed, area, "mm²", detailing=True)]
    return []


def needs_mesh(basis: WallBasis) -> bool:
    """Whatever its forces: against restraint, or because the office asks for one."""
    return bool(basis.least_mesh or check_restraint(basis, Notation(basis.edge_bar)))
