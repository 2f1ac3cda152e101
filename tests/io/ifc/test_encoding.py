"""Bytes and escapes that are control codes in Latin-1."""

import pytest

from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of


@pytest.mark.parametrize("escaped", [True, False])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("mac-roman", "Béton armé"),
        ("mac-roman", "Hormigón"),
        ("mac-roman", "Väliseinä"),
        ("mac-roman", "Stütze"),
        ("mac-roman", "Außenwände"),
        ("cp1252", "Wall \u2013 200"),
        ("cp1252", "Mur d\u2019appui en béton"),
        ("cp1252", "Šachta"),
        ("utf-8", "Бетон"),
    ],
)
def test_the_likelier_words_decide_the_code_page(tmp_path, encoding, name, escaped):
    model = IfcModel()
    model.wall((0, 0), (5000, 0), name="NAME HERE")
    raw = b"".join(
        b"\\X\\%02X" % byte if escaped and byte > 127 else bytes([byte]) for byte in name.encode(encoding)
    )
    (tmp_path / "a.ifc").write_bytes(model.file.to_string().encode().replace(b"NAME HERE", raw))
    assert structure_of(tmp_path / "a.ifc").walls[0].name == name
