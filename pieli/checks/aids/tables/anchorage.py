"""Anchorage and lap lengths of bars at design yield, by diameter."""

from collections.abc import Callable, Sequence
from functools import partial

from msgspec.structs import replace

from pieli.checks.aids.tables.basis import Basis
from pieli.checks.codes import AnchoredBar, DesignCode, Working
from pieli.checks.members.shared import round_up
from pieli.model.aids import Cell, Grid, Request, Topic
from pieli.text.messages import say

_Rule = Callable[[DesignCode, AnchoredBar, Working], float]
_Rows = dict[str, tuple[_Rule, AnchoredBar]]

_DIAMETERS = (6.0, 8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 32.0)
_DEEP_POUR = 3000.0
"""A code with good bond at the top of this has no poor bond."""


def _anchorage(code: DesignCode, bar: AnchoredBar, work: Working) -> float:
    return code.concrete.anchorage(bar, work).projected


def _lap(percent: float, code: DesignCode, bar: AnchoredBar, work: Working) -> float:
    return code.concrete.lap(bar, percent, work).length


def anchorage_topic(request: Request, basis: Basis) -> Topic:
    materials, diameters = basis.materials, request.diameters or _DIAMETERS
    bar = AnchoredBar(materials.concrete, materials.steel, diameters[0], cover=materials.cover)
    grids = []
    bonds = {True: say("good bond"), False: say("poor bond")}
    if basis.code.concrete.has_good_bond(height=_DEEP_POUR, depth=_DEEP_POUR):
        bonds = {True: say("any position")}
    for good_bond, bond in bonds.items():
        pulled = replace(bar, good_bond=good_bond)
        pressed = replace(pulled, compression=True)
        anchorages: _Rows = {
            say("Straight"): (_anchorage, pulled),
            say("Right-angle bend"): (_anchorage, replace(pulled, end="bend")),
            say("Full hook"): (_anchorage, replace(pulled, end="hook")),
            say("In compression"): (_anchorage, pressed),
        }
        laps: _Rows = {
            say("{percent} % lapped", percent=percent): (partial(_lap, percent), pulled)
            for percent in (20, 50, 100)
        }
        laps[say("In compression")] = partial(_lap, 100), pressed
        grids += [
            _grid(say("Anchorage length in mm, {bond}", bond=bond), anchorages, diameters, basis),
            _grid(say("Lap length in mm, {bond}", bond=bond), laps, diameters, basis),
        ]
    notes = (
        say("The bar is at design yield, under the nominal cover, and twice that clear of the next bar."),
        say("With a bend or hook, the length is the room to the outside of the bend."),
        say("A horizontal bar high in a pour has poor bond, where the code tells the two apart."),
        say("A lap may also need cross bars: a single calculation gives their area."),
    )
    return Topic(title=say("Anchorage and laps"), notes=notes, grids=(*grids, _mandrels(diameters, basis)))


def _grid(title: str, rows: _Rows, diameters: tuple[float, ...], basis: Basis) -> Grid:
    def length(rule: _Rule, bar: AnchoredBar) -> Cell:
        work = Working()
        value = rule(basis.code, bar, work)
        basis.unconfirmed |= work.unconfirmed
        return Cell(round_up(value))

    cells = [
        [partial(length, rule, replace(bar, diameter=size)) for size in diameters]
        for rule, bar in rows.values()
    ]
    return _by_diameter(title, tuple(rows), diameters, cells, basis)


def _mandrels(diameters: tuple[float, ...], basis: Basis) -> Grid:
    def mandrel(size: float) -> Cell:
        limit = basis.code.concrete.mandrel(basis.materials.steel, size)
        basis.unconfirmed.update(limit.unconfirmed)
        return Cell(round_up(limit.value, 1))

    cells: list[list[Callable[[], Cell]]] = [[partial(mandrel, size) for size in diameters]]
    return _by_diameter(say("Least mandrel in mm"), (say("Hooks and links"),), diameters, cells, basis)


def _by_diameter(
    title: str,
    rows: tuple[str, ...],
    diameters: tuple[float, ...],
    cells: Sequence[Sequence[Callable[[], Cell]]],
    basis: Basis,
) -> Grid:
    return Grid(
        title=title,
        row_title="",
        column_title=say("Bar diameter, mm"),
        rows=rows,
        columns=diameters,
        cells=basis.cells(cells),
    )
