"""Elements that pass, but above the utilisation that the office allows itself."""

from collections.abc import Iterator, Sequence

from pieli.model.results import Element
from pieli.model.settings import Settings
from pieli.model.structure import Finding
from pieli.text.messages import arranged, say

_MESSAGE = say("An element passes, but its bars do not bring it under method.max_utilisation.")


def above_the_cap(elements: Sequence[Element], settings: Settings) -> Iterator[Finding]:
    for element in elements:
        cap = settings.for_element(element.global_id, element.name, element.storey).method.max_utilisation
        if element.status == "pass" and (utilisation := element.utilisation or 0.0) > cap:
            detail = arranged("{name}: {percent:.0f} %", name=element.name, percent=100 * utilisation)
            yield Finding("above-utilisation-cap", "warning", _MESSAGE, (element.global_id,), (detail,))
