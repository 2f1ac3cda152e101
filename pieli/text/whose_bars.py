"""What the outputs say of whose bars a verdict is about."""

from collections.abc import Sequence

from pieli.model.model_bars import BarCount, BarsFrom
from pieli.model.results import Element
from pieli.text.messages import say, sentences

BARS_FROM: dict[BarsFrom, str] = {
    "design": say("Pieli's design"),
    "given": say("the settings"),
    "model": say("the model"),
}
_FAULTS = {
    "bar-cover": say("too little cover"),
    "bar-outside-concrete": say("stands out of the concrete"),
    "bar-through-opening": say("passes outside the concrete"),
}


def faults(element: Element) -> list[str]:
    """A sentence for each fault, with the marks of the bars that have it."""
    marks = {code: sorted({bars.mark for bars in element.bars if bars.finding == code}) for code in _FAULTS}
    return [
        say("In red, {fault}: no. {marks}.", fault=_FAULTS[code], marks=", ".join(map(str, numbers)))
        for code, numbers in marks.items()
        if numbers
    ]


def whose_bars(element: Element) -> str:
    """Nothing where the model has no bars that the verdict could be mistaken to be about."""
    if not element.parts:
        return ""
    if element.bars_from != "model":
        unverified = say("The verdict is on other bars than the model's, which were not verified.")
        return unverified if element.bars_in_model else ""
    steel, designed = sum(bars.mass_kg for bars in element.bars), element.designed_steel_kg
    said = say("The verdict is on the model's bars.")
    if designed is None or not element.bars:
        return said
    masses = say(
        "They weigh {steel:.0f} kg, and Pieli's own design {designed:.0f} kg.", steel=steel, designed=designed
    )
    return sentences(said, masses)


def bar_account(count: BarCount, elements: Sequence[Element]) -> str:
    """What became of the model's bars, or nothing if it has none."""
    if not (found := count.placed + count.in_no_member + count.unreadable):
        return ""
    judged = [element for element in elements if element.parts]
    verified = sum(element.bars_from == "model" for element in judged)
    counted = say(
        "The model has {found} bars: {placed} lie in members, {stray} in none, and {unread} cannot be read.",
        found=found,
        placed=count.placed,
        stray=count.in_no_member,
        unread=count.unreadable,
    )
    verdicts = say(
        "Elements verified with the model's bars: {verified}, and with other bars: {others}.",
        verified=verified,
        others=len(judged) - verified,
    )
    return sentences(counted, verdicts if judged else None)
