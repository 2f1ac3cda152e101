"""The report's scripts and styles, each kind joined into one text."""

import re
from functools import cache
from importlib.resources import files

from pieli.model.language import Language
from pieli.text.messages import say, translate

_FOLDER = files("pieli.io.report")
_STYLES = ("base", "layout", "status", "pages", "calculation", "figures", "print")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|function|class) (\w+))", re.MULTILINE)
_PHRASE = re.compile(r'\bsay\(\s*"([^"]+)"')


def read(name: str) -> str:
    return _FOLDER.joinpath(*name.split("/")).read_text(encoding="utf-8")


def style() -> str:
    return "\n".join(read(f"styles/{name}.css") for name in _STYLES)


@cache
def script() -> str:
    """`main.js` after all that it imports, each module in a scope of its own.

    A page opened from disk cannot import modules, and this spares the package a JavaScript build step.
    """
    linked: dict[str, str] = {}

    def link(name: str) -> None:
        source = read(f"scripts/{name}.js")
        for _, needed in _IMPORT.findall(source):
            if needed not in linked:
                link(needed)
        body = _EXPORT.sub("", _IMPORT.sub(r"const \1 = modules.\2;", source))
        exported = ", ".join(_EXPORT.findall(source))
        linked[name] = f"modules.{name} = (() => {{\n{body}return {{ {exported} }};\n}})();\n"

    link("main")
    return "const modules = {};\n" + "\n".join(linked.values())


def phrases(language: Language) -> dict[str, str]:
    """What the scripts `say`, in the language."""
    return {phrase: translate(say(phrase), language) for phrase in _PHRASE.findall(script())}
