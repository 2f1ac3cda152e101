"""`tables.xlsx`: a sheet for each topic, with values as numbers and charts that the spreadsheet draws."""

import io
from datetime import datetime
from typing import Any

import xlsxwriter

from pieli.io.aids.plot import COLOURS
from pieli.io.aids.wording import Wording, letters
from pieli.model.aids import Aids, Flow, Grid, Interaction, Points, Topic
from pieli.text.messages import say

_CHART_ROWS = 22


def workbook(aids: Aids) -> bytes:
    data, word = io.BytesIO(), Wording(aids)
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": word.title, "created": datetime(2000, 1, 1)})
        for topic in aids.topics:
            _Page(book, word, topic.title).add_topic(topic)
        page = _Page(book, word, say("Notes"))
        for heading, lines in word.basis():
            page.heading(heading)
            for line in lines:
                page.line(line)
    return data.getvalue()


class _Page:
    """A sheet that is filled from the top down."""

    def __init__(self, book: xlsxwriter.Workbook, word: Wording, title: str) -> None:
        self.book, self.word, self.row = book, word, 0
        self.sheet = book.add_worksheet(word(title))
        self.sheet.set_column(0, 0, 24)
        self.sheet.set_column(1, 120, 10)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)
        self.sheet.fit_to_pages(1, 0)
        self.bold = book.add_format({"bold": True})
        self.head = book.add_format({"bold": True, "bg_color": "#E4E9EE", "align": "right"})
        self.line(f"{word.title}: {word(title)}", book.add_format({"bold": True, "font_size": 14}))
        self.line(word.materials())

    def line(self, text: str, style: Any = None) -> None:
        self.sheet.write_string(self.row, 0, text, style)
        self.row += 1

    def heading(self, text: str) -> None:
        self.row += 1
        self.line(self.word(text), self.bold)

    def add_topic(self, topic: Topic) -> None:
        for note in topic.notes:
            self.line(self.word(note))
        key = letters(topic)
        for remark, letter in key.items():
            self.line(f"{letter} = {self.word(remark)}")
        for flow in topic.flows:
            self._flow(flow)
        for grid in topic.grids:
            self._grid(grid, key)
        for chart in topic.charts:
            self._chart(chart)

    def _label(self, row: int, column: int, label: float | str) -> None:
        if isinstance(label, str):
            self.sheet.write_string(row, column, self.word(label), self.head)
        else:
            self.sheet.write_number(row, column, label, self.head)

    def _grid(self, grid: Grid, key: dict[str, str]) -> None:
        """A remark's letter is in the number's format, so that the cell stays a number."""
        self.heading(grid.title)
        self.sheet.write_string(self.row, 1, self.word(grid.column_title))
        for column, label in enumerate((grid.row_title, *grid.columns)):
            self._label(self.row + 1, column, label)
        self.row += 2
        for label, cells in zip(grid.rows, grid.cells, strict=True):
            self._label(self.row, 0, label)
            for column, cell in enumerate(cells, 1):
                letter = key.get(cell.because, "")
                style = self.book.add_format(
                    {"align": "right", "num_format": f'General" {letter}"' if letter else "General"}
                )
                if cell.value is None:
                    self.sheet.write_string(self.row, column, f"– {letter}", style)
                else:
                    self.sheet.write_number(self.row, column, cell.value, style)
            self.row += 1

    def _flow(self, flow: Flow) -> None:
        self.heading(flow.title)
        for decision in flow.decisions:
            self.line(self.word(decision.question))
            self._answer(say("yes"), decision.outcome)
        self._answer(say("no"), flow.otherwise)

    def _answer(self, answer: str, outcome: str) -> None:
        self._label(self.row, 0, answer)
        self.sheet.write_string(self.row, 1, self.word(outcome))
        self.row += 1

    def _chart(self, chart: Interaction) -> None:
        """The chart, and under it two rows of numbers for each curve."""
        self.heading(chart.title)
        for note in chart.notes:
            self.line(self.word(note))
        if not chart.curves:
            return
        drawn, top = self.book.add_chart({"type": "scatter", "subtype": "straight"}), self.row
        self.row += _CHART_ROWS
        for index, curves in enumerate(chart.curves):
            colour, label = COLOURS[index % len(COLOURS)], self.word(curves.label)
            solid, dashed = (
                {"color": colour, "width": 2},
                {"color": colour, "width": 0.75, "dash_type": "dash"},
            )
            drawn.add_series(self._series(label, curves.member) | {"line": solid})
            section = self.word(say("{label}: the section alone", label=label))
            drawn.add_series(self._series(section, curves.section) | {"line": dashed})
        drawn.set_title({"name": self.word(chart.title), "name_font": {"size": 11}})
        drawn.set_x_axis({"name": "M, kNm", "min": 0, "major_gridlines": {"visible": True}})
        drawn.set_y_axis({"name": "N, kN", "min": 0})
        drawn.set_size({"width": 860, "height": 20 * (_CHART_ROWS - 1)})
        self.sheet.insert_chart(top, 0, drawn)

    def _series(self, name: str, points: Points) -> dict[str, Any]:
        self.line(name)
        ranges = []
        for label, numbers in zip(("M, kNm", "N, kN"), zip(*points, strict=True), strict=True):
            self._label(self.row, 0, label)
            self.sheet.write_row(self.row, 1, numbers)
            ranges.append([self.sheet.name, self.row, 1, self.row, len(points)])
            self.row += 1
        return {"name": name, "categories": ranges[0], "values": ranges[1]}
