"""What is the same everywhere. It stands once, on the first sheet of the issue set."""

from pieli.drawings.paper.tables import TextTable
from pieli.drawings.paper.view import Block
from pieli.model.results import Results
from pieli.model.structure import KINDS, Kind
from pieli.text.kinds import KIND_NAMES
from pieli.text.messages import say, translate
from pieli.text.stability import building_verdict

NOTES_SHEET = "S-001"
REACTIONS_KEY = say("G permanent, Q imposed, H roof maintenance, S snow, W wind, E earth pressure.")
_WIDTH, _TALLEST, _LETTERS = 218.0, 260.0, 2.5
NOTATION = (
    say("Sizes are in mm. 2T12 is two 12 mm bars, k200 their spacing and L the cut length of one."),
    say("Levels are in metres. B+150/3 is 150 mm from grid line B, towards greater x or y, and on line 3."),
    say("A wall's elevation is seen from the side of its triangle."),
    say("A number in a circle is the bar's number within its element, as in the bar schedule."),
    say("Counts include both faces."),
)
_MESH_NOTE = say(
    "#8-150 is welded mesh of 8 mm wires at 150 mm both ways, with the level wires outermost. "
    "A sheet laps the next with its free ends: cut off the cross wires there, so that both lie in one plane."
)


def shared_assumptions(results: Results) -> dict[Kind, list[str]]:
    """Those that every design of a kind makes, where the kind has more than one mark."""
    shared: dict[Kind, list[str]] = {}
    for kind in KINDS:
        designed = [element for element in results.elements if element.kind == kind and element.parts]
        if len({element.mark for element in designed}) > 1:
            common = set.intersection(*(set(element.assumptions) for element in designed))
            shared[kind] = [text for text in results.assumptions if text in common]
    return shared


def general_assumptions(results: Results) -> list[str]:
    """Those of the run, which are no single element's."""
    own = {text for element in results.elements for text in element.assumptions}
    return [text for text in results.assumptions if text not in own]


def not_covered(results: Results) -> str:
    subjects = [translate(text, results.language) for text in results.not_covered]
    listed = " ".join(subjects) if all(text.endswith(".") for text in subjects) else ", ".join(subjects) + "."
    review = translate(say("A responsible engineer must review this design."), results.language)
    return f"{listed[0].upper()}{listed[1:]} {review}" if subjects else review


def general_notes(results: Results) -> list[Block]:
    def words(*texts: str) -> str:
        return " ".join(translate(text, results.language) for text in texts)

    unconfirmed = say("Some of its values are not confirmed against an official text: the report lists them.")
    topics: list[tuple[str, list[str]]] = [
        (say("Code"), [f"{results.code}. {words(unconfirmed)}" if results.unconfirmed else results.code]),
        (say("Overall stability"), [building_verdict(building) for building in results.stability[:5]]),
        (say("Materials"), _materials(results)),
        (say("Notation"), [words(*NOTATION)]),
        (
            say("Welded mesh"),
            [_MESH_NOTE] if any(bars.sheet for e in results.elements for bars in e.bars) else [],
        ),
        (say("Assumptions"), general_assumptions(results)),
        *((KIND_NAMES[kind].plural, texts) for kind, texts in shared_assumptions(results).items()),
        (say("Not covered"), [not_covered(results)]),
    ]
    table = TextTable(words(say("General notes")), width=_WIDTH, tallest=_TALLEST, letters=_LETTERS)
    for label, paragraphs in topics:
        for i, paragraph in enumerate(paragraphs):
            table.paragraph("" if i else words(label), words(paragraph), 36)
    return table.blocks


def _materials(results: Results) -> list[str]:
    """One sentence for each kind, with every value that it has."""
    sentences: list[str] = []
    for kind in KINDS:
        used = [element.specification for element in results.elements if element.kind == kind]
        if specifications := [specification for specification in used if specification]:
            sentences.append(
                say(
                    "{kind}: concrete {concrete}, exposure {exposure}, steel {steel}, "
                    "nominal cover {cover} mm.",
                    kind=KIND_NAMES[kind].plural,
                    concrete=" / ".join(sorted({one.concrete for one in specifications})),
                    exposure=" / ".join(sorted({one.exposure for one in specifications})),
                    steel=" / ".join(sorted({one.steel for one in specifications})),
                    cover=" / ".join(f"{mm:.0f}" for mm in sorted({one.cover_mm for one in specifications})),
                )
            )
    return sentences
