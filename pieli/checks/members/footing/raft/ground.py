"""What a raft stands on: the ground under the whole of it and where it presses hardest, or its piles."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from pieli.checks.analysis.piling import PileBed
from pieli.checks.members.footing.ground import (
    CONCRETE,
    GroundCombinations,
    RigidBase,
    bearing,
    resistance_and_stability,
    settlement,
)
from pieli.checks.members.footing.loading import LoadPatches
from pieli.checks.members.footing.piled.group import PileGroup
from pieli.checks.members.footing.raft.analysis import PRESSURE, RaftAnalysis
from pieli.checks.members.shared import noted, noting, round_down
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.text.messages import say

_OF_THE_LOAD = ("V_d", "V", "H", "M_x", "M_z")
_NEAR_THE_EDGE = 1500.0


def ground_checks(analysis: RaftAnalysis, unchecked: list[str]) -> list[Check]:
    basis, base = analysis.basis, _whole_base(analysis)
    ground, whole = (
        basis.ground(base.depth),
        say("The whole raft, as a rectangle of its area and proportions."),
    )
    checks = [noted(sweep.check(), whole) for sweep in resistance_and_stability(base, ground, basis.rules)]
    with noting(unchecked):
        checks += [settlement(base, ground, basis.rules).check()] if ground.settles else []
    return [max(_local_bearing(analysis), key=lambda check: check.utilisation), *checks]


def _whole_base(analysis: RaftAnalysis) -> RigidBase:
    """Its weight is among the loads, and so is the water under it."""
    mesh, loads, area = analysis.plate.mesh, analysis.all_loads, analysis.plate.plan.area
    centre = np.average(mesh.centres, axis=0, weights=mesh.areas)
    inertias = mesh.areas @ ((mesh.centres - centre) ** 2 + mesh.sizes**2 / 12)
    ratio = float(inertias[0] / inertias[1]) ** 0.25
    loads = LoadPatches(loads.centres - centre, loads.sizes, loads.forces)
    return RigidBase(
        length=area**0.5 * ratio,
        width=area**0.5 / ratio,
        depth=max(analysis.loaded.depth, 0.0),
        effects=loads.at_underside(analysis.raft.height),
        levers=loads.levers,
        footing_weight=0.0,
        soil_weight=0.0,
    )


def _local_bearing(analysis: RaftAnalysis) -> Iterator[Check]:
    """As under a square pad. The raft confines the soil, so that is wider further from an edge."""
    basis, plate, least = analysis.basis, analysis.plate, analysis.bearing_width
    envelope, depths = analysis.envelope(basis.rules.ultimate), _depths(analysis)
    to_edge = shapely.distance(shapely.points(plate.mesh.centres), plate.plan.boundary)
    widths = least * 2 ** np.floor(np.log2(np.maximum(2 * to_edge / least, 1.0)))
    across = np.minimum(*(plate.to_edges(axis).sum(axis=0) for axis in (0, 1)))
    widths = np.minimum(widths, np.maximum(np.floor(across / 100) * 100, plate.cell))
    rules = GroundCombinations(basis.code, basis.actions, basis.settings.soil.approach, lambda factors: [0])
    nothing = np.zeros((6, 1, len(basis.actions)))
    for width, depth in np.unique(np.column_stack([widths, depths]), axis=0).tolist():
        own = np.flatnonzero((widths == width) & (depths == depth))
        cell = int(own[envelope.values[PRESSURE, own].argmax()])
        pressure, (x, z) = envelope.values[PRESSURE, cell], plate.mesh.centres[cell].tolist()
        pad = RigidBase(
            length=width,
            width=width,
            depth=depth,
            effects=nothing,
            levers=nothing[:2],
            footing_weight=CONCRETE * width**2 * analysis.raft.height,
            soil_weight=0.0,
        )
        sweep = bearing(pad, basis.ground(depth), rules)
        terms = [term for term in sweep.terms if term[0] not in _OF_THE_LOAD]
        terms = [term[:3] if term[0].startswith(("L′_", "i_")) else term for term in terms]
        yield replace(
            sweep,
            combinations=[envelope.name(PRESSURE, cell)],
            demand=np.full((1, 1), pressure),
            capacity=sweep.capacity / width**2,
            unit="kPa",
            terms=[("x", x, "mm"), ("z", z, "mm"), *terms],
            note=say(
                "The pressure on the springs, as a mean over {width:.0f} mm each way, against R_d/A′.",
                width=least,
            ),
        ).check()


def _depths(analysis: RaftAnalysis) -> Array:
    """For each cell. The soil gives way only outside the raft, where a basement's fill holds it down."""
    plate, least = analysis.plate, max(analysis.loaded.depth, 0.0)
    walls = [seat for seat in analysis.loaded.seats if seat.is_wall]
    if not any(seat.backfill for seat in walls):
        return np.full(len(plate.fill), least)
    edges = shapely.get_point(
        shapely.shortest_line(shapely.points(plate.mesh.centres), plate.plan.boundary), 1
    )
    gaps, nearest = KDTree([(seat.x, seat.z) for seat in walls]).query(shapely.get_coordinates(edges))
    fills = np.array([round_down(abs(seat.backfill), 100) for seat in walls])[nearest]
    return np.asarray(np.maximum((fills + analysis.raft.height) * (gaps < _NEAR_THE_EDGE), least))


@dataclass(frozen=True, eq=False)
class RaftPiles(PileGroup):
    """The plate shares the load out. So many piles leave no error in the place of their centre."""

    analysis: RaftAnalysis

    @classmethod
    def of(cls, analysis: RaftAnalysis) -> "RaftPiles":
        raft, basis, loads = analysis.raft, analysis.basis, analysis.all_loads
        bed = PileBed.of(raft, basis.materials.concrete.modulus, basis.settings)
        centred = LoadPatches(loads.centres - np.array((raft.length / 2, 0.0)), loads.sizes, loads.forces)
        return cls(bed, centred, 0.0, analysis)

    @cached_property
    def on_heads(self) -> Array:
        motion = self.analysis.motion
        axial = (self.analysis.plate.on_piles @ motion.reshape(len(motion), -1)).reshape(
            -1, *motion.shape[1:]
        )
        return np.array([axial, 0 * axial, 0 * axial])
