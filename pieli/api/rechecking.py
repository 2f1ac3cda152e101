"""Check a project again and again, repeating only the work that a change has outdated."""

from collections.abc import Sequence
from pathlib import Path

from pieli.api.arguments import as_settings
from pieli.checks.assessment import assess
from pieli.checks.assessment.memory import Memory, for_reading, for_recognition
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import design_code
from pieli.checks.recognition import recognise, worth_reading
from pieli.io.ifc import read_model
from pieli.io.load_table import read_load_table
from pieli.io.results_file import read_results
from pieli.model.results import Results
from pieli.model.settings import Settings
from pieli.runtime.progress import Progress, silent


def validated(settings: Settings) -> Settings:
    """Raises for what can be refused without the model."""
    validate_settings(settings, design_code(settings))
    return settings


class Rechecker:
    """Gives the results that `check` does."""

    def __init__(self) -> None:
        self._models, self._memory = Memory(), Memory()

    def check(
        self,
        models: Sequence[Path],
        settings: Path | None,
        loads: Path | None,
        *,
        previous: Path | None = None,
        workers: int = 1,
        progress: Progress = silent,
    ) -> Results:
        chosen = validated(as_settings(settings))
        given = () if loads is None else read_load_table(loads, chosen.loads.use_category)
        stamps = [(model, model.stat().st_size, model.stat().st_mtime_ns) for model in models]
        self._models.rest_on((stamps, for_reading(chosen)))
        building = self._models.recall_or_find(
            "building", lambda: read_model(models, chosen, progress, worth_reading(chosen), workers)
        )
        structure = self._models.recall_or_find(
            "structure", lambda: recognise(building, chosen, workers), for_recognition(chosen, building)
        )
        return assess(
            structure,
            chosen,
            design_code(chosen),
            given=given,
            previous=read_results(previous) if previous else None,
            workers=workers,
            progress=progress,
            memory=self._memory,
        )
