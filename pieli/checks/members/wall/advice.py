"""What would make a failed part hold. Each remedy is found by designing the part again with it."""

from collections.abc import Callable

from msgspec import Struct

from pieli.checks.members.wall.job import Job, Trial, first_holding
from pieli.model.errors import NotCheckedError
from pieli.model.settings import Reinforcement
from pieli.text.messages import say

_CLASSES = ("C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60")


class Change(Struct, frozen=True):
    """One thing made different."""

    larger: float = 0.0
    """A lintel's depth or a pier's width."""
    thicker: float = 0.0
    concrete: str | None = None
    free_bars: bool = False


def advise(
    job: Job,
    failed: Trial,
    attempt: Callable[[Change], Trial],
    larger: Callable[[float], str] | None,
    most: float,
) -> str:
    """`larger` words a gain in depth or width, of which there can be `most`.

    The least is tried first, since the most may fail: a thick wall can need bars too heavy to anchor.
    """

    def holds(change: Change) -> Trial | None:
        try:
            trial = attempt(change)
        except NotCheckedError:
            return None
        return trial if trial.passes else None

    sentences = []
    if job.settings.reinforcement != Reinforcement() and (trial := holds(Change(free_bars=True))):
        return say("These bars would hold: {summary}.", summary=trial.summary)
    shortfalls = [check.demand - check.capacity for check in failed.failures if check.id == "cover"]
    # The bar that lacks cover may be an inner one, and the settings give that of the outermost.
    cover = (
        say("It needs a cover of at least {cover:g} mm.", cover=job.cover + max(shortfalls))
        if shortfalls
        else ""
    )
    if len(shortfalls) == len(failed.failures):
        return cover
    gains = [float(each) for each in range(50, int(most) + 1, 50)]
    if larger and (gain := first_holding(gains, lambda each: holds(Change(larger=each)))):
        sentences.append(larger(gain))
    t = job.wall.thickness
    sizes = [float(size) for size in range(100, 801, 20) if size > t]
    if size := first_holding(sizes, lambda each: holds(Change(thicker=each - t))):
        sentences.append(say("A thickness of {size:.0f} mm would hold.", size=size))
    if name := first_holding(_stronger(job), lambda each: holds(Change(concrete=each))):
        sentences.append(
            say("Concrete {concrete} would hold.", concrete=job.code.concrete.map_concrete(name)[0].name)
        )
    return " ".join(sentences) or cover or say("More depth, thickness or strength alone is not enough.")


def _stronger(job: Job) -> list[str]:
    return [
        name
        for name in _CLASSES
        if job.code.concrete.map_concrete(name)[0].strength > job.materials.concrete.strength
    ]
