"""Build solids from their faces, and measure them."""

import math
from collections.abc import Iterable, Sequence

from pieli.geometry.vectors import dot, plus, unit
from pieli.model.geometry import Point3
from pieli.model.solids import Face, Loop, Solid


def prism(lower: Sequence[Loop], upper: Sequence[Loop], direction: Point3) -> Solid:
    """The solid between two plane ends whose points are joined along a unit direction."""
    wx, wy, wz = direction
    faces, lower_vector, upper_vector = [], (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    for number, (below, above) in enumerate(zip(lower, upper, strict=True)):
        vector = area_vector(below)
        sense = 1.0 if (dot(vector, direction) > 0) == (number == 0) else -1.0
        lower_vector = plus(lower_vector, vector, -sense)
        upper_vector = plus(upper_vector, area_vector(above), sense)
        p0, q0 = below[-1], above[-1]
        h0 = math.dist(p0, q0)
        for p1, q1 in zip(below, above, strict=True):
            ex, ey, ez = p1[0] - p0[0], p1[1] - p0[1], p1[2] - p0[2]
            nx, ny, nz = ey * wz - ez * wy, ez * wx - ex * wz, ex * wy - ey * wx
            width, h1 = math.hypot(nx, ny, nz), math.dist(p1, q1)
            if width > 1e-4 and h0 + h1 > 1e-4:
                k = sense / width
                faces.append(Face((nx * k, ny * k, nz * k), width * (h0 + h1) / 2, ((p0, p1, q1, q0),)))
            p0, q0, h0 = p1, q1, h1
    faces.append(Face(unit(lower_vector), math.hypot(*lower_vector), lower))
    faces.append(Face(unit(upper_vector), math.hypot(*upper_vector), upper))
    return Solid(faces, [point for loop in (*lower, *upper) for point in loop], _volume(faces))


def shell(polygons: Iterable[Sequence[Loop]]) -> Solid:
    """The solid inside these faces, each an outline and its holes.

    The divergence theorem gives the volume once for each axis. The three agree only if the shell is closed.
    """
    faces: list[Face] = []
    points: set[Point3] = set()
    origin, moments, total = None, (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    for loops in polygons:
        origin = origin or plus(loops[0][0], (317.0, 563.0, 911.0))
        vector, moment = _flux(loops[0], origin)
        for hole in loops[1:]:
            hole_vector, hole_moment = _flux(hole, origin)
            sense = -1.0 if dot(hole_vector, vector) > 0 else 1.0
            vector, moment = plus(vector, hole_vector, sense), plus(moment, hole_moment, sense)
        if (area := math.hypot(*vector)) > 1e-4:
            faces.append(Face((vector[0] / area, vector[1] / area, vector[2] / area), area, loops))
            points.update(loops[0])
            moments, total = plus(moments, moment), plus(total, vector)
    volume = sum(moments) / 3
    leak = math.hypot(*total) / sum(face.area for face in faces) if faces else 1.0
    if volume < 0:
        faces = [Face(plus((0.0, 0.0, 0.0), face.normal, -1.0), face.area, face.loops) for face in faces]
    closed = leak < 1e-3 and max(moments) - min(moments) < 0.01 * abs(volume)
    return Solid(faces, sorted(points), abs(volume), closed)


def joined(solids: Sequence[Solid]) -> Solid:
    """Solids that do not overlap, as one."""
    if len(solids) == 1:
        return solids[0]
    return Solid(
        [face for solid in solids for face in solid.faces],
        [point for solid in solids for point in solid.points],
        sum(solid.volume for solid in solids),
        all(solid.closed for solid in solids),
    )


def area_vector(loop: Loop) -> Point3:
    ox, oy, oz = loop[0]
    sx = sy = sz = ax = ay = az = 0.0
    for x, y, z in loop:
        bx, by, bz = x - ox, y - oy, z - oz
        sx, sy, sz = sx + ay * bz - az * by, sy + az * bx - ax * bz, sz + ax * by - ay * bx
        ax, ay, az = bx, by, bz
    return sx / 2, sy / 2, sz / 2


def _flux(loop: Loop, origin: Point3) -> tuple[Point3, Point3]:
    """A loop's area vector, and the integrals of x·n_x, y·n_y and z·n_z over it."""
    ox, oy, oz = loop[0]
    sx = sy = sz = mx = my = mz = ax = ay = az = 0.0
    for x, y, z in loop:
        bx, by, bz = x - ox, y - oy, z - oz
        nx, ny, nz = ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx
        sx, sy, sz = sx + nx, sy + ny, sz + nz
        mx, my, mz = mx + nx * (ax + bx), my + ny * (ay + by), mz + nz * (az + bz)
        ax, ay, az = bx, by, bz
    dx, dy, dz = ox - origin[0], oy - origin[1], oz - origin[2]
    return (sx / 2, sy / 2, sz / 2), (mx / 6 + sx * dx / 2, my / 6 + sy * dy / 2, mz / 6 + sz * dz / 2)


def _volume(faces: Sequence[Face]) -> float:
    ox, oy, oz = faces[0].loops[0][0]
    volume = 0.0
    for face in faces:
        (a, b, c), (x, y, z) = face.normal, face.loops[0][0]
        volume += face.area * (a * (x - ox) + b * (y - oy) + c * (z - oz))
    return volume / 3
