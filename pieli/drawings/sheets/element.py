"""The sheet of one mark."""

from collections.abc import Sequence

from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.layout import Choices, Views
from pieli.drawings.paper.shapes import Sheet
from pieli.drawings.sheets.footing import proposal_view
from pieli.drawings.sheets.frame import Heading, framed
from pieli.drawings.sheets.kinds import DEPICTIONS
from pieli.drawings.sheets.notes import notes, parts_table
from pieli.drawings.sheets.schedule import bar_schedule
from pieli.drawings.sheets.subject import NOT_FOR_CONSTRUCTION, VERDICTS, Subject, percent
from pieli.drawings.sheets.unit import joint_views, unit_table
from pieli.drawings.sheets.warnings import stamp
from pieli.text.messages import say
from pieli.text.whose_bars import faults, whose_bars


def element_sheet(subject: Subject, general: Sequence[str], shared: Sequence[str] | None) -> Sheet:
    element, words = subject.element, subject.words
    tables = [
        *unit_table(subject),
        *bar_schedule(subject),
        *parts_table(subject),
        *notes(subject, general, shared),
    ]
    verdict, warning = words(VERDICTS[element.status]), ""
    if not subject.passes:
        warning = f"{verdict} - {words(NOT_FOR_CONSTRUCTION)}"
        tables.insert(0, stamp(warning, words(element.reason or "")))
    if whose := whose_bars(element):
        headline = say("THE MODEL'S BARS") if element.bars_from == "model" else say("NOT THE MODEL'S BARS")
        tables.insert(
            0, stamp(words(headline), " ".join(map(words, (whose, *faults(element)))), layer=Layer.TEXT)
        )
    if element.accepted:
        tables.insert(
            0, stamp(words(say("ACCEPTED BY THE ENGINEER")), element.accepted.reason, layer=Layer.TEXT)
        )
        verdict = words(say("ACCEPTED"))
    if element.utilisation is not None:
        verdict += f", {percent(element.utilisation)}"
    heading = Heading(subject.title, element.mark or "", str(len(subject.elements)), verdict, warning)
    return framed(_choices(subject), tables, heading, subject.results)


def _choices(subject: Subject) -> Choices:
    """The element's own views, a precast unit's joints, and the largest footing that is proposed for it."""
    own, more = DEPICTIONS[subject.element.kind].views(subject), joint_views(subject)
    if proposals := [element.proposal for element in subject.elements if element.proposal]:
        largest = max(proposals, key=lambda proposal: proposal.size_mm[0] * proposal.size_mm[1])
        more.append(proposal_view(subject, largest))
    return lambda room: (Views(main, [*details, *more]) for main, details in own(room))
