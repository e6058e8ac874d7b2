import csv
import io

import openpyxl
import pytest

from grader.storage.spreadsheets import csv_bytes, unguarded, xlsx_bytes

FORMULAS = ["=1+1", "+A1", "-x/2", "-1/2", "@SUM(A1)", " =1", "\tx", "\n=1", "＝1", "'=1"]
PLAIN = [
    "007",
    "-3",
    "-2.5e-3",
    "-",
    "x=1",
    "'quoted'",
    'a,"b"\nc',
    "Zoé",
    "{=1}",
    "<r>&</r>",
    "http://x.test",
]


def read_csv(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", FORMULAS + PLAIN)
def test_csv_guards_formulas_only_and_reversibly(text):
    [[cell]] = read_csv(csv_bytes([[text]]))
    assert cell == (f"'{text}" if text in FORMULAS else text)
    assert unguarded(cell) == text


def test_csv_has_a_mark_only_when_excel_needs_one():
    assert csv_bytes([["a", 1.0, -0.5, None]]) == b"a,1,-0.5,\r\n"
    assert csv_bytes([["é"]]) == "é\r\n".encode("utf-8-sig")


def test_xlsx_keeps_text_as_text_and_numbers_as_numbers():
    texts = FORMULAS + PLAIN
    rows = [["text", "number", "answer"], *([text, 1.5, ""] for text in texts)]
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"Sheet": rows})))["Sheet"]
    found = [(a.value, a.data_type, b.value, c.number_format) for a, b, c in sheet.iter_rows(min_row=2)]
    assert found == [(text, "s", 1.5, "@") for text in texts]
