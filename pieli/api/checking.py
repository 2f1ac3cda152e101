"""Read, classify, take loads down, design and verify."""

from collections.abc import Sequence
from pathlib import Path

from pieli.api.arguments import ModelArgument, PathArgument, SettingsArgument, as_settings, as_sources
from pieli.checks.assessment import assess
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import design_code
from pieli.checks.recognition import recognise, worth_reading
from pieli.io.ifc import read_model
from pieli.io.load_table import read_load_table
from pieli.io.results_file import read_results
from pieli.model.errors import InputError
from pieli.model.results import Results
from pieli.runtime.progress import Progress, silent


def check(
    model: ModelArgument,
    *,
    settings: SettingsArgument = None,
    loads: PathArgument | None = None,
    code: str | None = None,
    select: str | Sequence[str] = (),
    assume_concrete: bool = False,
    bars: str | None = None,
    previous: PathArgument | Results | None = None,
    workers: int = 1,
    progress: Progress | None = None,
) -> Results:
    """Check the concrete walls, columns and footings of a model. Nothing is written or changed.

    Args:
        model: An IFC or ifcZIP file or an open `ifcopenshell.file`, or several of one project.
        settings: A settings file, or a dict of the same shape.
        loads: A CSV or XLSX table of forces by element and action.
        code: EC2-FI, EC2, B4 or SP52, in place of the code in the settings.
        select: GlobalIds, or patterns of element or storey names, to design. Loads come from everything.
        assume_concrete: Treat every wall, column and footing as load-bearing concrete.
        bars: Whose bars to verify: "model", "design", or "auto" for the model's where a member has any.
        previous: Earlier results, whose marks are kept.
        workers: How many processes share the work. The results do not depend on it.
        progress: Called with the stage, the items done and the items in all. Raise from it to cancel.

    Raises:
        InputError: A file or setting cannot be used. The message names it and the cause.
    """
    progress = progress or silent
    chosen = as_settings(settings, code, assume_concrete, bars)
    rules = design_code(chosen)
    validate_settings(chosen, rules)
    given = () if loads is None else read_load_table(Path(loads), chosen.loads.use_category)
    if previous is not None and not isinstance(previous, Results):
        previous = read_results(Path(previous))
    if not (sources := as_sources(model)):
        raise InputError("No model was given.")
    structure = recognise(
        read_model(sources, chosen, progress, worth_reading(chosen), workers), chosen, workers
    )
    return assess(
        structure,
        chosen,
        rules,
        given=given,
        select=(select,) if isinstance(select, str) else tuple(select),
        previous=previous,
        workers=workers,
        progress=progress,
    )
