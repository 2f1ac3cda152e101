"""What each kind of member is called."""

from typing import NamedTuple

from pieli.model.structure import Kind
from pieli.text.messages import Message, say


class KindNames(NamedTuple):
    title: Message
    plural: Message
    in_table: Message


KIND_NAMES: dict[Kind, KindNames] = {
    "wall": KindNames(say("Wall"), say("Walls"), say("wall")),
    "column": KindNames(say("Column"), say("Columns"), say("column")),
    "footing": KindNames(say("Footing"), say("Footings"), say("footing")),
}
