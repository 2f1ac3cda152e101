"""Footings of every form: their verdicts and bars, and proposals for those that fail or are missing."""

from pieli.checks.members.footing.geometry import geometry
from pieli.checks.members.footing.missing import proposal_assumptions, propose_footing
from pieli.checks.members.footing.reactions import standing_loads
from pieli.checks.members.footing.whole import choose, detail, verify

__all__ = [
    "choose",
    "detail",
    "geometry",
    "proposal_assumptions",
    "propose_footing",
    "standing_loads",
    "verify",
]
