"""The verdict on a raft with the model's four layers of bars, cell by cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from pieli.checks.codes import BeamSection, bar_area
from pieli.checks.members.footing.loading import METRE
from pieli.checks.members.footing.raft.design import RaftChoice
from pieli.checks.members.footing.raft.layers import RaftLayer
from pieli.checks.members.footing.raft.shear import shear_checks
from pieli.checks.members.placed.anchoring import Bond
from pieli.checks.members.placed.field import Field, LayerField
from pieli.checks.members.placed.legs import Leg, LocalBars, X, Y, Z
from pieli.checks.members.placed.starters import starter_checks, underside_checks
from pieli.checks.members.shared import Notation, noted
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.text.messages import say

_LAYER_ZONE = 0.35
"""Of the thickness, from each face: where the bars of its two layers lie."""
_GRADING = 1.01
"""Cells whose steel differs by less than this factor are verified together, with the least of it."""


@dataclass(frozen=True, eq=False)
class PlacedRaft(RaftChoice):
    placed: LocalBars

    @classmethod
    def of(cls, designed: RaftChoice, bars: LocalBars) -> "PlacedRaft":
        return cls(
            designed.task,
            designed.analysis,
            designed.punches,
            designed.layers,
            designed.chosen,
            designed.starters,
            bars,
        )

    @cached_property
    def _legs(self) -> list[list[Leg]]:
        """Those of each layer. The foot of a starter is none of them."""
        height, plan, found = self.analysis.raft.height, self.analysis.plate.plan, []
        for layer in self.layers:
            legs = [
                leg
                for leg in self.placed.legs((X, Z)[layer.axis])
                if 0 < (height - leg.at[Y] if layer.top else leg.at[Y]) < _LAYER_ZONE * height
                and (self.placed.boxes[leg.number, 1, Y] < height or leg.high - leg.low > 2 * METRE)
            ]
            places = np.array([leg.at[::2] for leg in legs]).reshape(-1, 2)
            found.append(
                [leg for leg, is_in in zip(legs, shapely.contains_xy(plan, places), strict=True) if is_in]
            )
        return found

    @cached_property
    def _fields(self) -> list[Field]:
        if not all(self._legs):
            raise NotCheckedError(
                say("A raft is verified with bars both ways at each face, and it lacks some.")
            )
        analysis, materials, fields = self.analysis, self.analysis.basis.materials, []
        for layer, legs in zip(self.layers, self._legs, strict=True):
            bond = Bond(materials, materials.cover, good=layer.anchored_bar(legs[0].bar).good_bond)
            face = analysis.raft.height * layer.top
            field = LayerField(legs, analysis.plate.plan, face, bond, analysis.depth)
            fields.append(field.in_cells(analysis.plate.mesh.bounds))
        return fields

    def mat_checks(self) -> Iterator[Check]:
        for layer, field in zip(self.layers, self._fields, strict=True):
            found = sorted(self._layer_checks(layer, field), key=lambda check: check.utilisation)
            yield from {check.id: check for check in found}.values()
        height = self.analysis.raft.height
        depths = np.array([height - field.inset.max() for field in self._fields])
        densities = np.array([_graded(field.anchored) for field in self._fields])
        yield from shear_checks(self.analysis, self.punches, depths, densities)
        yield from underside_checks(self.analysis.basis, [*self._legs[0], *self._legs[1]])

    def _layer_checks(self, layer: RaftLayer, field: Field) -> Iterator[Check]:
        keys = np.column_stack([_graded(field.anchored), np.ceil(field.inset.round(1)), field.bar.round()])
        kinds, kind_of = np.unique(keys, axis=0, return_inverse=True)
        for number, (density, inset, bar) in enumerate(kinds.tolist()):
            cells = kind_of.ravel() == number
            density = max(float(field.anchored[cells].min()), density)
            section, label = self._section(density, inset, bar), layer.label(_notation(bar, density))
            yield from layer.strength_checks(section, cells, label)
        lightest, heaviest = int(field.drawn.argmin()), int(field.drawn.argmax())
        least, most = (
            self._section(field.drawn.item(cell), field.inset.item(cell), field.bar.item(cell))
            for cell in (lightest, heaviest)
        )
        rules = self.analysis.basis.code.concrete.footing_rules(least)
        for check in (
            *rules.min_steel.checks(least.area),
            *rules.max_steel.checks(most.area),
            *rules.min_bar.checks(round(float(field.bar.min()), 1)),
            *rules.max_spacing.checks(float(field.widest.max())),
        ):
            yield noted(check, layer.label(_notation(least.bar, least.area / METRE)))

    def _section(self, density: float, inset: float, bar: float) -> BeamSection:
        """One metre."""
        materials, height, density = (
            self.analysis.basis.materials,
            self.analysis.raft.height,
            max(density, 1e-6),
        )
        size = METRE, height, height - inset
        cover, spacing = max(inset - bar / 2, 0.0), bar_area(bar) / density
        return BeamSection(materials.concrete, materials.steel, *size, METRE * density, bar, cover, spacing)

    def anchorage_checks(self, unchecked: list[str]) -> Iterator[Check]:
        """Of the starters. The layers count only as far as they are anchored."""
        for starters, (x, z) in self.starters:
            yield from starter_checks(starters.joint, starters.body, self.placed, (x, z), unchecked)

    @property
    def meshes(self) -> Sequence[Notation]:
        """As they are in the cell that has the lower quartile of the steel."""
        cells = [int(np.argsort(field.drawn)[len(field.drawn) // 4]) for field in self._fields]
        pairs = zip(self._fields, cells, strict=True)
        return [_notation(field.bar.item(cell), field.drawn.item(cell)) for field, cell in pairs]

    @property
    def summary(self) -> str:
        return super().summary if all(self._legs) else ""

    @property
    def zone_count(self) -> int:
        return 0

    @property
    def bottom_cover(self) -> float:
        return min((leg.at[Y] - leg.bar / 2 for legs in self._legs[:2] for leg in legs), default=0.0)


def _graded(densities: Array) -> Array:
    return np.asarray(_GRADING ** np.floor(np.log(np.maximum(densities, 1e-6)) / np.log(_GRADING)))


def _notation(bar: float, density: float) -> Notation:
    return Notation(round(bar, 1), spacing=round(bar_area(bar) / max(density, 1e-3)))
