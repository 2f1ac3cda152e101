"""Revisions by sheet: draw the previous results and the new ones, and see which sheets differ, and where."""

from functools import partial

from msgspec.structs import replace

from pieli.drawings.contents import contents
from pieli.drawings.issue.assembly import first_sheet
from pieli.drawings.paper.differences import Difference, difference
from pieli.drawings.sheets.frame import Planned
from pieli.drawings.sheets.general_notes import NOTES_SHEET
from pieli.model.results import Element, Results, Revision, SheetHistory
from pieli.runtime.workers import map_in_order
from pieli.text.messages import say, translate

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
"""Without I and O, which read as digits."""


def revised(results: Results, previous: Results, workers: int = 1) -> Results:
    """With the history of every sheet. Forces and utilisations that change nothing else revise nothing."""
    now = replace(results, sheets=())
    before = replace(_loaded_as(previous, now), title_block=now.title_block, language=now.language, sheets=())
    (old_marks, old_set), (new_marks, new_set) = contents(before, workers), contents(now, workers)
    earlier = {planned.heading.number: planned for planned in (*old_marks, *old_set)}
    pairs = [(earlier.get(planned.heading.number), planned) for planned in (*new_marks, *new_set[1:])]
    issue = Revision(next_letter(results.title_block.revision, previous), results.title_block.date)
    history = partial(_history, previous, issue, results)
    sheets = [
        history(new.heading.number, old is not None, found)
        for (old, new), found in zip(pairs, map_in_order(_compared, pairs, workers), strict=True)
    ]
    if new_set:
        kept = replace(previous.history_of(NOTES_SHEET), clouds=())
        listed = [replace(previous.history_of(planned.heading.number), clouds=()) for planned in old_set]
        old_list = first_sheet(
            [planned.heading for planned in old_set or new_set], replace(before, sheets=tuple(listed))
        )
        new_list = first_sheet([planned.heading for planned in new_set], replace(now, sheets=(kept, *sheets)))
        sheets.append(history(NOTES_SHEET, bool(old_set), difference(old_list, new_list)))
    return replace(results, sheets=tuple(sheets))


def next_letter(stated: str, previous: Results) -> str:
    """That of the settings or, where they give none that is new, the one after the last."""
    issued = {revision.letter for sheet in previous.sheets for revision in sheet.revisions}
    issued.add(previous.title_block.revision)
    if stated and stated not in issued:
        return stated
    last = max(issued, key=lambda letter: (len(letter), letter))
    stem = last.rstrip("0123456789")
    if digits := last[len(stem) :]:
        return f"{stem}{int(digits) + 1:0{len(digits)}}"
    later = [letter for letter in _LETTERS if letter > last[-1:].upper()]
    return last[:-1] + later[0] if later else last + _LETTERS[0]


def _compared(pair: tuple[Planned | None, Planned]) -> Difference | None:
    old, new = pair
    try:
        return old and difference(old.draw(), new.draw())
    except MemoryError:
        raise
    except Exception:  # A sheet that cannot be drawn may have changed.
        return Difference((), ())


def _history(
    previous: Results, issue: Revision, results: Results, number: str, existed: bool, found: Difference | None
) -> SheetHistory:
    if not existed:
        return SheetHistory(number, (replace(issue, change=translate(say("New sheet"), results.language)),))
    history = previous.history_of(number)
    if found is None:
        return history
    change = ", ".join(found.titles) or translate(say("Title block"), results.language)
    return SheetHistory(number, (*history.revisions, replace(issue, change=change)), tuple(found.clouds))


def _loaded_as(previous: Results, now: Results) -> Results:
    """The previous results with today's figures, wherever the verdict is the same."""
    current = {element.key: element for element in now.elements}
    return replace(
        previous, elements=tuple(_with_figures(old, current.get(old.key)) for old in previous.elements)
    )


def _with_figures(old: Element, new: Element | None) -> Element:
    if new is None or new.status != old.status:
        return old
    parts = {(part.id, part.status): part for part in new.parts}
    same = ((part, parts.get((part.id, part.status), part)) for part in old.parts)
    proposal = old.proposal
    if proposal and new.proposal:
        proposal = replace(proposal, utilisation=new.proposal.utilisation)
    return replace(
        old,
        utilisation=new.utilisation,
        reason=new.reason,
        base_reaction_kN=new.base_reaction_kN,
        proposal=proposal,
        parts=tuple(
            replace(part, utilisation=twin.utilisation, design_forces=twin.design_forces, reason=twin.reason)
            for part, twin in same
        ),
    )
