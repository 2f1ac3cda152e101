"""`schedule.xlsx`: elements, bars, totals, and what the totals leave out."""

import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import xlsxwriter

from pieli.io.bar_list import bar_rows, mesh_rows
from pieli.io.printable import printable
from pieli.model.results import Element, Results
from pieli.text.acceptance import acceptance_note
from pieli.text.foundations import FIGURES, HOW_TO_READ, LOAD_KINDS, foundation_rows, proposal_size
from pieli.text.kinds import KIND_NAMES
from pieli.text.messages import say, sentences, translate
from pieli.text.stability import BRACED_BY_OTHERS, building_verdict
from pieli.text.whose_bars import BARS_FROM, whose_bars

Cell = str | float | None


class _Column(NamedTuple):
    title: str
    width: int = 12
    number: str = "0"


class _Listing(NamedTuple):
    title: str
    note: str
    columns: Sequence[_Column]
    rows: list[list[Cell]]
    total: list[Cell] | None = None


_STATUSES = {
    "pass": say("pass"),
    "fail": say("fail"),
    "not_checked": say("not checked"),
    "out_of_scope": say("out of scope"),
}
_IDENTITY = (
    _Column(say("Mark"), 8),
    _Column(say("Kind"), 9),
    _Column(say("Name"), 36),
    _Column(say("Storey"), 16),
    _Column("GlobalId", 25),
    _Column(say("Status"), 13),
)
_REASON = _Column(say("Reason"), 90)
_ONLY_PASSING = say("Only elements that pass are counted. The others are on the sheet Left out.")
_UNSCHEDULED = say("Its bars are the model's. Set model_bars.scheduled to list them.")


def write_schedule(results: Results, path: Path) -> None:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # So that the same results give the same file.
        for sheet in (
            _elements(results),
            _bars(results),
            *_meshes(results),
            _totals(results),
            *_units(results),
            *_foundations(results),
            _left_out(results),
            _notes(results),
        ):
            _add(book, sheet, results)
    path.write_bytes(data.getvalue())


def _identity(element: Element) -> list[Cell]:
    kind, status = KIND_NAMES[element.kind].in_table, _STATUSES[element.status]
    return [element.mark, kind, element.name, element.storey, element.global_id, status]


def _elements(results: Results) -> _Listing:
    columns = [
        *_IDENTITY,
        _Column(say("Utilisation"), number="0.00"),
        _Column(say("Length mm")),
        _Column(say("Height mm")),
        _Column(say("Thickness mm")),
        _Column(say("Strength class")),
        _Column(say("Permanent kN"), number="0.0"),
        _Column(say("Imposed kN"), number="0.0"),
        _Column(say("Snow kN"), number="0.0"),
        _Column(say("Concrete m³"), number="0.00"),
        _Column(say("Steel kg"), number="0.0"),
        _REASON,
        _Column(say("Bars from"), 14),
    ]

    def row(element: Element) -> Iterator[Cell]:
        size, passes = element.geometry, results.is_scheduled(element)
        yield from (*_identity(element), element.utilisation)
        yield from (size.length_mm, size.height_mm, size.thickness_mm) if size else (None,) * 3
        yield element.specification.concrete if element.specification else None
        yield from (element.base_reaction_kN.get(action) for action in ("permanent", "imposed", "snow"))
        yield size.volume_m3 if size else None
        yield sum(bars.mass_kg for bars in element.bars) if passes else None
        yield sentences(acceptance_note(element), element.reason, whose_bars(element))
        yield BARS_FROM[element.bars_from] if element.parts else None

    note = say("Base reactions are characteristic and unreduced.")
    return _Listing(say("Elements"), note, columns, [list(row(element)) for element in results.elements])


def _bars(results: Results) -> _Listing:
    columns = [
        _Column(say("Element"), 9),
        _Column(say("Bar mark"), 9),
        _Column(say("Grade"), 9),
        _Column(say("Diameter mm")),
        _Column(say("Shape"), 8),
        _Column(say("Legs mm"), 34),
        _Column(say("Angles °"), 24),
        _Column(say("Mandrel mm")),
        _Column(say("Cut length mm")),
        _Column(say("Bars per element")),
        _Column(say("Elements")),
        _Column(say("Bars in all")),
        _Column(say("kg per bar"), number="0.000"),
        _Column(say("Mass kg"), number="0.0"),
    ]
    listed = bar_rows(results)
    rows: list[list[Cell]] = [
        [
            *(row.element_mark, bar.mark, bar.grade, bar.diameter_mm, bar.shape),
            " / ".join(map(str, bar.legs_mm)),
            "" if bar.shape == "O" else " / ".join(f"{angle:.0f}" for angle in bar.angles_deg),
            *(bar.mandrel_mm or None, bar.length_mm, row.per_element, row.elements, row.total),
            *(bar.bar_mass_kg, row.total * bar.bar_mass_kg),
        ]
        for row in listed
        for bar in [row.bar]
    ]
    return _Listing(say("Bars"), _ONLY_PASSING, columns, rows)


def _meshes(results: Results) -> Iterator[_Listing]:
    """Only where there is welded mesh."""
    columns = [
        _Column(say("Element"), 9),
        _Column(say("Bar mark"), 9),
        _Column(say("Grade"), 9),
        *(_Column(title) for title in (say("Mesh"), say("Width mm"), say("Length mm"))),
        *(_Column(title) for title in (say("Sheets per element"), say("Elements"), say("Sheets in all"))),
        _Column(say("kg per sheet"), number="0.000"),
        _Column(say("Mass kg"), number="0.0"),
    ]
    rows: list[list[Cell]] = [
        [
            *(row.element_mark, sheet.mark, sheet.wires[0].grade, sheet.name, *sheet.size_mm),
            *(row.per_element, row.elements, row.total, sheet.mass_kg, row.total * sheet.mass_kg),
        ]
        for row in mesh_rows(results)
        for sheet in [row.sheet]
    ]
    if rows:
        yield _Listing(say("Welded mesh"), _ONLY_PASSING, columns, rows)


def _totals(results: Results) -> _Listing:
    passing = [element for element in results.elements if results.is_scheduled(element)]
    kinds = {(bars.mesh, bars.diameter_mm) for element in passing for bars in element.bars}
    sizes = sorted(kinds, key=lambda kind: (bool(kind[0]), kind[::-1]))
    columns = [
        _Column(say("Storey"), 22),
        _Column(say("Concrete m³"), number="0.00"),
        *(_Column(f"{mesh or f'T{size:g}'} kg", number="0.0") for mesh, size in sizes),
        _Column(say("Steel kg"), number="0.0"),
    ]

    def row(name: str, elements: list[Element]) -> list[Cell]:
        masses: dict[tuple[str, float], float] = defaultdict(float)
        for bars in (bars for element in elements for bars in element.bars):
            masses[bars.mesh, bars.diameter_mm] += bars.mass_kg
        volume = sum(element.geometry.volume_m3 for element in elements if element.geometry)
        return [name, volume, *(masses[size] for size in sizes), sum(masses.values())]

    storeys: dict[str, list[Element]] = {storey.name: [] for storey in results.storeys}
    for element in passing:
        storeys.setdefault(element.storey, []).append(element)
    rows = [row(name, elements) for name, elements in storeys.items() if elements]
    return _Listing(say("Totals"), _ONLY_PASSING, columns, rows, row(say("Total"), passing))


def _units(results: Results) -> Iterator[_Listing]:
    """Only where something is precast."""
    columns = [
        _Column(say("Unit"), 12),
        *_IDENTITY,
        *(_Column(title) for title in (say("Length mm"), say("Height mm"), say("Thickness mm"))),
        _Column(say("Mass t"), number="0.0"),
        _Column(say("Gross m²"), number="0.00"),
        _Column(say("Net m²"), number="0.00"),
        _Column(say("Concrete m³"), number="0.00"),
        _Column(say("Strength class")),
        *(_Column(title) for title in (say("Centre x mm"), say("Centre y mm"), say("Centre z mm"))),
        *(_Column(title) for title in (say("Loops"), say("Force in a loop kN"), say("Struts"))),
        _Column(say("Tilting table")),
    ]
    rows: list[list[Cell]] = []
    for element in results.elements:
        if (unit := element.unit) and (size := element.geometry) and element.specification:
            handling = unit.handling if element.is_cleared else None
            forces = [loop.force_kN for loop in handling.loops if not loop.for_erection] if handling else []
            table = say("yes") if handling and handling.tilting_table_deg else None
            rows.append(
                [
                    *(
                        unit.mark,
                        *_identity(element),
                        size.length_mm,
                        size.height_mm,
                        size.overall_thickness_mm,
                    ),
                    *(unit.mass_kg / 1000, unit.gross_area_m2, unit.net_area_m2, size.volume_m3),
                    *(element.specification.concrete, *unit.centre_of_gravity_mm),
                    *((len(forces), max(forces), len(handling.struts)) if handling else (None,) * 3),
                    table,
                ]
            )
    note = say("The mass and thickness are those of all the layers, and the concrete is that of the core.")
    if rows:
        yield _Listing(say("Precast units"), note, columns, rows)


def _foundations(results: Results) -> Iterator[_Listing]:
    columns = [
        _Column(say("No."), 7),
        _Column(say("Kind"), 9),
        _Column(say("Element"), 24),
        _Column(say("Footing"), 9),
        *(_Column(f"{axis} mm") for axis in "XYZ"),
        _Column(say("Length mm")),
        _Column(say("Unit of force"), 8),
        *(_Column(name, 14, "0.0") for _, name in FIGURES.values()),
        _Column(say("Design value in all, kN"), 14, "0.0"),
        _Column(say("Design moment kNm"), 14, "0.0"),
        _Column(say("Proposed footing"), 34),
    ]
    rows: list[list[Cell]] = [
        [
            *(row.number, LOAD_KINDS[row.load.kind], row.name, row.footing),
            *((start + end) / 2 for start, end in zip(row.load.start_mm, row.load.end_mm, strict=True)),
            *(row.length or None, row.unit, *row.figures, row.load.design_kN, row.load.moment_design_kNm),
            proposal_size(row.owner.proposal) if row.owner.proposal else None,
        ]
        for row in foundation_rows(results)
    ]
    if rows:
        yield _Listing(say("Foundation loads"), HOW_TO_READ, columns, rows)


def _left_out(results: Results) -> _Listing:
    left = [element for element in results.elements if element.status != "out_of_scope"]
    left = [element for element in left if not results.is_scheduled(element)]
    rows = [[*_identity(element), _UNSCHEDULED if element.is_cleared else element.reason] for element in left]
    note = say("These elements are left out of the bars, the totals, the BVBS file and the bars in IFC.")
    return _Listing(say("Left out"), note, [*_IDENTITY, _REASON], rows)


def _notes(results: Results) -> _Listing:
    topics = (
        (say("Overall stability"), [building_verdict(building) for building in results.stability]),
        (
            say("Accepted"),
            [f"{e.mark} {e.name}: {e.accepted.reason}" for e in results.elements if e.accepted],
        ),
        (say("Not covered"), results.not_covered),
        (say("Assumption"), results.assumptions),
        (say("Unconfirmed"), results.unconfirmed),
    )
    rows: list[list[Cell]] = [[topic, line] for topic, lines in topics for line in lines]
    note = say("The results are for a responsible engineer to review.")
    return _Listing(say("Notes"), note, [_Column(say("Topic"), 18), _Column(say("Note"), 140)], rows)


def _add(book: xlsxwriter.Workbook, sheet: _Listing, results: Results) -> None:
    """The header is the first row, for whoever reads the sheet by program; the note follows the table."""
    language = results.language
    page = book.add_worksheet(translate(sheet.title, language))
    heading = book.add_format(
        {"bold": True, "bg_color": "#E4E9EE", "bottom": 1, "text_wrap": True, "valign": "top"}
    )
    plain = [book.add_format({"num_format": column.number}) for column in sheet.columns]
    bold = [
        book.add_format({"num_format": column.number, "bold": True, "top": 1}) for column in sheet.columns
    ]
    for index, column in enumerate(sheet.columns):
        page.set_column(index, index, column.width + 1)
        page.write_string(0, index, translate(column.title, language), heading)
    rows = [*sheet.rows, *([sheet.total] if sheet.total else [])]
    for number, row in enumerate(rows, 1):
        for index, (cell, style) in enumerate(zip(row, bold if row is sheet.total else plain, strict=True)):
            if isinstance(cell, str):
                text = translate(cell, language)
                page.write_string(number, index, printable(text), style)  # Never a formula or a link.
            elif cell is not None:
                page.write_number(number, index, round(cell, 4), style)
    note = sentences(sheet.note, BRACED_BY_OTHERS if results.braced_by_others else None)
    page.write_string(len(rows) + 2, 0, translate(note, language), book.add_format({"italic": True}))
    page.autofilter(0, 0, len(sheet.rows), len(sheet.columns) - 1)
    page.freeze_panes(1, 1)
    page.set_landscape()
    page.set_paper(9)
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
    page.set_header(f"&L{printable(results.project)[:80].replace('&', '&&')}, {results.code}&R&A, &P/&N")
