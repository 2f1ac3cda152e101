"""EN 1992-1-1 4.4.1 and annex E: the cover and the concrete that exposure classes ask for."""

from functools import lru_cache

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.eurocode.materials import weakest_reaching
from pieli.checks.codes.exposure import corrosion_classes, exposure_classes
from pieli.checks.codes.members import Concrete
from pieli.checks.codes.working import SILENT, Limit, Working, at_least
from pieli.model.settings import Concrete as ConcreteSettings
from pieli.model.settings import Exposure


@lru_cache(maxsize=1024)
def cover(
    code: Annexed,
    exposure: Exposure,
    concrete: Concrete,
    bar: float,
    choices: ConcreteSettings,
    on_ground: bool = False,
) -> Limit:
    """(4.1) and (4.2), for the severest of the classes."""
    work, years = Working(), choices.working_life_years
    durability = max(_durability(code, name, concrete, years, work) for name in corrosion_classes(exposure))
    c_min_b = work("c_min,b", bar + (5.0 if choices.aggregate_mm > 32 else 0.0), "mm")
    c_min_dur = work("c_min,dur", max(durability, 10.0), "mm")
    deviation = code.choice("cover.ground_deviation_mm" if on_ground else "cover.deviation_mm")
    c_nom = max(c_min_b, c_min_dur) + work("Δc_dev", deviation, "mm")
    formula = "max(c_min,b, c_min,dur) + Δc_dev"
    if on_ground:
        c_nom = max(c_nom, work("k_1", code.choice("cover.ground_min_mm"), "mm"))
        formula = f"max({formula}, k_1)"
    return at_least("cover", c_nom, "mm", "EN 1992-1-1 4.4.1", f"c_nom = {formula}", work)


def _durability(code: Annexed, name: str, concrete: Concrete, years: int, work: Working) -> float:
    """Tables 4.3N and 4.4N."""
    c_min_dur = code.choice(f"cover.durability_mm.{name}", work)
    if years > 50:
        c_min_dur += code.choice(f"cover.long_life_mm.{name}", work)
    if c_min_dur > 10 and concrete.strength >= code.choice(f"cover.strong_from_MPa.{name}"):
        c_min_dur -= code.choice("cover.strong_cut_mm", work)
    return c_min_dur


def durable_concrete(code: Annexed, exposure: Exposure, work: Working = SILENT) -> Concrete:
    """Table E.1N."""
    work.cite("EN 1992-1-1 table E.1N")
    names = dict.fromkeys((*corrosion_classes(exposure), *exposure_classes(exposure)))
    asked = [work(f"f_ck,{name}", code.choice(f"least_strength_MPa.{name}", work), "MPa") for name in names]
    return weakest_reaching(code, max(asked))
