"""The parts of a wall, before any load is known."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from msgspec import Struct

from pieli.checks.idealisation.split.openings import (
    NOTCH,
    WIDE,
    OpeningGroup,
    classify,
    nib_width,
    sliver_width,
)
from pieli.checks.idealisation.split.outline import (
    HAIR,
    ElevationBox,
    OutlineSlice,
    WallCutter,
    box_around,
    box_of,
    clip,
    fills,
    ring_area,
    slices_of,
    solid,
    undercuts_of,
)
from pieli.model.geometry import Region, run_at
from pieli.model.results import DesignedAs, Opening, Role
from pieli.model.structure import Wall

_LETTERS = {"pier": "P", "lintel": "L", "sill": "S", "panel": "F"}
_TRIMMED_AREA = 50_000.0
"""The area of wall that trimming bars alone may hold up."""

Nibs = Sequence[tuple[float, float, float]]
"""The x of each end of a wall that another member stands against, and the range of y over which it does."""


class Portion(Struct, eq=False):
    """A pier, panel, lintel or sill, before it has any load."""

    role: Role
    region: Region
    box: ElevationBox
    area: float
    upright: DesignedAs | None = None
    """How it is designed, where it carries the storey's load down."""
    thickness: float = 0.0
    id: str = ""


class Crossing(Struct, frozen=True, eq=False):
    """Where the load of the storey must go round an opening."""

    opening: ElevationBox
    significant: bool
    portion: Portion | None
    """What spans it; nothing where the opening reaches the top of the wall."""
    top: float
    """The y of the top of the shallowest section over it."""
    free_side: int | None = None
    """The side, 0 for the left, where the pier is too low to carry the lintel. That is then a cantilever."""


class WallPiece(Struct, eq=False):
    """A connected area of wall between two floors."""

    box: ElevationBox
    slices: list[OutlineSlice]
    portions: list[Portion]
    crossings: list[Crossing]
    """From left to right."""
    holes: list[ElevationBox]
    """Small openings and narrow chases, which come off the bearing length."""
    notches: list[ElevationBox]
    """Every opening, to tell a doorway from a step in the base."""
    irregular: bool = False
    """Some of it hangs over an opening in a way that no lintel describes."""

    def top_over(self, x0: float, x1: float) -> float:
        """The lowest point of the top between two values of x."""
        tops = []
        for stretch in self.slices:
            if stretch.x0 < x1 - HAIR and stretch.x1 > x0 + HAIR:
                left, right = stretch.top
                tops.append(
                    stretch.at(stretch.top, max(x0, stretch.x0) if left <= right else min(x1, stretch.x1))
                )
        return min(tops) if tops else self.box.y1

    def ends_over(self, hole: ElevationBox) -> tuple[float, float]:
        """The x at which the wall stops on each side of a hole, or steps down to its head or lower."""
        low = [stretch for stretch in self.slices if max(stretch.top) <= hole.y1 + HAIR]
        left = max([self.box.x0, *(stretch.x1 for stretch in low if stretch.x1 <= hole.x0 + HAIR)])
        right = min([self.box.x1, *(stretch.x0 for stretch in low if stretch.x0 >= hole.x1 - HAIR)])
        return left, right


def pier_class(width: float, thickness: float, height: float) -> DesignedAs:
    """EN 1992-1-1 5.3.1(7)."""
    return "column" if width <= 4 * thickness and height >= 3 * width else "wall"


def lintel_class(span: float, depth: float) -> DesignedAs:
    """EN 1992-1-1 5.3.1(3). A cantilever counts as half of a span."""
    return "beam" if span >= 3 * depth else "deep_beam"


def split_wall(
    wall: Wall, floors: Sequence[float] = (), backed: Nibs = (), slabs: Sequence[ElevationBox] = ()
) -> tuple[list[WallPiece], tuple[Opening, ...]]:
    """Cut at the y of each floor, from the bottom up, and classify the parts and the openings.

    `slabs` are those at the wall, as its elevation shows them. A notch that one fills is no opening.
    """
    significant: set[int] = set()
    pieces = [
        _Splitter(wall, region, backed, slabs).piece(significant)
        for region in sorted(
            _storeys(wall, floors), key=lambda region: _reading_order(box_of(region.outline_mm))
        )
    ]
    count = Counter[str]()
    for piece in pieces:
        for portion in piece.portions:
            count[portion.role] += 1
            portion.id = f"{_LETTERS[portion.role]}{count[portion.role]}"
    return pieces, tuple(Opening(ring, i in significant) for i, ring in enumerate(wall.openings))


def _reading_order(box: ElevationBox) -> tuple[float, float]:
    return box.y0, box.x0


def _storeys(wall: Wall, floors: Sequence[float]) -> list[Region]:
    if not floors:
        return [region for region in wall.face if ring_area(region.outline_mm) > 100 * HAIR**2]
    far = 2 * (wall.length + wall.height)
    shapes = [solid(region) for region in wall.face]
    return [
        region
        for y0, y1 in pairwise((-far, *floors, far))
        for shape in shapes
        for region in clip(shape, ElevationBox(-far, y0, far, y1))
    ]


class _Splitter:
    def __init__(self, wall: Wall, region: Region, backed: Nibs, slabs: Sequence[ElevationBox]) -> None:
        self.wall, self.backed = wall, backed
        self.bounds = box_of(region.outline_mm)
        self.voids: list[OpeningGroup] = []
        self.beside_opening = False
        for index, ring in enumerate(wall.openings):
            self._adopt(index, box_of(ring), ring_area(ring))
        for box, area in undercuts_of(region.outline_mm, [void.box for void in self.voids]):
            if sum(slab.within(box).area for slab in slabs if slab.overlaps(box)) < area / 2:
                self.voids.append(OpeningGroup(box, area, [NOTCH]))
        notches = [void.box for void in self.voids]
        self.cutter = WallCutter(region, self.bounds, [box for box in notches if box.overlaps(self.bounds)])
        self.result = WallPiece(
            box_around([self.bounds, *notches]), slices_of(region.outline_mm), [], [], [], notches
        )

    def _adopt(self, index: int, box: ElevationBox, area: float) -> None:
        """Take the opening if it is in this area, or is a slot that the area stands beside or hangs over."""
        across, up = box.gaps(self.bounds)
        if across < -HAIR and up < -HAIR:
            inside = box.within(self.bounds)
            self.voids.append(OpeningGroup(inside, area * inside.area / box.area, [index]))
        elif across < -self.bounds.width + HAIR and abs(box.y1 - self.bounds.y0) <= HAIR:
            self.voids.append(
                OpeningGroup(ElevationBox(self.bounds.x0, box.y0, self.bounds.x1, box.y1), area, [index])
            )
        elif abs(across) <= HAIR and up < -self.bounds.height / 3:
            self.beside_opening = True

    def piece(self, significant: set[int]) -> WallPiece:
        piece, box = self.result, self.result.box
        voids = classify(self.voids, box, self.wall.thickness, self._run_area)
        large = [void for void in voids if void.significant]
        significant.update(self._slots(), (index for void in large for index in void.openings))
        bands = [self._band(void.box) for void in large]
        left = box.x0
        for void, band in zip(large, bands, strict=True):
            self._add_piers_and_panels(left, band.x0, bands)
            self._add_around(void, band)
            left = band.x1
        self._add_piers_and_panels(left, box.x1, bands)
        for void in voids:
            if not void.significant:
                self._add_small_opening(void.box)
        piece.crossings.sort(key=lambda crossing: crossing.opening)
        for portion in piece.portions:
            portion.thickness = self._thickness(portion)
        return piece

    def _slots(self) -> list[int]:
        """Openings that cut the wall in two beside this area."""
        if not self.beside_opening:
            return []
        gaps = [box_of(ring).gaps(self.bounds) for ring in self.wall.openings]
        return [i for i, (x, y) in enumerate(gaps) if abs(x) <= HAIR and y < -self.bounds.height / 3]

    def _run_area(self, opening: ElevationBox) -> float:
        box, run = self.result.box, run_at(self.wall.runs, (opening.x0 + opening.x1) / 2)
        length = min(box.x1, max(run.end_mm, opening.x1)) - max(box.x0, min(run.start_mm, opening.x0))
        return length * box.height

    def _band(self, opening: ElevationBox) -> ElevationBox:
        """The opening, taking in a strip at the end of the wall that is no pier."""
        box, least = self.result.box, sliver_width(self.wall.thickness)

        def is_nib(width: float, x: float) -> bool:
            if width < least:
                return True
            return width < nib_width(self.wall.thickness) and any(
                abs(end - x) <= HAIR and low <= box.y0 and opening.y1 <= high
                for end, low, high in self.backed
            )

        x0 = box.x0 if is_nib(opening.x0 - box.x0, box.x0) else opening.x0
        x1 = box.x1 if is_nib(box.x1 - opening.x1, box.x1) else opening.x1
        return ElevationBox(x0, opening.y0, x1, opening.y1)

    def _add(self, role: Role, box: ElevationBox, upright: DesignedAs | None = None) -> list[Portion]:
        portions = [Portion(role, *area, upright) for area in self.cutter.cut(box)]
        self.result.portions += portions
        return portions

    def _add_piers_and_panels(self, x0: float, x1: float, bands: list[ElevationBox]) -> None:
        """The full-height wall between openings, cut where it bends in plan."""
        box, thickness = self.result.box, self.wall.thickness
        if x1 - x0 <= HAIR:
            return
        is_column = pier_class(x1 - x0, thickness, box.height) == "column"
        cuts = [x0]
        for run in self.wall.runs[1:]:
            if not is_column and cuts[-1] + thickness <= run.start_mm <= x1 - thickness:
                cuts.append(run.start_mm)
        for left, right in pairwise((*cuts, x1)):
            is_pier = self.beside_opening or any(band.x1 == left or band.x0 == right for band in bands)
            strip = ElevationBox(left, box.y0, right, box.y1)
            self._add("pier" if is_pier else "panel", strip, "column" if is_column else "wall")

    def _add_around(self, void: OpeningGroup, band: ElevationBox) -> None:
        """The lintel, the sill, and whatever lies between openings that count as one."""
        piece, box = self.result, self.result.box
        head, sill = band.y1, band.y0
        alone = len(void.openings) == 1 and band == void.box
        if alone and not fills(void.area, band):
            head = sill = (head + sill) / 2
        top = piece.top_over(band.x0, band.x1)
        above = self._add("lintel", ElevationBox(band.x0, head, band.x1, box.y1))
        lintel = max(above, key=lambda portion: portion.area) if above and top > band.y1 + HAIR else None
        rest = [portion for portion in above if portion is not lintel]
        if not alone:
            rest += self._add("panel", ElevationBox(band.x0, sill, band.x1, head))
        for portion in rest:
            self._name_remainder(portion, band, lintel is not None)
        self._add("sill", ElevationBox(band.x0, box.y0, band.x1, sill))
        piece.crossings.append(
            Crossing(band, True, lintel, top, self._free_side(band, top) if lintel else None)
        )

    def _free_side(self, band: ElevationBox, top: float) -> int | None:
        """Where the top steps down beside an opening, leaving at most a sliver between lintel and pier."""
        piece, least = self.result, sliver_width(self.wall.thickness)
        if band.x0 - piece.box.x0 <= HAIR or piece.box.x1 - band.x1 <= HAIR:
            return None
        beside = piece.top_over(band.x0 - least, band.x0), piece.top_over(band.x1, band.x1 + least)
        low = [side for side, level in enumerate(beside) if level < min(band.y1 + least, top - least)]
        return low[0] if len(low) == 1 else None

    def _name_remainder(self, portion: Portion, band: ElevationBox, under_lintel: bool) -> None:
        if portion.box.y0 <= band.y0 + HAIR:
            wide = portion.box.width >= nib_width(self.wall.thickness)
            portion.role = "sill" if wide else "panel"
            takes_load = not under_lintel and portion.box.y1 > band.y1 - HAIR
            self.result.irregular |= takes_load and portion.area > _TRIMMED_AREA
        elif portion.box.width >= band.width - HAIR and fills(portion.area, portion.box) and under_lintel:
            portion.role = "lintel"
        else:
            portion.role = "panel"
            self.result.irregular |= not under_lintel and portion.area > _TRIMMED_AREA

    def _add_small_opening(self, opening: ElevationBox) -> None:
        piece = self.result
        piece.holes.append(opening)
        middle = (opening.x0 + opening.x1) / 2
        hosts = [
            portion
            for portion in piece.portions
            if portion.upright and portion.box.x0 <= middle <= portion.box.x1
        ]
        if hosts:
            top = piece.top_over(opening.x0, opening.x1)
            host = hosts[0] if top > opening.y1 + HAIR else None
            piece.crossings.append(
                Crossing(self._with_slivers(opening) if host else opening, False, host, top)
            )

    def _with_slivers(self, hole: ElevationBox) -> ElevationBox:
        """The hole, taking in a strip between it and an end or a step that is too narrow to bear on."""
        (x0, x1), least = self.result.ends_over(hole), sliver_width(self.wall.thickness)
        return ElevationBox(
            x0 if hole.x0 - x0 < least else hole.x0, hole.y0, x1 if x1 - hole.x1 < least else hole.x1, hole.y1
        )

    def _thickness(self, portion: Portion) -> float:
        """A recess thins the whole part, unless it is narrow enough to come off a wall's bearing length."""
        thickness, box = self.wall.thickness, portion.box
        for recess in self.wall.recesses:
            bounds = box_of(recess.outline_mm)
            if not bounds.overlaps(box):
                continue
            bounds = bounds.within(box)
            if portion.upright == "wall" and bounds.width < min(WIDE, box.width / 4):
                self.result.holes.append(bounds)
            else:
                thickness = min(thickness, recess.remaining_mm)
        return thickness
