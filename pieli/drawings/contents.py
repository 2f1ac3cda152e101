"""Every sheet that a set of results has, before any is drawn."""

from functools import partial

from pieli.drawings.context.site import Site
from pieli.drawings.issue.assembly import issue_set
from pieli.drawings.sheets.element import element_sheet
from pieli.drawings.sheets.foundation_plan import foundation_plans
from pieli.drawings.sheets.frame import Heading, Planned
from pieli.drawings.sheets.general_notes import general_assumptions, shared_assumptions
from pieli.drawings.sheets.plan import key_plans, plan_sheet
from pieli.drawings.sheets.subject import Subject
from pieli.model.results import Results
from pieli.text.kinds import KIND_NAMES
from pieli.text.messages import say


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
    return by_mark, issue_set(site, subjects, workers)
