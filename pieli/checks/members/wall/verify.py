"""The last step: each part's verdict, from the checks of its chosen bars and of the bars as they lie."""

from collections.abc import Sequence

from msgspec.structs import replace

from pieli.checks.members.shared import all_hold, make_part
from pieli.checks.members.shared.fire import fire_advice, fire_assumptions, fire_inputs
from pieli.checks.members.shared.verdict import noted
from pieli.checks.members.task import DesignTask
from pieli.checks.members.wall.advice import advice_for
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.choice import PartChoice, StoreyChoice, WallChoice
from pieli.checks.members.wall.fire import verify_in_fire
from pieli.checks.members.wall.joints import verify_joints
from pieli.checks.members.wall.kerbs import NO_VERTICAL_BARS
from pieli.checks.members.wall.lintels import verify_lateral_buckling
from pieli.checks.members.wall.mesh import MeshTrial
from pieli.checks.members.wall.piers import PierTrial, check_lap
from pieli.checks.members.wall.plain import PlainTrial
from pieli.checks.members.wall.restraint import check_restraint
from pieli.checks.members.wall.statements import assumptions_of, inputs_of
from pieli.checks.members.wall.trial import Trial
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.forces import LoadedWall
from pieli.model.results import Design, Part
from pieli.model.structure import Wall
from pieli.text.messages import joined, say, sentences

_ALONG_EDGES = ("edge", "trimming", "diagonal")
_AS_A_BEAM = say("As a beam in the wall's plane.")
_AGAINST_RESTRAINT = say("More horizontal bars would help, or pour joints: see concrete.pour_length_mm.")


def verify(task: DesignTask[Wall, LoadedWall], choice: WallChoice, bars: tuple[BarSet, ...]) -> Design:
    """The checks and verdict of every part. A pier or panel whose bars found no room does not pass."""
    basis, unchecked = choice.basis, []
    if choice.layers.central and any(_lacks_cover(basis, row) for row in bars if row.role in _ALONG_EDGES):
        unchecked.append(say("The wall is too thin for the cover of its edge bars."))
    parts, joints = {}, list(verify_joints(choice, task.bearers, bars))
    for storey in choice.storeys:
        for chosen in storey.parts:
            body = _body_as_placed(choice, storey, chosen, bars)
            placed = replace(chosen, body=body, unchecked=(*chosen.unchecked, *unchecked))
            own_joints = [trial for part_id, trial in joints if part_id == chosen.part.id]
            parts[chosen.part.id] = part_verdict(choice, storey, placed, own_joints)
    return Design(
        parts=tuple(parts[part.id] for part in task.loads.parts),
        specification=basis.materials.specification,
        bars=bars,
        inputs=(*inputs_of(basis, choice.parts), *fire_inputs(task.member, task.settings)),
        assumptions=(
            *assumptions_of(choice, bars),
            *dict.fromkeys(sentence for _, trial in joints for sentence in trial.assumptions),
            *fire_assumptions(task.member, task.settings),
        ),
    )


def _lacks_cover(basis: WallBasis, bars: BarSet) -> bool:
    """Beside a central layer, a heavy bar cannot lie any deeper."""
    reach = abs(bars.points_mm[0][2] - basis.middle) + bars.diameter_mm / 2
    return reach + basis.materials.cover_beside(bars.diameter_mm) > basis.thickness / 2 + 1e-6


def _body_as_placed(
    choice: WallChoice, storey: StoreyChoice, chosen: PartChoice, bars: Sequence[BarSet]
) -> Trial:
    """The trial of a part's body, with what is known only once its bars are placed."""
    part, body = chosen.part, chosen.body
    under_loads = [choice.basis.in_place(row) for row in chosen.bearings.bars]
    own = [row for row in bars if row.part == part.id and row not in under_loads]
    if isinstance(body, PierTrial):
        unchecked = [*body.unchecked]
        if not any(_is_level_link(row) for row in own):
            unchecked.append(say("Its shape leaves no room for a cage of bars."))
        return replace(body, checks=[*body.checks, *check_lap(choice.basis, own)], unchecked=unchecked)
    if isinstance(body, MeshTrial):
        has_verticals = any(row.role in ("vertical", "edge", "starter") for row in own)
        unchecked = [*body.unchecked, *([] if has_verticals else [NO_VERTICAL_BARS])]
        if body.shear_ties and not any(row.role == "horizontal" and row.shape != "A" for row in own):
            unchecked.append(say("Its horizontal bars carry shear, and have no room for U-bars at its ends."))
        return replace(body, unchecked=unchecked)
    if isinstance(body, PlainTrial) and body.tie:
        ends = {row.points_mm[0][0] for row in own if row.role == "main"}
        return body if len(ends) > 1 else replace(body, unchecked=[*body.unchecked, NO_VERTICAL_BARS])
    nominal = storey.nominal_mesh
    if nominal and part.role != "lintel" and body.checks:
        return replace(body, summary=say("not counted: {bars}", bars=nominal.describe(choice.layers.central)))
    return body


def _is_level_link(bars: BarSet) -> bool:
    """A pier's links lie level. Those of a span in the pier stand upright."""
    return bars.role == "link" and len({y for _, y, _ in bars.points_mm}) == 1


def part_verdict(
    choice: WallChoice,
    storey: StoreyChoice,
    chosen: PartChoice,
    joints: Sequence[Trial],
    *,
    advises: bool = True,
) -> Part:
    """Of several spans, bearings or joints in one part, each check is recorded where it is worst."""
    part, body, spans, trials = chosen.part, chosen.body, chosen.spans, chosen.trials
    local_checks = [check for span in spans for check in span.checks]
    if body.checks:
        local_checks = [noted(check, _AS_A_BEAM) for check in local_checks]
    local_checks += chosen.bearings.checks
    if len(spans) > 1 or chosen.bearings.checks:
        local_checks = _governing(local_checks)
    checks = body.checks + local_checks
    worst_span = max(spans, key=lambda span: span.worst, default=None)
    # Of two forces with one name, a pier gives that of its body and a sill that of its span.
    stating = [trial for trial in ((worst_span, body) if part.upright else (body, worst_span)) if trial]
    designed_as = part.designed_as
    if worst_span and part.upright is None:
        designed_as = "deep_beam" if worst_span.beam.deep else "beam"
    advice = (
        ""
        if all_hold(checks) or not advises
        else advice_for(choice.basis, choice.layers, chosen, storey.horizontal)
    )
    checks += _governing([check for joint in joints for check in joint.checks])
    if part.upright and storey.horizontal:
        checks += (restraint := check_restraint(choice.basis, storey.horizontal))
        advice = advice or ("" if all_hold(restraint) else _AGAINST_RESTRAINT)
    buckling = verify_lateral_buckling(choice.basis, part, [span.beam for span in spans])
    checks += buckling.checks
    fire = verify_in_fire(choice, chosen)
    checks += fire.checks
    advice = advice or ("" if fire.holds else fire_advice(choice.basis.materials))
    return make_part(
        part.id,
        part.role,
        designed_as,
        part.region.outline_mm,
        [_with_recess(check, part.thickness, choice.basis.thickness) for check in checks],
        unchecked=[
            *chosen.unchecked,
            *(reason for trial in (*trials, *joints, buckling, fire) for reason in trial.unchecked),
        ],
        advice=advice,
        reinforcement=joined("; ", dict.fromkeys(trial.summary for trial in trials if trial.summary)),
        design_forces={name: force for trial in stating for name, force in trial.forces.items()},
        charts=body.charts,
        force_sums=[*{force.name: force for trial in stating for force in trial.sums}.values()],
    )


def _with_recess(check: Check, left: float, whole: float) -> Check:
    """Says why, where the check shows less than the wall's thickness."""
    if left >= whole or not any(abs(step.value - left) < 0.01 for step in check.inputs if step.unit == "mm"):
        return check
    note = say("A recess leaves {left:.0f} mm of the thickness of {whole:.0f} mm.", left=left, whole=whole)
    return replace(check, note=sentences(check.note, note))


def _governing(checks: Sequence[Check]) -> list[Check]:
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        key = check.id, check.clause
        if key not in worst or check.utilisation > worst[key].utilisation:
            worst[key] = check
    return list(worst.values())
