"""Time one N-M diagram in Pieli and in structuralcodes' fibre solver."""

import statistics
import time
from collections.abc import Callable

from structuralcodes.sections import BeamSection

from pieli.checks.codes import ColumnSection, design_code, rectangle_bars
from pieli.checks.codes import section as solver
from pieli.model.settings import Settings
from validation.sections import their_geometry


def diagram_seconds(repeats: int = 21) -> tuple[float, float]:
    """The median time of each for a 400 × 400 column with 8T20, from a section that neither has seen."""
    code = design_code(Settings())
    concrete, steel = code.concrete.strength_class("C30/37"), code.concrete.steel()
    section = ColumnSection(concrete, steel, 400, 400, rectangle_bars(400, 400, 50, 20, 3, 3))

    def ours() -> None:
        solver.diagram.cache_clear()
        solver._planes.cache_clear()
        solver.diagram(section, 1, code.concrete.law(concrete, steel))

    geometry = their_geometry(code, section)

    def theirs() -> None:
        BeamSection(geometry, integrator="fiber").section_calculator.calculate_nm_interaction_domain()

    return _median_seconds(ours, repeats), _median_seconds(theirs, repeats)


def _median_seconds(work: Callable[[], None], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)
