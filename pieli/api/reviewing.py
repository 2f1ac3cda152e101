"""Review a model, with no analysis or design."""

from collections.abc import Sequence
from pathlib import Path

from pieli.api.arguments import SettingsArgument, as_settings
from pieli.checks.assessment.survey import survey
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import design_code
from pieli.checks.recognition import recognise, worth_reading
from pieli.io.client_ids import ids_findings, read_ids
from pieli.io.ifc import read_model
from pieli.model.results import Results
from pieli.runtime.progress import Progress, silent

REVIEW_OUTPUTS = "json,html,bcf"


def review(
    models: Sequence[Path],
    *,
    settings: SettingsArgument = None,
    code: str | None = None,
    ids: Path | None = None,
    workers: int = 1,
    progress: Progress = silent,
) -> Results:
    chosen = as_settings(settings, code)
    rules = design_code(chosen)
    validate_settings(chosen, rules)
    specification = None if ids is None else read_ids(ids)
    building = read_model(models, chosen, progress, worth_reading(chosen), workers)
    unmet = [] if specification is None else ids_findings(specification, models, chosen.limits)
    return survey(recognise(building, chosen, workers), chosen, rules, unmet)
