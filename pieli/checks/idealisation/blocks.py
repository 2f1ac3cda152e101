"""The blocks of a footing that is no single rectangle, each as a footing of its own."""

from itertools import compress

import numpy as np
import shapely
from msgspec.structs import replace

from pieli.checks.idealisation.tolerances import TOUCHING_GAP
from pieli.model.actions import Array
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Run, area_of, rectangle, regions_of
from pieli.model.structure import Footing, FootingBlock, FootingForm, Pile

_STRIP_LENGTH = 3.0
"""In widths. The largest block is a pad unless it is longer."""


def blocks_of(footing: Footing) -> list[Footing]:
    """One that grows out of a larger block is a strip that points away from it.

    So is each piece of a long footing that pads or steps cut up.
    """
    found = []
    for number, block in enumerate(footing.blocks):
        sides = block.x1 - block.x0, block.z1 - block.z0
        root = next((axis for other in footing.blocks[:number] for axis in _meeting_axes(block, other)), None)
        if root is None and footing.length > _STRIP_LENGTH * footing.width:
            root = 0
        axis = int(sides[1] > sides[0]) if root is None else root
        length, width, (dx, dy) = sides[axis], sides[1 - axis], footing.run.direction
        x, z = ((block.x0 + block.x1) / 2, block.z0) if axis else (block.x0, (block.z0 + block.z1) / 2)
        run = Run(footing.run.to_world(x, block.bottom, z), (dy, -dx) if axis else (dx, dy), 0.0, length)
        corners = [run.to_world(x, 0.0, z)[:2] for x, z in rectangle(0.0, -width / 2, length, width / 2)]
        plan, is_pad = shapely.Polygon(corners), root is None and length <= _STRIP_LENGTH * width
        forms: tuple[FootingForm, FootingForm] = (
            ("ground_beam", "pile_cap") if footing.is_piled else ("strip", "pad")
        )
        piece = replace(
            footing,
            run=run,
            form=forms[is_pad],
            length=length,
            width=width,
            height=block.top - block.bottom,
            plan=regions_of(plan),
            bottom=run.origin_mm[2],
            top=run.origin_mm[2] + block.top - block.bottom,
            blocks=(),
        )
        found.append(piece)
    plans = np.array([area_of(piece.plan) for piece in found])
    owners = [shapely.distance(plans, shapely.Point(pile.at)).argmin() for pile in footing.piles]
    return [
        _on_piles(piece, tuple(compress(footing.piles, np.equal(owners, number))))
        for number, piece in enumerate(found)
    ]


def _on_piles(block: Footing, piles: tuple[Pile, ...]) -> Footing:
    """With none of its own, a block of a piled footing spans between the others."""
    return replace(block, piles=piles, form="ground_beam" if block.is_piled and not piles else block.form)


def _meeting_axes(block: FootingBlock, other: FootingBlock) -> list[int]:
    """The axis along which it lies next to the other, if it does."""
    shared = (
        min(block.x1, other.x1) - max(block.x0, other.x0),
        min(block.z1, other.z1) - max(block.z0, other.z0),
    )
    return [axis for axis in (0, 1) if abs(shared[axis]) <= TOUCHING_GAP < shared[1 - axis]]


def seats_on_blocks(footing: Footing, seats: tuple[FootingLoad, ...]) -> list[tuple[FootingLoad, ...]]:
    """In the axes of each block. A wall is cut where they meet, and a column goes to the nearest one."""
    plans = np.array([shapely.box(block.x0, block.z0, block.x1, block.z1) for block in footing.blocks])
    blocks = blocks_of(footing)
    found: list[list[FootingLoad]] = [[] for _ in blocks]
    for seat in seats:
        centre, half = np.array((seat.x, seat.z)), np.array((seat.length, seat.width)) / 2
        parts = shapely.intersection(plans, shapely.box(*(centre - half), *(centre + half)))
        areas = shapely.area(parts)
        areas = areas * (areas > TOUCHING_GAP * 2 * half.min())
        if seat.is_wall and np.count_nonzero(areas) > 1:
            pieces = {int(i): _part(seat, parts[i], areas[i] / areas.sum()) for i in np.flatnonzero(areas)}
        else:
            pieces = {int(shapely.distance(plans, shapely.Point(seat.x, seat.z)).round(1).argmin()): seat}
        for index, piece in pieces.items():
            found[index].append(_in_axes(piece, footing, blocks[index]))
    return [tuple(loads) for loads in found]


def _part(seat: FootingLoad, plan: shapely.Polygon, share: float) -> FootingLoad:
    x0, z0, x1, z1 = plan.bounds
    return replace(
        seat,
        x=(x0 + x1) / 2,
        z=(z0 + z1) / 2,
        length=x1 - x0,
        width=z1 - z0,
        axial=share * seat.axial,
        moment=share * seat.moment,
        horizontal=share * seat.horizontal,
        torsion=None if seat.torsion is None else share * seat.torsion,
    )


def turning(source: Run, target: Run) -> Array:
    """Turns x and z from the axes of one run into those of another."""
    (ux, uy), (vx, vy) = source.direction, target.direction
    cos, sin = ux * vx + uy * vy, ux * vy - uy * vx
    return np.array(((cos, -sin), (sin, cos))).round(9)


def _in_axes(seat: FootingLoad, footing: Footing, block: Footing) -> FootingLoad:
    def place(x: float, z: float) -> tuple[float, float]:
        return block.run.to_local(*footing.run.to_world(x, 0.0, z))[::2]

    turn, (x, z) = turning(footing.run, block.run), place(seat.x, seat.z)
    length, width = (np.abs(turn) @ (seat.length, seat.width)).tolist()
    return replace(
        seat,
        x=x,
        z=z,
        length=length,
        width=width,
        outline=tuple(place(*corner) for corner in seat.outline),
        moment=turn @ (seat.moment + (footing.top - block.top) * seat.horizontal),
        horizontal=turn @ seat.horizontal,
        backfill=seat.backfill * float(turn[:, int(seat.length >= seat.width)].sum()),
    )
