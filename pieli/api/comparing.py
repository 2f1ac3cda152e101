"""Read a model once, and check it under several codes."""

from collections.abc import Sequence
from pathlib import Path

from pieli.api.arguments import ModelArgument, SettingsArgument, as_settings, as_sources
from pieli.checks.aids.compare import compare_results, settings_under
from pieli.checks.assessment import assess
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import CODES, design_code
from pieli.checks.recognition import recognise, worth_reading
from pieli.io.ifc import read_model
from pieli.io.load_table import read_load_table
from pieli.model.comparison import ComparedModel
from pieli.runtime.progress import Progress, silent


def compare_model(
    model: ModelArgument,
    codes: Sequence[str] = (),
    *,
    settings: SettingsArgument = None,
    loads: Path | None = None,
    select: Sequence[str] = (),
    assume_concrete: bool = False,
    workers: int = 1,
    progress: Progress = silent,
) -> ComparedModel:
    """Check a model under these codes, or else under all, that of the settings first. See `check`."""
    own = as_settings(settings, None, assume_concrete)
    own_code = design_code(own)
    validate_settings(own, own_code)
    choices = [settings_under(own, name) for name in codes or dict.fromkeys((own_code.name, *CODES))]
    runs = [(choice, design_code(choice)) for choice in choices]
    for choice, code in runs:
        validate_settings(choice, code)
    given = () if loads is None else read_load_table(loads, own.loads.use_category)
    structure = recognise(
        read_model(as_sources(model), own, progress, worth_reading(own), workers), own, workers
    )
    return compare_results(
        [
            assess(
                structure, choice, code, given=given, select=tuple(select), workers=workers, progress=progress
            )
            for choice, code in runs
        ]
    )
