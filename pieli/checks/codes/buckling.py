"""The buckling length of a member whose ends are held by springs."""

import math

from pieli.checks.codes.members import FlexibleEnds
from pieli.checks.codes.working import Working
from pieli.model.errors import NotCheckedError
from pieli.text.messages import say


def flexible_length_factor(ends: FlexibleEnds, work: Working) -> float:
    """l_0/l by (5.15) and (5.16) of EN 1992-1-1, written so that a hinge's infinite k has its limit."""
    k_1, k_2 = ends.base, ends.top
    if ends.braced:
        work.cite("EN 1992-1-1 (5.15)")
        return 0.5 * math.sqrt((2 - 0.45 / (0.45 + k_1)) * (2 - 0.45 / (0.45 + k_2)))
    work.cite("EN 1992-1-1 (5.16)")
    if math.isinf(min(k_1, k_2)):
        raise NotCheckedError(say("Nothing holds its top and its base is hinged, so it cannot stand."))
    in_series = 1 / (1 / k_1 + 1 / k_2) if k_1 and k_2 else 0.0
    return max(math.sqrt(1 + 10 * in_series), (2 - 1 / (1 + k_1)) * (2 - 1 / (1 + k_2)))
