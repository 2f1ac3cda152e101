"""A wall as a member."""

from pieli.checks.recognition.blocks import box_of
from pieli.checks.recognition.candidate import Candidate
from pieli.checks.recognition.makeup import Makeup
from pieli.checks.recognition.outlines import elevation_view, net_area, tenth
from pieli.checks.recognition.wall_bent import bent_shape
from pieli.checks.recognition.wall_depth import depth_of
from pieli.checks.recognition.wall_layers import layers_beside, with_sides
from pieli.checks.recognition.wall_leaves import carrying_leaf, stacked_on
from pieli.checks.recognition.wall_openings import openings_of
from pieli.checks.recognition.wall_shape import WallShape, from_its_front
from pieli.checks.recognition.wall_straight import straight_shape
from pieli.geometry.projection import Projection
from pieli.geometry.vectors import dot
from pieli.model.building import Product
from pieli.model.structure import Unshaped, Wall
from pieli.text.messages import say


def wall_of(candidate: Candidate) -> Wall | Unshaped:
    shape = _shape(candidate)
    if shape is None:
        return candidate.unshaped("wall", say("Its shape is not that of a wall."))
    for opening in candidate.product.stray_openings:
        candidate.notes.report(
            "opening-outside-wall",
            say("{label}, opening {opening}", label=candidate.notes.label, opening=opening),
        )
    bottom = tenth(shape.runs[0].origin_mm[2])
    common = candidate.designed("wall", shape.thickness, shape.overall_thickness)
    common.update(bottom=bottom, top=tenth(bottom + shape.height))
    common["volume"] = float(round(min(common["volume"], net_area(shape.face) * shape.thickness), -2))
    behind, in_front = layers_beside(candidate.product, candidate.makeup, shape)
    return Wall(
        **common,
        **shape._replace(recesses=tuple(with_sides(shape, candidate.makeup)))._asdict(),
        layers_behind=behind,
        layers_in_front=in_front,
        length=shape.length,
        openings=openings_of(shape.face, shape.length, shape.height),
    )


def _shape(candidate: Candidate) -> WallShape | None:
    product, makeup, notes = candidate.product, candidate.makeup, candidate.notes
    view = _view(product, makeup)
    leaf = carrying_leaf(product, makeup, view, notes)
    leaf = [*leaf, *stacked_on(leaf, product, makeup, view, notes)]
    depth = depth_of(leaf, view)
    shape = None if depth.even else bent_shape(product, makeup, leaf, view, notes)
    shape = shape or straight_shape(product, makeup, leaf, view, depth, notes)
    if shape is None or not shape.face or min(shape.length, shape.height, shape.thickness) <= 0:
        return None
    return from_its_front(shape, product.x_axis)


def _view(product: Product, makeup: Makeup) -> Projection:
    """The view of the wall's longer side, unless its layers show that it is thicker than it is long."""
    box = box_of(makeup.core, product.x_axis)
    (length, width, _), (dx, dy, _) = box.size, box.view.x
    if product.materials.layers and abs(dot(box.view.x, product.y_axis)) > 0.99:
        layered = sum(layer.thickness for layer in product.materials.layers)
        if abs(length - layered) < 2 < abs(width - layered):
            dx, dy = dy, -dx
    return elevation_view(box.view.origin, (dx, dy))
