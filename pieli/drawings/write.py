"""Compose every sheet once, and write it as a DXF file and as a page of a PDF."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from pieli.drawings.contents import contents
from pieli.drawings.context.site import Site
from pieli.drawings.formats.dxf import write_dxf
from pieli.drawings.formats.pdf import Page, page_of, write_pdf
from pieli.drawings.paper.shapes import Sheet
from pieli.drawings.sheets.element import element_sheet
from pieli.drawings.sheets.frame import Heading, Planned, undrawn_sheet
from pieli.drawings.sheets.general_notes import general_assumptions
from pieli.drawings.sheets.subject import Subject
from pieli.model.results import Results
from pieli.runtime.progress import Progress, silent
from pieli.runtime.workers import map_in_order
from pieli.text.messages import translate

BY_MARK, ISSUE_SET = "drawings", "issue-set"
"""The name of each set's folder of DXF files, and of its PDF."""


def write_drawings(
    results: Results,
    folder: Path,
    *,
    dxf: bool,
    pdf: bool,
    workers: int = 1,
    progress: Progress = silent,
    meanwhile: Callable[[], None] = lambda: None,
) -> None:
    """Write `drawings/<mark>.dxf`, the key plans and `issue-set/S-001.dxf` onwards, and a PDF of each set.

    If workers draw the sheets, this process calls `meanwhile` once they are under way.
    """
    if not (dxf or pdf):
        return
    by_mark, issued = contents(results, workers)
    if dxf:
        unlinked = {element.mark for element in results.elements if not element.drawing}
        by_mark = [planned for planned in by_mark if planned.heading.number not in unlinked]
    total, done = len(by_mark) + len(issued), 0

    def pages(name: str, sheets: Sequence[Planned]) -> Iterator[tuple[str, Page]]:
        nonlocal done
        progress("Drawing", done, total)
        draw = partial(_draw, results, folder / name if dxf else None, pdf)
        for planned, page in zip(sheets, map_in_order(draw, sheets, workers), strict=True):
            done += 1
            progress("Drawing", done, total)
            if done == 1 and workers > 1:
                meanwhile()
            if page:
                yield translate(planned.chapter, results.language), page

    for name, sheets in ((BY_MARK, by_mark), (ISSUE_SET, issued)):
        if not sheets:
            continue
        (folder / name if dxf else folder).mkdir(parents=True, exist_ok=True)
        if pdf:
            write_pdf(
                pages(name, sheets), folder / f"{name}.pdf", results.title_block.project or results.project
            )
        else:
            list(pages(name, sheets))


def write_lone_sheet(results: Results, folder: Path) -> None:
    """Of the one element of these results, as `<mark>.dxf` and `<mark>.pdf`."""
    subject = Subject(results.elements, Site(results))
    draw = partial(element_sheet, subject, general_assumptions(results), None)
    page = _draw(results, folder, True, Planned(Heading(subject.title, subject.mark), "", draw))
    write_pdf([(subject.mark, page)] if page else [], folder / f"{subject.mark}.pdf", results.project)


def _draw(results: Results, folder: Path | None, pdf: bool, planned: Planned) -> Page | None:
    def write(sheet: Sheet) -> Page | None:
        if folder:
            write_dxf(sheet, folder / f"{planned.heading.number}.dxf")
        return page_of(sheet) if pdf else None

    try:
        return write(planned.draw())
    except (OSError, MemoryError):
        raise
    except Exception as error:  # One odd element must cost its own sheet only.
        return write(undrawn_sheet(planned.heading, error, results))
