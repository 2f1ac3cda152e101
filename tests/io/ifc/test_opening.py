"""The files that users bring open, or are refused with a reason."""

import codecs
import re
import zipfile

import ifcopenshell
import pytest

from pieli.io.ifc import open_model, read_model
from pieli.model.errors import InputError
from pieli.model.settings import Limits, Settings
from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of

XML = '<?xml version="1.0"?>\n<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/final"/>'


def step(schema="IFC4"):
    model = IfcModel(schema=schema)
    model.wall((0, 0), (5000, 0), openings=[(1000, 0, 2000, 2100)], material="placeholder")
    model.column((6000, 0))
    return model.file.to_string()


def written(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def zipped(path, entries):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return path


def read_wall(path):
    (wall,) = structure_of(path).walls
    assert wall.volume == (5000 * 2800 - 1000 * 2100) * 200
    return wall


@pytest.mark.parametrize(
    ("schema", "label"),
    [
        ("IFC4X3", "IFC4X3"),
        ("IFC4X3", "IFC4X3_RC4"),
        ("IFC4X3", "IFC4X3_TC1"),
        ("IFC4X3", "IFC4X1"),
        ("IFC4", "IFC4_ADD2"),
        ("IFC4", "IFC2X4_RC4"),
        ("IFC4", "ifc4"),
        ("IFC2X3", "IFC2X_FINAL"),
        ("IFC2X3", "IFC2X2_FINAL"),
    ],
)
def test_old_and_draft_schema_labels(tmp_path, schema, label):
    text = re.sub(r"FILE_SCHEMA\(\('\w+'", f"FILE_SCHEMA (( '{label}'", step(schema))
    assert label in text
    path = written(tmp_path / "a.ifc", text)
    read_wall(path)
    assert path.read_bytes() == text.encode()


@pytest.mark.parametrize("name", ["A.IFC", "a.ifczip", "a.txt", "talo ä 家.ifc"])
def test_the_content_decides_and_not_the_name(tmp_path, name):
    read_wall(written(tmp_path / name, step()))
    read_wall(zipped(tmp_path / name, {"folder/A.IFC": step(), "__MACOSX/._A.IFC": "", "notes.txt": ""}))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8", "Teräsbetoni"),
        ("utf-8-sig", "Teräsbetoni"),
        ("utf-16", "Hormigón"),
        ("utf-16-le", "Hormigón"),
        ("utf-32", "混凝土"),
        ("cp1252", "Béton armé – coulé"),
        ("cp1251", "Железобетон"),
        ("cp1251", "Бетон тяжелый"),
        ("gbk", "钢筋混凝土"),
        ("cp932", "鉄筋コンクリート"),
    ],
)
def test_code_pages(tmp_path, encoding, name):
    wall = read_wall(written(tmp_path / "a.ifc", step().replace("placeholder", name).encode(encoding)))
    assert (wall.material.name, wall.material.family) == (name, "concrete")


def test_a_mark_comments_and_padding_round_the_file(tmp_path):
    text = "/* #1=IFCWALL( */\r\n" + step().replace("'Wall'", "'x = IFCWALL(y)'").replace("\n", "\r\n")
    read_wall(written(tmp_path / "a.ifc", codecs.BOM_UTF8 + text.encode() + b"\0" * 100))


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda text: "", "is empty"),
        (lambda text: XML, "ifcXML.*Export the model as IFC"),
        (lambda text: "%PDF-1.7", "not an IFC file"),
        (lambda text: b"PK\3\4 and no more", "damaged or truncated zip"),
        (lambda text: text[: text.index("IFCCOLUMN")], "truncated"),
        (lambda text: text.replace("(('IFC4'))", "(('AUTOMOTIVE_DESIGN'))"), "AUTOMOTIVE_DESIGN"),
        (lambda text: text.replace(".LENGTHUNIT.", ".MASSUNIT."), "no length unit"),
        (lambda text: re.sub(r"#\d+=.*\n", "", text), "empty or damaged|cannot be parsed"),
    ],
)
def test_unusable_files_are_refused_with_a_reason(tmp_path, spoil, reason):
    with pytest.raises(InputError, match=reason):
        structure_of(written(tmp_path / "a.ifc", spoil(step())))


@pytest.mark.parametrize(
    ("names", "reason"),
    [(["a.ifcXML"], "ifcXML.*Export"), (["a.ifc", "b.ifc"], "2 IFC files"), (["a.txt"], "no IFC file")],
)
def test_an_archive_needs_one_model(tmp_path, names, reason):
    with pytest.raises(InputError, match=reason):
        structure_of(zipped(tmp_path / "a.ifczip", dict.fromkeys(names, XML)))


def test_a_name_in_an_archive_is_no_path(tmp_path):
    (tmp_path / "in").mkdir()
    read_wall(zipped(tmp_path / "in" / "a.ifczip", {str(tmp_path / "unpacked.ifc"): step()}))
    assert sorted(entry.name for entry in tmp_path.rglob("*")) == ["a.ifczip", "in"]


@pytest.mark.parametrize("limit", [{"file_size_MB": 1e-4}, {"unpacked_size_MB": 1e-3}, {"elements": 1}])
def test_a_refusal_names_the_limit(tmp_path, limit):
    with pytest.raises(InputError, match=f"limits.{next(iter(limit))}"):
        open_model(zipped(tmp_path / "a.ifczip", {"a.ifc": step()}), Limits(**limit))


def test_the_limits_are_above_real_projects_and_count_all_files_together(tmp_path):
    assert min(Limits().file_size_MB, Limits().unpacked_size_MB) >= 1024
    paths = [written(tmp_path / name, step()) for name in ("a.ifc", "b.ifc")]
    with pytest.raises(InputError, match="with the files before it, has 4"):
        read_model(paths, Settings(limits=Limits(elements=3)))


def test_an_open_model_is_left_as_it_was():
    model = IfcModel()
    model.wall((0, 0), (5000, 0), openings=[(1000, 0, 2000, 2100)])
    before = model.file.to_string()
    structure_of(model)
    assert model.file.to_string() == before


@pytest.mark.parametrize(
    "record",
    ["IFCWALL", "IFCOPENINGELEMENT", "IFCRELVOIDSELEMENT", "IFCEXTRUDEDAREASOLID", "IFCLOCALPLACEMENT"],
)
@pytest.mark.parametrize("damage", ["{}X(", "{}($,"], ids=["unknown", "shifted"])
def test_a_damaged_record_never_leaves_a_sound_looking_wall(tmp_path, record, damage):
    model = IfcModel()
    model.storey("Ground", 0)
    model.wall((0, 0), (5000, 0), openings=[(1000, 0, 2000, 2100)])
    before, _, after = model.file.to_string().rpartition(f"={record}(")
    try:
        structure = structure_of(written(tmp_path / "a.ifc", f"{before}={damage.format(record)}{after}"))
    except InputError:
        return
    if record == "IFCWALL" and structure.unshaped and structure.unshaped[0].kind == "slab":
        assert "lists 1 elements whose records are missing" in structure.assumptions[-1]
        return
    (wall,) = structure.members
    assert wall.blocked or wall.doubts or wall.volume == (5000 * 2800 - 1000 * 2100) * 200


@pytest.mark.parametrize("kind", ["opening", "body"])
def test_a_solid_that_is_lost_from_several_keeps_the_wall_from_passing(tmp_path, kind):
    model = IfcModel()
    if kind == "opening":
        items = [model.box(x, -200, 900, x + 1000, 200, 2100) for x in (500, 3000)]
        model.opening(model.wall((0, 0), (5000, 0)), items)
    else:
        items = [model.box(0, -100, z, 5000, 100, z + 2800) for z in (0, 2800)]
        model.element(items, ifc_class="IfcWall")
    text = re.sub(rf"#{items[1].id()}=.*\n", "", model.file.to_string())
    sound = IfcModel(seed=1)
    sound.wall((0, 9000), (5000, 9000), openings=[(1000, 0, 2000, 2100)])
    paths = written(tmp_path / "a.ifc", text), sound.write(tmp_path / "b.ifc")
    for order in (1, -1):
        assert [wall.file for wall in structure_of(*paths[::order]).walls if wall.doubts] == ["a.ifc"]


def test_a_loss_in_a_model_that_the_caller_opened_is_found_each_time_and_in_that_model_alone(tmp_path):
    model = IfcModel()
    items = [model.box(x, -200, 900, x + 1000, 200, 2100) for x in (500, 3000)]
    model.opening(model.wall((0, 0), (5000, 0)), items)
    text = re.sub(rf"#{items[1].id()}=.*\n", "", model.file.to_string())
    damaged = ifcopenshell.open(written(tmp_path / "a.ifc", text))
    assert structure_of(damaged).walls[0].doubts
    assert structure_of(damaged).walls[0].doubts
    ifcopenshell.open(tmp_path / "a.ifc")
    assert not structure_of(model.file).walls[0].doubts


@pytest.mark.parametrize("lost", ["placement", "layer", "part"])
def test_other_references_that_lead_nowhere(tmp_path, lost):
    model = IfcModel()
    wall = model.wall((0, 0), (5000, 0), layers=[("Concrete", 150), ("EPS", 200), ("Brick", 85)])
    part = model.element([model.box(0, 0, 0, 5000, 150, 2800)], ifc_class="IfcBuildingElementPart")
    model.aggregate(wall, [part])
    record = {
        "placement": wall.ObjectPlacement,
        "layer": model.file.by_type("IfcMaterialLayer")[1],
        "part": part,
    }
    text = re.sub(rf"#{record[lost].id()}=.*\n", "", model.file.to_string())
    (wall,) = structure_of(written(tmp_path / "a.ifc", text)).members
    assert wall.blocked if lost == "placement" else wall.doubts
