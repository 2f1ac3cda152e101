"""The bars and the verdict of a pile cap or a ground beam."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from msgspec.structs import replace
from shapely.affinity import translate

from pieli.checks.members.footing.advice import advice
from pieli.checks.members.footing.carried import centred_on
from pieli.checks.members.footing.choose import NO_LOAD, FootingChoice, FootingTask, given_bars
from pieli.checks.members.footing.detail import detail_block
from pieli.checks.members.footing.fitting import fitted
from pieli.checks.members.footing.geometry import PART, elevation, is_rectangular
from pieli.checks.members.footing.joints import StemJoint, local_compression
from pieli.checks.members.footing.mat import GivenBars, Mat, choose_mat
from pieli.checks.members.footing.pedestals import on_the_base, upstand_checks
from pieli.checks.members.footing.piled.analysis import PiledAnalysis, PiledBasis, head_level
from pieli.checks.members.footing.piled.hoops import Hoops
from pieli.checks.members.footing.piled.piles import PileLoads
from pieli.checks.members.footing.socket import Socket
from pieli.checks.members.footing.starters import Starters
from pieli.checks.members.footing.verify import cover_input, starter_checks
from pieli.checks.members.shared import make_part, noting, specify, worst_of
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.results import Design
from pieli.model.structure import Footing, FootingBlock, Upstand
from pieli.text.messages import joined, message_of, say

_MOST_IN_A_BEAM = 0.02
"""The ratio of steel up to which bars are added for cracks and anchorage."""


@dataclass(frozen=True, eq=False)
class PiledChoice(FootingChoice):
    analysis: PiledAnalysis
    hoops: Hoops | None = None

    def concrete_checks(self, unchecked: list[str]) -> tuple[list[Check], bool]:
        """All but those of the piles, and whether the load that presses hardest overhangs."""
        analysis, mat, checks, overhangs = self.analysis, self.mat, list[Check](), False
        if mat is None:
            unchecked.append(self.why_no_mat)
            return checks, overhangs
        with noting(unchecked):
            checks += mat.checks
            inset = max(placed.layer.inset for placed in mat.layers if not placed.place.top)
            checks += analysis.struts.over_heads(inset)
            checks += [self.hoops.check()] if self.hoops else []
            joints = [starters.joint for starters in self.starters]
            compression, overhangs = local_compression(analysis.basis, analysis.body, joints)
            checks += [*compression, *starter_checks(self.starters, unchecked)]
        return checks, overhangs

    @property
    def summary(self) -> str:
        return joined("; ", (part.summary for part in (self.mat, self.hoops, self.socket) if part))


def choose_piled(task: FootingTask, is_block: bool = False) -> PiledChoice:
    footing, loads = _with_steps_as_upstands(task.member), task.loads
    if not (loads.seats or loads.joints or is_block):
        raise NotCheckedError(NO_LOAD)
    basis = PiledBasis(
        specify(footing, task.code, task.settings, in_ground=True), task.actions, task.settings
    )
    basis.head = head_level(footing)
    if footing.form == "ground_beam":
        basis.most_steel = _MOST_IN_A_BEAM
    seats = on_the_base(footing, loads.seats, basis.permanent) if loads.seats else []
    centre = footing.length / 2, 0.0
    stems, above = centred_on(centre, seats, task.carried_designs, task.carried_members, footing.run)
    analysis = PiledAnalysis.of(basis, footing, loads, stems)
    if not analysis.group.is_balanced(basis.ultimate):
        raise NotCheckedError(say("The piles and footings that were found under it do not hold it up."))
    joints = [StemJoint(basis, stem, above[stem.key]) for stem in stems]
    return with_bars(analysis, joints, given_bars(task.settings))


def with_bars(analysis: PiledAnalysis, joints: Sequence[StemJoint], given: GivenBars) -> PiledChoice:
    """Where no bars can be chosen the choice says why, since the piles can still be verified."""
    try:
        mat = choose_mat(analysis, given)
    except NotCheckedError as error:
        return PiledChoice(analysis, None, why_no_mat=message_of(error))
    starters = [Starters(joint, analysis.body, mat.thickness, PART) for joint in joints]
    is_hooped = analysis.group.is_in_line and not analysis.is_strip
    socket = Socket.of(analysis.basis, analysis.footing, analysis.stems, mat.thickness)
    return PiledChoice(
        analysis, mat, starters, socket=socket, hoops=Hoops(analysis, mat) if is_hooped else None
    )


def _with_steps_as_upstands(footing: Footing) -> Footing:
    """Only the lowest step carries. The others are plain pedestals."""
    level, middle, upstands = footing.height, footing.length / 2, []
    for length, width, height in footing.steps:
        block = FootingBlock(
            middle - length / 2, middle + length / 2, -width / 2, width / 2, level, level + height
        )
        upstands.append(Upstand(block))
        level += height
    return replace(footing, steps=(), upstands=(*footing.upstands, *upstands))


def detail_piled(task: FootingTask, choice: PiledChoice) -> tuple[BarSet, ...]:
    bars = (*detail_block(task, choice), *(choice.hoops.bars(PART) if choice.hoops else ()))
    return bars if is_rectangular(task.member) else tuple(_in_plan(bars, choice.analysis))


def _in_plan(bars: Sequence[BarSet], analysis: PiledAnalysis) -> Iterator[BarSet]:
    plan = translate(analysis.plan, analysis.body.size[0] / 2)
    for row in bars:
        inside = plan.buffer(
            1 - analysis.basis.cover(row.diameter_mm) - row.diameter_mm / 2, join_style="mitre"
        )
        yield from fitted(row, int(row.step_mm[0] != 0), inside) if row.role in ("top", "bottom") else [row]


def verify_piled(task: FootingTask, choice: PiledChoice, bars: tuple[BarSet, ...]) -> Design:
    analysis, mat, footing = choice.analysis, choice.mat, task.member
    basis, unchecked = analysis.basis, list[str]()
    piles = PileLoads(basis, analysis.group) if footing.piles else None
    checks, overhangs = choice.concrete_checks(unchecked)
    with noting(unchecked):
        upstands = upstand_checks(basis, analysis.footing.upstands, task.loads.seats, unchecked)
        checks += choice.socket.checks() if choice.socket else upstands
    unchecked += _uncovered(choice, mat)
    checks = [*(piles.checks(unchecked) if piles else ()), *checks]
    moments = {
        name: direction.sagging[0].value / 1e6
        for name, directions in zip(("M_Ed_x_kNm", "M_Ed_z_kNm"), analysis.directions, strict=True)
        for direction in directions
    }
    part = make_part(
        PART,
        "footing",
        "ground_beam" if analysis.is_strip else "pile_cap",
        elevation(footing.length, footing.height, footing.steps),
        checks,
        unchecked=unchecked,
        advice=advice(worst_of(checks), task.settings, overhangs),
        reinforcement=choice.summary,
        design_forces=(piles.design_forces if piles else {}) | moments,
        force_sums=[piles.design_force()] if piles else [],
    )
    return Design(
        parts=(part,),
        specification=basis.materials.specification,
        bars=bars,
        inputs=(*basis.materials.inputs, *cover_input(basis, mat), *(piles.inputs() if piles else ())),
        assumptions=(*basis.materials.assumptions, *(piles.statements() if piles else ())),
        pile_loads=tuple(piles.on_each()) if piles else (),
    )


def _uncovered(choice: PiledChoice, mat: Mat | None) -> Iterator[str]:
    analysis = choice.analysis
    has_links = bool(mat and mat.web and mat.web.links)
    if mat and analysis.is_strip and not has_links:
        yield say("The links of a ground beam do not fit in it.")
    if (has_links or choice.hoops) and not is_rectangular(analysis.footing):
        yield say("It needs links, and they are not shaped to a plan that is no rectangle.")
