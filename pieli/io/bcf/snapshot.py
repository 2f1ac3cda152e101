"""A quick picture from a topic's camera: its members in colour over their pale surroundings."""

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw

from pieli.io.bcf.camera import Camera
from pieli.io.solids import Prism
from pieli.model.actions import Array

_WIDTH, _HEIGHT = 800, 600
_PAPER = (255, 255, 255)
_SURROUNDINGS = ((236, 238, 241), (219, 223, 228), (186, 192, 200))
_HIGHLIGHT = ((226, 104, 88), (192, 66, 52), (98, 22, 14))
"""Face, side and edge."""


def snapshot(camera: Camera, chosen: Sequence[Prism], surroundings: Sequence[Prism]) -> bytes:
    """A PNG image. Nothing hides the chosen prisms."""
    image = Image.new("P", (_WIDTH, _HEIGHT), 0)
    image.putpalette([channel for colour in (_PAPER, *_SURROUNDINGS, *_HIGHLIGHT) for channel in colour])
    pen = ImageDraw.Draw(image)
    for prisms, first_colour in ((surroundings, 1), (chosen, 1 + len(_SURROUNDINGS))):
        seen = [ends for prism in prisms if (ends := _ends_on_screen(prism, camera))]
        for far, near in sorted(seen, key=lambda ends: -ends[1][0][:, 2].mean()):
            _draw(pen, far, near, first_colour)
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=3)
    return file.getvalue()


def _ends_on_screen(prism: Prism, camera: Camera) -> tuple[list[Array], list[Array]] | None:
    """The rings of the far and the near end in pixels and depth. None if the prism passes the camera."""
    base = prism.base()
    ends = [[camera.project(ring + shift) for ring in base] for shift in ((0.0, 0.0, 0.0), prism.sweep)]
    if min(end[0][:, 2].min() for end in ends) < 300:
        return None
    normal = np.cross(prism.x_axis, prism.y_axis)
    if (normal @ prism.sweep) * (normal @ (camera.position - prism.origin)) < 0:
        ends.reverse()
    scale, centre = np.array((_HEIGHT / 2, -_HEIGHT / 2, 1)), np.array((_WIDTH / 2, _HEIGHT / 2, 0))
    far, near = ([ring * scale + centre for ring in end] for end in ends)
    return far, near


def _draw(pen: ImageDraw.ImageDraw, far: list[Array], near: list[Array], first_colour: int) -> None:
    face, side, edge = range(first_colour, first_colour + 3)
    sides = [
        (a[2] + b[2], [a[:2], b[:2], c[:2], d[:2]])
        for back, front in zip(map(_closed, far), map(_closed, near), strict=True)
        for a, b, c, d in zip(back, back[1:], front[1:], front, strict=False)
    ]
    for _, corners in sorted(sides, reverse=True):
        pen.polygon(corners, fill=side, outline=edge)
    rings = [[point[:2] for point in _closed(ring)] for ring in near]
    # One polygon that goes out to each hole and back, which leaves the holes unfilled.
    pen.polygon([point for ring in rings for point in (*ring, rings[0][0])], fill=face)
    for ring in rings:
        pen.line(ring, fill=edge)


def _closed(ring: Array) -> list[tuple[float, ...]]:
    points = [tuple(point) for point in ring.tolist()]
    return [*points, points[0]]
