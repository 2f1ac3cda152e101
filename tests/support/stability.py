"""Hand-made results of the analysis of a building: two walls and a column under a floor."""

from msgspec.structs import replace

from pieli.model.analysis import (
    Balance,
    BaseForce,
    DeflectedShape,
    ForceSum,
    ForceTerm,
    ModelJoint,
    ModelMember,
    Resultant,
    Stability,
    StoreyShear,
    WallDiagram,
)
from pieli.model.checks import Check, Input, Step
from tests.support.sheets import column, results, wall

# 30 kN of wind at 2.8 m: the front wall takes 18 kN, the back wall 11 kN and the column 1 kN.
SHARES = {"W-1": 18.0, "W-2": 11.0, "C-1": 1.0}
SWAY = Check(
    "sway", "EN 1990 A1.4", "W(+X)", 2.0, 8.0, "mm", 0.25, (Step("H", 3200, "mm"),),
    (Step("u_max", 8, "mm", "H/400"),), analysis="elastic",
)  # fmt: skip
OVERTURNING = Check("overturning", "EN 1990 6.4.2", "0.9 G + 1.5 W(+X)", 126, 100, "kNm", 1.26)
MEMBERS = (
    ModelMember("W-1", "shell", ((0, 0, 0), (4000, 0, 0), (4000, 0, 2800), (0, 0, 2800))),
    ModelMember("W-2", "shell", ((0, 5000, 0), (4000, 5000, 0), (4000, 5000, 2800), (0, 5000, 2800))),
    ModelMember("C-1", "bar", ((6000, 2500, 0), (6000, 2500, 2800))),
)
JOINTS = (
    ModelJoint("ground", ("W-1",), (0, 0, 0), (4000, 0, 0)),
    ModelJoint("ground", ("W-2",), (0, 5000, 0), (4000, 5000, 0)),
    ModelJoint("hinged", ("W-1", "C-1"), (4000, 0, 0), (4000, 0, 2800)),
    ModelJoint("needed", ("C-1", "W-2"), (6000, 2500, 2800), (6000, 2500, 2800)),
)


def _shape(action, case, at_top):
    """What is at the top moves, and what is on the ground does not."""
    moves = (at_top if z else (0, 0, 0) for member in MEMBERS for _, _, z in member.points_mm)
    return DeflectedShape(action, case, tuple(value for move in moves for value in move))


def building(**fields):
    standing = Stability(
        name="Main house",
        status="pass",
        sway_mm=2.0,
        amplification=1.02,
        checks=(SWAY,),
        inputs=(Input("Wall stiffness", 0.5, "", "default"),),
        unknowns=12_345,
        storey_shears=(
            StoreyShear("wind", "+X", "Ground floor", 0, 30, SHARES),
            StoreyShear("wind", "+Y", "Ground floor", 0, 20, {"W-1": 4.0, "W-2": 6.0}),
        ),
        members=MEMBERS,
        joints=JOINTS,
        shapes=(_shape("permanent", "", (0, 0, -0.4)), _shape("wind", "+X", (2, 0, 0))),
    )
    return replace(standing, **fields)


def overturning(**fields):
    return building(status="fail", reason="It overturns.", checks=(SWAY, OVERTURNING), **fields)


def analysed(*buildings, **fields):
    wind = Resultant((30, 0, 0), (0, 84, 0))
    front = wall(
        name="Front",
        base_forces=(
            BaseForce("permanent", "", (2000, 0, 0), (0, 0, -100), (0, 0, 0)),
            BaseForce("snow", "", (2000, 0, 0), (0, 0, 0), (0, 0, 0)),
            BaseForce("wind", "+X", (2000, 0, 0), (18, 0, 0), (0, 50.4, 0)),
        ),
        force_diagrams=(
            WallDiagram("permanent", "", (0, 2800), (100, 44), (0, 0), (0, 0), (0, 0.5), (0, 4000), (25,)),
            WallDiagram(
                "wind", "+X", (0, 2800), (0, 0), (18, 18), (50.4, 0), (0, 0), (0, 2000, 4000), (-12.6, 12.6)
            ),
        ),
    )
    # 1.15 × 50 − 1.5 × 12.6 = 38.6 kN, and 1.5 × 9 = 13.5 kN.
    weight, lift = ForceTerm("permanent", "", 50, 1.15), ForceTerm("wind", "+X", -12.6, 1.5)
    pier = replace(
        front.parts[0],
        design_forces={"N_Ed_kN": 38.6, "V_Ed_kN": 13.5},
        checks=(Check("shear", "EN 1992-1-1 12.6.3", "1.5 W", 13.5, 50, "kN", 0.27, analysis="elastic"),),
        force_sums=(
            ForceSum("N_Ed_kN", "6.10b: 1.15 G + 1.5 W(+X)", "statics", (weight, lift)),
            ForceSum("V_Ed_kN", "1.5 W(-X)", "elastic", (ForceTerm("wind", "-X", -9, 1.5),)),
        ),
    )
    return results(
        replace(front, parts=(pier, *front.parts[1:])),
        wall("W-2", name="Back", at=(0, 5000)),
        column(),
        stability=buildings or (building(),),
        **{"balance": (Balance("wind", "+X", (2000, 2500, 0), wind, wind),)} | fields,
    )
