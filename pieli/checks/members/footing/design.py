"""From a loaded footing to its verdict and its bars, and from a missing or failed one to a proposal."""

from collections.abc import Iterator, Mapping, Sequence

from pieli.checks.codes import DesignCode
from pieli.checks.members.footing.advice import advice
from pieli.checks.members.footing.analysis import Analysis, analyse
from pieli.checks.members.footing.bars import mat_bars
from pieli.checks.members.footing.carried import centred_on
from pieli.checks.members.footing.context import UNMODELLED, Context
from pieli.checks.members.footing.ground import PERMANENT, soil_assumptions, soil_inputs
from pieli.checks.members.footing.joints import Joint, local_compression
from pieli.checks.members.footing.loading import Block
from pieli.checks.members.footing.mat import Given, Mat, choose_mat
from pieli.checks.members.footing.proposal import USUAL_DEPTH, Form, Proposing, Search
from pieli.checks.members.footing.starters import Starters
from pieli.checks.members.footing.steps import step_checks
from pieli.checks.members.shared import make_part, noting, parse_bars, specify, worst_of
from pieli.model.actions import Action
from pieli.model.bars import BarSet
from pieli.model.checks import Check, Input, Source
from pieli.model.errors import NotCheckedError
from pieli.model.forces import FootingLoad, LoadedFooting
from pieli.model.geometry import Ring
from pieli.model.results import Design, Proposal
from pieli.model.settings import Settings
from pieli.model.structure import Footing, Member
from pieli.text.messages import say

PART = "F1"


def design_footing(
    footing: Footing,
    loads: LoadedFooting,
    actions: tuple[Action, ...],
    code: DesignCode,
    settings: Settings,
    members: Mapping[str, Member],
    *,
    carried: Mapping[str, Design],
) -> Design:
    """`members` and `carried` hold what stands on it and its designs, by key: starters follow their bars."""
    if footing.form == "pile_cap":
        raise NotCheckedError(say("It is a pile cap, and piles are not covered."))
    if footing.form == "other" or min(footing.length, footing.width, footing.height) < 1:
        raise NotCheckedError(say("It is neither a pad nor a strip."))
    if not loads.seats:
        raise NotCheckedError(say("No wall or column was found on it, so its load is not known."))
    context = Context(specify(footing, code, settings, in_ground=True), actions, settings)
    standing, above = centred_on((footing.length / 2, 0.0), loads.seats, carried, members, footing.run)
    block = Block((footing.length, footing.width), footing.height, max(loads.depth, 0.0), footing.steps)
    analysis = analyse(context, block, standing, footing.form == "strip")
    joints = [Joint(context, each, above[each.key]) for each in standing]

    unchecked: list[str] = []
    bars: list[BarSet] = []
    checks, mat = analysis.ground_checks(unchecked), None
    with noting(unchecked):
        mat = choose_mat(analysis, _given(settings))
        checks += [*mat.checks, *local_compression(context, block, joints), *step_checks(analysis, unchecked)]
        bars += mat_bars(mat, PART)
        for joint in joints:
            starters = Starters(joint, block, mat.thickness, PART)
            checks += joint.depth_checks(starters.top - mat.thickness)
            bars += starters.bars()
            if not starters.complete and any(joint.stresses):
                unchecked.append(say("Starter bars that are needed do not fit in the footing."))
    part = make_part(
        PART,
        "footing",
        footing.form,
        _outline(block),
        checks,
        unchecked=unchecked,
        advice=advice(worst_of(checks), settings),
        reinforcement=mat.summary if mat else "",
        design_forces=_forces(analysis, checks),
    )
    proposal = None
    if part.status == "fail":
        search = Search(
            Proposing(context.materials, actions, settings),
            footing.form,
            loads.seats,
            carried,
            depth=block.depth,
            members=members,
            run=footing.run,
        )
        proposal = search.smallest()
    materials = context.materials
    return Design(
        parts=(part,),
        specification=materials.specification,
        bars=tuple(bars),
        inputs=(*materials.inputs, *_inputs(analysis, mat)),
        assumptions=(*materials.assumptions, *soil_assumptions(settings)),
        proposal=proposal,
    )


def propose_footing(
    seats: Sequence[FootingLoad],
    actions: tuple[Action, ...],
    code: DesignCode,
    settings: Settings,
    *,
    carried: Mapping[str, Design],
) -> Proposal | None:
    """For a wall or column that has none. None where no pad or strip would do."""
    if not seats or PERMANENT not in actions:
        return None
    try:
        context = Proposing(specify(UNMODELLED, code, settings, in_ground=True), actions, settings)
    except NotCheckedError:
        return None

    def smallest(form: Form) -> Proposal | None:
        return Search(context, form, seats, carried, depth=settings.soil.founding_depth_mm).smallest()

    if not seats[0].is_wall:
        return smallest("pad")
    strip = smallest("strip")
    return smallest("pad") if strip and strip.size_mm[1] > strip.size_mm[0] else strip


def proposal_assumptions(settings: Settings) -> tuple[str, ...]:
    """What a proposal for a missing footing rests on that the engineer has not stated."""
    strength = settings.concrete.strength_class or settings.concrete.default_strength_class
    depth = say(
        "Its underside is taken {usual_depth:.0f} mm below the ground or floor beside it, or "
        "its thickness if that is more.",
        usual_depth=USUAL_DEPTH,
    )
    built = say("A proposed footing is of {strength} and centred under its load.", strength=strength)
    return *soil_assumptions(
        settings
    ), built if settings.soil.founding_depth_mm is not None else f"{built} {depth}"


def _given(settings: Settings) -> Given:
    along, across = settings.reinforcement.footing_x, settings.reinforcement.footing_y
    return parse_bars(along) if along else None, parse_bars(across) if across else None


def _outline(block: Block) -> Ring:
    """In elevation."""
    length, level, right = block.size[0], 0.0, []
    for step_length, _, height in ((*block.size, block.height), *block.steps):
        edge = round((length + step_length) / 2, 1)
        right += [(edge, level), (edge, level := round(level + height, 1))]
    return tuple(dict.fromkeys([*right, *((round(length - x, 1), y) for x, y in reversed(right))]))


def _forces(analysis: Analysis, checks: Sequence[Check]) -> dict[str, float]:
    """Of a strip, on its worst metre."""
    per = "_m" if analysis.is_strip else ""
    demands = {check.id: check.demand for check in reversed(checks)}
    forces = {f"V_Ed_kN{per}": demands["bearing"], f"H_Ed_kN{per}": demands["sliding"]}
    for name, directions in zip("xz", analysis.directions, strict=True):
        if moments := [found.value for each in directions for found in each.sagging]:
            forces[f"M_Ed_{name}_kNm{per if name == 'z' else ''}"] = max(moments) / 1e6
    return forces


def _inputs(analysis: Analysis, mat: Mat | None) -> Iterator[Input]:
    settings = analysis.context.settings
    if mat and mat.layers:
        cover = mat.layers[0].layer.cover
        source: Source = "settings" if cover == settings.concrete.cover_mm else "default"
        yield Input(say("Cover to the underside"), cover, "mm", source)
    yield from soil_inputs(settings, analysis.ground)
