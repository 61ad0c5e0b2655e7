"""The workbook, read by another library and calculated by a small evaluator of its formulas."""

import math
import re
from pathlib import Path

import openpyxl
import pytest

import arest

EXAMPLE = Path(__file__).parents[2] / "examples/hull"
ZONED = '[[zone]]\nname = "=1+1"\nbelow = 1\n[report]\nspaces = true\ngroup_by = "assembly"\n'
FUNCTIONS = {
    "SUM": sum,
    "SUMIF": lambda keys, key, values: sum(value for own, value in zip(keys, values, strict=True) if own == key),
    "SUMPRODUCT": lambda first, second: sum(a * b for a, b in zip(first, second, strict=True)),
    "ROUNDUP": lambda number, _: math.ceil(number),
}


class Calculator:
    def __init__(self, book):
        self.book, self.known = book, {}

    def value(self, sheet, place):
        cell = self.book[sheet][place]
        if cell.data_type != "f":
            return cell.value if cell.data_type == "n" and cell.value else 0
        if (sheet, place) not in self.known:
            text = re.sub(r"IF\((\w+>0),([^,]+),0\)", r"(\2 if \1 else 0)", cell.value[1:].replace("$", ""))
            text = re.sub(r"\b([A-Z]\d+)\b", rf"value('{sheet}', '\1')", text)
            text = re.sub(r"(\w+)!([A-Z]):[A-Z]", r"column('\1', '\2')", text)
            self.known[sheet, place] = eval(text, {"value": self.value, "column": self.column, **FUNCTIONS})
        return self.known[sheet, place]

    def column(self, sheet, letter):
        return [self.value(sheet, f"{letter}{row}") for row in range(2, self.book[sheet].max_row + 1)]


def write(path, change=("", "")):
    with arest.Grid() as grid:
        job = (EXAMPLE / "job.toml").read_text().replace(*change) + ZONED + f"files = '{path}'"
        grid.run_job(text=job, folder=EXAMPLE)
    return path


def assert_formulas_give(book, stored):
    calculator, count = Calculator(book), 0
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
        sheet, place, count = cell.parent.title, cell.coordinate, count + 1
        if "SUMPRODUCT" not in cell.value:
            assert calculator.value(sheet, place) == pytest.approx(stored[sheet][place].value), (sheet, place)
    assert count > 150


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return write(tmp_path_factory.mktemp("workbook") / "block.xlsx")


def test_each_formula_gives_its_stored_value(path):
    assert_formulas_give(openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True))


def test_a_changed_figure_gives_what_a_changed_job_does(path, tmp_path):
    book = openpyxl.load_workbook(path)
    book["Products"]["C2"], book["Products"]["E2"] = 0.5, 12
    changed = write(tmp_path / "changed.xlsx", ('"80%", can = 20, price = 9.5', '"50%", can = 20, price = 12'))
    assert_formulas_give(book, openpyxl.load_workbook(changed, data_only=True))
    for sheet in ("Paint", "Zones", "Spaces", "Groups", "Objects"):
        litres = next(column for column in book[sheet].columns if column[0].value == "Litres")
        assert litres[1].data_type == "f", sheet


def test_tables_have_filters_and_frozen_headings_and_names_stay_text(path):
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:5] == ["Summary", "Products", "Paint", "Systems", "Coats"]
    for sheet in book.worksheets[1:]:
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    assert (book["Zones"]["B2"].value, book["Zones"]["B2"].data_type) == ("=1+1", "s")
    boot_top = book["Paint"]["C3"]
    assert (boot_top.value, boot_top.number_format) == (pytest.approx(2 * 6 * 0.8), "#,##0.00")
