"""Bring the catalogue of every language up to date with the source, and start one for a new language.

    python tools/update_catalogues.py

New templates get an empty translation, and those that the source no longer has are dropped. An entry
is kept all the same if its comment says that stored results hold it.
"""

import ast
import tomllib
import typing
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

import pieli
from pieli.io.report.assets import templates_in
from pieli.model.language import Language
from pieli.text.messages import Template

PACKAGE = Path(pieli.__file__).parent
CATALOGUES = PACKAGE / "text" / "catalogues"
LANGUAGES = [language for language in typing.get_args(Language) if language != "en"]
_TEMPLATE_ARGUMENTS = {"say": 1, "say_plural": 2}
_STORED = "Stored results of an earlier release hold it."


def templates(package: Path = PACKAGE) -> set[Template]:
    """All that need a translation."""
    found: set[Template] = set()
    for path in package.rglob("*"):
        if path.suffix == ".py":
            found.update(_in_python(path))
        elif path.suffix in (".js", ".html") and path.parent.name != "vendor":
            found.update(templates_in(path.read_text(encoding="utf-8")))
        elif path.suffix == ".toml" and path.is_relative_to(package / "checks" / "codes"):
            found.update(_in_code_data(path))
    return found


def _in_python(path: Path) -> Iterator[Template]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _TEMPLATE_ARGUMENTS:
            arguments = node.args[: _TEMPLATE_ARGUMENTS[node.func.id]]
            if not all(isinstance(argument, ast.Constant) for argument in arguments):
                raise ValueError(f"{path}:{node.lineno}: a template must be a literal")
            yield Template(*(argument.value for argument in arguments))


def _in_code_data(path: Path) -> Iterator[Template]:
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    return map(Template, data.get("unconfirmed", {}).values())


def update(path: Path, wanted: set[Template]) -> list[Template]:
    """Rewrite or start `<language>.po`, and return the templates that it does not yet translate."""
    earlier = {}
    if path.exists():
        with path.open("rb") as file:
            earlier = {entry.id: entry for entry in read_po(file)}
    stored = {Template(key) for key, entry in earlier.items() if _STORED in entry.user_comments}
    catalogue = Catalog(locale=path.stem)
    untranslated = []
    for template in sorted(wanted | stored):
        key = (template.text, template.plural) if template.plural else template.text
        if key in earlier:
            entry = catalogue.add(key, earlier[key].string, user_comments=earlier[key].user_comments)
        else:
            entry = catalogue.add(key, ("",) * catalogue.num_plurals if template.plural else "")
        entry.flags.clear()  # Babel takes "5 % of" for a place of Python's % operator.
        if not all(entry.string if template.plural else [entry.string]):
            untranslated.append(template)
    with path.open("wb") as file:
        file.write(_header(catalogue).encode())
        write_po(file, catalogue, width=0, omit_header=True)
    return untranslated


def _header(catalogue: Catalog) -> str:
    """Without the dates that Babel would put in it, so that an update changes only what is new."""
    fields = {
        "Language": catalogue.locale_identifier,
        "Plural-Forms": catalogue.plural_forms,
        "Content-Type": "text/plain; charset=utf-8",
    }
    lines = [f"# The {catalogue.locale.english_name} catalogue of Pieli.", 'msgid ""', 'msgstr ""']
    return "\n".join([*lines, *(f'"{name}: {value}\\n"' for name, value in fields.items()), "\n"])


def main() -> None:
    wanted = templates()
    for language in LANGUAGES:
        untranslated = update(CATALOGUES / f"{language}.po", wanted)
        print(f"{language}.po: {len(wanted)} templates, {len(untranslated)} to translate")


if __name__ == "__main__":
    main()
