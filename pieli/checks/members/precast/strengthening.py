"""A unit whose bars hold in the building but not in handling gets heavier ones."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import msgspec

from pieli.checks.members.precast.unit import with_handling
from pieli.checks.members.task import DesignTask
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Loaded
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Member, Wall
from pieli.text.messages import say

_HEAVIER_SIZES = 3
"""How many sizes of main bar, and of mesh, are tried."""
_MESH_SPACING = 200


def designed_for_handling(
    design: Callable[[DesignTask[Member, Loaded]], Design], task: DesignTask[Member, Loaded]
) -> Design:
    """The whole design is repeated with the heavier bars, so those that are drawn are those that hold."""
    in_building = design(task)
    usual = with_handling(in_building, task)
    if "fail" in _statuses(in_building) or not _needs_bars(usual):
        return usual
    note = say("Its bars are heavier than the finished building needs, so that it can be handled.")
    for settings in _heavier(task.settings, isinstance(task.member, Wall)):
        with suppress(NotCheckedError):
            heavier = with_handling(design(replace(task, settings=settings)), task)
            if _statuses(heavier) == _statuses(in_building):
                return msgspec.structs.replace(heavier, assumptions=(*heavier.assumptions, note))
    return usual


def _statuses(design: Design) -> list[str]:
    return [part.status for part in design.parts]


def _needs_bars(design: Design) -> bool:
    failed = {check.id for part in design.parts for check in part.checks if not check.holds}
    return design.unit is not None and bool(failed) and "lifting_loop" not in failed


def _heavier(settings: Settings, takes_mesh: bool) -> Iterator[Settings]:
    """Without the thinnest main bars, one size after another, and then with ever heavier meshes too."""
    main, change = sorted(settings.bars.main_mm), msgspec.structs.replace
    stocks = [change(settings.bars, main_mm=tuple(main[first:])) for first in range(len(main))]
    for stock in stocks[1 : 1 + _HEAVIER_SIZES]:
        yield change(settings, bars=stock)
    if takes_mesh:
        for size, stock in zip(sorted(settings.bars.mesh_mm)[:_HEAVIER_SIZES], stocks, strict=False):
            precast = change(settings.precast, least_wall_mesh=f"T{size:g} k{_MESH_SPACING}")
            yield change(settings, bars=stock, precast=precast)
