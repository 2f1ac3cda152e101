"""Wall that spans: lintels, cantilevers and deep beams."""

from pieli.checks.members.wall.lintels.buckling import verify_lateral_buckling
from pieli.checks.members.wall.lintels.choose import design_span
from pieli.checks.members.wall.lintels.detail import span_bars
from pieli.checks.members.wall.lintels.verify import SpanTrial

__all__ = ["SpanTrial", "design_span", "span_bars", "verify_lateral_buckling"]
