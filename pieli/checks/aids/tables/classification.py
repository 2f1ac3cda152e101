"""How a wall with openings is split, and what each part is designed as."""

from pieli.checks.aids.tables.basis import Basis
from pieli.checks.idealisation.split.openings import WIDE
from pieli.model.aids import Decision, Flow, Request, Topic
from pieli.text.messages import say


def classification_topic(request: Request, basis: Basis) -> Topic:
    opening = Flow(
        say("1. Each opening"),
        (
            Decision(
                say("Is it higher than a third of the wall, or larger than a tenth of its area?"),
                say("Significant: the wall splits into piers, a lintel and a sill. Go to 2 and 3."),
            ),
            Decision(
                say("Is it at least {wide:g} mm wide?", wide=WIDE),
                say("It comes off the bearing length, and the wall over it is a lintel. Go to 3."),
            ),
        ),
        say("It comes off the bearing length and gets trimming bars. The rest is one wall."),
    )
    pier = Flow(
        say("2. Each pier"),
        (
            Decision(
                say("Is its width at most 4 times its thickness, and its height at least 3 times its width?"),
                say("Column: see the pier charts."),
            ),
            Decision(
                say("Does it carry its load as plain concrete?"), say("Plain wall: see the wall tables.")
            ),
        ),
        say("Reinforced wall: see the wall tables."),
    )
    lintel = Flow(
        say("3. Each lintel"),
        (
            Decision(say("Is one of its ends free?"), say("Cantilever: it is outside the tables.")),
            Decision(
                say("Is its effective span at least 3 times its depth?"), say("Beam: see the lintel tables.")
            ),
        ),
        say("Deep beam, with struts and ties: see the lintel tables."),
    )
    notes = (
        say("Work on one storey of the wall, in elevation."),
        say("Openings count as one where less than 100 mm or half the thickness is left between them."),
        say("A pier's buckling length comes from the storey's clear height, not the opening's."),
    )
    return Topic(title=say("Classification"), notes=notes, flows=(opening, pier, lintel))
