"""Both analyses of a small structure, with no design."""

import msgspec

from pieli.checks.analysis.analyser import Analyser
from pieli.checks.codes import design_code
from pieli.model.actions import label_of
from pieli.model.settings import Settings


def load_path(building, **tables):
    """Under settings given as the tables of a settings file."""
    settings = msgspec.convert(tables, Settings)
    return Analyser(building, settings, design_code(settings)).analyse(building)


def applied(path, action, case=""):
    """The force in kN and the moment in kNm of one load case, which the supports must receive too."""
    (total,) = (total for total in path.case_totals if label_of(total.action) == (action, case))
    assert abs(total.applied - total.supported)[:3].max() < 10
    return total.applied[:3] / 1e3, total.applied[3:] / 1e6
