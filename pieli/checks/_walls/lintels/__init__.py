"""Wall that spans: lintels, cantilevers and deep beams."""

from pieli.checks._walls.lintels.bars import span_bars
from pieli.checks._walls.lintels.design import design_span
from pieli.checks._walls.lintels.verify import SpanTrial

__all__ = ["SpanTrial", "design_span", "span_bars"]
