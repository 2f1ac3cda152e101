"""A pier or panel with the model's mesh, as plain concrete that its bars tie down, or with a cage."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import BeamSection, ColumnSection
from pieli.checks.idealisation.tolerances import BAR_END_ZONE, DRAWN_TOLERANCE
from pieli.checks.members.placed.anchoring import sections, weakest
from pieli.checks.members.placed.layer import Layer
from pieli.checks.members.placed.legs import X, Y, Z
from pieli.checks.members.placed.verdicts import as_placed
from pieli.checks.members.placed.wall_bars import Faces, WallBars
from pieli.checks.members.shared import Notation, bar_area
from pieli.checks.members.wall.in_plane import in_plane_of
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.mesh import Mesh, MeshTrial, ReinforcedWall, per_length
from pieli.checks.members.wall.mesh_bars import tied_ends
from pieli.checks.members.wall.plain import PlainTrial, verify_plain
from pieli.checks.members.wall.strips import METRE
from pieli.model.checks import Check
from pieli.model.forces import PierForces, WallPart
from pieli.model.geometry import rectangle
from pieli.text.messages import say

_NO_BARS = 1e6
"""A spacing that stands for a layer which is not there."""
_MOST_ENDS = 0.8


class PlacedMesh(ReinforcedWall):
    """Verifies a metre of one part, with its layers where the model has them."""

    def __init__(
        self,
        wall: WallBars,
        part: WallPart,
        forces: PierForces,
        *,
        left_out: frozenset[int] = frozenset(),
    ) -> None:
        """`left_out` are the numbers of the upright bars that do not count."""
        super().__init__(wall.basis, part, forces)
        self.wall, (x0, y0, x1, y1) = wall, part.bounds
        if wall.basis.wall.bevels:
            x0, x1 = tied_ends(wall.basis, part)
        x0, x1 = wall.high_enough(part, x0, x1)
        standing = [leg for leg in wall.standing(part) if leg.number not in left_out]
        self.vertical = wall.faces(standing, X, (x0, x1), (y0, y1), wall.bond)
        self.horizontal = wall.horizontal_faces(part)

    def verified(self) -> tuple[MeshTrial, Layers] | None:
        """With the lighter face's bars at both. None where it has no upright bars."""
        if (vertical := self.vertical) is None:
            return None
        trial, layers = self._with(vertical, vertical.lighter)
        if not trial.holds and vertical.differ and self._with(vertical, vertical.heavier)[0].holds:
            trial.checks = [check for check in trial.checks if check.holds]
            trial.unchecked.append(
                say("Its faces have different bars, and it does not hold with the lighter ones at both.")
            )
        if trial.shear_ties and (share := self._anchored_at_ends()) < 1:
            if share and (lighter := self._with(vertical, vertical.lighter, share))[0].passes:
                return lighter
            trial.unchecked.append(say("Its horizontal bars carry shear, and are not anchored at its ends."))
        return trial, layers

    def _with(self, vertical: Faces, layer: Layer, counted: float = 1.0) -> tuple[MeshTrial, Layers]:
        """With this share of its level bars."""
        level, is_central = self.horizontal, len(vertical.layers) == 1
        horizontal = level.lighter.notation if level else Notation(layer.bar, None, _NO_BARS)
        if level and (share := counted * len(level.layers) / len(vertical.layers)) != 1:
            horizontal = replace(horizontal, spacing=(horizontal.spacing or _NO_BARS) / share)
        face = self.thickness / 2 if is_central else vertical.arm + layer.bar / 2 + horizontal.diameter
        layers = Layers(face, 0.0, horizontal.diameter, layer.bar, is_central)
        rules = self._rules(layer.notation, layers)
        links = None if rules.max_untied_vertical.allows(layer.density * layers.share) else self._links(layer)
        trial = as_placed(self.verify(Mesh(layer.notation, horizontal, links), layers))
        _, y0, _, y1 = self.part.bounds
        spacings = (
            *rules.max_vertical_spacing.checks(vertical.widest),
            *rules.max_horizontal_spacing.checks(level.widest if level else y1 - y0),
        )
        # An even layer of the same area has gaps of its own. Those of the bars are measured apart.
        trial.checks = with_these([check for check in trial.checks if check.id != "clear_spacing"], spacings)
        return trial, layers

    def _links(self, vertical: Layer) -> Notation | None:
        """Where there is a leg through the wall for every other upright bar at least."""
        x0, y0, x1, y1 = self.part.bounds
        lanes = self.wall.bars.lanes(
            Z, 0.0, Y, (y0, y1), lambda points: (x0 < points[:, X]) & (points[:, X] < x1)
        )
        lanes = [lane for lane in lanes if len(lane.places) > 1]
        if len(lanes) < max(len(vertical.crossings) / 2, 3):
            return None
        gaps = sorted(lane.widest_gap(y0, y1) for lane in lanes)
        return Notation(min(lane.bar for lane in lanes), None, gaps[max(len(vertical.crossings) // 2, 3) - 1])

    def _anchored_at_ends(self) -> float:
        """The share of its level bars that are bent round the end bars or run on. Most count as all."""
        (x0, x1), (_, y0, _, y1) = tied_ends(self.basis, self.part), self.part.bounds
        legs = [leg for leg in self.wall.level if y0 < leg.at[Y] < y1]
        layers = self.horizontal.layers if self.horizontal else ()
        count, share = sum(layer.density * (y1 - y0) / bar_area(layer.bar) for layer in layers), 1.0
        for x, at_start in ((x0 + BAR_END_ZONE, True), (x1 - BAR_END_ZONE, False)):
            beyond = [(leg.below(x) if at_start else leg.above(x), leg) for leg in legs if leg.crosses(x)]
            held = [
                leg
                for length, leg in beyond
                if length >= min(self.wall.bond.anchorage(leg.bar), BAR_END_ZONE + 10 * leg.bar)
            ]
            if len(held) < _MOST_ENDS * count - 4:
                share = min(share, len(held) / count)
        return share

    def _holding(self, layers: Layers, mesh: Mesh) -> Layers:
        return layers

    def _section(self, mesh: Mesh, layers: Layers) -> ColumnSection:
        """A lone layer off the middle plane is verified in the weaker sense of the moment."""
        section = super()._section(mesh, layers)
        if self.vertical is None or self.vertical.arm > -DRAWN_TOLERANCE:
            return section
        bars, half = ((0.0, self.vertical.arm, per_length(mesh.vertical) * METRE),), self.thickness / 2
        return replace(section, bars=bars, outline=rectangle(-METRE / 2, -half, METRE / 2, half))

    def _plan_section(self, layers: Layers, area: float) -> BeamSection:
        level = self.horizontal
        if level and len(level.layers) == 2 and layers.central:
            area /= 2
        depth = self.thickness / 2 + (level.arm if level else 0.0)
        return replace(super()._plan_section(layers, area), effective_depth=depth)


def with_these(checks: Sequence[Check], measured: Sequence[Check]) -> list[Check]:
    """The checks, with the measured ones in place of any that have their ids."""
    ids = {check.id for check in measured}
    return [*(check for check in checks if check.id not in ids), *measured]


def verify_tied_plain(wall: WallBars, part: WallPart, forces: PierForces, *, as_wall: bool) -> PlainTrial:
    """Where its resultant leaves the section, the bars at its ends hold it down, or else all that it has."""
    basis, (_, y0, _, y1) = wall.basis, part.bounds
    trial = as_placed(verify_plain(basis, part, forces, as_wall=as_wall))
    if not (trial.tie and (in_plane := in_plane_of(basis, part, forces))):
        return trial
    _, crossings = weakest(sections(wall.standing(part), y0, y1, wall.bond))
    middle = (in_plane.cuts[0].x0 + in_plane.cuts[0].x1) / 2
    places = np.array([crossing.leg.at[X] for crossing in crossings])
    at_ends = [
        c for c in crossings if min(np.abs(c.leg.at[X] - places[[places.argmin(), places.argmax()]])) < 20
    ]
    for counted in (at_ends, crossings):
        ties = [(crossing.leg.at[X] - middle, crossing.area) for crossing in counted]
        pulled = (at for at in (in_plane.foot, in_plane.head) if at.tie.any())
        check = max((at.check_ties(basis, "end_tie", ties) for at in pulled), key=lambda c: c.utilisation)
        if check.holds:
            break
    trial.checks = with_these(trial.checks, [check])
    trial.summary = say("plain concrete, tied down by the model's bars")
    return trial
