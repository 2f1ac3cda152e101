"""The table of parts and the notes: what an element is made of, what it carries and what that rests on."""

import re
from collections.abc import Iterable, Sequence

from pieli.drawings.paper.font import NO_BREAK
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.tables import TableColumn, TextTable
from pieli.drawings.paper.view import Block
from pieli.drawings.sheets.general_notes import NOTATION, NOTES_SHEET, REACTIONS_KEY, not_covered
from pieli.drawings.sheets.kinds import DEPICTIONS
from pieli.drawings.sheets.subject import NAMES, VERDICTS, Subject, percent, reactions_text
from pieli.model.results import Part
from pieli.text.acceptance import acceptance_note
from pieli.text.messages import say, say_plural

_PER_METRE = re.compile(r"(?:_per_|(?<=_kN)_|(?<=_kNm)_|(?<=_mm2)_)m$")
_MOST_NAMED = 3


def parts_table(subject: Subject) -> list[Block]:
    words = subject.words
    columns = [
        TableColumn(words(say("Part")), 9),
        TableColumn(words(say("Designed as")), 20),
        TableColumn(words(say("Bars")), 32),
        TableColumn(words(say("Design forces")), 53),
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


def notes(subject: Subject, general: Sequence[str], shared: Sequence[str] | None) -> list[Block]:
    """`general` are the assumptions of the run, and `shared` those of every element of its kind.

    Where `shared` is None the sheet stands alone, with no general notes to refer to.
    """
    words = subject.words
    table = TextTable(words(say("Notes")))
    paragraphs = {
        **(
            {say("In the model"): _identity(subject), say("Where"): _places(subject)}
            if subject.element.global_id
            else {say("Name"): subject.element.name}
        ),
        say("Materials"): _materials(subject),
        say("Loads"): _loads(subject),
        say("Assumptions"): " ".join(map(words, _assumptions(subject, general, shared))),
        say("General notes"): words(
            NOTATION[0]
            if shared is None
            else say("Sheet {sheet} has the notation, the code and the other assumptions.", sheet=NOTES_SHEET)
        ),
        say("Not covered"): not_covered(subject.results),
    }
    for label, text in paragraphs.items():
        if text:
            table.paragraph(words(label), text)
    return table.blocks


def _identity(subject: Subject) -> str:
    elements = sorted(subject.elements, key=lambda element: element.key)
    named = [f"{element.name[:120]} ({element.global_id})" for element in elements[:_MOST_NAMED]]
    more = len(elements) - len(named)
    if more:
        rest = say_plural("{count} more is on the key plans", "{count} more are on the key plans", more)
        named.append(subject.words(rest))
    return "; ".join(named)


def _places(subject: Subject) -> str:
    """How many stand on each storey, and where: on the grid, and at what level."""
    places = []
    for storey, elements in subject.storeys:
        found = Subject(elements, subject.site).places()
        listed = ", ".join(found[:_MOST_NAMED]) + (" …" if len(found) > _MOST_NAMED else "")
        here = say("{count} with the underside at {listed}", count=len(elements), listed=listed)
        places.append(f"{storey or '-'}: {subject.words(here)}")
    return "; ".join(places)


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
        unit = subject.element.unit
        has_layers = unit and (unit.layers_behind or unit.layers_in_front)
        if geometry.overall_thickness_mm > geometry.thickness_mm + 1 and not has_layers:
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


def _assumptions(subject: Subject, general: Sequence[str], shared: Sequence[str] | None) -> Iterable[str]:
    """Its own. What is assumed of the soil stands on every sheet that rests on it."""
    if shared is None:
        return dict.fromkeys([*subject.element.assumptions, *general])
    proposed = any(element.proposal for element in subject.elements)
    on_ground = proposed or DEPICTIONS[subject.element.kind].in_ground
    soil = [text for text in (*shared, *general) if on_ground and "soil" in text.lower()]
    elements = sorted(subject.elements, key=lambda element: element.key)
    own = [text for element in elements for text in element.assumptions if text not in shared]
    return dict.fromkeys([*own, *soil])
