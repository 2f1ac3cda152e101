"""Read a workbook back."""

from python_calamine import CalamineWorkbook


def read_workbook(path):
    """The rows of each sheet, by its name."""
    book = CalamineWorkbook.from_path(path)
    return {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python() for name in book.sheet_names
    }
