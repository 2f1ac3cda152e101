import os
import subprocess
import sys

import ifcopenshell
import ifcopenshell.util.element
import pytest

from pieli.plugin.demo import NARROW_PIER_WALL

pytest.importorskip("ifcpatch")


def test_the_recipe_runs_through_the_ifcpatch_command(demo_model, tmp_path):
    folder = subprocess.check_output([sys.executable, "-m", "pieli", "plugin", "ifcpatch"], text=True).strip()
    before = demo_model.read_bytes()
    command = [
        sys.executable,
        "-m",
        "ifcpatch",
        "-i",
        demo_model,
        "-o",
        "out.ifc",
        "-r",
        "Reinforce",
        "-a",
        "EC2",
    ]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"IFCPATCH_RECIPE_DIR": folder}, check=True)

    patched = ifcopenshell.open(tmp_path / "out.ifc")
    wall = next(wall for wall in patched.by_type("IfcWall") if wall.Name == NARROW_PIER_WALL)
    verdict = ifcopenshell.util.element.get_pset(wall, "Pieli_Verdict")
    assert (verdict["Status"], verdict["Code"]) == ("fail", "EC2")
    assert patched.by_type("IfcReinforcingBar")
    assert demo_model.read_bytes() == before
