"""The workbench's page: the report with its forms, or the forms alone before the first check."""

from importlib.resources import files

from pieli.io.report.page import Addition, report_page
from pieli.model.language import Language
from pieli.model.results import Equilibrium, Results

FOLDER = files("pieli.plugin.workbench")


def page_of(results: Results | None, language: Language, revision: int) -> str:
    has_elements = results is not None and results.count("out_of_scope") < len(results.elements)
    addition = Addition(FOLDER, "workbench" if has_elements else "start", lambda _: {"revision": revision})
    blank = Results(code="", elements=(), equilibrium=Equilibrium(0, 0, 0), language=language)
    return report_page(results or blank, addition)
