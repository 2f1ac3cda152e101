"""A footing as a whole: each of its blocks is designed as a pad or a strip, and is one part of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from msgspec.structs import replace as changed

from pieli.checks.idealisation.blocks import blocks_of, turning
from pieli.checks.members.footing.choose import NO_LOAD, FootingChoice, FootingTask, choose_block
from pieli.checks.members.footing.detail import detail_block
from pieli.checks.members.footing.verify import verify_block, verify_pedestal
from pieli.model.bars import BarSet
from pieli.model.errors import NotCheckedError
from pieli.model.geometry import Point3, Run, rectangle
from pieli.model.results import Design


class BlockChoice(NamedTuple):
    task: FootingTask
    choice: FootingChoice


def choose(task: FootingTask) -> list[BlockChoice]:
    """A pedestal on another footing has no bars to choose."""
    if task.loads.is_pedestal:
        return []
    if not task.member.blocks:
        return [BlockChoice(task, choose_block(task))]
    if not task.loads.seats:
        raise NotCheckedError(NO_LOAD)
    blocks = zip(blocks_of(task.member), task.loads.blocks, strict=True)
    tasks = [replace(task, member=block, loads=loads) for block, loads in blocks]
    return [BlockChoice(own, choose_block(own, is_block=True)) for own in tasks]


def detail(task: FootingTask, choices: Sequence[BlockChoice]) -> tuple[BarSet, ...]:
    if choices and not task.member.blocks:
        return detail_block(*choices[0])
    return tuple(
        _moved(bars, own.member.run, task.member.run, _part_id(index))
        for index, (own, choice) in enumerate(choices)
        for bars in detail_block(own, choice)
    )


def verify(task: FootingTask, choices: Sequence[BlockChoice], bars: tuple[BarSet, ...]) -> Design:
    """Only a footing of one block gets a proposal."""
    if not choices:
        return verify_pedestal(task)
    if not task.member.blocks:
        return verify_block(*choices[0], bars, proposes=True)
    designs = [
        verify_block(*choice, tuple(own for own in bars if own.part == _part_id(index)), proposes=False)
        for index, choice in enumerate(choices)
    ]
    parts = tuple(
        changed(design.parts[0], id=_part_id(index), outline_mm=rectangle(b.x0, b.bottom, b.x1, b.top))
        for index, (design, b) in enumerate(zip(designs, task.member.blocks, strict=True))
    )
    return changed(designs[0], parts=parts, bars=tuple(own for design in designs for own in design.bars))


def _part_id(index: int) -> str:
    return f"F{index + 1}"


def _moved(bars: BarSet, block: Run, footing: Run, part: str) -> BarSet:
    def point(*local: float) -> Point3:
        x, y, z = footing.to_local(*block.to_world(*local))
        return round(x, 2) + 0.0, round(y, 2) + 0.0, round(z, 2) + 0.0

    dx, dz = (turning(block, footing) @ bars.step_mm[::2] + 0.0).tolist()
    points = tuple(point(*corner) for corner in bars.points_mm)
    return changed(bars, part=part, points_mm=points, step_mm=(dx, bars.step_mm[1], dz))
