"""Time the workbench's second check, after changes that alter no force."""

import time
from collections.abc import Iterator
from pathlib import Path

from pieli.api.rechecking import Rechecker
from pieli.model.results import Results


def recheck_seconds(model: Path, settings: Path, workers: int) -> Iterator[tuple[str, float, float]]:
    """Each change, the time of the check after it, and that of the first. The settings are overwritten."""
    checker = Rechecker()

    def timed(text: str) -> tuple[Results, float]:
        settings.write_text(text)
        start = time.perf_counter()
        results = checker.check([model], settings, None, workers=workers)
        return results, time.perf_counter() - start

    results, first = timed("")
    passing = (element for element in results.elements if element.kind == "wall" and element.status == "pass")
    lowest = min(passing, key=lambda wall: wall.geometry.runs[0].origin_mm[2] if wall.geometry else 0.0)
    cover = f'[[overrides]]\nelement = "{lowest.global_id}"\nconcrete.cover_mm = 45\n'
    yield "the cover of a wall on the raft", timed(cover)[1], first
    yield "the project's fire class", timed(f'[fire]\nresistance = "R30"\n{cover}')[1], first
