"""`report.html`: one file that holds the results, and the scripts and styles that show them."""

from pieli.io.report.page import write_report

__all__ = ["write_report"]
