"""A wall from its loads to its verdicts and bars."""

from collections.abc import Sequence
from itertools import groupby

from msgspec.structs import replace

from pieli.checks.codes import DesignCode
from pieli.checks.members.shared import Notation
from pieli.checks.members.wall.assembly import bars_of
from pieli.checks.members.wall.job import Job, job_of
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.mesh import lightest_horizontal, per_length
from pieli.checks.members.wall.parts import PartDesign, design_body, design_spans, part_of
from pieli.checks.members.wall.statements import assumptions_of, inputs_of
from pieli.model.actions import Action
from pieli.model.forces import LoadedWall, WallPart
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Wall

Storey = tuple[list[PartDesign], Notation | None]
"""The parts between two floors, and the horizontal mesh that runs through them all."""

_MOST_DEPTHS = 3


def design_wall(
    wall: Wall, loads: LoadedWall, actions: tuple[Action, ...], code: DesignCode, settings: Settings
) -> Design:
    """Choose the bars of every part, or take the given ones, and verify them."""
    design = _design(job_of(wall, loads, actions, code, settings))
    if {part.status for part in design.parts} - {"pass"} != {"not_checked"}:
        return design
    # Bars that a recess would cut can lie behind it, at the cost of their lever arm.
    depths = sorted({wall.thickness - recess.remaining_mm for recess in wall.recesses})
    for depth in [each for each in depths if 0.1 < each / wall.thickness < 0.3][:_MOST_DEPTHS]:
        deeper = _design(job_of(wall, loads, actions, code, settings, depth))
        if all(part.status == "pass" for part in deeper.parts):
            return deeper
    return design


def _design(job: Job) -> Design:
    loads = job.loads
    by_storey = sorted(loads.parts, key=lambda part: part.storey_bottom)
    groups = [list(parts) for _, parts in groupby(by_storey, lambda part: part.storey_bottom)]
    layers = job.layers()
    while True:
        storeys = []
        for group in groups:
            storey = _design_storey(job, layers, group)
            storeys.append(storey)
        trials = [trial for designs, _ in storeys for design in designs for trial in design.trials]
        # A thick bar anywhere pushes the layers behind it inwards everywhere. They only ever grow.
        outer = max([layers.outer, *(trial.outer for trial in trials)])
        upright = max([layers.upright, *(trial.upright for trial in trials)])
        if (outer, upright) == (layers.outer, layers.upright):
            break
        layers = replace(layers, outer=outer, upright=upright)
    bars = bars_of(job, layers, storeys)
    parts = {each.part.id: part_of(job, layers, each, mesh) for designs, mesh in storeys for each in designs}
    designs = [design for designs, _ in storeys for design in designs]
    return Design(
        parts=tuple(parts[part.id] for part in loads.parts),
        specification=job.materials.specification,
        bars=tuple(bars),
        inputs=inputs_of(job, designs),
        assumptions=assumptions_of(job, designs, bars),
    )


def _design_storey(job: Job, layers: Layers, parts: Sequence[WallPart]) -> Storey:
    uprights = [PartDesign(part) for part in parts if part.upright]
    for as_column in (True, False):
        for design in uprights:
            if (design.part.designed_as == "column") == as_column:
                design.body = design_body(job, layers, design.part, None)
    mesh = _heaviest(job, uprights)
    others = [PartDesign(part, design_body(job, layers, part, mesh)) for part in parts if not part.upright]
    designs = [*uprights, *others]
    if mesh:
        mesh = _heaviest(job, designs)
        for design in designs:
            if design.body.horizontal not in (None, mesh):
                design.body = design_body(job, layers, design.part, mesh)
    for design in designs:
        design_spans(job, layers, design, uprights, mesh)
    return designs, mesh


def _heaviest(job: Job, designs: Sequence[PartDesign]) -> Notation | None:
    """Horizontal bars that are as heavy and as close as any part needs."""
    needed = {design.body.horizontal for design in designs if design.body.horizontal}
    if len(needed) < 2:
        return next(iter(needed), None)
    closest = min(bars.spacing or 0.0 for bars in needed)
    return lightest_horizontal(job, max(map(per_length, needed)), closest)
