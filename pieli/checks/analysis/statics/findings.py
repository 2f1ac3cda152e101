"""What the takedown can find wrong in a model."""

from pieli.model.structure import Finding
from pieli.text.messages import say

NOTHING_BELOW = Finding(
    "nothing-below",
    "error",
    say("A wall or column has nothing under it: extend it down, or model what carries it."),
    (),
)
STANDS_ON_SLAB = Finding(
    "stands-on-slab",
    "warning",
    say("A wall or column stands on a slab: put a support under it, or have the slab designed for it."),
    (),
)
OFFSET = Finding(
    "offset-from-below",
    "warning",
    say("A wall or column is offset from the one below: line them up if you can."),
    (),
)
OFF_FOOTING = Finding(
    "column-off-footing",
    "warning",
    say("A column is off the centre of its footing: move one of them, unless that is meant."),
    (),
)
NO_FOOTING = Finding(
    "no-footing",
    "warning",
    say("A wall or column at the lowest level has no footing, and is taken as grounded: model its footing."),
    (),
)
ABOVE_FOOTING = Finding(
    "above-footing",
    "warning",
    say("A wall or column stops above its footing, and is taken to bear on it: model what joins them."),
    (),
)
UNSUPPORTED_SLAB = Finding(
    "unsupported-slab",
    "error",
    say("A slab reaches no support: extend it or its supports, or model what carries it."),
    (),
)
FAR_FROM_SUPPORT = Finding(
    "unsupported-slab",
    "warning",
    say("Part of a slab is far from any support: check that all its supports are in the model."),
    (),
)
UNSUPPORTED_BEAM = Finding(
    "unsupported-beam",
    "error",
    say("A beam reaches no support: extend it, or model what carries it."),
    (),
)
ONE_SUPPORT = Finding(
    "unsupported-beam",
    "warning",
    say("A beam has only one support: check that it is meant as a cantilever."),
    (),
)
OPENING_UNDER_LOAD = Finding(
    "opening-under-load",
    "warning",
    say("A beam or column bears over an opening: move the opening if you can."),
    (),
)
