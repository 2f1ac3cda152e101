"""A wall ties the footings under it, so none of them slides along it alone."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from msgspec.structs import replace

from pieli.checks.idealisation.blocks import turning
from pieli.checks.idealisation.contacts import Graph
from pieli.model.actions import Action, Array
from pieli.model.forces import LoadedFooting
from pieli.model.structure import Footing


def tied_by_walls(
    footings: Mapping[str, LoadedFooting], graph: Graph, actions: tuple[Action, ...]
) -> dict[str, LoadedFooting]:
    """The force along each straight concrete wall is shared out as friction is: by its permanent load,
    to which a pad adds that of its columns.
    """
    walls = {
        node.member.key: node.member.runs[0]
        for node in graph.walls
        if node.is_designed and len(node.member.runs) == 1
    }
    seats = {key: list(loaded.seats) for key, loaded in footings.items()}
    under: dict[str, list[tuple[str, int, Array]]] = defaultdict(list)
    for base in graph.bases:
        if isinstance(footing := base.member, Footing) and base.under is None and not footing.is_piled:
            for index, seat in enumerate(seats.get(footing.key, ())):
                if seat.key in walls:
                    under[seat.key].append((footing.key, index, turning(walls[seat.key], footing.run)[:, 0]))
    permanent = np.array([action.type == "permanent" for action in actions])
    pads = {
        base.member.key
        for base in graph.bases
        if isinstance(base.member, Footing) and base.member.form == "pad"
    }

    def weight(key: str, index: int) -> float:
        walled = sum(seat.is_wall for seat in seats[key])
        columns = [seat.axial / max(walled, 1) for seat in seats[key] if key in pads and not seat.is_wall]
        return max(float(sum(columns, seats[key][index].axial) @ permanent), 1e-3)

    for places in under.values():
        forces = np.array([along @ seats[key][index].horizontal for key, index, along in places])
        weights = np.array([weight(key, index) for key, index, _ in places])
        changes = np.outer(weights / weights.sum(), forces.sum(axis=0)) - forces
        for (key, index, along), change in zip(places, changes, strict=True):
            seat = seats[key][index]
            seats[key][index] = replace(seat, horizontal=seat.horizontal + np.outer(along, change))
    return {key: replace(loaded, seats=tuple(seats[key])) for key, loaded in footings.items()}
