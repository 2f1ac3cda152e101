"""Design members so that one bad element costs only itself."""

import logging
from collections.abc import Mapping, Sequence
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import DesignCode
from pieli.checks.members.column import design_column
from pieli.checks.members.footing import design_footing, proposal_assumptions, propose_footing
from pieli.checks.members.wall import design_wall
from pieli.model.bars import BarSet, Shape
from pieli.model.errors import InputError, NotCheckedError
from pieli.model.forces import LoadedColumn, LoadedWall, LoadPath
from pieli.model.geometry import Point3
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Column, Footing, Member, Wall
from pieli.text.messages import say

Outcome = Design | str
"""A design, or the reason why there is none."""

_log = logging.getLogger("pieli")


class Designer(Struct, frozen=True):
    path: LoadPath
    code: DesignCode
    settings: Settings
    uprights: Mapping[str, Member]
    carried: Mapping[str, Design]
    """The walls and columns that may stand on a footing, and their designs, both by key."""

    def outcomes(self, members: Sequence[Wall | Column | Footing]) -> dict[str, Outcome]:
        """By key."""
        return {member.key: self._outcome(member) for member in members}

    def _outcome(self, member: Wall | Column | Footing) -> Outcome:
        try:
            design = self._design(member)
            return replace(design, bars=_numbered(design.bars))
        except NotCheckedError as error:
            return str(error)
        except InputError as error:
            return say("Its data is outside what the code covers: {error}", error=error)
        except Exception as error:
            _log.debug("Design of %s stopped", member.global_id, exc_info=True)
            return internal(error)

    def _design(self, member: Wall | Column | Footing) -> Design:
        path, settings = self.path, self.settings.for_member(member)
        if isinstance(member, Footing):
            loads = path.footings[member.key]
            return design_footing(
                member, loads, path.actions, self.code, settings, self.uprights, carried=self.carried
            )
        loaded: LoadedWall | LoadedColumn
        if isinstance(member, Wall):
            loaded = path.walls[member.key]
            design = design_wall(member, loaded, path.actions, self.code, settings)
        else:
            loaded = path.columns[member.key]
            design = design_column(member, loaded, path.actions, self.code, settings)
        if not loaded.grounded:
            return design
        proposal = propose_footing(
            loaded.grounded, path.actions, self.code, settings, carried={member.key: design}
        )
        assumed = (*design.assumptions, *(proposal_assumptions(settings) if proposal else ()))
        return replace(design, proposal=proposal, assumptions=tuple(dict.fromkeys(assumed)))


def internal(error: Exception) -> str:
    cause = f"{type(error).__name__}: {error}"
    return say("Its design stopped on an internal error: {cause}.", cause=cause)


def _numbered(bars: tuple[BarSet, ...]) -> tuple[BarSet, ...]:
    """Bars that a bender could not tell apart share a mark."""
    marks: dict[object, int] = {}
    numbered = []
    for each in bars:
        form = (each.grade, each.diameter_mm, each.length_mm) if len(each.points_mm) == 2 else _bent(each)
        mark = marks.setdefault(form, len(marks) + 1)
        numbered.append(replace(each, mark=mark, diameter_mm=float(each.diameter_mm)))
    return tuple(numbered)


def _bent(bar: BarSet) -> object:
    x0, y0, z0 = bar.points_mm[0]
    points = tuple([(x - x0, y - y0, z - z0) for x, y, z in bar.points_mm])
    return _form(bar.grade, bar.diameter_mm, bar.shape, points, bar.mandrel_mm)


@lru_cache(maxsize=4096)
def _form(grade: str, diameter: float, shape: Shape, points: tuple[Point3, ...], mandrel: float) -> object:
    bar = BarSet("main", "", diameter, grade, shape, points, 1, mandrel_mm=mandrel)
    return grade, diameter, bar.length_mm, shape, bar.legs_mm, tuple(map(round, bar.angles_deg)), mandrel
