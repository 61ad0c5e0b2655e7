"""The workbook, read by another library and calculated anew by LibreOffice."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

import arest
from support import COMMAND, ROOT

EXAMPLE = ROOT / "examples/hull"
FULL = (EXAMPLE / "job.toml").read_text() + (
    '[[zone]]\nname = "=1+1"\nbelow = 1\n[report]\nspaces = true\ngroup_by = "assembly"\n'
)
MODEL = 'format = 1\nmodel = [{ file = "block-11.obj" }]\n'
PAINTS = MODEL + (
    'product.epoxy = { solids = "80%", price = 9 }\nproduct.unused = { solids = "50%", can = 5, price = 1 }\n'
    'system.main.coats = [{ product = "epoxy", film = "100um", rate = 20 }]\n'
)
JOBS = {
    "full": FULL,
    "no paint": MODEL,
    "no rules": PAINTS,
    "only bare": MODEL + 'paint = [{ system = "bare" }]\n',
    "unused product": PAINTS + 'paint = [{ system = "main" }]\n',
    "on nothing": PAINTS + 'paint = [{ system = "main" }, { system = "bare" }]\n',
    "some stages": PAINTS + 'paint = [{ system = "main" }, { system = "main", stage = "Later", share = "10%" }]\n',
}
# What is changed in the full job, and the same in its workbook: each as a sheet, a row's name, a heading and a figure.
EDITS = {
    '"80%", can = 20, price = 9.5': '"50%", can = 20, price = 12',
    '"primer", film = "20um"': '"primer", film = "35um"',
    "preparation_rate = 10": "preparation_rate = 7",
    'share = "5%"': 'share = "8%"',
}
CHANGES = [
    ("Products", "epoxy", "Volume solids", 0.5),
    ("Products", "epoxy", "Price of a litre, EUR", 12),
    ("Coats", "shop", "Dry film, µm", 35),
    ("Systems", "ballast", "Preparing, m²/h", 7),
]
SHARE = ("Paint", "Touch-up", "Share", 0.08)
AREA = ("Paint", "Topsides and deck", "Paint, m²", 12 * 11.4 + 100)


def cell(book, sheet, name, heading):
    column = [own.value for own in book[sheet][1]].index(heading)
    return next(row for row in book[sheet].iter_rows() if name in [own.value for own in row])[column]


def formulas(book):
    return [own for sheet in book for row in sheet.iter_rows() for own in row if own.data_type == "f"]


def write(path, job):
    with arest.Grid() as grid:
        grid.run_job(text=job + ("" if "[report]" in job else "[report]\n") + f"files = '{path}'", folder=EXAMPLE)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A workbook for each job."""
    folder = tmp_path_factory.mktemp("workbooks")
    edited = [FULL]
    for old, new in EDITS.items():
        assert old in FULL
        edited.append(edited[-1].replace(old, new))
    for name, job in (JOBS | {"changed job": edited[-2], "other share": edited[-1]}).items():
        write(folder / f"{name}.xlsx", job)
    coating = ["--coating", "main=100/80%/30%,50/60%/30%", "--assign", "main=*Deck", "--zone", "low=:1"]
    command = [COMMAND, "area", EXAMPLE / "block-11.obj", *coating, "--report", folder / "no products.xlsx"]
    subprocess.run(command, check=True, capture_output=True)
    return folder


@pytest.fixture(scope="module")
def calculated(folder):
    """The workbooks by name, with the values that LibreOffice finds."""
    office = shutil.which("soffice")
    if not office and os.environ.get("CI") != "true":
        pytest.skip("LibreOffice is not installed")
    assert office, "LibreOffice is not installed"
    (folder / "blank").mkdir()
    cases = {name: (name, []) for name in [*JOBS, "no products"]}
    cases |= {"changed": ("full", CHANGES), "shared": ("full", [*CHANGES, SHARE]), "corrected": ("full", [AREA])}
    for name, (source, changes) in cases.items():
        # A copy has no stored values, so each has to be calculated.
        book = openpyxl.load_workbook(folder / f"{source}.xlsx")
        for *place, figure in changes:
            assert cell(book, *place).font.color.rgb == "FF0000FF", place
            cell(book, *place).value = figure
        book.save(folder / "blank" / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "calculated"]
    subprocess.run([*command, *(folder / "blank").iterdir()], check=True, capture_output=True)
    return {name: stored(folder / "calculated", name) for name in cases}


def stored(folder: Path, name: str):
    return openpyxl.load_workbook(folder / f"{name}.xlsx", data_only=True)


def assert_same(found, expected, cells):
    for own in cells:
        sheet, place = own.parent.title, own.coordinate
        assert found[sheet][place].value == pytest.approx(expected[sheet][place].value, abs=1e-9), (sheet, place)


@pytest.mark.parametrize("name", [*JOBS, "no products"])
def test_each_formula_gives_its_stored_value(folder, calculated, name):
    book = openpyxl.load_workbook(folder / f"{name}.xlsx")
    named = {sheet for own in formulas(book) for sheet in re.findall(r"'([^']+)'!", own.value)}
    assert formulas(book)
    assert named <= set(book.sheetnames)
    assert_same(calculated[name], stored(folder, name), formulas(book))


def test_changed_figures_give_what_a_changed_job_does(folder, calculated):
    book = openpyxl.load_workbook(folder / "full.xlsx")
    cells = [own for sheet in book for row in sheet.iter_rows() for own in row]
    # Where the paint's weight is does not follow.
    weights = [
        own
        for own in cells
        if "Centre of gravity" in f"{own.parent.cell(1, own.column).value}{own.parent.cell(own.row, 1).value}"
    ]
    cells = set(cells) - set(weights)
    assert_same(calculated["changed"], stored(folder, "changed job"), cells)
    order = [own for own in cells if own.parent.title in ("Summary", "Products", "Stages", "Paint", "Products by rule")]
    assert_same(calculated["shared"], stored(folder, "other share"), order)


def test_a_corrected_area_changes_the_order(folder, calculated):
    for product, litres in (("topcoat", 0.06 / 0.6 / 0.65), ("epoxy", (0.2 + 0.04) / 0.8 / 0.7), ("primer", 0)):
        before, after = (
            cell(own, "Products", product, "Litres") for own in (stored(folder, "full"), calculated["corrected"])
        )
        assert after.value - before.value == pytest.approx(100 * litres, abs=1e-6)


def test_it_says_what_it_is_of_and_orders_only_what_is_used(folder):
    summary = {row[0]: row[1] for row in stored(folder, "full")["Summary"].values}
    assert "Blocks 11 and 12" in summary
    assert [summary[label] for label in ("Source files", "Revision", "Date", "Currency")] == [
        "block-11.obj, block-12.obj",
        "B",
        "2026-03-02",
        "EUR",
    ]
    assert [summary[f"Model size, {axis}"] for axis in "xyz"] == pytest.approx([12, 8, 5])
    assert [row[1] for row in stored(folder, "unused product")["Products"].values] == [
        "Product",
        "epoxy",
        None,
        "Total",
    ]


def test_tables_have_totals_filters_and_frozen_headings_and_names_stay_text(folder):
    book = openpyxl.load_workbook(folder / "full.xlsx")
    assert book.sheetnames[:2] == ["Summary", "Products"]
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes == "A2"
        assert sheet.auto_filter.ref == f"A1:{sheet.cell(sheet.max_row - 2, sheet.max_column).coordinate}"
        assert {"Total", "Whole model"} & {own.value for own in sheet[sheet.max_row]}, sheet.title
    assert cell(book, "Zones", "=1+1", "Zone").data_type == "s"
    assert cell(book, "Spaces", "Hold", "Tank").value == "Hold"
    assert book["Paint"].column_dimensions[cell(book, "Paint", "Hold", "System no.").column_letter].hidden
