"""The languages of the sheets, the schedule and the report."""

from typing import Literal

Language = Literal["en", "fi"]
