"""The tables of the issue set: wall types, walls, lintels, piers, columns and footings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import mode

from pieli.drawings.issue.cages import CageSection, columns
from pieli.drawings.issue.wall_types import VARIES, TabledWall, WallType
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Align, Box, moved
from pieli.drawings.paper.tables import NEW_LINE, TableColumn, TextTable
from pieli.drawings.paper.view import Block, View, scale_for
from pieli.drawings.sheets.bar_words import listed, role_name
from pieli.drawings.sheets.bars import extent
from pieli.drawings.sheets.sections import draw_cut_concrete, draw_met
from pieli.drawings.sheets.subject import NAMES, NOT_FOR_CONSTRUCTION, VERDICTS, Subject
from pieli.model.bars import BarSet
from pieli.model.language import Language
from pieli.model.results import Geometry, Specification
from pieli.text.messages import say, translate

_TALLEST = 180.0
_SKETCH_HEIGHT = 28.0
_MOST_PLACES = 4
_AT_END_MM = 100.0
_Row = tuple[str, CageSection, tuple[str, ...]]
"""What it is in, its section, and the rest of its cells."""


class Tables:
    """`sheet_of` gives the number of the sheet that has a mark's own views."""

    def __init__(self, language: Language, sheet_of: Mapping[str, str]) -> None:
        self._language, self._sheet_of = language, sheet_of

    def _words(self, text: str) -> str:
        return translate(text, self._language)

    def _table(self, heading: str, *headings: tuple[str, float] | tuple[str, float, Align]) -> TextTable:
        titled = [TableColumn(self._words(title), *rest) for title, *rest in headings]
        return TextTable(self._words(heading), titled, tallest=_TALLEST)

    def _bars(self, sets: Iterable[BarSet]) -> str:
        """By what they are for."""
        roles: dict[str, list[BarSet]] = {}
        for bars in sets:
            roles.setdefault(self._words(role_name(bars)), []).append(bars)
        return NEW_LINE.join(f"{role} {listed(rows)}" for role, rows in roles.items())

    def wall_types(self, walls: Sequence[TabledWall], names: Mapping[WallType, str]) -> list[Block]:
        table = self._table(
            say("Wall types"),
            *((say("Type"), 12), (say("Thickness"), 16), (say("Concrete, exposure, cover"), 42)),
            *((say("Layers"), 24), (say("Vertical bars"), 27), (say("Horizontal bars"), 27)),
            *((say("Edge bars, unless shown"), 38), (say("Walls"), 74)),
        )
        for kind, name in names.items():
            layers = say("one, central") if kind.is_central else say("at each face")
            edges = self._usual_edges(walls, kind)
            marks = ", ".join(wall.subject.mark for wall in walls if wall.type == kind)
            mesh = [self._words(bars) or "-" for bars in (kind.vertical, kind.horizontal)]
            layered = self._words(layers if kind.vertical or kind.horizontal else say("no mesh"))
            layered, edges = ("", self._words(VARIES)) if kind.vertical == VARIES else (layered, edges)
            table.row(
                [name, str(kind.thickness), _concrete(kind.specification), layered, *mesh, edges, marks]
            )
        return table.blocks if names else []

    def _edges(self, wall: TabledWall) -> str:
        count = 1 if wall.type.is_central else 2
        upright, other = (" / ".join(f"{count}T{size:g}" for size in sizes) for sizes in wall.edges)
        both = say("{upright} upright, else {other}", upright=upright, other=other)
        return self._words(both) if upright and other and upright != other else upright or other

    def _usual_edges(self, walls: Sequence[TabledWall], kind: WallType) -> str:
        """Those of most walls of a type. The others have theirs in their row or on their elevation."""
        return mode([edges for wall in walls if wall.type == kind and (edges := self._edges(wall))] or ["-"])

    def walls(self, walls: Sequence[TabledWall], names: Mapping[WallType, str]) -> list[Block]:
        table = self._table(
            say("Walls"),
            *((say("Mark"), 12), (say("Qty"), 8), (say("Type"), 12), (say("Length × height"), 25)),
            *((say("Left end and underside"), 38), (say("Openings: size, from the left end, up"), 47)),
            *((say("Bars at its joints, and from where to where"), 100), (say("Elevation"), 18)),
        )
        usual = {kind: self._usual_edges(walls, kind) for kind in names}
        for wall in walls:
            subject, geometry = wall.subject, wall.subject.geometry
            size = f"{geometry.length_mm:.0f} × {geometry.height_mm:.0f}"
            own = [self._openings(wall), self._joints(wall)] if wall.is_typical else ["", ""]
            if wall.is_typical and self._edges(wall) not in ("", usual[wall.type]):
                edges = f"{self._words(say('Edge bars'))} {self._edges(wall)}"
                own[1] = NEW_LINE.join(filter(None, (edges, own[1])))
            sheet = self._sheet_of.get(subject.mark) or self._words(say("typical"))
            table.row([subject.mark, _count(subject), names[wall.type], size, _places(subject), *own, sheet])
        return table.blocks if walls else []

    def _openings(self, wall: TabledWall) -> str:
        texts = []
        for box in sorted(Box.around(opening.outline_mm) for opening in wall.subject.geometry.openings):
            over = "".join(f" ({cage.name})" for cage in wall.lintels if cage.opening == box)
            texts.append(f"{box.width:.0f} × {box.height:.0f}, {box.left:.0f}, {box.bottom:.0f}{over}")
        return NEW_LINE.join(texts)

    def _joints(self, wall: TabledWall) -> str:
        height = wall.subject.geometry.height_mm
        upright = (bars for bars in wall.subject.element.bars if bars.role in ("vertical", "edge", "main"))
        above = max((extent(bars).top - height for bars in upright), default=0.0)
        lap = say("Vertical bars go on {length:.0f} above its top", length=above) if above > 1 else ""
        places: dict[tuple[str, str], list[BarSet]] = {}
        for bars in wall.others:
            places.setdefault((role_name(bars), _edge_of(bars, wall.subject.geometry)), []).append(bars)
        texts = (
            f"{self._words(role)}, {self._words(edge)}, {_stretch(rows)}: {listed(rows)}"
            for (role, edge), rows in places.items()
        )
        return NEW_LINE.join(filter(None, (self._words(lap), *texts)))

    def lintels(self, walls: Sequence[TabledWall]) -> list[Block]:
        table = self._table(
            say("Lintels"),
            *((say("Wall and part"), 34), (say("Section"), 30), (say("Width × depth"), 22)),
            *((say("Opening"), 16), (say("Bottom bars"), 40), (say("Top bars"), 40), (say("Links"), 36)),
            *((say("Side bars"), 42),),
        )

        def cells(cage: CageSection) -> tuple[str, ...]:
            bottom, top, links, sides = (
                [bars for bars in cage.bars if bars.role in roles]
                for roles in (("bottom",), ("top",), ("link", "tie"), ("horizontal",))
            )
            span = f"{cage.opening.width:.0f}" if cage.opening else ""
            chords = (self._chord(chord, cage.opening) for chord in (bottom, top))
            return _size(cage), span, *chords, listed(links), listed(sides)

        return _with_sections(table, _rows(walls, lambda wall: wall.lintels, cells))

    def _chord(self, sets: Sequence[BarSet], opening: Box | None) -> str:
        if not (sets and opening):
            return listed(sets)
        reach = opening.left - min(extent(bars).left for bars in sets)
        past = say("{length:.0f} past its left side", length=reach)
        short = say("{length:.0f} short of its left side", length=-reach)
        return f"{listed(sets)}, {self._words(past if reach >= 0 else short)}"

    def piers(self, walls: Sequence[TabledWall]) -> list[Block]:
        table = self._table(
            say("Piers"),
            *((say("Wall and part"), 34), (say("Section"), 48), (say("Size"), 22)),
            *((say("From the left end"), 26), (say("Main bars"), 40), (say("Links, and their heights"), 90)),
        )

        def cells(cage: CageSection) -> tuple[str, ...]:
            main = listed(bars for bars in cage.bars if bars.role == "main")
            return _size(cage), f"{Box.around(cage.outline).left:.0f}", main, self._link_zones(cage)

        return _with_sections(table, _rows(walls, lambda wall: wall.piers, cells))

    def _link_zones(self, cage: CageSection) -> str:
        zones: dict[tuple[int, int], list[BarSet]] = {}
        for bars in cage.bars:
            if bars.role in ("link", "tie"):
                box = extent(bars)
                near = (zone for zone in zones if abs(zone[0] - box.bottom) + abs(zone[1] - box.top) < 100)
                zones.setdefault(next(near, (round(box.bottom), round(box.top))), []).append(bars)
        return NEW_LINE.join(f"{low}…{high}: {listed(rows)}" for (low, high), rows in sorted(zones.items()))

    def columns(self, subjects: Sequence[Subject]) -> list[Block]:
        table = self._table(
            say("Columns"),
            *((say("Mark"), 12), (say("Section"), 34), (say("Qty"), 8), (say("Size and height"), 26)),
            *((say("Centre and underside"), 44), (say("Concrete, exposure, cover"), 26)),
            *((say("Bars"), 50), (say("Links, and their heights"), 60)),
        )
        rows: list[_Row] = []
        for subject in subjects:
            geometry, cage = subject.geometry, next(columns(subject))
            size = f"Ø{geometry.length_mm:.0f}" if geometry.round else _size(cage)
            main = self._bars(bars for bars in cage.bars if bars.role not in ("link", "tie"))
            where = _places(subject)
            cells = _count(subject), f"{size}, {geometry.height_mm:.0f}", where, _concrete_of(subject)
            if sheet := self._sheet_of.get(subject.mark):
                rows.append((subject.mark, cage, (*cells, sheet, sheet)))
            else:
                rows.append((subject.mark, cage, (*cells, main, self._link_zones(cage))))
        return _with_sections(table, rows)

    def footings(self, subjects: Sequence[Subject]) -> list[Block]:
        table = self._table(
            say("Footings"),
            *((say("Mark"), 12), (say("Qty"), 8), (say("Kind"), 20), (say("Length × width × height"), 34)),
            *((say("Centre and underside"), 50), (say("Concrete, exposure, cover"), 30), (say("Bars"), 106)),
        )
        for subject in subjects:
            element, geometry = subject.element, subject.geometry
            kind = self._words(NAMES.get(element.parts[0].designed_as or "", NAMES["footing"]))
            size = f"{geometry.length_mm:.0f} × {geometry.thickness_mm:.0f} × {geometry.height_mm:.0f}"
            summary = self._words(element.parts[0].reinforcement)
            bars = self._sheet_of.get(subject.mark) or f"{summary}{NEW_LINE}{self._bars(element.bars)}"
            where = _places(subject)
            table.row([subject.mark, _count(subject), kind, size, where, _concrete_of(subject), bars])
        return table.blocks if subjects else []

    def held(self, subjects: Sequence[Subject]) -> list[Block]:
        """What did not pass, and so has no bars in the set."""
        table = self._table(
            NOT_FOR_CONSTRUCTION,
            (say("Mark"), 36),
            (say("Qty"), 8),
            (say("Verdict"), 26),
            (say("Reason"), 190),
        )
        alike: dict[tuple[str, str], list[Subject]] = {}
        for subject in subjects:
            element = subject.element
            alike.setdefault((VERDICTS[element.status], element.reason or ""), []).append(subject)
        for why, own in alike.items():
            marks, count = ", ".join(one.mark for one in own), sum(len(one.elements) for one in own)
            table.row([marks, str(count), *map(self._words, why)], layer=Layer.NOT_FOR_CONSTRUCTION)
        return table.blocks if subjects else []

    def accepted(self, subjects: Sequence[Subject]) -> list[Block]:
        table = self._table(say("ACCEPTED BY THE ENGINEER"), (say("Mark"), 12), (say("Reason"), 248))
        rows = [(subject.mark, subject.element.accepted) for subject in subjects]
        for mark, reason in (found := [(mark, accepted.reason) for mark, accepted in rows if accepted]):
            table.row([mark, reason])
        return table.blocks if found else []


def _edge_of(bars: BarSet, geometry: Geometry) -> str:
    """The joint that bars are at."""
    box = extent(bars)
    if bars.role != "corner":
        return say("at the top") if box.centre[1] > geometry.height_mm / 2 else say("at the base")
    if box.left < _AT_END_MM:
        return say("left end")
    return say("right end") if box.right > geometry.length_mm - _AT_END_MM else f"x = {box.centre[0]:.0f}"


def _stretch(rows: Sequence[BarSet]) -> str:
    """From the first bar to the last: up an upright joint, or along a level one."""
    box = Box.around([corner for bars in rows for corner in extent(bars).corners])
    low, high = box[1::2] if rows[0].role == "corner" else box[::2]
    return f"{low:.0f}…{high:.0f}" if high - low > 1 else f"{low:.0f}"


def _count(subject: Subject) -> str:
    return str(len(subject.elements))


def _concrete(specification: Specification) -> str:
    return f"{specification.concrete}, {specification.exposure}, {specification.cover_mm:.0f}"


def _concrete_of(subject: Subject) -> str:
    return _concrete(subject.element.specification) if subject.element.specification else ""


def _size(cage: CageSection) -> str:
    box = Box.around(cage.outline)
    return f"{box.width:.0f} × {box.height:.0f}"


def _places(subject: Subject) -> str:
    places = subject.places()
    more = subject.words(say("see the plans")) if len(places) > _MOST_PLACES else ""
    return NEW_LINE.join(filter(None, (*places[:_MOST_PLACES], more)))


def _rows(
    walls: Sequence[TabledWall],
    cages_of: Callable[[TabledWall], Sequence[CageSection]],
    cells: Callable[[CageSection], tuple[str, ...]],
) -> list[_Row]:
    """Cages that are alike share a row."""
    alike: dict[tuple[str, ...], tuple[CageSection, list[str]]] = {}
    for wall in walls:
        for cage in cages_of(wall):
            alike.setdefault(cells(cage), (cage, []))[1].append(f"{wall.subject.mark}/{cage.name}")
    return [(", ".join(dict.fromkeys(names)), cage, texts) for texts, (cage, names) in alike.items()]


def _with_sections(table: TextTable, rows: Sequence[_Row]) -> list[Block]:
    for names, cage, cells in rows:
        box = Box.around(cage.outline)
        view = View(scale_for(box.width, box.height, (table.columns[1].width - 4, _SKETCH_HEIGHT), 20))
        draw_cut_concrete(view, [cage.outline], Layer.CONCRETE)
        draw_met(view, cage.met, cage.cut)
        cell = table.row([names, "", *cells], view.box.height + 3)[1]
        dx, dy = (to - at for to, at in zip(cell.centre, view.box.centre, strict=True))
        for shape in view.shapes:
            table.block.add(moved(shape, dx, dy))
    return table.blocks if rows else []
