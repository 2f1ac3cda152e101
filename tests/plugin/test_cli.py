import json
import os
import signal
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

import pieli
from pieli.plugin import cli
from pieli.plugin.cli import app
from pieli.plugin.cli.terminal import clear_errors
from tests.support.house import house
from tests.support.ifc_builder import IfcModel

COMMAND = (sys.executable, "-m", "pieli")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    house().write(tmp_path / "house.ifc")
    return tmp_path


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


@pytest.mark.slow
def test_the_demo_writes_every_output_and_says_what_is_meant_to_fail(folder):
    done = run("demo", "--out", "shown")
    assert done.exit_code == 1
    assert "meant to fail" in done.stdout
    assert "Not covered" in done.stdout
    names = "results.json report.html drawings.pdf schedule.xlsx bars.abs issues.bcf reinforced.ifc demo.ifc"
    assert all((folder / "shown" / name).stat().st_size for name in names.split())
    elements = json.loads((folder / "shown" / "results.json").read_bytes())["elements"]
    assert all((folder / "shown" / element["drawing"]).is_file() for element in elements)


def test_the_same_input_gives_the_same_bytes_in_another_process(folder, monkeypatch):
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        subprocess.run([*COMMAND, "check", "house.ifc", "--out", seed, "--outputs", "json,bvbs"], check=True)
    for name in ("results.json", "bars.abs"):
        assert (folder / "1" / name).read_bytes() == (folder / "2" / name).read_bytes()


def test_json_alone_is_the_same_file_as_the_library_writes(folder):
    alone = run("check", "house.ifc", "--out", "alone", "--outputs", "json")
    beside = run("check", "house.ifc", "--out", "beside", "--outputs", "json,bvbs")
    pieli.write(pieli.check("house.ifc"), folder / "library", outputs="json")
    assert (
        len({(folder / name / "results.json").read_bytes() for name in ("alone", "beside", "library")}) == 1
    )
    assert alone.exit_code == beside.exit_code == 0
    assert alone.stdout.splitlines()[:-1] == beside.stdout.splitlines()[:-1]


def test_strict_also_counts_what_is_not_checked(folder):
    model = IfcModel()
    model.wall((0, 0), (4000, 0), material=None)
    model.write(folder / "early.ifc")
    check = "check", "early.ifc", "--outputs", "json"
    assert [
        run(*check, *more).exit_code for more in ([], ["--strict"], ["--strict", "--assume-concrete"])
    ] == [0, 1, 0]


def test_a_selection_leaves_no_stale_drawing_and_keeps_the_users_files(folder):
    assert run("check", "house.ifc", "--outputs", "dxf").exit_code == 0
    drawings = folder / "pieli-out" / "drawings"
    (drawings / "mine.dxf").write_text("mine")
    assert len(list(drawings.glob("W-*.dxf"))) > 1
    assert run("check", "house.ifc", "--outputs", "dxf", "--select", "Front 1", "--strict").exit_code == 0
    assert len(list(drawings.glob("W-*.dxf"))) == 1
    assert (drawings / "mine.dxf").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "absent.ifc"], ["absent.ifc"]),
        (["check", "empty.ifc"], ["empty.ifc", "empty"]),
        (["check", "cut.ifc"], ["cut.ifc"]),
        (["check", "bad.toml"], ["bad.toml", "IFC"]),
        (["check", "."], ["folder"]),
        (["check", "house.ifc", "--settings", "bad.toml"], ["bad.toml", "imposed_kPa"]),
        (["check", "house.ifc", "--settings", "absent.toml"], ["absent.toml"]),
        (["check", "house.ifc", "--loads", "bad.csv"], ["bad.csv", "row 2", "Side"]),
        (["check", "house.ifc", "--outputs", "json,dfx"], ["dfx", "dxf"]),
        (["check", "house.ifc", "--out", "house.ifc"], ["house.ifc", "not a folder"]),
        (["check", "house.ifc", "--previous", "bad.csv"], ["bad.csv", "not a results file"]),
        (["calc", "bad.toml"], ["bad.toml", "[[case]]"]),
    ],
    ids=lambda arguments: " ".join(arguments),
)
def test_unusable_input_exits_2_and_names_the_cause(folder, arguments, words):
    (folder / "empty.ifc").touch()
    (folder / "cut.ifc").write_bytes((folder / "house.ifc").read_bytes()[:-900])
    (folder / "bad.toml").write_text("[loads]\nimposed_kP = 2")
    (folder / "bad.csv").write_text("element,action,axial_kN\nSide,snow,5")
    done = run(*arguments)
    assert done.exit_code == 2
    assert [word for word in words if word not in done.stderr] == []
    assert not (folder / "pieli-out").exists()


def test_the_files_of_init_change_nothing_until_they_are_edited(folder):
    assert run("init", "house.ifc").exit_code == 0
    settings = (folder / "pieli.toml").read_text(encoding="utf-8")
    assert '"Floor 2"' in settings
    assert '"Concrete C30/37"' in settings
    run("check", "house.ifc", "--outputs", "json", "--out", "a")
    run(
        "check",
        "house.ifc",
        "--outputs",
        "json",
        "--out",
        "b",
        "--settings",
        "pieli.toml",
        "--loads",
        "loads.csv",
    )
    assert (folder / "a" / "results.json").read_bytes() == (folder / "b" / "results.json").read_bytes()
    again = run("init", "house.ifc")
    assert (again.exit_code, "--force" in again.stderr) == (2, True)


def test_calc_prints_its_steps_or_only_json(folder):
    (folder / "case.toml").write_text(
        '[[case]]\nname = "Roof"\nkind = "snow"\nground_snow_kPa = 2.5\npitch_deg = 0'
    )
    (case,) = json.loads(run("calc", "case.toml", "--json").stdout)
    assert (case["name"], case["kind"]) == ("Roof", "snow")
    assert 0.8 * 2.5 in case["values"].values()
    assert "Roof (snow" in run("calc", "case.toml").stdout


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "pieli", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert not imported & {"ifcopenshell", "ezdxf", "numpy", "shapely"}
    assert all(name in done.stdout for name in ("check", "demo", "init", "calc", "compare", "tables", "diff"))


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_leaves_the_earlier_outputs_whole(folder, demo_model):
    run("check", "house.ifc", "--outputs", "json,bvbs")
    out = folder / "pieli-out"
    before = {file.name: file.read_bytes() for file in out.iterdir()}
    process = subprocess.Popen(
        [*COMMAND, "check", demo_model],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not any(out.glob(".pieli-staging/new/drawings/*")):
        time.sleep(0.01)
    process.send_signal(signal.SIGINT)
    _, said = process.communicate()
    assert (process.returncode, "Traceback" in said) == (130, False)
    assert {file.name: file.read_bytes() for file in out.iterdir()} == before


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep names as Unicode")
def test_a_path_that_is_not_utf_8_and_a_pipe_in_an_old_code_page(tmp_path):
    folder = tmp_path / os.fsdecode(b"ty\xf6")
    folder.mkdir()
    model = house(1).write(tmp_path / "house.ifc").rename(folder / os.fsdecode(b"p\xe4\xe4ty.ifc"))
    (folder / "φ.toml").write_text('[title_block]\nproject = "φ 12"\n', encoding="utf-8")
    command = [
        sys.executable,
        "-m",
        "pieli",
        "check",
        model,
        "--out",
        folder,
        "--settings",
        folder / "φ.toml",
    ]
    process = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert process.returncode == 0, process.stderr
    assert process.stdout.startswith("φ 12".encode())
    assert pieli.read_results(folder).files == ("p\ufffd\ufffdty.ifc",)


def test_an_early_end_of_input_is_not_taken_for_a_prompt_that_was_given_up():
    """Typer answers an EOFError with the exit status 1."""
    with pytest.raises(RuntimeError, match="ended early: a pipe"), clear_errors():
        raise EOFError("a pipe")


def test_a_fault_in_pieli_is_not_a_failed_element(monkeypatch, capsys):
    monkeypatch.setattr(cli, "app", lambda **_: 1 / 0)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    with pytest.raises(SystemExit) as stopped:
        cli.main()
    assert stopped.value.code == 3
    assert "ZeroDivisionError" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on file size.")
@pytest.mark.parametrize("is_limited", [True, False])
def test_no_bytecode_is_written_under_a_limit_on_file_size(tmp_path, is_limited):
    """A module that is imported once the command has started would be cached cut short."""
    (tmp_path / "late.py").write_text(f"TEXT = {'x' * 4000!r}")
    script = f"""
import resource, sys
from pieli.plugin import cli
sys.path.insert(0, {str(tmp_path)!r})
sys.dont_write_bytecode, sys.pycache_prefix = False, None
if {is_limited}:
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))
cli.app = lambda *_, **__: __import__("late")
cli.main()
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
    assert bool([*tmp_path.glob("__pycache__/late.*")]) != is_limited
