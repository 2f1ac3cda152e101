"""Work out the design aids and write them."""

from pathlib import Path

from msgspec.structs import replace

from pieli.api.arguments import SettingsArgument, as_settings
from pieli.checks.aids.tables import design_aids
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import design_code
from pieli.io.aids import write_aids
from pieli.io.output_folder import require_folder
from pieli.model.aids import Aids, Request
from pieli.runtime.progress import Progress, silent


def write_tables(
    request: Request,
    folder: Path,
    *,
    settings: SettingsArgument = None,
    code: str | None = None,
    concrete: str | None = None,
    progress: Progress = silent,
) -> tuple[Aids, list[Path]]:
    """`code` and `concrete` replace those of the settings."""
    require_folder(folder)
    chosen = as_settings(settings, code)
    if concrete is not None:
        chosen = replace(chosen, concrete=replace(chosen.concrete, strength_class=concrete))
    rules = design_code(chosen)
    validate_settings(chosen, rules)
    aids = design_aids(request, chosen, rules, progress)
    return aids, write_aids(aids, folder)
