"""The report's scripts and styles, each kind joined into one text."""

import re
from importlib.resources import files
from importlib.resources.abc import Traversable

from pieli.model.language import Language
from pieli.text.catalogue import plural_examples
from pieli.text.messages import Template, wording_of

_FOLDER = files("pieli.io.report")
_STYLES = ("base", "layout", "status", "pages", "calculation", "figures", "analysis", "print")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|function|async function|class) (\w+))", re.MULTILINE)
_SAID = re.compile(r'\bsay\(\s*"([^"]+)"|\bsayPlural\(\s*"([^"]+)",\s*"([^"]+)"')


def read(name: str) -> str:
    return _FOLDER.joinpath(*name.split("/")).read_text(encoding="utf-8")


def style() -> str:
    return "\n".join(read(f"styles/{name}.css") for name in _STYLES)


def script(entry: str = "main", more: Traversable | None = None) -> str:
    """A module after all that it imports, each in a scope of its own. `more` is a folder of further ones.

    A page opened from disk cannot import modules, and this spares the package a JavaScript build step.
    """
    linked: dict[str, str] = {}

    def link(name: str) -> None:
        own = more / "scripts" / f"{name}.js" if more else None
        source = own.read_text(encoding="utf-8") if own and own.is_file() else read(f"scripts/{name}.js")
        for _, needed in _IMPORT.findall(source):
            if needed not in linked:
                link(needed)
        body = _EXPORT.sub("", _IMPORT.sub(r"const \1 = modules.\2;", source))
        exported = ", ".join(_EXPORT.findall(source))
        linked[name] = f"modules.{name} = (() => {{\n{body}return {{ {exported} }};\n}})();\n"

    link(entry)
    return "const modules = {};\n" + "\n".join(linked.values())


def templates_in(source: str) -> list[Template]:
    """The literals that a script or a page template passes to `say` and `sayPlural`."""
    return [Template(text or singular, plural) for text, singular, plural in _SAID.findall(source)]


def phrases(source: str, language: Language) -> dict[str, str | dict[str, str]]:
    """What a script says, in the language. A plural has a wording for each of its categories."""

    def forms(template: Template) -> dict[str, str]:
        examples = plural_examples(language)
        return {category: wording_of(template, language, count) for category, count in examples.items()}

    return {
        template.plural or template.text: forms(template)
        if template.plural
        else wording_of(template, language)
        for template in templates_in(source)
    }
