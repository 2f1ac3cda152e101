"""Labels find room, and their leaders keep off other labels."""

from pieli.drawings.paper.labels import tag
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Line
from pieli.drawings.paper.view import View


def test_a_leader_leaves_a_ring_of_labels_through_its_one_gap():
    view = View(1)
    for box in (Box(-9, 2, 9, 9), Box(-9, -9, 9, -2), Box(-9, -2, -2, 2)):
        view.reserve(box)
    tag(view, [(0.0, 0.0)], ["W-1"], Layer.TEXT)
    (leader,) = (shape for shape in view.shapes if isinstance(shape, Line))
    x, y = leader.points[1]
    assert x > 0
    assert abs(y / x) < 2 / 9
