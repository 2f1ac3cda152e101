"""A review of the model alone: every finding that needs neither the elastic analysis nor a design."""

from collections.abc import Iterable

from msgspec.structs import replace

from pieli.checks.analysis.statics import take_down
from pieli.checks.assessment.marks import with_marks
from pieli.checks.assessment.review import overlapping_members, review, wall_proportions
from pieli.checks.assessment.review.bars import bar_findings
from pieli.checks.assessment.validation import validate_overrides
from pieli.checks.assessment.verdicts import checkable, element_of, others_of
from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.contacts import Graph, buildings_of, islands_of
from pieli.checks.idealisation.missing_floors import with_missing_floors
from pieli.checks.loads import addressed, building_loads
from pieli.checks.members.placed.verify import bars_from, shown_bars
from pieli.checks.recognition.trial_sizes import with_trial_sizes
from pieli.model.forces import LoadPath
from pieli.model.results import Element, Equilibrium, Results
from pieli.model.settings import Settings
from pieli.model.structure import Finding, Member, Structure
from pieli.text.messages import say
from pieli.text.whose_bars import bar_account

NOT_ANALYSED = say("A review has no analysis or design.")
_NO_FORCES = LoadPath(actions=(), equilibrium=Equilibrium(0.0, 0.0, 0.0))


def survey(
    structure: Structure, settings: Settings, code: DesignCode, found: Iterable[Finding] = ()
) -> Results:
    """Loads are followed down only to find what has no support. `found` are findings made elsewhere."""
    structure = with_missing_floors(with_trial_sizes(structure, settings), settings)
    validate_overrides(settings, structure)
    findings = [*found, *bar_findings(structure, settings, code)]
    buildings, rows = buildings_of(structure), addressed((), structure)
    for island in islands_of(structure, buildings, settings):
        graph = Graph(island, buildings, settings)
        path = take_down(graph, building_loads(graph, island, settings, code, rows), structure, code).path
        findings += (
            *path.findings,
            *overlapping_members(island),
            *wall_proportions(island.walls, path, settings),
        )
    elements = [_element(member, settings.for_member(member), code) for member in checkable(structure)]
    return Results(
        code=code.name,
        project=settings.title_block.project or structure.project,
        files=structure.files,
        language=settings.language,
        title_block=settings.title_block,
        storeys=structure.storeys,
        grids=structure.grids,
        elements=with_marks(elements, structure.storeys, None),
        others=others_of(structure),
        equilibrium=_NO_FORCES.equilibrium,
        findings=review(structure, findings, settings),
        assumptions=(*filter(None, [bar_account(structure.bar_count, ())]), *structure.assumptions),
        not_covered=(say("analysis and design"),),
        model_bars=settings.model_bars,
        bar_count=structure.bar_count,
        review_only=True,
    )


def _element(member: Member, settings: Settings, code: DesignCode) -> Element:
    element = replace(element_of(member, _NO_FORCES, NOT_ANALYSED), bars_from=bars_from(member, settings))
    if element.geometry is None or element.bars_from != "model":
        return element
    return replace(element, bars=shown_bars(member, element.geometry, (), code, settings))
