"""CSV and XLSX in which text stays text: a spreadsheet that opens them runs no formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any, TypeAlias

Cell: TypeAlias = str | int | float | None

# Apostrophes already in front count too, so that `unguarded` can undo exactly what `guarded` did.
_FORMULA_START = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠])")
_HARMLESS = re.compile(r"-|[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_NARROWEST, _WIDEST, _EMPTY_WIDTH = 8, 60, 40


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA_START.match(text) and not _HARMLESS.fullmatch(text) else text


def unguarded(text: str) -> str:
    """Undo `guarded`, for a CSV file that we wrote and read again."""
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text


def csv_bytes(rows: Iterable[Sequence[Cell]], separator: str = ",") -> bytes:
    """UTF-8, with a byte-order mark only when Excel needs one to read it rightly."""
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows([_csv_cell(cell) for cell in row] for row in rows)
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "backslashreplace")


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    return guarded(cell) if isinstance(cell, str) else cell


def xlsx_bytes(sheets: Mapping[str, Iterable[Sequence[Cell]]]) -> bytes:
    """One worksheet for each name, headed by its first row.

    A string makes a text cell, even an empty one, so that what is typed there later stays as typed.
    """
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same rows give the same bytes
        for name, rows in sheets.items():
            _add_sheet(book, name, list(rows))
    return stream.getvalue()


def _add_sheet(book: Any, name: str, rows: Sequence[Sequence[Cell]]) -> None:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"num_format": "@", "bold": True, "bottom": 1})
    text = book.add_format({"num_format": "@"})
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                _write_text(sheet, row, column, cell, text if row else heading)
            elif cell is not None:
                sheet.write_number(row, column, cell)
    for column in range(max(map(len, rows), default=0)):
        sheet.set_column(column, column, _width([row[column] for row in rows if column < len(row)]))
    sheet.freeze_panes(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    text = text.encode("utf-8", "backslashreplace").decode()
    if not text:
        sheet.write_blank(row, column, None, style)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup, and would write it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _width(column: Sequence[Cell]) -> int:
    if len(column) > 1 and all(cell == "" for cell in column[1:]):
        return _EMPTY_WIDTH  # room to type
    longest = max(len(str(cell)) for cell in column)
    return min(_WIDEST, max(_NARROWEST, longest + 2))
