"""What recognition has to say about one element."""

from typing import Literal

from pieli.model.building import Product
from pieli.model.structure import Evidence, Finding, Member
from pieli.text.messages import say

Severity = Literal["error", "warning", "info"]

FINDINGS: dict[str, tuple[Severity, str]] = {
    "missing-material": ("warning", say("Give these elements a material that says what they are made of.")),
    "contradictory-material": (
        "warning",
        say("The material and the name of these elements disagree: correct the one that is wrong."),
    ),
    "missing-strength-class": (
        "info",
        say("Add the strength class, such as C30/37, to the name of the concrete of these elements."),
    ),
    "load-bearing-flag": (
        "info",
        say("Set LoadBearing on these elements: it is missing, or contradicts what they are made of."),
    ),
    "duplicate-global-id": (
        "warning",
        say("Several elements share a GlobalId: give each its own and export the model again."),
    ),
    "duplicate-member": (
        "warning",
        say("These elements are modelled twice, and count once: keep one of each."),
    ),
    "unreadable-opening": (
        "error",
        say("An opening in these elements has no usable geometry: model it again or export it as a solid."),
    ),
    "unreadable-geometry": (
        "error",
        say(
            "These elements have no usable geometry, so their weight is missing: model or export them again."
        ),
    ),
    "opening-outside-wall": (
        "warning",
        say("An opening of these walls lies outside the wall: move it into the wall or delete it."),
    ),
    "uncut-opening": (
        "error",
        say("A door, window or opening lies where these walls are solid: cut it through them or move it."),
    ),
    "no-storeys": ("warning", say("The model has no storeys: add them, and put each element in one.")),
}


def finding(code: str, element: Product | Member, detail: str) -> Finding:
    severity, message = FINDINGS[code]
    return Finding(code, severity, message, (element.global_id,), (detail,))


class Notes:
    """Collects the decisions, reasons and findings about a product while it is recognised."""

    def __init__(self, product: Product) -> None:
        self._product = product
        self.label = product.name or product.global_id
        self.evidence: list[Evidence] = []
        self.doubts: list[str] = []
        self.findings: list[Finding] = []
        self.blocked: str | None = None
        self.out_of_scope: str | None = None
        self.reduced: str | None = None

    def decide(self, decision: str, because: str) -> None:
        self.evidence.append(Evidence(decision, because))

    def doubt(self, reason: str) -> None:
        self.doubts.append(reason)

    def block(self, reason: str) -> None:
        self.blocked = self.blocked or reason

    def reduce(self, size: tuple[float, float], because: str) -> None:
        self.decide(
            say("Only {length:.0f} × {width:.0f} mm of it counts", length=size[0], width=size[1]), because
        )
        self.reduced = because

    def exclude(self, reason: str) -> None:
        self.out_of_scope = self.out_of_scope or reason

    def report(self, code: str, detail: str = "") -> None:
        self.findings.append(finding(code, self._product, detail or self.label))
