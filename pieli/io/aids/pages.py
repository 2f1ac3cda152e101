"""`tables.html`: one file that prints on A4, a topic to a page."""

from importlib.resources import files

import jinja2

from pieli.io.aids import plot
from pieli.io.aids.wording import Wording, letters
from pieli.model.aids import Aids
from pieli.text.messages import say

_COLUMNS_PER_TABLE = 12
"""A wider table goes on in another, so that it fits the paper."""


def pages(aids: Aids) -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string((files(__package__) / "pages.html").read_text(encoding="utf-8"))
    return template.render(
        aids=aids,
        word=Wording(aids),
        letters=letters,
        plot=plot,
        columns_per_table=_COLUMNS_PER_TABLE,
        yes=say("yes"),
        no=say("no"),
    )
