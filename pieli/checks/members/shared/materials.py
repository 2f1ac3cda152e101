"""What an element is built of, and where each choice came from."""

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import Concrete, DesignCode, Limit, Steel
from pieli.checks.codes.exposure import corrosion_classes, exposure_classes
from pieli.checks.members.shared.shapes import Bender
from pieli.model.checks import Input, Source
from pieli.model.errors import InputError, NotCheckedError, RuleMissingError
from pieli.model.results import Specification
from pieli.model.settings import Concrete as ConcreteSettings
from pieli.model.settings import Exposure, Settings
from pieli.model.structure import Member
from pieli.text.messages import Message, say

_OUTER_BAR = 10.0
"""The size of bar that the nominal cover is stated for. Larger bars are checked for their own."""

_BOND_MARGIN = 10.0
"""A thick bar keeps this much more cover than its own size."""

_USUAL_EXPOSURES = {
    "XC1": say("Concrete indoors is taken to be in the exposure class XC1."),
    "XC2": say("Concrete in the ground is taken to be in the exposure class XC2."),
    "XC3": say("Concrete out of doors is taken to be in the exposure class XC3."),
}


class Materials(Struct, frozen=True, cache_hash=True):
    """The concrete, steel and cover of one member, under one code."""

    code: DesignCode
    concrete: Concrete
    steel: Steel
    exposure: Exposure
    cover: float
    """Nominal, to the outermost bar."""
    choices: ConcreteSettings
    """The settings, with the model's cover where they give none."""
    specification: Specification
    class_source: Source
    steel_source: Source
    precast_source: Source
    exposure_source: Source
    cover_source: Source
    assumptions: tuple[str, ...]

    @property
    def inputs(self) -> tuple[Input, ...]:
        construction = say("precast") if self.specification.precast else say("cast in place")
        return (
            Input(say("Concrete"), self.concrete.name, "", self.class_source),
            Input(say("Reinforcing steel"), self.steel.name, "", self.steel_source),
            Input(say("Exposure class"), self.exposure, "", self.exposure_source),
            Input(say("Nominal cover"), float(self.cover), "mm", self.cover_source),
            Input(say("Construction"), construction, "", self.precast_source),
        )

    def with_cover(self, cover: float) -> "Materials":
        """The same with another nominal cover, such as thick bars need."""
        return replace(self, cover=cover, specification=replace(self.specification, cover_mm=float(cover)))

    def least_cover(self, bar: float, on_ground: bool = False) -> Limit:
        """What the code asks for a bar of this size, whatever the settings give."""
        return self.code.concrete.cover(self.exposure, self.concrete, bar, self.choices, on_ground)

    def covers(self, bar: float) -> bool:
        """Whether the nominal cover is enough for this as the outermost bar."""
        return self.least_cover(bar).allows(self.cover)

    def cover_beside(self, bar: float) -> float:
        """What a bar is placed with along its length. A heavy one needs more than the nominal cover.

        A nominal cover that is too small for any bar is not made up for: it fails its check.
        """
        return max(self.cover, min(self.least_cover(bar).value, self.cover + bar))

    def clear_spacing(self, bar: float, position: str = "bottom") -> Limit:
        return self.code.concrete.clear_spacing(bar, self.choices.aggregate_mm, position)

    def mandrel(self, bar: float) -> float:
        return float(self.code.concrete.mandrel(self.steel, bar).value)

    def hook_tail(self, link: float) -> float:
        return float(self.code.concrete.link_tail(link, 135.0).value)

    def bender(self, part: str = "") -> Bender:
        return Bender(self.steel.name, self.mandrel, self.hook_tail, part)


def bond_cover(nominal: float, bar: float) -> float:
    """The cover of a bar in another member, of which only the nominal cover is known."""
    return max(nominal, bar + min(_BOND_MARGIN, nominal))


def is_precast(member: Member, settings: Settings) -> bool:
    """As the member's settings say, or else as the model does."""
    is_default = settings.source("concrete.precast") == "default"
    return settings.concrete.precast or (is_default and member.precast)


def stated_exposure(member: Member, settings: Settings) -> Exposure | None:
    """That of the settings, or else the model's, with the classes of corrosion that it implies."""
    stated = member.exposure if settings.concrete.exposure is None else settings.concrete.exposure
    if stated is None:
        return None
    return ", ".join(dict.fromkeys((*corrosion_classes(stated), *exposure_classes(stated))))


def specify(member: Member, code: DesignCode, settings: Settings, *, in_ground: bool = False) -> Materials:
    """Each choice comes from the settings, else the model, else the default."""
    given, grade = settings.concrete, settings.bars.grade
    choices = replace(given, cover_mm=given.cover_mm or member.cover)
    concrete, class_source, assumptions = _strength_class(member, code, settings)
    steel = code.concrete.steel(grade)
    usual_exposure: Exposure = "XC2" if in_ground else "XC3" if member.external else "XC1"
    exposure = stated_exposure(member, settings) or usual_exposure
    exposure_source = _source(given.exposure, member.exposure)
    if exposure_source == "default":
        assumptions.append(_USUAL_EXPOSURES[exposure])
    elif exposure_source == "model" and exposure in ("X0", "XC1") and usual_exposure != "XC1":
        assumptions.append(
            say(
                "The model's class {exposure} is for dry interiors, where its place suggests {usual}.",
                exposure=exposure,
                usual=usual_exposure,
            )
        )
    if least := _stronger_for(exposure, concrete, code):
        if class_source == "default" and exposure_source != "default":
            concrete, assumptions = least, [_assumed(least.name)]
        assumptions.append(
            say(
                "The exposure class {exposure} asks for at least {least}.",
                exposure=exposure,
                least=least.name,
            )
        )
    cover = choices.cover_mm or code.concrete.cover(exposure, concrete, _OUTER_BAR, choices).value
    precast, precast_source = is_precast(member, settings), settings.source("concrete.precast")
    if (precast or member.casting_is_stated) and precast_source == "default":
        precast_source = "model"
    return Materials(
        code=code,
        concrete=concrete,
        steel=steel,
        exposure=exposure,
        cover=cover,
        choices=choices,
        specification=Specification(concrete.name, steel.name, exposure, float(cover), precast),
        class_source=class_source,
        steel_source=_source(grade),
        precast_source=precast_source,
        exposure_source=exposure_source,
        cover_source=_source(given.cover_mm, member.cover),
        assumptions=tuple(assumptions),
    )


def _stronger_for(exposure: Exposure, concrete: Concrete, code: DesignCode) -> Concrete | None:
    """The class that the exposure asks for, where the code has that rule and this concrete is weaker."""
    try:
        least = code.concrete.durable_concrete(exposure)
    except RuleMissingError:
        return None
    return least if least.strength > concrete.strength else None


def _assumed(name: str) -> Message:
    return say("The model names no strength class, so {name} is assumed.", name=name)


def is_assumed_class(sentence: str) -> bool:
    return isinstance(sentence, Message) and sentence.template == _assumed("").template


def _strength_class(
    member: Member, code: DesignCode, settings: Settings
) -> tuple[Concrete, Source, list[str]]:
    """The concrete, where its class came from, and what was assumed on the way."""
    choices, material = settings.concrete, member.material
    source: Source
    assumptions: list[str] = []
    if choices.strength_class:
        name, source = choices.strength_class, "settings"
    elif material.strength_class is not None:
        name, source = material.strength_class, material.strength_source
    else:
        name, source = choices.default_strength_class, settings.source("concrete.default_strength_class")
        assumptions.append(_assumed(name))
    try:
        concrete, mapping = code.concrete.map_concrete(name)
    except InputError as error:
        if source != "model":
            raise
        raise NotCheckedError(
            say(
                "The model's strength class {name} is not one of {code}: give one in the settings.",
                name=name,
                code=code.name,
            )
        ) from error
    return concrete, source, [*assumptions, mapping] if mapping else assumptions


def _source(setting: object, stated: object = None) -> Source:
    return "settings" if setting is not None else "default" if stated is None else "model"
