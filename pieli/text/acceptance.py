"""How the outputs say that the engineer has accepted something."""

from pieli.model.results import Element, Part
from pieli.text.messages import say


def acceptance_note(subject: Element | Part) -> str | None:
    return (
        say("Accepted by the engineer: {reason}", reason=subject.accepted.reason)
        if subject.accepted
        else None
    )
