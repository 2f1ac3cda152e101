"""The building, as far as a topic's camera and snapshot need it."""

from collections.abc import Sequence

import numpy as np

from pieli.io.bcf.camera import Camera, framing
from pieli.io.solids import Prism, corners_of, prisms_of
from pieli.model.actions import Array
from pieli.model.geometry import Point2
from pieli.model.results import Element, Other, Results

_NEIGHBOURS = 40


class Scene:
    """The elements and other members whose shape is known, by number."""

    def __init__(self, results: Results) -> None:
        members: list[Element | Other] = [*results.elements, *results.others]
        shaped = [(member, prisms) for member in members if (prisms := prisms_of(member))]
        self._members = [member for member, _ in shaped]
        self._prisms = [prisms for _, prisms in shaped]
        self._corners = [corners_of(prisms) for prisms in self._prisms]
        self._low = np.array([corners.min(axis=0) for corners in self._corners]).reshape(-1, 3)
        self._high = np.array([corners.max(axis=0) for corners in self._corners]).reshape(-1, 3)
        self._numbers: dict[str, list[int]] = {}
        for number, member in enumerate(self._members):
            self._numbers.setdefault(member.global_id, []).append(number)

    def find(self, global_ids: Sequence[str]) -> list[int]:
        return [number for global_id in global_ids for number in self._numbers.get(global_id, ())]

    def prisms(self, numbers: Sequence[int]) -> list[Prism]:
        return [prism for number in numbers for prism in self._prisms[number]]

    def camera(self, numbers: Sequence[int]) -> Camera:
        """Frames these members from outside the building; without any, the whole building."""
        points = self._points(numbers)
        return framing(points, self._outward(numbers[0], points) if numbers else (0.0, -1.0))

    def around(self, numbers: Sequence[int]) -> list[int]:
        """The other members that lie nearest to these."""
        points = self._points(numbers)
        gaps = np.maximum(self._low - points.max(axis=0), points.min(axis=0) - self._high).clip(min=0)
        distances = np.linalg.norm(gaps, axis=1)
        distances[list(numbers)] = np.inf
        nearest = np.argsort(distances, kind="stable")[: _NEIGHBOURS * (1 if len(numbers) == 1 else 8)]
        return [int(number) for number in nearest if np.isfinite(distances[number])]

    def _points(self, numbers: Sequence[int]) -> Array:
        if numbers:
            return np.vstack([self._corners[number] for number in numbers])
        return np.vstack((self._low, self._high)) if self._members else np.zeros((1, 3))

    def _outward(self, number: int, points: Array) -> Point2:
        """Square to the member's face, on the side away from the middle of the building."""
        member = self._members[number]
        geometry = member.geometry if isinstance(member, Element) else None
        dx, dy = geometry.runs[0].direction if geometry else (1.0, 0.0)
        away = points.mean(axis=0) - (self._low.min(axis=0) + self._high.max(axis=0)) / 2
        return (dy, -dx) if away[0] * dy - away[1] * dx >= 0 else (-dy, dx)
