"""The gettext catalogue and the number format of each language."""

from functools import cache
from gettext import GNUTranslations
from importlib.resources import files
from io import BytesIO
from typing import TYPE_CHECKING

from pieli.model.language import Language

if TYPE_CHECKING:
    from babel.messages.catalog import Catalog

# Babel is imported where it is used, so that a run in English does not wait for it.


@cache
def entries(language: Language) -> "Catalog":
    """The templates of `catalogues/<language>.po`, each with its translation."""
    from babel.messages.catalog import Catalog
    from babel.messages.pofile import read_po

    if language == "en":
        return Catalog(locale=language, fuzzy=False)
    with (files("pieli.text") / "catalogues" / f"{language}.po").open("rb") as file:
        return read_po(file, locale=language)


@cache
def catalogue(language: Language) -> GNUTranslations:
    """Compiled when it is first needed, so that no binary file can fall behind its source."""
    from babel.messages.mofile import write_mo

    compiled = BytesIO()
    write_mo(compiled, entries(language))
    return GNUTranslations(BytesIO(compiled.getvalue()))


@cache
def decimal_mark(language: Language) -> str:
    if language == "en":
        return "."
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(language)


@cache
def plural_examples(language: Language) -> dict[str, int]:
    """A count for each of the language's plural categories, by their names in Unicode's CLDR."""
    if language == "en":
        return {"one": 1, "other": 2}
    from babel import Locale

    category_of = Locale(language).plural_form
    return {category_of(count): count for count in range(200)}
