"""A composed sheet, written as DXF or as a page of a PDF."""
