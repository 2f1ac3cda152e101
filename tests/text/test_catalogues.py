import ast
import re
import tomllib
from pathlib import Path

import pytest

import pieli

PACKAGE = Path(pieli.__file__).parent
CATALOGUE = {
    english: finnish
    for file in (PACKAGE / "model" / "_catalogues" / "fi").glob("*.toml")
    for english, finnish in tomllib.loads(file.read_text(encoding="utf-8")).items()
}


def templates(node):
    if isinstance(node, ast.Constant):
        return [node.value]
    if isinstance(node, ast.JoinedStr):
        return ["".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)]
    if isinstance(node, ast.IfExp):
        return templates(node.body) + templates(node.orelse)
    raise AssertionError(f"line {node.lineno}: say() takes a literal or an f-string")


def sentences(file):
    calls = [
        node for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)
    ]
    return {
        text for call in calls if getattr(call.func, "id", "") == "say" for text in templates(call.args[0])
    }


@pytest.mark.parametrize("folder", ["model", "io", "checks", "drawings", "_api"])
def test_every_sentence_has_a_translation(folder):
    missing = [
        f"{file.relative_to(PACKAGE)}: {sentence}"
        for file in sorted((PACKAGE / folder).rglob("*.py"))
        for sentence in sorted(sentences(file) - CATALOGUE.keys())
    ]
    assert not missing, "\n".join(missing)


def test_translations_keep_every_value():
    for english, finnish in CATALOGUE.items():
        values = [f"<{i}>" for i in range(english.count("{}"))]
        assert sorted(re.findall(r"<\d+>", finnish.format(*values))) == sorted(values), english
