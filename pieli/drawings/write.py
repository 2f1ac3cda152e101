"""Compose every sheet once, and write it as a DXF file and as a page of the PDF."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pieli.drawings.formats.dxf import write_dxf
from pieli.drawings.formats.pdf import Page, page_of, write_pdf
from pieli.drawings.paper.layout import Views
from pieli.drawings.paper.shapes import Sheet
from pieli.drawings.sheets.element import element_sheet
from pieli.drawings.sheets.frame import Heading, framed
from pieli.drawings.sheets.plan import KeyPlan, key_plans, plan_sheet
from pieli.drawings.sheets.subject import NOT_FOR_CONSTRUCTION, Subject
from pieli.drawings.sheets.warnings import stamp
from pieli.model.results import Results
from pieli.runtime.progress import Progress, silent
from pieli.runtime.workers import map_in_order
from pieli.text.kinds import KIND_NAMES
from pieli.text.messages import say, translate


class _SheetJob(NamedTuple):
    content: KeyPlan | Subject
    chapter: str
    heading: Heading
    file: str | None


def write_drawings(
    results: Results, folder: Path, *, dxf: bool, pdf: bool, workers: int = 1, progress: Progress = silent
) -> None:
    """Write `drawings/<mark>.dxf` and `drawings/plan-01.dxf` onwards, and all of them as `drawings.pdf`."""
    jobs = list(_jobs(results, dxf)) if dxf or pdf else []
    if not jobs:
        return
    (folder / "drawings" if dxf else folder).mkdir(parents=True, exist_ok=True)

    def pages() -> Iterator[tuple[str, Page]]:
        progress("Drawing", 0, len(jobs))
        for i, page in enumerate(map_in_order(partial(_draw, results, folder, pdf), jobs, workers)):
            progress("Drawing", i + 1, len(jobs))
            if page:
                yield translate(jobs[i].chapter, results.language), page

    if pdf:
        write_pdf(pages(), folder / "drawings.pdf", results.title_block.project or results.project)
    else:
        list(pages())


def write_lone_sheet(results: Results, folder: Path) -> None:
    """Of the one element of these results, as `<mark>.dxf` and `<mark>.pdf`."""
    subject, mark = Subject(results.elements, results), results.elements[0].mark or ""
    page = _draw(results, folder, True, _SheetJob(subject, "", Heading(subject.title, mark), f"{mark}.dxf"))
    write_pdf(iter([(mark, page)] if page else []), folder / f"{mark}.pdf", results.project)


def _jobs(results: Results, dxf: bool) -> Iterator[_SheetJob]:
    for plan in key_plans(results):
        file = f"drawings/{plan.number}.dxf" if dxf else None
        yield _SheetJob(plan, say("Key plans"), Heading(plan.title(results), plan.number), file)
    for mark, elements in results.by_mark().items():
        subject = Subject(elements, results)
        element = subject.element
        if element.drawing or (element.parts and not dxf):
            chapter, heading = KIND_NAMES[element.kind].plural, Heading(subject.title, mark)
            yield _SheetJob(subject, chapter, heading, element.drawing if dxf else None)


def _draw(results: Results, folder: Path, pdf: bool, job: _SheetJob) -> Page | None:
    def write(sheet: Sheet) -> Page | None:
        if job.file:
            write_dxf(sheet, folder / job.file)
        return page_of(sheet) if pdf else None

    try:
        content = job.content
        return write(element_sheet(content) if isinstance(content, Subject) else plan_sheet(content, results))
    except (OSError, MemoryError):
        raise
    except Exception as error:  # One odd element must cost its own sheet only.
        return write(_undrawn(job.heading, error, results))


def _undrawn(heading: Heading, error: Exception, results: Results) -> Sheet:
    words = partial(translate, language=results.language)
    warning = f"{words(say('NOT DRAWN'))} - {words(NOT_FOR_CONSTRUCTION)}"
    reason = words(say("Pieli could not draw this sheet. The verdict and the bars are in the report."))
    notice = stamp(warning, f"{heading.title}: {reason} {type(error).__name__}: {error}")
    return framed(lambda room: [Views([notice])], [], heading._replace(warning=warning), results)
