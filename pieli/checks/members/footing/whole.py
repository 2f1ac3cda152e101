"""A footing as a whole: each of its blocks is designed on the ground or on piles, and is one part of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from msgspec.structs import replace as changed

from pieli.checks.idealisation.blocks import blocks_of, turning
from pieli.checks.members.footing.carried import base_plates
from pieli.checks.members.footing.choose import NO_LOAD, FootingChoice, FootingTask, choose_block
from pieli.checks.members.footing.detail import detail_block
from pieli.checks.members.footing.geometry import PART, elevation
from pieli.checks.members.footing.missing import propose_piles
from pieli.checks.members.footing.piled.design import (
    PiledChoice,
    choose_piled,
    detail_piled,
    verify_piled,
)
from pieli.checks.members.footing.raft.design import RaftChoice, choose_raft
from pieli.checks.members.footing.verify import verify_block, verify_pedestal
from pieli.checks.members.shared import make_part, specify
from pieli.model.bars import BarSet
from pieli.model.errors import NotCheckedError
from pieli.model.geometry import Point3, Run, rectangle
from pieli.model.results import Design
from pieli.model.structure import Footing
from pieli.text.messages import say, sentences


class BlockChoice(NamedTuple):
    task: FootingTask
    choice: FootingChoice | RaftChoice

    def bars(self) -> tuple[BarSet, ...]:
        task, choice = self
        if isinstance(choice, RaftChoice):
            return choice.bars()
        return detail_piled(task, choice) if isinstance(choice, PiledChoice) else detail_block(task, choice)

    def verified(self, bars: tuple[BarSet, ...], *, proposes: bool) -> Design:
        task, choice = self
        if isinstance(choice, RaftChoice):
            return choice.verified(bars)
        if isinstance(choice, PiledChoice):
            return verify_piled(task, choice, bars)
        return verify_block(task, choice, bars, proposes=proposes)


def choose(task: FootingTask) -> list[BlockChoice]:
    """A pedestal on another footing has no bars to choose, and nor has a cap whose piles are not known."""
    if task.loads.is_pedestal or _lacks_piles(task.member):
        return []
    if not task.member.blocks:
        return [_chosen(task, is_block=False)]
    if not task.loads.seats:
        raise NotCheckedError(NO_LOAD)
    blocks = zip(blocks_of(task.member), task.loads.blocks, strict=True)
    tasks = [replace(task, member=block, loads=loads) for block, loads in blocks]
    return [_chosen(own, is_block=True) for own in tasks]


def _chosen(task: FootingTask, *, is_block: bool) -> BlockChoice:
    if task.member.form == "raft":
        return BlockChoice(task, choose_raft(task))
    return BlockChoice(task, (choose_piled if task.member.is_piled else choose_block)(task, is_block))


def detail(task: FootingTask, choices: Sequence[BlockChoice]) -> tuple[BarSet, ...]:
    if choices and not task.member.blocks:
        return choices[0].bars()
    return tuple(
        _moved(bars, choice.task.member.run, task.member.run, _part_id(index))
        for index, choice in enumerate(choices)
        for bars in choice.bars()
    )


def verify(task: FootingTask, choices: Sequence[BlockChoice], bars: tuple[BarSet, ...]) -> Design:
    design = _verified(task, choices, bars)
    plates = base_plates(task.loads.seats, task.carried_members) if choices else ()
    return changed(design, assumptions=(*design.assumptions, *plates))


def _verified(task: FootingTask, choices: Sequence[BlockChoice], bars: tuple[BarSet, ...]) -> Design:
    """Only a footing of one block gets a proposal."""
    if not choices:
        return verify_pedestal(task) if task.loads.is_pedestal else _without_piles(task)
    if not task.member.blocks:
        asks_for_piles = bool(task.settings.piles.resistance_kN)
        design = choices[0].verified(bars, proposes=not asks_for_piles)
        is_wanting = (
            asks_for_piles and design.parts[0].status == "fail" and task.member.form in ("pad", "strip")
        )
        return changed(design, proposal=propose_piles(task)) if is_wanting else design
    designs = [
        choice.verified(tuple(own for own in bars if own.part == _part_id(index)), proposes=False)
        for index, choice in enumerate(choices)
    ]
    parts = tuple(
        changed(design.parts[0], id=_part_id(index), outline_mm=rectangle(b.x0, b.bottom, b.x1, b.top))
        for index, (design, b) in enumerate(zip(designs, task.member.blocks, strict=True))
    )
    return changed(
        designs[0],
        parts=parts,
        bars=tuple(own for design in designs for own in design.bars),
        assumptions=tuple(dict.fromkeys(text for design in designs for text in design.assumptions)),
        pile_loads=tuple(load for design in designs for load in design.pile_loads),
    )


def _lacks_piles(footing: Footing) -> bool:
    return footing.form == "pile_cap" and not footing.piles


def _without_piles(task: FootingTask) -> Design:
    footing, reason = task.member, say("It is a pile cap, but the model has no piles under it.")
    if not task.settings.piles.resistance_kN:
        raise NotCheckedError(sentences(reason, say("Set piles.resistance_kN for a proposal.")))
    outline = elevation(footing.length, footing.height, footing.steps)
    part = make_part(PART, "footing", "pile_cap", outline, (), unchecked=[reason])
    specification = specify(footing, task.code, task.settings, in_ground=True).specification
    return Design(parts=(part,), specification=specification, proposal=propose_piles(task))


def _part_id(index: int) -> str:
    return f"F{index + 1}"


def _moved(bars: BarSet, block: Run, footing: Run, part: str) -> BarSet:
    def point(*local: float) -> Point3:
        x, y, z = footing.to_local(*block.to_world(*local))
        return round(x, 2) + 0.0, round(y, 2) + 0.0, round(z, 2) + 0.0

    dx, dz = (turning(block, footing) @ bars.step_mm[::2] + 0.0).tolist()
    points = tuple(point(*corner) for corner in bars.points_mm)
    return changed(bars, part=part, points_mm=points, step_mm=(dx, bars.step_mm[1], dz))
