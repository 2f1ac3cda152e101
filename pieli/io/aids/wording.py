"""What the workbook and the pages both say."""

from collections.abc import Iterator
from itertools import count, product
from string import ascii_lowercase

from pieli.io.printable import printable
from pieli.model.aids import Aids, Topic
from pieli.text.messages import numeral, say, translate


class Wording:
    def __init__(self, aids: Aids) -> None:
        self.aids = aids
        self.title = self(say("Design aids to {code}", code=aids.code))

    def __call__(self, text: str | float) -> str:
        return printable(translate(text if isinstance(text, str) else numeral(text), self.aids.language))

    def materials(self) -> str:
        values = (
            f"{self(given.name)}: {self(given.value)} {given.unit}".strip() for given in self.aids.inputs
        )
        return " · ".join(values)

    def basis(self) -> list[tuple[str, list[str]]]:
        """Headings, each with its lines."""
        aids = self.aids
        sections = (
            (say("Assumptions"), [self(assumption) for assumption in aids.assumptions]),
            (say("Values that no official text confirms"), [self(sentence) for sentence in aids.unconfirmed]),
            (say("Not covered"), [", ".join(map(self, aids.not_covered))]),
        )
        return [(self(heading), lines) for heading, lines in sections if lines]


def letters(topic: Topic) -> dict[str, str]:
    """A letter for each remark in the topic's tables."""
    remarks = (cell.because for grid in topic.grids for row in grid.cells for cell in row if cell.because)
    return dict(zip(dict.fromkeys(remarks), _alphabet(), strict=False))


def _alphabet() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))
