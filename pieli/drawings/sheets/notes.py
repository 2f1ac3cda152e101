"""The table of parts and the notes: what an element is made of, what it carries and what that rests on."""

import re
from collections.abc import Iterable

from pieli.drawings.paper.font import NO_BREAK
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.tables import TableColumn, TextTable
from pieli.drawings.paper.view import Block
from pieli.drawings.sheets.kinds import DEPICTIONS
from pieli.drawings.sheets.subject import NAMES, VERDICTS, Subject, percent, reactions_text
from pieli.model.results import Part, Results
from pieli.text.acceptance import acceptance_note
from pieli.text.messages import say, say_plural, translate

REACTIONS_KEY = say("G permanent, Q imposed, H roof maintenance, S snow, W wind, E earth pressure.")
_PER_METRE = re.compile(r"(?:_per_|(?<=_kN)_|(?<=_kNm)_|(?<=_mm2)_)m$")
_MOST_NAMED = 3
_GENERAL_ASSUMPTIONS = 4
"""The results list them by importance; the report has them all."""


def parts_table(subject: Subject) -> list[Block]:
    words = subject.words
    columns = [
        TableColumn(words(say("Part")), 11),
        TableColumn(words(say("Designed as")), 20),
        TableColumn(words(say("Bars")), 46),
        TableColumn(words(say("Design forces")), 37),
        TableColumn(words(say("Utilisation")), 16, "right"),
    ]
    table = TextTable(words(say("Design")), columns)
    for part in subject.parts:
        designed_as = words(NAMES[part.designed_as]) if part.designed_as else words(say("Detailed only"))
        verdict = "" if part.is_cleared else f"{words(VERDICTS[part.status])}. {words(part.reason or '')}"
        forces = _forces(part, subject)
        cells = [part.id, designed_as, words(part.reinforcement), forces, percent(part.utilisation)]
        table.row(cells, layer=Layer.NOT_FOR_CONSTRUCTION if verdict else Layer.TEXT)
        if note := acceptance_note(part) if not subject.element.accepted else None:
            table.paragraph(part.id, words(note), 12, Layer.TEXT)
        if verdict and part.reason and part.reason not in (subject.element.reason or ""):
            table.paragraph(part.id, verdict, 12, Layer.NOT_FOR_CONSTRUCTION)
    return table.blocks if subject.parts else []


def _forces(part: Part, subject: Subject) -> str:
    """A key ends in its unit: "N_Ed_kN", or per metre "V_Ed_kN_m"."""
    forces = []
    for key, value in part.design_forces.items():
        symbol, _, unit = _PER_METRE.sub("/m", key).rpartition("_")
        name = (
            subject.words(say("span")) if symbol == "span" else symbol.replace("_", "", 1).replace("_", ",")
        )
        figure = subject.figure(value, ".1f" if abs(value) < 100 else ".0f")
        if abs(value) >= 0.05:
            forces.append(f"{name}={figure}{NO_BREAK}{unit}")
    return ", ".join(forces)


def notes(subject: Subject) -> list[Block]:
    words = subject.words
    table = TextTable(words(say("Notes")))
    paragraphs = {
        **(
            {say("In the model"): _identity(subject), say("Where"): _places(subject)}
            if subject.element.global_id
            else {say("Name"): subject.element.name}
        ),
        say("Materials"): _materials(subject),
        say("Code"): _code(subject),
        say("Loads"): _loads(subject),
        say("Notation"): words(
            say("Sizes are in mm. 2T12 is two 12 mm bars, k200 their spacing and L the cut length of one.")
        ),
        say("Assumptions"): " ".join(map(words, _assumptions(subject))),
        say("Not covered"): not_covered(subject.results),
    }
    for label, text in paragraphs.items():
        if text:
            table.paragraph(words(label), text)
    return table.blocks


def not_covered(results: Results) -> str:
    subjects = [translate(text, results.language) for text in results.not_covered]
    listed = " ".join(subjects) if all(text.endswith(".") for text in subjects) else ", ".join(subjects) + "."
    review = translate(say("A responsible engineer must review this design."), results.language)
    return f"{listed[0].upper()}{listed[1:]} {review}" if subjects else review


def _identity(subject: Subject) -> str:
    elements = sorted(subject.elements, key=lambda element: element.key)
    named = [f"{element.name[:120]} ({element.global_id})" for element in elements[:_MOST_NAMED]]
    more = len(elements) - len(named)
    if more:
        rest = say_plural("{count} more is on the key plans", "{count} more are on the key plans", more)
        named.append(subject.words(rest))
    return "; ".join(named)


def _places(subject: Subject) -> str:
    """How many stand on each storey, and the levels of their undersides in metres."""
    places = []
    for storey, elements in subject.storeys:
        heights = sorted(
            {round(element.geometry.runs[0].origin_mm[2]) for element in elements if element.geometry}
        )
        levels = [subject.figure(height / 1000, "+.3f") for height in heights]
        listed = ", ".join(levels) if len(levels) <= _MOST_NAMED else f"{levels[0]} … {levels[-1]}"
        here = say("{count} with the underside at {listed}", count=len(elements), listed=listed)
        places.append(f"{storey or '-'}: {subject.words(here)}")
    return "; ".join(places)


def _code(subject: Subject) -> str:
    results = subject.results
    unconfirmed = say("Some of its values are not confirmed against an official text: the report lists them.")
    return f"{results.code}. {subject.words(unconfirmed)}" if results.unconfirmed else results.code


def _materials(subject: Subject) -> str:
    specification, geometry = subject.element.specification, subject.element.geometry
    sentences = []
    if specification:
        sentences = [
            say(
                "Concrete {concrete}, exposure class {exposure}.",
                concrete=specification.concrete,
                exposure=specification.exposure,
            ),
            say("Precast.") if specification.precast else say("Cast in place."),
            say(
                "Steel {steel}, nominal cover {cover_mm:g} mm.",
                steel=specification.steel,
                cover_mm=specification.cover_mm,
            ),
        ]
    if geometry:
        sentences.append(
            say("Volume of concrete {volume_m3:.2f} m³ in one element.", volume_m3=geometry.volume_m3)
        )
        if geometry.overall_thickness_mm > geometry.thickness_mm + 1:
            sentences.append(
                say(
                    "Only the core is drawn; with all layers it is {overall_thickness_mm:.0f} mm.",
                    overall_thickness_mm=geometry.overall_thickness_mm,
                )
            )
    return " ".join(map(subject.words, sentences))


def _loads(subject: Subject) -> str:
    if not (reactions := reactions_text(subject.reactions)):
        return ""
    sentences = [say("Characteristic base reactions: {reactions} kN.", reactions=reactions), REACTIONS_KEY]
    if len(subject.elements) > 1:
        sentences.append(say("Forces and utilisations are the largest among the elements of this mark."))
    return " ".join(map(subject.words, sentences))


def _assumptions(subject: Subject) -> Iterable[str]:
    general = subject.results.assumptions
    proposed = any(element.proposal for element in subject.elements)
    on_ground = proposed or DEPICTIONS[subject.element.kind].in_ground
    soil = [text for text in general if on_ground and "soil" in text.lower()]
    own = [text for element in subject.elements for text in element.assumptions]
    rest = [say("The report lists the other assumptions.")] if len(general) > _GENERAL_ASSUMPTIONS else []
    return dict.fromkeys([*own, *soil, *general[:_GENERAL_ASSUMPTIONS], *rest])
