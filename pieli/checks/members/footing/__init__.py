"""Pads and strips: their verdicts and bars, and proposals for those that fail or are missing."""

from pieli.checks.members.footing.design import design_footing, proposal_assumptions, propose_footing

__all__ = ["design_footing", "proposal_assumptions", "propose_footing"]
