"""What would make a failed part hold. Each remedy is found by designing the part again with it."""

from collections.abc import Callable

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.members.shared import Notation
from pieli.checks.members.wall.basis import WallBasis, basis_of
from pieli.checks.members.wall.bearings import verify_bearings
from pieli.checks.members.wall.choice import PartChoice
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import SpanTrial, design_span
from pieli.checks.members.wall.parts import design_body
from pieli.checks.members.wall.plain import PlainTrial
from pieli.checks.members.wall.trial import Trial, first_holding
from pieli.model.errors import NotCheckedError
from pieli.model.forces import WallPart
from pieli.model.settings import Reinforcement
from pieli.text.messages import say, sentences

_CLASSES = ("C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60")


class Remedy(Struct, frozen=True):
    """One thing made different."""

    larger: float = 0.0
    """What is added to a lintel's depth, a pier's width or a bearing's length."""
    thicker: float = 0.0
    concrete: str | None = None
    free_bars: bool = False
    """The given bars are dropped, and others chosen."""


def advice_for(basis: WallBasis, layers: Layers, chosen: PartChoice, horizontal: Notation | None) -> str:
    """What would make the worst of a part's body, spans and bearings hold."""
    part, failed = chosen.part, max(chosen.trials, key=lambda trial: trial.worst)

    def redesign(remedy: Remedy) -> Trial:
        new_basis, new_part = _remedied(basis, part, remedy)
        new_layers = replace(new_basis.layers(), outer=layers.outer, vertical_bar=layers.vertical_bar)
        if isinstance(failed, SpanTrial):
            return design_span(
                new_basis,
                new_layers,
                new_part,
                failed.beam.span,
                horizontal,
                on_plain=failed.on_plain,
                deeper=remedy.larger,
                verdict_only=True,
            )
        if failed is chosen.body:
            return design_body(new_basis, new_layers, new_part, None, remedy.larger)
        plain = isinstance(chosen.body, PlainTrial)
        return verify_bearings(new_basis, new_layers, new_part, plain=plain, longer=remedy.larger)

    def advise(larger: Callable[[float], str], greatest_gain: float) -> str:
        return _remedies(basis, failed, redesign, larger, greatest_gain)

    if isinstance(failed, SpanTrial):
        span = failed.beam.span
        depth = span.y1 - span.y0
        headroom = min(span.y0 - part.storey_bottom - 1, 1500.0) if part.role != "sill" else 0.0
        advice = advise(
            lambda gain: say("A lintel {depth:.0f} mm deep would hold.", depth=depth + gain), headroom
        )
        if {check.id for check in failed.failures} & {"bearing", "anchorage"}:
            return sentences(say("It needs a wider pier to bear on."), advice)
        return advice
    if failed is chosen.bearings:
        return advise(lambda gain: say("A bearing {gain:.0f} mm longer would hold.", gain=gain), 600.0)
    x0, _, x1, _ = part.bounds
    width = x1 - x0
    until_wall = 4 * basis.wall.thickness - width if part.designed_as == "column" else 0.0
    return advise(lambda gain: say("A pier {width:.0f} mm wide would hold.", width=width + gain), until_wall)


def _remedies(
    basis: WallBasis,
    failed: Trial,
    redesign: Callable[[Remedy], Trial],
    larger: Callable[[float], str],
    greatest_gain: float,
) -> str:
    """A sentence for each remedy that works. `larger` gives the one for a gain in depth, width or length.

    The least is tried first, since the most may fail: a thick wall can need bars too heavy to anchor.
    """

    def passing(remedy: Remedy) -> Trial | None:
        try:
            trial = redesign(remedy)
        except NotCheckedError:
            return None
        return trial if trial.passes else None

    if basis.settings.reinforcement != Reinforcement() and (trial := passing(Remedy(free_bars=True))):
        return say("These bars would hold: {summary}.", summary=trial.summary)
    shortfalls = [check.demand - check.capacity for check in failed.failures if check.id == "cover"]
    more_cover = ""
    if shortfalls:
        # The bar that lacks cover may be an inner one, and the settings give that of the outermost.
        more_cover = say("It needs a cover of at least {cover:g} mm.", cover=basis.cover + max(shortfalls))
    if len(shortfalls) == len(failed.failures):
        return more_cover
    remedies = []
    gains = [float(gain) for gain in range(50, int(greatest_gain) + 1, 50)]
    if gain := first_holding(gains, lambda gain: passing(Remedy(larger=gain))):
        remedies.append(larger(gain))
    thickness = basis.wall.thickness
    sizes = [float(size) for size in range(100, 801, 20) if size > thickness]
    if size := first_holding(sizes, lambda size: passing(Remedy(thicker=size - thickness))):
        remedies.append(say("A thickness of {size:.0f} mm would hold.", size=size))
    if name := first_holding(_stronger_classes(basis), lambda name: passing(Remedy(concrete=name))):
        concrete, _ = basis.code.concrete.map_concrete(name)
        remedies.append(say("Concrete {concrete} would hold.", concrete=concrete.name))
    return sentences(*remedies) or more_cover or say("More depth, thickness or strength alone is not enough.")


def _stronger_classes(basis: WallBasis) -> list[str]:
    strength = basis.materials.concrete.strength
    return [name for name in _CLASSES if basis.code.concrete.map_concrete(name)[0].strength > strength]


def _remedied(basis: WallBasis, part: WallPart, remedy: Remedy) -> tuple[WallBasis, WallPart]:
    """A thicker wall weighs more, and a slab bears on it further from its middle."""
    wall, settings = basis.wall, basis.settings
    if remedy.concrete:
        settings = replace(settings, concrete=replace(settings.concrete, strength_class=remedy.concrete))
    if remedy.free_bars:
        settings = replace(settings, reinforcement=Reinforcement())
    if remedy.thicker:
        growth, forces = remedy.thicker / wall.thickness, part.upright
        recesses = tuple(
            replace(recess, remaining_mm=recess.remaining_mm + remedy.thicker) for recess in wall.recesses
        )
        wall = replace(wall, thickness=wall.thickness + remedy.thicker, recesses=recesses)
        if forces:
            self_weight = (forces.axial - forces.top_axial).clip(0.0)
            forces = replace(
                forces, axial=forces.axial + growth * self_weight, top_moment=forces.top_moment * (1 + growth)
            )
            if forces.cuts:
                foot, *others = forces.cuts
                foot = replace(foot, axial=foot.axial + growth * self_weight.sum(axis=0))
                forces = replace(forces, cuts=(foot, *others))
        part = replace(part, thickness=part.thickness + remedy.thicker, upright=forces)
    return basis_of(wall, basis.loads, basis.actions, basis.code, settings, basis.behind), part
