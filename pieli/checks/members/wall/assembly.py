"""All the bars of a wall, from the designs of its parts."""

from collections.abc import Sequence

import shapely
from msgspec.structs import replace

from pieli.checks.members.shared import Notation, round_down, round_up
from pieli.checks.members.wall.job import Job
from pieli.checks.members.wall.kerbs import NO_VERTICAL_BARS
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import span_bars
from pieli.checks.members.wall.mesh import Mesh, MeshTrial, per_length
from pieli.checks.members.wall.mesh_bars import end_bars, horizontal_bars, vertical_bars
from pieli.checks.members.wall.parts import PartDesign
from pieli.checks.members.wall.piers import PierTrial
from pieli.checks.members.wall.plain import PlainTrial
from pieli.checks.members.wall.room import holding
from pieli.checks.members.wall.trimming import trimming_bars
from pieli.model.bars import BarSet
from pieli.model.forces import WallPart
from pieli.model.geometry import bounds_of, regions_of
from pieli.text.messages import say

_LEAST_WEB = 400.0
"""Less wall than this above the bars of a lintel needs no mesh of its own."""
_TRIMMING = ("edge", "trimming", "diagonal")


def bars_of(
    job: Job, layers: Layers, storeys: Sequence[tuple[list[PartDesign], Notation | None]]
) -> list[BarSet]:
    """Where one pier or panel of a storey needs a mesh, the lightest mesh there runs through the rest."""
    bars: list[BarSet] = []
    chords = [0.0]
    for designs, horizontal in storeys:
        meshes = [each.body.mesh for each in designs if isinstance(each.body, MeshTrial)]
        nominal = None
        if horizontal:
            bars += horizontal_bars(job, layers, [design.part for design in designs], horizontal)
            nominal = Mesh(min((mesh.vertical for mesh in meshes), key=per_length), horizontal)
        for design in designs:
            bars += _rooted(job, design, _body_bars(job, layers, design, nominal), bars)
            bars += design.bearings.bars
            for span in design.spans:
                bars += span_bars(job, layers, design.part.id, span)
                chords += [span.cage.main.bar, span.cage.other.bar]
    bars += trimming_bars(job, layers, bars, max(chords))
    if layers.central and any(_lacks_cover(job, each) for each in bars if each.role in _TRIMMING):
        for design in (design for designs, _ in storeys for design in designs):
            design.unchecked.append(say("The wall is too thin for the cover of its edge bars."))
    return job.from_stock(bars)


def _lacks_cover(job: Job, bars: BarSet) -> bool:
    """Beside a central layer, a heavy bar cannot lie any deeper."""
    reach = abs(bars.points_mm[0][2]) + bars.diameter_mm / 2
    return reach + job.materials.cover_beside(bars.diameter_mm) > job.thickness / 2 + 1e-6


def _body_bars(job: Job, layers: Layers, design: PartDesign, nominal: Mesh | None) -> list[BarSet]:
    part, body = design.part, design.body
    if isinstance(body, PierTrial):
        return body.place(layers)
    if isinstance(body, MeshTrial):
        bars = vertical_bars(job, layers, part, body.mesh)
        bars += end_bars(job, layers, part, body.mesh.vertical.diameter, projecting=part.upright is not None)
        if not bars:
            body.unchecked.append(NO_VERTICAL_BARS)
        if part.upright or nominal:
            return bars
        return [*bars, *horizontal_bars(job, layers, [part], body.mesh.horizontal)]
    bars = [*body.bars, *(end_bars(job, layers, part, 0.0) if isinstance(body, PlainTrial) else [])]
    if nominal is None:
        return bars
    if part.role != "lintel" and body.checks:
        body.summary = say("not counted: {bars}", bars=nominal.describe(layers.central))
    return [*bars, *(bar for web in _unlinked(design) for bar in vertical_bars(job, layers, web, nominal))]


def _rooted(job: Job, design: PartDesign, own: list[BarSet], placed: list[BarSet]) -> list[BarSet]:
    """Where the storey below laps no bars of their kind up into a part, its own run down to anchor."""
    base = design.part.storey_bottom
    if base < 1 or not design.part.upright or not isinstance(design.body, PierTrial | MeshTrial):
        return own
    x0, _, x1, _ = design.part.bounds
    if any(
        each.points_mm[0][1] < base < each.points_mm[1][1] and any(x0 < x < x1 for x in _places(each))
        for each in placed
        if _is_upright(each) and (each.role == "main" or isinstance(design.body, MeshTrial))
    ):
        return own
    return [_run_down(job, each, base) if _is_upright(each) else each for each in own]


def _is_upright(bars: BarSet) -> bool:
    return bars.role in ("main", "vertical") and bars.points_mm[0][0] == bars.points_mm[-1][0]


def _places(bars: BarSet) -> list[float]:
    return [bars.points_mm[0][0] + index * bars.step_mm[0] for index in range(bars.count)]


def _run_down(job: Job, bars: BarSet, base: float) -> BarSet:
    """By an anchorage length, or as far as there is concrete for the whole row."""
    (x, low, z), *rest = bars.points_mm
    if low > base + 2 * job.cover:
        return bars
    side = job.materials.cover_beside(bars.diameter_mm) + bars.diameter_mm / 2
    free = [holding(job.room.upright(at, side, job.cover), low + 1) for at in _places(bars)]
    room = low - max(each[0] if each else low for each in free)
    further = min(round_up(low - base + job.anchorage(bars.diameter_mm), 10), round_down(max(room, 0.0), 10))
    return replace(bars, points_mm=((x, low - further, z), *rest))


def _unlinked(design: PartDesign) -> list[WallPart]:
    """The part, but of a lintel only what is above its links, with a lap down into them."""
    part = design.part
    if part.role != "lintel" or not design.spans:
        return [part]
    x0, _, x1, y1 = part.bounds
    linked = max(span.frame.y1 for span in design.spans)
    if y1 - linked < _LEAST_WEB:
        return []
    above = shapely.make_valid(part.region.polygon()).intersection(
        shapely.box(x0, linked - _LEAST_WEB, x1, y1)
    )
    return [replace(part, region=region, bounds=bounds_of(region.outline_mm)) for region in regions_of(above)]
