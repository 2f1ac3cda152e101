"""RakMK B4, the Finnish concrete code before the Eurocodes."""

from pieli.checks.codes.b4.actions import B4Actions
from pieli.checks.codes.b4.concrete import B4Concrete
from pieli.checks.codes.interface import DesignCode
from pieli.checks.codes.national.code import fallback_code, national_code, refuse_annex
from pieli.model.settings import Settings


def build(name: str, settings: Settings) -> DesignCode:
    refuse_annex(name, settings)
    actions = B4Actions(name, fallback_code(settings).actions)
    return national_code(actions, B4Concrete(name), settings)
