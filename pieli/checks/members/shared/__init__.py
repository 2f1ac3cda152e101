"""What the design of every member shares: bar notation, bar shapes, materials and the verdict."""

from pieli.checks.codes import bar_area
from pieli.checks.members.shared.materials import Materials, specify
from pieli.checks.members.shared.notation import Notation, parse_bars, round_down, round_up, spaces_in
from pieli.checks.members.shared.outlines import ring_area
from pieli.checks.members.shared.shapes import Bender, centred, in_plane, in_row, lapped, spread
from pieli.checks.members.shared.verdict import all_hold, make_part, noted, noting, worst_of

__all__ = [
    "Bender",
    "Materials",
    "Notation",
    "all_hold",
    "bar_area",
    "centred",
    "in_plane",
    "in_row",
    "lapped",
    "make_part",
    "noted",
    "noting",
    "parse_bars",
    "ring_area",
    "round_down",
    "round_up",
    "spaces_in",
    "specify",
    "spread",
    "worst_of",
]
