"""EN 1992-1-1 6.5 and 6.7: struts, ties, nodes and partially loaded areas."""

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.members import Concrete, LoadedArea, Steel
from pieli.checks.codes.working import SILENT, Working


def deep_beam_lever_arm(
    code: Annexed, span: float, effective_depth: float, cantilever: bool = False, work: Working = SILENT
) -> float:
    """The usual fit to the elastic stress field, which 5.6.4(5) asks a model to follow."""
    length, d = work("l", span, "mm"), work("d", effective_depth, "mm")
    if cantilever:
        return work(
            "z", min(0.4 * (length + d), 1.2 * length, 0.85 * d), "mm", "min(0.4·(l + d), 1.2·l, 0.85·d)"
        )
    return work(
        "z", min(0.2 * (length + 2 * d), 0.6 * length, 0.9 * d), "mm", "min(0.2·(l + 2·d), 0.6·l, 0.9·d)"
    )


def strut_strength(code: Annexed, concrete: Concrete, cracked: bool = True, work: Working = SILENT) -> float:
    """(6.55) and (6.56)."""
    work.cite("EN 1992-1-1 6.5.2")
    if not cracked:
        return work("σ_Rd,max", work("f_cd", concrete.design_strength, "MPa"), "MPa", "f_cd")
    return work("σ_Rd,max", 0.6 * _reduced_strength(concrete, work), "MPa", "0.6·ν′·f_cd")


def node_strength(code: Annexed, concrete: Concrete, ties: int, work: Working = SILENT) -> float:
    """(6.60) to (6.62)."""
    work.cite("EN 1992-1-1 6.5.4")
    symbol = f"k_{min(ties, 2) + 1}"
    k = work(symbol, code.choice(f"nodes.{symbol}", work))
    return work("σ_Rd,max", k * _reduced_strength(concrete, work), "MPa", f"{symbol}·ν′·f_cd")


def _reduced_strength(concrete: Concrete, work: Working) -> float:
    """(6.57N)."""
    nu = work("ν′", 1 - work("f_ck", concrete.strength, "MPa") / 250, "", "1 − f_ck/250")
    return nu * work("f_cd", concrete.design_strength, "MPa")


def tie_strength(code: Annexed, steel: Steel, work: Working = SILENT) -> float:
    work.cite("EN 1992-1-1 6.5.3")
    return work("f_yd", steel.design_strength, "MPa")


def bearing_resistance(code: Annexed, area: LoadedArea, work: Working = SILENT) -> float:
    """(6.63), on the largest area of the same shape that figure 6.29 allows."""
    work.cite("EN 1992-1-1 6.7")
    b_1, d_1, b_2, d_2 = _sides(area, work)
    scale, formula = min(b_2 / b_1, d_2 / d_1, 3.0), "min(b_2/b_1, d_2/d_1, 3"
    if area.height is not None:
        scale = min(scale, 1 + work("h", area.height, "mm") / max(b_1, d_1))
        formula += ", 1 + h/max(b_1, d_1)"
    a_c0 = work("A_c0", b_1 * d_1, "mm²", "b_1·d_1")
    work("A_c1", a_c0 * scale**2, "mm²", f"A_c0·{formula})²")
    f_cd = work("f_cd", area.concrete.design_strength, "MPa")
    return work("F_Rdu", a_c0 * f_cd * scale, "kN", "A_c0·f_cd·√(A_c1/A_c0)")


def splitting_force(
    code: Annexed, area: LoadedArea, force: float, work: Working = SILENT
) -> tuple[float, float]:
    """(6.58), over all the room that there is to spread in."""
    work.cite("EN 1992-1-1 6.5.3")
    b_1, d_1, b_2, d_2 = _sides(area, work)
    f_ed = work("F_Ed", force, "kN")
    return (
        work("T_b", f_ed / 4 * max(1 - b_1 / b_2, 0.0), "kN", "F_Ed/4·(1 − b_1/b_2)"),
        work("T_d", f_ed / 4 * max(1 - d_1 / d_2, 0.0), "kN", "F_Ed/4·(1 − d_1/d_2)"),
    )


def _sides(area: LoadedArea, work: Working) -> tuple[float, float, float, float]:
    (b_1, d_1), (b_2, d_2) = area.loaded, area.spread
    return work("b_1", b_1, "mm"), work("d_1", d_1, "mm"), work("b_2", b_2, "mm"), work("d_2", d_2, "mm")
