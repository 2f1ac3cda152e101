"""What the three steps of a member's design are given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from pieli.checks.codes import DesignCode
from pieli.model.actions import Action
from pieli.model.forces import Loaded
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Member

MemberType = TypeVar("MemberType", bound=Member, covariant=True)
LoadsType = TypeVar("LoadsType", bound=Loaded, covariant=True)


@dataclass(frozen=True)
class DesignTask(Generic[MemberType, LoadsType]):
    member: MemberType
    loads: LoadsType
    actions: tuple[Action, ...]
    code: DesignCode
    settings: Settings
    """With this member's overrides applied."""
    carried_members: Mapping[str, Member] = field(default_factory=dict)
    carried_designs: Mapping[str, Design] = field(default_factory=dict)
    """What may stand on this member and has been designed before it, both by key."""
    bearers: Mapping[str, Member] = field(default_factory=dict)
    """What it stands on or is joined to, by key. Each has its `precast` and `cover` as it is built."""
