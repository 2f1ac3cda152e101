"""References that lead nowhere. The parser drops them, and says so only in its log."""

import re
from typing import Any

import ifcopenshell

from pieli.io._ifc.frames import Entity

_DANGLING = re.compile(r"reference #(\d+) used by instance #(\d+) at attribute index (\d+) not found")
_PLACEMENT, _REPRESENTATION = 5, 6


def forget_damage() -> None:
    """Empty the log, which all files share."""
    ifcopenshell.get_log()


class Damage:
    """Of one file. Make it as soon as the file is open, and read no other while it is in use."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._lost: dict[int, set[tuple[int, int]]] = {}
        """By record: the attribute, and the number that it refers to."""
        self._update()

    def touches(self, product: Entity, *others: Entity) -> bool:
        """Whether what has been read of its geometry, or of these other records, was incomplete."""
        if not self._update():
            return False
        if any(index in (_PLACEMENT, _REPRESENTATION) for index, _ in self._lost.get(product.id(), ())):
            return True
        roots = [
            each for each in (product[_PLACEMENT], product[_REPRESENTATION], *others) if each is not None
        ]
        return any(each.id() in self._lost for root in roots for each in self._model.traverse(root))

    def lacks_parts(self, whole: Entity) -> bool:
        return self._update() and any(each.id() in self._lost for each in whole.IsDecomposedBy)

    def lost_products(self) -> int:
        """How many elements a storey or an assembly lists that the file does not hold."""
        if not self._update():
            return 0
        return len(
            {
                number
                for name, listing in (("IfcRelAggregates", 5), ("IfcRelContainedInSpatialStructure", 4))
                for relation in self._model.by_type(name)
                for index, number in self._lost.get(relation.id(), ())
                if index == listing
            }
        )

    def _update(self) -> bool:
        """A file that is parsed lazily shows its damage only as it is read."""
        for target, record, index in _DANGLING.findall(ifcopenshell.get_log()):
            self._lost.setdefault(int(record), set()).add((int(index), int(target)))
        return bool(self._lost)
