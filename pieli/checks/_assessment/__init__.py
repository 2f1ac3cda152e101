"""From a recognised structure to the result tree."""

from collections.abc import Sequence

from pieli.checks._assessment.designing import design_members
from pieli.checks._assessment.marks import with_marks
from pieli.checks._assessment.statements import NOT_COVERED, assumptions, unconfirmed_keys
from pieli.checks._assessment.verdicts import NOT_SELECTED, elements_of, others_of
from pieli.checks._codes import DesignCode
from pieli.checks._review import review
from pieli.checks._takedown import take_down
from pieli.checks._validation import selected_keys, validate_overrides
from pieli.model._forces import GivenLoad
from pieli.model._progress import Progress, silent
from pieli.model._results import Results
from pieli.model._settings import Settings
from pieli.model._structure import Structure

__all__ = ["NOT_SELECTED", "assess"]


def assess(
    structure: Structure,
    settings: Settings,
    code: DesignCode,
    *,
    given: Sequence[GivenLoad] = (),
    select: Sequence[str] = (),
    previous: Results | None = None,
    workers: int = 1,
    progress: Progress = silent,
) -> Results:
    validate_overrides(settings, structure)
    selected = selected_keys(select, structure)
    path = take_down(structure, settings, code, given, progress)
    designs = design_members(structure, path, selected, code, settings, workers, progress)
    elements = with_marks(elements_of(structure, path, designs), structure.storeys, previous)
    return Results(
        code=code.name,
        project=settings.title_block.project or structure.project,
        files=structure.files,
        language=settings.language,
        title_block=settings.title_block,
        storeys=structure.storeys,
        elements=elements,
        others=others_of(structure),
        equilibrium=path.equilibrium,
        findings=review(structure, path, settings),
        assumptions=assumptions(structure, path, elements, settings, code),
        unconfirmed=code.describe_unconfirmed(unconfirmed_keys(path, elements)),
        not_covered=NOT_COVERED,
    )
