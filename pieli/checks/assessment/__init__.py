"""From a recognised structure to the result tree."""

from collections.abc import Sequence

from pieli.checks.analysis.analyser import Analyser, totals
from pieli.checks.analysis.balance import balance_rows
from pieli.checks.assessment.acceptance import with_acceptances
from pieli.checks.assessment.idle_settings import idle_settings
from pieli.checks.assessment.marks import with_marks
from pieli.checks.assessment.memory import Memory, for_analysis
from pieli.checks.assessment.not_covered import not_covered
from pieli.checks.assessment.previous_marks import PreviousMarks
from pieli.checks.assessment.review import review
from pieli.checks.assessment.review.bars import bar_findings
from pieli.checks.assessment.review.cap import above_the_cap
from pieli.checks.assessment.sharing import Assessor
from pieli.checks.assessment.statements import assumptions
from pieli.checks.assessment.validation import selected_keys, validate_overrides
from pieli.checks.assessment.verdicts import NOT_SELECTED, others_of
from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.missing_floors import with_missing_floors
from pieli.checks.recognition.trial_sizes import with_trial_sizes
from pieli.model.forces import GivenLoad
from pieli.model.results import Results
from pieli.model.settings import Settings
from pieli.model.structure import Structure
from pieli.runtime.progress import Progress, silent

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
    memory: Memory | None = None,
) -> Results:
    """With the `memory` of an earlier call, only the work that a change has outdated is repeated."""
    marks = PreviousMarks(previous, structure)
    settings, given, select = marks.settings(settings), marks.loads(given), [*map(marks.pattern, select)]
    structure = with_trial_sizes(structure, settings)
    structure = with_missing_floors(structure, settings)
    validate_overrides(settings, structure)
    selected = selected_keys(select, structure)
    analyser = Analyser(structure, settings, code, given)
    if memory:
        memory.rest_on((structure, given, selected, for_analysis(settings)))
    batches = Assessor(analyser, selected, code, settings, memory).batches(workers, progress)
    path = totals([batch.path for batch in batches])
    findings = [*path.findings, *(finding for batch in batches for finding in batch.findings)]
    judged = [element for batch in batches for element in batch.elements]
    unmarked, lapses = with_acceptances(judged, settings.accepted)
    findings += lapses
    findings += above_the_cap(judged, settings)
    findings += bar_findings(structure, settings, code)
    findings += idle_settings(settings, structure, path.settings_used)
    elements = with_marks(unmarked, structure.storeys, previous)
    checks = (check for element in elements for part in element.parts for check in part.checks)
    unconfirmed = {*path.unconfirmed, *(key for check in checks for key in check.unconfirmed)}
    others = others_of(structure)
    return Results(
        code=code.name,
        project=settings.title_block.project or structure.project,
        files=structure.files,
        language=settings.language,
        title_block=settings.title_block,
        storeys=structure.storeys,
        grids=structure.grids,
        elements=elements,
        others=others,
        equilibrium=path.equilibrium,
        findings=review(structure, findings, settings),
        assumptions=assumptions(structure, path, elements, settings, code),
        unconfirmed=code.describe_unconfirmed(tuple(sorted(unconfirmed))),
        not_covered=not_covered(
            elements, path.floor_ties, has_piles=any(other.kind == "pile" for other in others)
        ),
        balance=balance_rows(path.case_totals),
        stability=path.stability,
        floor_ties=path.floor_ties,
        model_bars=settings.model_bars,
        bar_count=structure.bar_count,
        braced_by_others=any(settings.for_member(slab).analysis.braced_by_others for slab in structure.slabs)
        or settings.analysis.braced_by_others,
    )
