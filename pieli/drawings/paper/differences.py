"""Where two drawings of one sheet differ. A label or a row that has only moved does not."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import shapely

from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Circle, Dimension, Line, Sheet, Text, Viewport
from pieli.model.geometry import Point2

_MARGIN = 2.0
_APART = 6.0
"""Changes that are closer than this share a cloud."""
_PLACED_BY_ROOM = frozenset({Layer.CALLOUTS, Layer.GRID, Layer.GRID_TAGS, Layer.LEVELS, Layer.TABLES})
"""Lines of these go wherever their labels found room."""

_Item = tuple[Hashable, Box]
"""What a shape says, and where."""


class Difference(NamedTuple):
    titles: Sequence[str]
    """Of the views and tables that have changed, come or gone."""
    clouds: Sequence[tuple[int, float, float, float, float]]
    """The index of a view of the new sheet, and a box in it."""


def difference(old: Sheet, new: Sheet) -> Difference | None:
    earlier = [(_title(view), list(_items(view))) for view in old.viewports]
    later = [(_title(view), list(_items(view))) for view in new.viewports]
    titles, clouds = [], []
    for index, (title, items) in sorted(enumerate(later), key=lambda view: view[1] not in earlier):
        said = Counter(key for key, _ in items)
        namesakes = [view for view in earlier if view[0] == title]
        twin = max(
            namesakes, key=lambda view: (said & Counter(key for key, _ in view[1])).total(), default=None
        )
        if twin is None:
            boxes = [new.viewports[index].box.grown(-_MARGIN)]
        else:
            earlier.remove(twin)
            boxes = _only_in(items, twin[1])
            boxes += [] if boxes and _is_table(new.viewports[index]) else _only_in(twin[1], items)
        titles += [title] if boxes else []
        clouds += [(index, *cloud) for cloud in _clouds(boxes, new.viewports[index])]
    titles += [title for title, _ in earlier]
    if not titles and _headline(old) == _headline(new):
        return None
    return Difference([*dict.fromkeys(filter(None, titles))], sorted(clouds))


def _headline(sheet: Sheet) -> list[str]:
    """The contents, quantity and number in the title block, and any warning above it."""
    return [
        shape.text for shape in sheet.frame if isinstance(shape, Text) and shape.bold and shape.height > 2
    ]


def _title(view: Viewport) -> str:
    headings = [shape for shape in view.shapes if isinstance(shape, Text) and shape.bold]
    return max(headings, key=lambda text: (text.height, text.y)).text if headings else ""


def _is_table(view: Viewport) -> bool:
    return any(isinstance(shape, Line) and shape.layer is Layer.TABLES for shape in view.shapes)


def _rounded(points: Sequence[Point2]) -> tuple[tuple[int, int], ...]:
    return tuple((round(x * 50), round(y * 50)) for x, y in points)


def _items(view: Viewport) -> Iterator[_Item]:
    if _is_table(view):
        rows: dict[int, list[Text]] = {}
        for text in (shape for shape in view.shapes if isinstance(shape, Text)):
            rows.setdefault(round(text.y * 10), []).append(text)
        for row in rows.values():
            yield (
                tuple(text.text for text in row),
                Box.around([at for text in row for at in text.box.corners]),
            )
        return
    for shape in view.shapes:
        match shape:
            case Text():
                yield shape.text, shape.box
            case Dimension():
                yield (shape.label.text, _rounded((shape.start, shape.end))), shape.label.box
            case Line() if shape.layer not in _PLACED_BY_ROOM:
                yield (shape.layer, _rounded(shape.points)), Box.around(shape.points)
            case Circle() if shape.layer not in _PLACED_BY_ROOM:
                box = Box(*shape.centre, *shape.centre).grown(shape.radius)
                yield (shape.layer, _rounded(box.corners)), box


def _only_in(items: Sequence[_Item], others: Sequence[_Item]) -> list[Box]:
    """Of several that say the same, those that have not moved are taken to be the old ones."""
    spare, unmoved, boxes = Counter(key for key, _ in others), set(others), []
    for key, box in sorted(items, key=lambda item: item not in unmoved):
        spare[key] -= 1
        if spare[key] < 0:
            boxes.append(box)
    return boxes


def _clouds(boxes: Sequence[Box], view: Viewport) -> list[Box]:
    """Within the view, where what has gone may have lain outside it. In a table they keep to their rows."""
    inside = (
        shapely.get_parts(
            shapely.intersection([shapely.box(*box.grown(0.01)) for box in boxes], shapely.box(*view.box))
        )
        if boxes
        else ()
    )
    boxes, count = [Box(*part.bounds) for part in inside if part.area], 0
    while len(boxes) != count:
        count = len(boxes)
        whole = shapely.union_all([shapely.box(*box.grown(_APART / 2)) for box in boxes])
        boxes = [Box(*part.bounds).grown(-_APART / 2) for part in shapely.get_parts(whole)]
    across, up = (_MARGIN / 2, 0.0) if _is_table(view) else (_MARGIN, _MARGIN)
    grown = (Box(left - across, bottom - up, right + across, top + up) for left, bottom, right, top in boxes)
    return [Box(*(round(edge, 1) for edge in box)) for box in grown]
