"""Vectors in space, as tuples."""

import math

from pieli.model.geometry import Point3


def dot(a: Point3, b: Point3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Point3, b: Point3) -> Point3:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def plus(a: Point3, b: Point3, times: float = 1.0) -> Point3:
    return a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times


def minus(a: Point3, b: Point3) -> Point3:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def unit(a: Point3) -> Point3:
    length = math.hypot(*a)
    return a[0] / length, a[1] / length, a[2] / length
