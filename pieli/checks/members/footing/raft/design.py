"""The bars and the verdict of a raft."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from pieli.checks.idealisation.tolerances import COARSEST_RAFT_CELL
from pieli.checks.members.footing.advice import advice
from pieli.checks.members.footing.carried import CarriedMember, centred_on
from pieli.checks.members.footing.choose import NO_LOAD, FootingTask, given_bars
from pieli.checks.members.footing.geometry import PART, elevation
from pieli.checks.members.footing.ground import soil_assumptions, soil_inputs
from pieli.checks.members.footing.joints import StemJoint, local_compression
from pieli.checks.members.footing.loading import FootingBody, Stem
from pieli.checks.members.footing.piled.analysis import PiledBasis, head_level
from pieli.checks.members.footing.piled.piles import PileLoads
from pieli.checks.members.footing.raft.analysis import PRESSURE, SHEAR, RaftAnalysis
from pieli.checks.members.footing.raft.bars import RaftBars
from pieli.checks.members.footing.raft.ground import RaftPiles, ground_checks
from pieli.checks.members.footing.raft.layers import LayerBars, RaftLayer
from pieli.checks.members.footing.raft.shear import Punch, punches, shear_checks, steel_for_shear
from pieli.checks.members.footing.raft.spreading import spread_along
from pieli.checks.members.footing.starters import Starters
from pieli.checks.members.footing.verify import starter_checks
from pieli.checks.members.shared import Notation, make_part, noting, specify, worst_of
from pieli.geometry.plans import rectangle_round
from pieli.model.bars import BarSet
from pieli.model.checks import Check, Input
from pieli.model.errors import NotCheckedError
from pieli.model.geometry import Point2
from pieli.model.results import Design
from pieli.text.messages import say

_FORCE_NAMES = ("M_Ed_x_kNm_m", "M_Ed_z_kNm_m", "M_top_x_kNm_m", "M_top_z_kNm_m")


@dataclass(frozen=True, eq=False)
class RaftChoice:
    """The layers are in the order of an envelope's rows."""

    task: FootingTask
    analysis: RaftAnalysis
    punches: list[Punch]
    layers: list[RaftLayer]
    chosen: list[LayerBars]
    starters: list[tuple[Starters, Point2]]
    """Each in the rectangle of the raft that is round it, with that rectangle's centre."""

    @property
    def _by_axis(self) -> list[RaftBars]:
        layers, chosen = self.layers, self.chosen
        return [RaftBars((layers[a], layers[a + 2]), (chosen[a], chosen[a + 2])) for a in (0, 1)]

    def bars(self) -> tuple[BarSet, ...]:
        found = [bars for along_axis in self._by_axis for bars in along_axis.bars()]
        for starters, (x, z) in self.starters:
            shift = np.array((x - starters.body.size[0] / 2, 0.0, z))
            found += [
                replace(bars, points_mm=tuple(map(tuple, ((bars.points_mm + shift).round(2) + 0.0).tolist())))
                for bars in starters.bars()
            ]
        return tuple(found)

    def mat_checks(self) -> Iterator[Check]:
        pairs = list(zip(self.layers, self.chosen, strict=True))
        yield from (check for layer, bars in pairs for check in layer.checks(bars))
        depths = np.array(
            [layer.section(bars.mesh, float(bars.extra.max())).effective_depth for layer, bars in pairs]
        )
        yield from shear_checks(
            self.analysis, self.punches, depths, np.array([bars.densities for bars in self.chosen])
        )

    def anchorage_checks(self, unchecked: list[str]) -> Iterator[Check]:
        yield from (along_axis.anchorage_check(face) for along_axis in self._by_axis for face in (0, 1))
        yield from starter_checks([starters for starters, _ in self.starters], unchecked)

    def _concrete_checks(self, unchecked: list[str]) -> Iterator[Check]:
        yield from self.mat_checks()
        others = [*self.anchorage_checks(unchecked)]
        for starters, _ in self.starters:
            others += local_compression(self.analysis.basis, starters.body, [starters.joint])[0]
        yield from {check.id: check for check in sorted(others, key=lambda check: check.utilisation)}.values()

    def verified(self, bars: tuple[BarSet, ...]) -> Design:
        analysis, raft, settings, unchecked = self.analysis, self.task.member, self.task.settings, list[str]()
        basis, materials = analysis.basis, analysis.basis.materials
        piles = PileLoads(basis, RaftPiles.of(analysis)) if raft.piles else None
        checks = list(piles.checks(unchecked)) if piles else ground_checks(analysis, unchecked)
        with noting(unchecked):
            checks += self._concrete_checks(unchecked)
        if analysis.plate.cell > COARSEST_RAFT_CELL * raft.height:
            unchecked.append(say("It is too large for its thickness to be meshed finely enough."))
        peaks = analysis.envelope(basis.ultimate).values.max(axis=1).tolist()
        forces = {name: peak / 1e3 for name, peak in zip(_FORCE_NAMES, peaks, strict=False)} | {
            "V_Ed_kN_m": peaks[SHEAR]
        }
        part = make_part(
            PART,
            "footing",
            "raft",
            elevation(raft.length, raft.height, ()),
            sorted(checks, key=lambda check: check.detailing),
            unchecked=unchecked,
            advice=advice(worst_of(checks), settings, overhangs=False),
            reinforcement=self.summary,
            design_forces=forces | (piles.design_forces if piles else {"p_Ed_kPa": 1e3 * peaks[PRESSURE]}),
        )
        cover = Input(say("Cover to the underside"), self.bottom_cover, "mm", "default")
        below = piles.inputs() if piles else soil_inputs(settings, basis.ground(analysis.loaded.depth))
        return Design(
            parts=(part,),
            specification=materials.specification,
            bars=bars,
            inputs=(*materials.inputs, cover, *below),
            assumptions=(
                *materials.assumptions,
                *(piles.statements() if piles else soil_assumptions(settings)),
            ),
            pile_loads=tuple(piles.on_each()) if piles else (),
        )

    @property
    def bottom_cover(self) -> float:
        return self.layers[0].cover(self.chosen[0].mesh.diameter)

    @property
    def meshes(self) -> Sequence[Notation]:
        return [bars.mesh for bars in self.chosen]

    @property
    def zone_count(self) -> int:
        return sum(len(bars.zones) for bars in self.chosen)

    @property
    def summary(self) -> str:
        bottom, top = (
            say("{along} along, {across} across", along=along, across=across)
            for along, across in (self.meshes[:2], self.meshes[2:])
        )
        meshes, zones = say("bottom {bottom}; top {top}", bottom=bottom, top=top), self.zone_count
        return say("{meshes}; zones of extra bars: {count}", meshes=meshes, count=zones) if zones else meshes


def choose_raft(task: FootingTask) -> RaftChoice:
    raft = task.member
    if not task.loads.seats:
        raise NotCheckedError(NO_LOAD)
    basis = PiledBasis(specify(raft, task.code, task.settings, in_ground=True), task.actions, task.settings)
    basis.head = head_level(raft)
    stems, above = centred_on(
        (0.0, 0.0), task.loads.seats, task.carried_designs, task.carried_members, raft.run
    )
    stiff = {key for key, member in task.carried_members.items() if member.material.family == "concrete"}
    spread = [
        spread_along(stem, task.actions) if stem.height and stem.key in stiff else stem for stem in stems
    ]
    analysis = RaftAnalysis(basis, raft, task.loads, spread)
    found = list(punches(analysis))
    layers: list[RaftLayer] = []
    chosen: list[LayerBars] = []
    given = (*given_bars(task.settings), None, None)
    for kind, least in enumerate(steel_for_shear(analysis, found)):
        layers.append(RaftLayer(analysis, kind, chosen[-1].thickest if kind % 2 else 0.0, least))
        chosen.append(layers[-1].choose(given[kind]))
    bottom, top = (layers[kind].cover(chosen[kind].thickest) + chosen[kind].thickest for kind in (1, 3))
    if bottom + top > raft.height:
        raise NotCheckedError(say("The footing is too small to hold its bars with their cover."))
    starters = [_starters(analysis, stem, above[stem.key], bottom) for stem in stems]
    return RaftChoice(task, analysis, found, layers, chosen, starters)


def _starters(
    analysis: RaftAnalysis, stem: Stem, above: CarriedMember, mat: float
) -> tuple[Starters, Point2]:
    x0, z0, x1, z1 = rectangle_round(analysis.plate.plan, stem.centre, stem.size)
    centre, raft = ((x0 + x1) / 2, (z0 + z1) / 2), analysis.raft
    loads = tuple(replace(load, x=load.x - centre[0], z=load.z - centre[1]) for load in stem.footing_loads)
    moved = Stem(loads, stem.sway, stem.height, stem.is_end)
    joint = StemJoint(analysis.basis, moved, CarriedMember(above.design, above.member, raft.run, centre))
    return Starters(joint, FootingBody((x1 - x0, z1 - z0), raft.height, 0.0), mat, PART), centre
