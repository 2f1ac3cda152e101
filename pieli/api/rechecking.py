"""Check a project again and again, repeating only the work that a change has outdated."""

from collections.abc import Sequence
from pathlib import Path

from pieli.api.arguments import as_settings
from pieli.api.checking import read_structure
from pieli.checks.assessment import assess
from pieli.checks.assessment.memory import Memory, for_analysis
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import design_code
from pieli.io.load_table import read_load_table
from pieli.io.results_file import read_results
from pieli.model.results import Results
from pieli.model.settings import Settings
from pieli.model.structure import Structure
from pieli.runtime.progress import Progress, silent


def validated(settings: Settings) -> Settings:
    """Raises for what can be refused without the model."""
    validate_settings(settings, design_code(settings))
    return settings


class Rechecker:
    """Gives the results that `check` does."""

    def __init__(self) -> None:
        self._read: tuple[object, Structure] | None = None
        self._memory = Memory()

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
        basis = stamps, for_analysis(chosen, without=("geometry", "analysis", "wind"))
        if self._read is None or self._read[0] != basis:
            self._read = basis, read_structure(models, chosen, workers, progress)
        return assess(
            self._read[1],
            chosen,
            design_code(chosen),
            given=given,
            previous=read_results(previous) if previous else None,
            workers=workers,
            progress=progress,
            memory=self._memory,
        )
