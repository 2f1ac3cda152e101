"""The `[unconfirmed]` table of a code's TOML file: the values that have no official source."""

from collections.abc import Mapping

from pieli.text.messages import Message, Template


def descriptions(table: Mapping[str, str]) -> dict[str, str]:
    """The table's texts as messages. The catalogues hold each of them as a template."""
    return {key: Message(Template(text), {}) for key, text in table.items()}
