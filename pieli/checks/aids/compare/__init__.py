"""Cases and models under several codes, side by side."""

from pieli.checks.aids.compare.cases import compare_cases
from pieli.checks.aids.compare.models import compare_results
from pieli.checks.aids.compare.translation import parse_codes, settings_under

__all__ = ["compare_cases", "compare_results", "parse_codes", "settings_under"]
