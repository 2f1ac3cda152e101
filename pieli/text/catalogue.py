"""The gettext catalogue and the number format of each language."""

from functools import cache
from gettext import GNUTranslations
from importlib.resources import files
from io import BytesIO

from pieli.model.language import Language

# Babel is imported where it is used, so that a run in English does not wait for it.


@cache
def catalogue(language: Language) -> GNUTranslations:
    """Compiled when it is first needed, so that no binary file can fall behind its source."""
    from babel.messages.catalog import Catalog
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    source = Catalog(locale=language, fuzzy=False)
    for path in sorted((files("pieli.text") / "catalogues").iterdir(), key=lambda path: path.name):
        if path.name.startswith(language) and path.name.endswith(".po"):
            with path.open("rb") as file:
                for entry in read_po(file):
                    if entry.id:
                        source[entry.id] = entry
    compiled = BytesIO()
    write_mo(compiled, source)
    return GNUTranslations(BytesIO(compiled.getvalue()))


@cache
def decimal_mark(language: Language) -> str:
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(language)
