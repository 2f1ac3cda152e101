"""The cages of a building as they are fixed on site: joined to one another, and clear of one another."""

from pieli.checks.members.fixing.cage import Cage
from pieli.checks.members.fixing.fitting import Congestion, Exposure, fit_together, fitted
from pieli.checks.members.fixing.handover import adjoining_bars, hand_over

__all__ = ["Cage", "Congestion", "Exposure", "adjoining_bars", "fit_together", "fitted", "hand_over"]
