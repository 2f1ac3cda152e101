"""Design aids, from the rules that check a model."""

from pieli.checks.aids.tables.anchorage import anchorage_topic
from pieli.checks.aids.tables.basis import Basis
from pieli.checks.aids.tables.classification import classification_topic
from pieli.checks.aids.tables.lintels import lintel_topic
from pieli.checks.aids.tables.piers import pier_topic
from pieli.checks.aids.tables.request import parse_request
from pieli.checks.aids.tables.walls import wall_topic
from pieli.checks.assessment.not_covered import NOT_COVERED
from pieli.checks.codes import DesignCode
from pieli.model.aids import Aids, Request
from pieli.model.settings import Settings
from pieli.runtime.progress import Progress, silent

__all__ = ["design_aids", "parse_request"]

_TOPICS = {
    "classification": classification_topic,
    "walls": wall_topic,
    "lintels": lintel_topic,
    "piers": pier_topic,
    "anchorage": anchorage_topic,
}


def design_aids(request: Request, settings: Settings, code: DesignCode, progress: Progress = silent) -> Aids:
    basis = Basis(code, settings, progress)
    topics = tuple(_TOPICS[name](request, basis) for name in request.topics)
    return Aids(
        code=code.name,
        language=settings.language,
        inputs=basis.materials.inputs,
        topics=topics,
        assumptions=basis.assumptions(),
        unconfirmed=code.describe_unconfirmed(basis.unconfirmed),
        not_covered=NOT_COVERED,
    )
