"""Take out of a model what an earlier run put in, and nothing else."""

from typing import Any

import ifcopenshell

from pieli.io.ifc.reinforcement import SIGNATURE


def remove_earlier(model: ifcopenshell.file, *, keep_bars: bool = False) -> None:
    """Bars that were verified as the model's are kept, and only the verdicts go."""
    signed: list[Any] = [entity for entity in model.by_type("IfcRoot") if entity.Description == SIGNATURE]
    if keep_bars:
        signed = [entity for entity in signed if _is_verdict(entity)]
    if not signed:
        return
    doomed = {entity.id(): entity for entity in signed}
    # Children go once all that refers to them is going: the model's own contexts and objects never do.
    waiting = list(signed)
    references: dict[int, int] = {}
    while waiting:
        parent = waiting.pop()
        for child in {
            entity.id(): entity for entity in model.traverse(parent, max_levels=1)[1:] if entity.id()
        }.values():
            if child.id() in doomed or child.is_a("IfcRoot") or child.is_a("IfcRepresentationContext"):
                continue
            if child.id() not in references:
                references[child.id()] = len({user.id() for user in model.get_inverse(child)})
            references[child.id()] -= 1
            if not references[child.id()]:
                doomed[child.id()] = child
                waiting.append(child)
    for entity in sorted(doomed, reverse=True):
        model.remove(doomed[entity])


def _is_verdict(entity: Any) -> bool:
    definition = entity.RelatingPropertyDefinition if entity.is_a("IfcRelDefinesByProperties") else entity
    return bool(definition.is_a("IfcPropertySet"))
