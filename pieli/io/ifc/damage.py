"""References that lead nowhere. The parser drops them, and says so only in its log."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import ifcopenshell

from pieli.io.ifc.frames import Entity
from pieli.io.ifc.placements import grid_of

_DANGLING = re.compile(r"reference #(\d+) used by instance #(\d+) at attribute index (\d+) not found")
_PLACEMENT, _REPRESENTATION = 5, 6


class Dangling(NamedTuple):
    target: int
    record: int
    attribute: int


_known: WeakKeyDictionary[Any, dict[int, set[tuple[int, int]]]] = WeakKeyDictionary()
"""By model, as the log tells of each loss once, and a caller may check its open model again."""


def take_log() -> list[Dangling]:
    """Empty the log, which all files share."""
    return [Dangling(*map(int, found)) for found in _DANGLING.findall(ifcopenshell.get_log())]


class Damage:
    """What one file has lost. Make it as soon as the file is open, and read no other meanwhile."""

    def __init__(self, model: Any, earlier: Iterable[Dangling] = ()) -> None:
        """`earlier` was logged while the caller opened this model, or any other."""
        self._model = model
        self._lost = _known.setdefault(model, {})
        """By record: the attribute, and the number that it refers to."""
        self._add(
            reference
            for reference in earlier
            if self._holds(reference.record) and not self._holds(reference.target)
        )
        self.is_found()

    def touches(self, product: Entity, *others: Entity) -> bool:
        """Whether what has been read of its geometry, or of these other records, was incomplete."""
        if not self.is_found():
            return False
        if any(index in (_PLACEMENT, _REPRESENTATION) for index, _ in self._lost.get(product.id(), ())):
            return True
        roots = [
            root for root in (product[_PLACEMENT], product[_REPRESENTATION], *others) if root is not None
        ]
        return any(record.id() in self._lost for root in roots for record in self._model.traverse(root))

    def lacks_parts(self, whole: Entity) -> bool:
        return self.is_found() and any(relation.id() in self._lost for relation in whole.IsDecomposedBy)

    def touches_placement(self, product: Entity) -> bool:
        if not self.is_found():
            return False
        placement = product[_PLACEMENT]
        chain = [] if placement is None else self._model.traverse(placement)
        if self.lacked_by(product, _PLACEMENT) or any(record.id() in self._lost for record in chain):
            return True
        axes = [record for record in chain if record.is_a() == "IfcGridAxis"]
        return any(self.touches_placement(grid_of(axis)) for axis in axes)

    def lacked_by(self, record: Entity, attribute: int) -> set[int]:
        """The numbers in this attribute that lead nowhere."""
        return {number for index, number in self._lost.get(record.id(), ()) if index == attribute}

    def is_found(self) -> bool:
        """Whether any damage has shown yet. A file that is parsed lazily shows it only as it is read."""
        self._add(take_log())
        return bool(self._lost)

    def _add(self, found: Iterable[Dangling]) -> None:
        for reference in found:
            self._lost.setdefault(reference.record, set()).add((reference.attribute, reference.target))

    def _holds(self, number: int) -> bool:
        try:
            self._model.by_id(number)
        except RuntimeError:
            return False
        return True
