"""Every sheet that a set of results has, before any is drawn."""

from functools import partial

from pieli.drawings.context.site import Site
from pieli.drawings.issue.assembly import issue_set
from pieli.drawings.sheets.element import element_sheet
from pieli.drawings.sheets.foundation_plan import foundation_plans
from pieli.drawings.sheets.frame import Heading, Planned, undrawn_sheet
from pieli.drawings.sheets.general_notes import NOTES_SHEET, general_assumptions, shared_assumptions
from pieli.drawings.sheets.plan import key_plans, plan_sheet
from pieli.drawings.sheets.subject import Subject
from pieli.model.results import Results
from pieli.text.kinds import KIND_NAMES
from pieli.text.messages import say, translate


def contents(results: Results, workers: int = 1) -> tuple[list[Planned], list[Planned]]:
    """The key plans, the foundation plan and the sheets by mark, and the issue set."""
    site = Site(results)
    subjects = [Subject(elements, site) for elements in results.by_mark().values()]
    by_mark = [
        Planned(Heading(plan.title(results), plan.number), say("Key plans"), partial(plan_sheet, plan, site))
        for plan in key_plans(results)
    ]
    by_mark += foundation_plans(site, "foundations-{:02}".format)
    general, shared = general_assumptions(results), shared_assumptions(results)
    for subject in subjects:
        element = subject.element
        if element.drawing or element.parts:
            draw = partial(element_sheet, subject, general, shared.get(element.kind, ()))
            by_mark.append(
                Planned(Heading(subject.title, subject.mark), KIND_NAMES[element.kind].plural, draw)
            )
    try:
        return by_mark, issue_set(site, subjects, workers)
    except (MemoryError, ChildProcessError):
        raise
    except Exception as error:  # A fault in the set must not cost the sheets by mark.
        heading = Heading(translate(say("General notes"), results.language), NOTES_SHEET)
        return by_mark, [Planned(heading, heading.title, partial(undrawn_sheet, heading, error, results))]
