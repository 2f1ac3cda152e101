"""SP 52-101-2003, the Russian code for concrete without prestress."""

from pieli.checks.codes.interface import DesignCode
from pieli.checks.codes.national.code import fallback_code, national_code, refuse_annex
from pieli.checks.codes.sp52 import materials
from pieli.checks.codes.sp52.actions import SP52Actions, has_light_imposed_load
from pieli.checks.codes.sp52.concrete import SP52Concrete
from pieli.model.errors import InputError
from pieli.model.settings import Settings


def build(name: str, settings: Settings) -> DesignCode:
    refuse_annex(name, settings)
    _refuse_unmade_bars(settings)
    actions = SP52Actions(name, fallback_code(settings).actions, has_light_imposed_load(settings))
    return national_code(actions, SP52Concrete(name), settings)


def _refuse_unmade_bars(settings: Settings) -> None:
    bars = settings.bars
    try:
        grade = materials.steel(bars.grade)
    except InputError as error:
        raise InputError(f"bars.grade: {error}") from None
    for key, sizes in (("main_mm", bars.main_mm), ("mesh_mm", bars.mesh_mm), ("link_mm", bars.link_mm)):
        if max(sizes) > grade.diameters[1]:
            raise InputError(f"bars.{key}: {grade.name} is made only up to {grade.diameters[1]:g} mm.")
