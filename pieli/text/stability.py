"""What every output says of the buildings as wholes."""

from pieli.model.analysis import Stability
from pieli.model.results import Results
from pieli.text.messages import Message, say, sentences

BRACED_BY_OTHERS = say(
    "Braced by others: the floors are taken as held sideways by a structure outside this model, "
    "and that structure is not checked."
)


def building_verdict(building: Stability) -> Message:
    """A sentence for its status, and then its reason."""
    verdicts = {
        "pass": say("{building} passes as a whole.", building=building.name),
        "fail": say("{building} fails as a whole.", building=building.name),
        "not_checked": say("The stability of {building} is not checked.", building=building.name),
    }
    return sentences(verdicts[building.status], building.reason)


def stability_warnings(results: Results) -> list[Message]:
    """The verdict on each building that does not pass, and whether others brace them."""
    warnings = [building_verdict(building) for building in results.stability if building.status != "pass"]
    return [*warnings, BRACED_BY_OTHERS] if results.braced_by_others else warnings
