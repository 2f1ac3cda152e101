"""Where a concrete wall and its joints are divided finely: at its jambs, its corners and the joints' ends.

Forces gather there. The wall's grid, the joint's pieces and the member across the joint all follow the same
lines, since pieces that straddle the cells of either side take forces that swing from one to the next.
"""

from collections.abc import Iterator

import numpy as np

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Bar, Body, Shell
from pieli.checks.idealisation.bodies import is_concrete
from pieli.checks.idealisation.contacts import WallNode
from pieli.checks.idealisation.spacing import lines_through
from pieli.model.actions import Array


def lintel_lines(wall: Shell) -> list[float]:
    """The x of each jamb, then of the even cells of each lintel, and then of the steps beside the jambs."""
    lintels, cells = wall.lintels, tolerances.CELLS_ALONG_LINTEL
    return [
        *(jamb for box in lintels for jamb in (box.x0, box.x1)),
        *(box.x0 + box.width * cell / cells for box in lintels for cell in range(1, cells)),
        *(x for step in tolerances.JAMB_STEPS for box in lintels for x in (box.x0 + step, box.x1 - step)),
    ]


def steps_inside(low: float, high: float) -> Iterator[float]:
    """From both ends of a range."""
    return (line for step in tolerances.END_STEPS for line in (low + step, high - step))


def graded_breaks(bodies: tuple[Body, Body], ends: tuple[Array, Array], largest: float) -> tuple[float, ...]:
    """In shares of a joint's length. There are none unless it joins a wall to something as stiff."""
    walls = [body for body in bodies if isinstance(body, Shell) and _is_designed_wall(body)]
    if not walls or not all(body in walls or _follows_a_wall(body) for body in bodies):
        return ()
    length, at_lintels = float(np.linalg.norm(ends[1] - ends[0])), []
    for wall in walls:
        start, end = wall.to_local(np.array(ends))[:, 0].tolist()
        if abs(end - start) > length / 2:
            at_lintels += [(x - start) / (end - start) * length for x in lintel_lines(wall)]
    largest = min(largest, tolerances.WALL_CELL) if at_lintels else largest
    wanted = [*at_lintels, *steps_inside(0.0, length)]
    lines = lines_through([0.0, length], wanted, tolerances.LEAST_GRADED_CELL, largest)
    return tuple((lines[1:-1] / length).tolist())


def _is_designed_wall(body: Body) -> bool:
    return isinstance(body.node, WallNode) and body.node.is_designed


def _follows_a_wall(body: Body) -> bool:
    """A strip footing does, and a concrete slab that is stiff along the wall."""
    if isinstance(body, Shell):
        return body.node.kind == "slab" and is_concrete(body.node) and not body.spans_along_x
    return isinstance(body, Bar) and body.node.is_footing
