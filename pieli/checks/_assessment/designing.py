"""Run member design over the building, so that one bad element costs only itself."""

import gc
import logging
from collections.abc import Mapping, Sequence, Set

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks._codes import DesignCode
from pieli.checks._columns import design_column
from pieli.checks._footings import design_footing, proposal_assumptions, propose_footing
from pieli.checks._walls import design_wall
from pieli.model._bars import BarSet
from pieli.model._errors import InputError, NotCheckedError
from pieli.model._forces import LoadedColumn, LoadedWall, LoadPath
from pieli.model._language import say
from pieli.model._progress import Progress
from pieli.model._results import Design
from pieli.model._settings import Settings
from pieli.model._structure import Column, Footing, Structure, Wall
from pieli.model._workers import map_in_order

Outcome = Design | str
"""A design, or the reason why there is none."""

_MEMBERS_PER_WORKER = 40
_DECODER: msgspec.json.Decoder[Outcome] = msgspec.json.Decoder(Outcome)
_log = logging.getLogger("pieli")


def design_members(
    structure: Structure,
    path: LoadPath,
    selected: Set[str],
    code: DesignCode,
    settings: Settings,
    workers: int,
    progress: Progress,
) -> dict[str, Outcome]:
    """Outcomes by key, for the selected members that are in scope and not blocked."""
    footings = [each for each in structure.footings if _designable(each) and each.key in selected]
    # A footing's starters follow the bars of what stands on it, selected or not.
    seated = {s.key for each in footings if each.key in path.footings for s in path.footings[each.key].seats}
    needed = selected | seated
    standing: tuple[Wall | Column, ...] = (*structure.walls, *structure.columns)
    uprights = [each for each in standing if _designable(each) and each.key in needed]
    # Designs stay packed while there are workers, as they take a quarter of the memory that way.
    packed: dict[str, bytes] = {}

    def design(members: Sequence[Wall | Column | Footing], carried: Mapping[str, Design]) -> None:
        designer = _Designer(structure, path, code, settings, carried)
        outcomes = map_in_order(designer.packed, members, min(workers, len(members) // _MEMBERS_PER_WORKER))
        for member, outcome in zip(members, outcomes, strict=True):
            packed[member.key] = outcome
            progress("Designing", len(packed), len(uprights) + len(footings))

    design(uprights, {})
    above = {key: _unpacked(outcome) for key, outcome in packed.items() if key in seated}
    design(footings, {key: outcome for key, outcome in above.items() if isinstance(outcome, Design)})
    gc.collect(0)  # Frees the takedown's members, which refer to each other, to make room for the designs.
    return {key: above.get(key) or _unpacked(packed.pop(key)) for key in [*packed] if key in selected}


def _designable(member: Wall | Column | Footing) -> bool:
    return not (member.out_of_scope or member.blocked)


class _Designer(Struct, frozen=True):
    structure: Structure
    path: LoadPath
    code: DesignCode
    settings: Settings
    carried: Mapping[str, Design]

    def packed(self, member: Wall | Column | Footing) -> bytes:
        """As JSON, which crosses between processes several times faster than a pickle."""
        try:
            design = self._design(member)
            return msgspec.json.encode(replace(design, bars=_numbered(design.bars)), enc_hook=_plain)
        except NotCheckedError as error:
            reason = str(error)
        except InputError as error:
            reason = say(f"Its data is outside what the code covers: {error}")
        except Exception as error:
            _log.debug("Design of %s stopped", member.global_id, exc_info=True)
            reason = _internal(error)
        return msgspec.json.encode(reason)

    def _design(self, member: Wall | Column | Footing) -> Design:
        path, settings = self.path, self.settings.for_member(member)
        if isinstance(member, Footing):
            loads = path.footings[member.key]
            return design_footing(
                member, loads, path.actions, self.code, settings, self.structure, carried=self.carried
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


def _numbered(bars: tuple[BarSet, ...]) -> tuple[BarSet, ...]:
    """Bars that a bender could not tell apart share a mark."""
    marks: dict[object, int] = {}
    numbered = []
    for each in bars:
        form: object = each.grade, each.diameter_mm, each.length_mm
        if len(each.points_mm) > 2:
            form = form, each.shape, each.legs_mm, tuple(map(round, each.angles_deg)), each.mandrel_mm
        numbered.append(replace(each, mark=marks.setdefault(form, len(marks) + 1)))
    return tuple(numbered)


def _unpacked(packed: bytes) -> Outcome:
    """JSON has null for NaN and infinity, so a design that holds one is refused here."""
    try:
        return _DECODER.decode(packed)
    except msgspec.ValidationError as error:
        return _internal(error)


def _internal(error: Exception) -> str:
    cause = f"{type(error).__name__}: {error}"
    return say(f"Its design stopped on an internal error: {cause}.")


def _plain(scalar: object) -> object:
    """A numpy scalar as the Python number."""
    return scalar.item()  # type: ignore[attr-defined]
