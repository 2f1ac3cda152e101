"""EN 1990, EN 1991, EN 1992-1-1 and EN 1997-1, with the recommended values or the Finnish annexes."""

from pieli.checks.codes.eurocode.actions import EurocodeActions
from pieli.checks.codes.eurocode.annex import read_annex
from pieli.checks.codes.eurocode.concrete import EurocodeConcrete
from pieli.checks.codes.eurocode.ground import EurocodeGround
from pieli.checks.codes.interface import DesignCode
from pieli.model.settings import Settings


def build(base: str, settings: Settings) -> DesignCode:
    name, changes = read_annex(base, settings.annex)
    actions = EurocodeActions(name, base, changes, settings.consequence_class, settings.loads.ground_snow_kPa)
    concrete = EurocodeConcrete(name, base, changes)
    return DesignCode(name, actions, concrete, EurocodeGround(name, actions), concrete.describe_changes())
