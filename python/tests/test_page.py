"""The HTML report in a real browser. What the view shows is measured against its own ruler."""

import base64
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import arest
from browser import Reader, chromium, colour_of, decoded
from support import COMMAND, box, run, shift

Open = Callable[..., Reader]

NAME = "</script><img src=x onerror=alert(1)> Däck"
# In survey coordinates, where single precision has steps of half a metre.
SITE = np.array([600_000.0, 7_000_000.0, 0.0])


def add_yard(grid: arest.Grid) -> None:
    """A slab of 10 by 6 by 1 m that carries a tank, a mirrored post, a shim over a gap of 1 mm, and twenty studs.

    The tank is 4 by 4 by 3 m with walls of 0.5 m. A wall of 0.2 m parts it, and stops 0.3 m below its ceiling.
    """
    site = shift(*SITE)
    grid.add(*box((0, 0, -1), (10, 6, 0)), name="slab", transform=site)
    (outer, faces), (inner, _) = box((1, 1, 0), (5, 5, 3)), box((1.5, 1.5, 0.5), (4.5, 4.5, 2.5))
    tank = grid.add(np.vstack([outer, inner]), np.vstack([faces, faces[:, ::-1] + 8]), name="tank", transform=site)
    grid.add(*box((2.5, 1.5, 0.5), (2.7, 4.5, 2.2)), name="wall", transform=site)
    attributes = {"grade": "<AH36>", "weight": "33.6742424242424", "level": "-0.000", "mark": "1.10"}
    mirrored = site @ np.diag([-1, 1, 1, 1])
    grid.add(*box((-8, 4, 0), (-7, 5, 2)), name=NAME, transform=mirrored, attributes=attributes)
    grid.add(*box((7, 1, 0.001), (9, 2, 0.011)), name="shim", transform=site)
    for number in range(20):
        stud = site @ shift(0.2 + 0.4 * number, 0.2, 0)
        grid.add(*box((0, 0, 0), (0.1, 0.1, 0.1)), name=f"stud {number}", transform=stud)
    grid.set_coating(tank, grid.add_coating("epoxy", [arest.Coat(100, 0.5)]))
    grid.add_box_zone(SITE - 2, np.add(SITE, (6, 8, -0.5)), name="west")
    grid.add_box_zone(np.add(SITE, (5, -2, -2)), np.add(SITE, (12, 8, -0.5)), name="east")


def yard_page(**settings: Any) -> str:
    with arest.Grid() as grid:
        add_yard(grid)
        for name, value in settings.items():
            getattr(grid, f"set_{name}")(value)
        grid.compute()
        return grid.report("html", leaks=[np.add(SITE, [(2, 3, 1), (4, 3, 1)])])


@pytest.fixture(scope="module")
def yard(tmp_path_factory: pytest.TempPathFactory) -> Path:
    path = tmp_path_factory.mktemp("yard") / "yard.html"
    path.write_text(yard_page(clearance=0.05), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def browser() -> Iterator[Any]:
    with chromium() as browser:
        yield browser


@pytest.fixture
def open_page(browser: Any) -> Iterator[Open]:
    """Every test also holds its pages to no error in the console, and to no request."""
    readers: list[Reader] = []

    def open_page(path: Path, **options: Any) -> Reader:
        readers.append(Reader(browser, path, **options))
        return readers[-1]

    yield open_page
    for reader in readers:
        reader.page.close()
        assert reader.complaints == []


@pytest.fixture
def reader(open_page: Open, yard: Path) -> Reader:
    return open_page(yard)


def about(expected: Any) -> Any:
    """Outlines and the ruler's rounding take a little from what is counted in pixels."""
    return pytest.approx(expected, rel=0.1, abs=0.1)


def test_the_plan_shows_paint_contact_and_doubt_with_their_areas(reader: Reader) -> None:
    reader.press("Top")
    # The tank, the post and the studs stand on the slab, and the wall touches the tank on three sides.
    hidden = 2 * (16 + 1 + 20 * 0.01 + 0.2 * (3 + 2 * 1.7))
    gross = 152 + 80 + 42 + 12.08 + 10 + 4.06 + 20 * 0.06
    expected = {"Painted": f"{gross - hidden:.2f} m²", "Hidden": f"{hidden:.2f} m²", "In doubt": "4.00 m²"}
    assert reader.legend() == expected
    assert reader.areas("Painted", "In doubt") == about([60 - 17.2 - 2, 2])
    reader.entry("Painted").click()
    assert reader.areas("Painted", "Hidden") == about([0, 17.2])
    assert not reader.page.is_visible("#pictures")


def test_a_click_on_a_part_finds_its_row_and_names_stay_text(reader: Reader) -> None:
    reader.press("Top")
    scale, current = reader.scale(), reader.table("Objects").locator("tr[aria-current]")
    reader.page.mouse.click(*reader.at(2.5 * scale, 1.5 * scale))
    assert current.locator("td").all_text_contents()[:5] == ["4", NAME, "", "9.0000", "10.0000"]
    assert reader.page.inner_text("#card h3") == NAME
    assert "grade\n<AH36>\nlevel\n0.000\nmark\n1.10\nweight\n33.674" in reader.page.inner_text("#card")
    # The last stud's row is far beyond those that are drawn.
    reader.page.mouse.click(*reader.at(2.85 * scale, -2.75 * scale))
    assert current.locator("td").nth(1).inner_text() == "stud 19"
    reader.press("Find its row")
    assert 0 < current.bounding_box()["y"] < 560


def test_a_section_shows_the_inside_of_a_tank(reader: Reader) -> None:
    reader.select("scheme", "Space")
    reader.page.uncheck("#through")
    reader.press("Front")
    assert reader.legend()["Space 2"] == f"{42 + 12.08 - 2 * 1.28:.2f} m²"
    assert reader.areas("Space 2") == [0]
    reader.select("axis", "Y")
    assert reader.page.inner_text("#station") == "7\u202f000\u202f003.000 m"
    assert reader.areas("Space 2") == about([3 * 2 - 0.2 * 1.7])
    # The cut runs through the slab, the tank's walls and the wall in it.
    assert np.count_nonzero(reader.pixels().max(axis=2) < 70) / reader.scale() ** 2 == about(10 + 6 + 0.34)
    reader.page.fill("#position", "0.95")
    assert reader.areas("Space 2") == [0]


def test_the_legends_give_coatings_zones_that_overlap_and_reach(reader: Reader) -> None:
    reader.select("scheme", "Coating or system")
    assert reader.legend()["epoxy"] == f"{80 + 42 - 16 - 1.28:.2f} m²"
    reader.select("scheme", "Reach")
    assert float(reader.legend()["Out of reach"].split()[0]) == pytest.approx(4, abs=0.1)
    reader.select("scheme", "Zone")
    assert [reader.legend()[zone] for zone in ("west", "east")] == ["45.00 m²", "38.00 m²"]
    reader.press("Bottom")
    assert reader.areas("west", "east") == about([30, 30])
    reader.entry("east").click()
    assert reader.areas("west", "east") == about([36, 0])


def test_a_row_is_shown_alone(reader: Reader) -> None:
    reader.choose_row("Objects", "Däck")
    reader.press("Front")
    assert reader.areas("Painted") == about([2])
    reader.choose_row("Spaces", "Space 2")
    reader.press("Top")
    assert reader.areas("Space 2", "Outside") == about([9, 0])
    reader.choose_row("Warnings", "faces another solid")
    reader.press("Top")
    assert set(reader.page.inner_text("#focus span").split(" faces ")) == {"slab (no. 1)", "shim (no. 5)"}
    assert all(name in reader.page.inner_text("#card") for name in ('object 1 ("slab")', 'object 5 ("shim")'))
    assert reader.table("Narrow gaps").locator("td").all_inner_texts() == ["1", "slab", "5", "shim", "4.0000"]
    assert reader.areas("Painted", "In doubt") == about([60 - 17.2 - 2, 2])
    reader.press("Show all")
    assert not reader.page.is_visible("#focus")


def test_a_leak_and_a_doubt_are_pinned_where_they_are(reader: Reader) -> None:
    reader.press("Front")
    # The middle of the view is at x = 5 and z = 1.
    assert np.divide(reader.place(".pin.leak"), reader.scale()) == pytest.approx([2.6 - 5, 2.35 - 1], abs=0.15)
    assert np.divide(reader.place(".pin:not(.leak)"), reader.scale()) == pytest.approx([8 - 5, -1], abs=0.05)
    reader.page.click(".pin.leak button")
    assert reader.place(".pin.leak") == pytest.approx((0, 0), abs=1)
    assert reader.page.input_value("#axis") == "0"
    assert reader.table("Leaks").locator("tr[aria-current]").count() == 1


def test_the_mouse_fingers_and_keys_move_the_model(open_page: Open, yard: Path) -> None:
    reader = open_page(yard, has_touch=True)
    page, pin = reader.page, ".pin:not(.leak)"
    session = page.context.new_cdp_session(page)

    def drag(button: str, right: float, up: float) -> None:
        page.mouse.move(*reader.at(-200, 150))
        page.mouse.down(button=button)
        page.mouse.move(*reader.at(-200 + right, 150 + up))
        page.mouse.up(button=button)

    def touch(*moments: list[tuple[float, float]]) -> None:
        points = [[dict(zip("xy", reader.at(*place), strict=True)) for place in places] for places in moments]
        for kind, fingers in zip(("touchStart", "touchMove", "touchEnd"), [*points, []], strict=True):
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    def after(move: Callable[[], object]) -> np.ndarray:
        """Where the pin then is, in the metres of the front view, in which it is at 3, -1."""
        reader.press("Front")
        scale = reader.scale()
        page.focus("canvas")
        move()
        return np.divide(reader.place(pin), scale)

    assert after(lambda: drag("right", 40, -20)) == about(np.add((3, -1), np.divide((40, -20), reader.scale())))
    assert after(lambda: page.keyboard.press("Shift+ArrowUp")) == about([3, -1 + 20 / reader.scale()])
    assert after(lambda: page.keyboard.press("+")) == about([3.75, -1.25])
    assert after(lambda: touch([(-30, 0), (30, 0)], [(-45, 0), (45, 0)])) == about([4.5, -1.5])
    assert (
        after(lambda: (page.mouse.move(*reader.at(0, 0)), page.wait_for_timeout(350), page.mouse.wheel(0, -200)))[0] > 4
    )
    # A quarter turn to the right shows the model from its left, where the pin is 1.5 m before the middle.
    assert after(lambda: drag("left", 236, 0)) == about([1.5, -1])
    assert after(lambda: touch([(-200, 150)], [(36, 150)])) == about([1.5, -1])
    assert after(lambda: [page.keyboard.press("ArrowRight") for _ in range(12)]) == about([1.4, -1])


def test_a_long_table_draws_the_rows_in_sight_and_holds_them_all(reader: Reader) -> None:
    reader.canvas()
    table = reader.table("Objects")
    names = table.locator("tbody td:nth-child(2)")
    assert names.count() == 15
    table.get_by_role("button", name="Next").click()
    table.get_by_text("Rows 16 to 25 of 25").wait_for()
    assert names.last.inner_text().startswith("stud")
    assert table.locator(".scroll").evaluate("it => it.scrollHeight == it.clientHeight"), "it would trap the wheel"
    for wanted, found in ("ah36", [NAME]), ("25", ["stud 19"]), ("5", ["shim", "stud 5", "stud 15"]):
        table.get_by_label("Find").fill(wanted)
        assert names.all_text_contents() == found
    table.get_by_label("Find").fill("STUD 1")
    table.get_by_role("button", name="Object", exact=True).click()
    assert names.all_text_contents() == [f"stud {number}" for number in (1, *range(10, 20))]
    table.get_by_label("Find").fill("")
    reader.press("Unfold 25 rows")
    assert names.count() == 25


def test_the_keys_go_on_from_a_row_that_is_chosen(reader: Reader) -> None:
    reader.canvas()
    reader.table("Objects").locator("tbody tr").first.press("Enter")
    reader.page.keyboard.press("ArrowDown")
    assert reader.page.inner_text("#card h3") == "tank"
    assert reader.page.locator("tr:focus[aria-current] td").nth(1).inner_text() == "tank"
    assert reader.is_in_sight(reader.page.locator("canvas"))


def test_the_pictures_stay_in_print_and_without_scripts_or_webgl(open_page: Open, yard: Path) -> None:
    printed = open_page(yard)
    printed.canvas()
    printed.page.emulate_media(media="print")
    without_webgl = open_page(yard, before="HTMLCanvasElement.prototype.getContext = () => null")
    without_webgl.page.get_by_text("Rows 1 to 15 of 25").wait_for()
    for reader in printed, without_webgl, open_page(yard, java_script_enabled=False):
        assert reader.page.locator("img:visible").count() == 3
        assert not reader.page.is_visible("canvas")


def test_a_page_is_the_same_on_one_thread(yard: Path) -> None:
    assert yard_page(clearance=0.05, threads=1) == yard.read_text(encoding="utf-8")


def test_buried_shells_and_swallowed_parts_are_marked_under_any_method(
    open_page: Open, grid: arest.Grid, tmp_path: Path
) -> None:
    (outer, faces), (inner, _) = box(0, 3000), box(500, 2500)
    grid.set_unit(0.001)
    grid.add(np.vstack([outer, inner]), np.vstack([faces, faces + 8]))
    grid.add(outer, faces[2:], transform=shift(4000, 0, 0))
    grid.add(*box((5000, 1000, 1000), (6000, 2000, 2000)))
    grid.set_method("grid")
    grid.compute()
    grid.write_report(tmp_path / "doubts.html")
    reader = open_page(tmp_path / "doubts.html")
    reader.canvas()
    assert reader.legend() == {"Painted or hidden": f"{54 + 24 + 45 + 6:.2f} m²", "In doubt": "30.00 m²"}
    for warning, area in ("wholly buried", 4), ("taken for a solid", 1):
        reader.choose_row("Warnings", warning)
        reader.entry("Painted or hidden").click()
        reader.press("Top")
        assert reader.areas("In doubt") == about([area])


PRODUCTS = """
format = 1
title = "Blocks <1> & \\"2\\""
revision = "B"
date = "2026-03-02"
currency = "EUR"
model = [{ file = "model.obj" }]
product.epoxy = { solids = "80%", can = 20, price = 10 }
system.shop.coats = [{ product = "epoxy", film = "20um" }]
system.main.coats = [{ product = "epoxy", film = "160um" }]
system.repair.coats = [{ product = "epoxy", film = "80um" }]
system.deck.coats = [{ product = "epoxy", film = "150um" }]
system.deck.stripes = [{ product = "epoxy", film = "80um", width = "50mm" }]
"""

STAGES = """
settings = { blocks = "name", hold_back = "500mm" }
tank = [{ name = "WB 1", points = [[2, 1.5, 0.5]] }]
paint = [
    { name = "Priming", stage = "Shop", system = "shop", surface = "gross" },
    { name = "Shell", stage = "Block", system = "main", hold_back = false },
    { name = "Topsides", stage = "Block", system = "deck", hold_back = false, above = 0.75 },
    { name = "Site joint", stage = "Erection", system = "main", hold_back = true },
    { name = "Damage", stage = "Touch-up", system = "repair", share = "10%", below = 0.5 },
]
"""

Parts = dict[str, list[tuple[np.ndarray, np.ndarray]]]


def hollow(low: tuple[float, ...], high: tuple[float, ...]) -> list[tuple[np.ndarray, np.ndarray]]:
    """A box with walls of 0.1 m."""
    inner, faces = box(np.add(low, 0.1), np.subtract(high, 0.1))
    return [box(low, high), (inner, faces[:, ::-1])]


def run_job(folder: Path, parts: Parts, job: str, *options: str) -> Path:
    with (folder / "model.obj").open("w") as file:
        for name, shells in parts.items():
            print("o", name, file=file)
            for vertices, faces in shells:
                np.savetxt(file, vertices, "v %g %g %g")
                np.savetxt(file, faces - 8, "f %d %d %d")
    (folder / "job.toml").write_text(PRODUCTS + job)
    run(COMMAND, "run", "job.toml", "--report", "job.html", *options, cwd=folder)
    return folder / "job.html"


@pytest.fixture(scope="module")
def blocks(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Two blocks of 4 by 3 by 1 m, end to end. The aft one is a tank."""
    parts = {"aft": hollow((0, 0, 0), (4, 3, 1)), "fore": [box((4, 0, 0), (8, 3, 1))]}
    return run_job(tmp_path_factory.mktemp("blocks"), parts, STAGES)


def test_each_stage_shows_its_own_systems(open_page: Open, blocks: Path) -> None:
    reader = open_page(blocks)
    reader.press("Front")
    # The side is 8 m long and 1 m high, and the middle metre of it is held back.
    assert reader.areas("main", "deck") == about([7 * 0.75 + 1, 7 * 0.25])
    for scheme, areas in {
        "Stage: Shop": {"shop": 8},
        "Stage: Block": {"main": 7 * 0.75, "deck": 7 * 0.25},
        "Stage: Erection": {"main": 1},
        "Stage: Touch-up": {"repair": 4},
        "Stage on top": {"Block": 7, "Erection": 1},
        "Block": {"aft": 4, "fore": 4},
        "Hold-back": {"Held back": 1, "Not held back": 7},
        "Tank": {"WB 1": 3.8 * 0.8},
    }.items():
        reader.select("scheme", scheme)
        if scheme == "Tank":
            reader.entry("No tank").click()
        assert reader.areas(*areas) == about(list(areas.values())), scheme
    reader.select("scheme", "Stage: Shop")
    assert reader.legend() == {"shop": f"{2 * 38 + 2 * (3.8 * 2.8 + 6.6 * 0.8):.2f} m²"}


def test_a_rule_a_stage_a_system_and_a_block_are_shown_alone(open_page: Open, blocks: Path) -> None:
    reader = open_page(blocks)
    for table, row, side, entry, area in (
        ("Rules", "Topsides", "Top", "deck", 7 * 3),
        ("Rules", "Damage", "Bottom", "repair", 8 * 3),
        ("Stages", "Erection", "Top", "main", 1 * 3),
        ("Systems", "shop", "Top", "shop", 8 * 3),
        ("Blocks", "fore", "Top", "fore", 4 * 3),
    ):
        reader.choose_row(table, row)
        reader.press(side)
        assert reader.areas(entry) == about([area]), row
        assert reader.page.inner_text("#card h3") == row
    assert reader.areas("aft") == [0]
    reader.choose_row("Rules", "Topsides")
    assert reader.areas("main") == [0]


def test_the_pictures_have_the_colours_of_their_legend(open_page: Open, blocks: Path) -> None:
    reader = open_page(blocks, java_script_enabled=False)
    keys = reader.page.locator("#pictures .key")
    assert [text.split()[0] for text in keys.all_inner_texts()] == ["main", "deck"]
    main, deck = (colour_of(key) - colour_of(key).mean() for key in keys.all())
    # The faces in sight, each times its cosine to the eye: the top or the bottom, a side and an end.
    above = (21 * 0.62 + 1.75 + 0.75 * 0.75) / (24 * 0.62 + 8 + 3 * 0.75)
    below = (1.75 * 0.6 + 0.75) / (24 * 0.5 + 8 * 0.6 + 3)
    for picture, share in zip(reader.page.locator("img").all(), (above, below), strict=False):
        pixels = decoded(base64.b64decode(picture.get_attribute("src").split(",")[1]))
        of_main, of_deck = (np.count_nonzero(pixels @ hue > 100) for hue in (main, deck))
        assert of_deck / (of_main + of_deck) == pytest.approx(share, abs=0.01)


def test_on_a_phone_the_order_and_a_part_s_card_are_in_sight(open_page: Open, blocks: Path) -> None:
    reader = open_page(blocks, viewport={"width": 360, "height": 700}, has_touch=True)
    reader.canvas()
    reader.page.evaluate("document.getElementById('products').scrollIntoView()")
    for heading in "Cans", "Cost":
        assert reader.is_in_sight(reader.page.locator(f"#products [data-heading={heading}]"))
    reader.page.touchscreen.tap(*reader.at(40, 0))
    assert all(reader.is_in_sight(reader.page.locator(part)) for part in ("#card", "canvas"))
    assert reader.page.inner_text("#card h3") == "fore"
    assert reader.page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_print_is_a_whole_document_whatever_was_clicked(open_page: Open, tmp_path: Path) -> None:
    parts: Parts = {f"stud-{number:03}": [box((2 * number, 0, 0), (2 * number + 1, 1, 1))] for number in range(210)}
    parts["tank"] = hollow((0, 2, 0), (4, 5, 1))
    job = 'settings = { blocks = "name" }\ntank = [{ name = "WB 1", points = [[2, 3, 0.5]] }]\n'
    job += '[[paint]]\nname = "Decks"\nsystem = "deck"\n'
    job += "".join(f'[[paint]]\nname = "Rule {n}"\nsystem = "main"\nobjects = "stud-{n:03}"\n' for n in range(45))
    reader = open_page(run_job(tmp_path, parts, job))
    reader.canvas()
    sheets = reader.printed(tmp_path)
    first, lines = " ".join(sheets[0]), [line for sheet in sheets for line in sheet]
    words = ('Blocks <1> & "2"', "model.obj", "Revision B", "Date 2026-03-02", "Products", "epoxy", "Approved by")
    assert [first.index(word) for word in words] == sorted(first.index(word) for word in words)
    assert "main 270.00 m²" in " ".join(lines)
    # Each row is whole, up to its last column. A stud has 6 m² and 12 m of edges, and `main` takes 0.2 l/m².
    assert all(f"{n + 2} Rule {n} main 6.00 12.00 0.00 0.00 1.20" in lines for n in range(45))
    assert all(any(line.startswith(f"{n + 1} stud-{n:03} 1 6.00 0.00 12.00") for line in lines) for n in range(210))
    assert any(line.startswith(f"1 WB 1 2 {2 * (3.8 * 2.8 + 6.6 * 0.8):.2f}") for line in lines)
    assert any(line.endswith("3.800 × 2.800 × 0.800") for line in lines)  # noqa: RUF001
    assert "200 of 211 rows are printed. The total is that of all." in lines
    for number, sheet in enumerate(sheets, 1):
        assert any(line.endswith(f"Page {number} of {len(sheets)}") for line in sheet)
        studs = [place for place, line in enumerate(sheet) if "stud-" in line]
        assert not studs or any("Litres" in line for line in sheet[: studs[0]])
    reader.table("Blocks").get_by_label("Find").fill("stud-1")
    reader.table("Rules").get_by_role("button", name="Rule", exact=True).click()
    reader.choose_row("Blocks", "stud-105")
    assert reader.printed(tmp_path) == sheets


def test_a_job_shows_its_lines_its_sealed_paint_and_what_no_rule_covers(open_page: Open, tmp_path: Path) -> None:
    parts = {"slab": [box((-1, -1, 0), (2, 2, 0.001))], "cube": hollow((0, 0, -1), (1, 1, 0))}
    reader = open_page(run_job(tmp_path, parts, 'paint = [{ name = "Tops", system = "deck", facing = "up" }]'))
    reader.choose_row("Warnings", "no rule covers")
    assert reader.legend() == {"deck": "9.64 m²", "No coating": "16.21 m²"}
    reader.page.get_by_role("link", name="these parts").click()
    assert reader.page.locator(":target tbody td").all_inner_texts() == ["2", "cube", "3.84"]
    reader.press("Show all")
    reader.select("scheme", "Edges and joints")
    assert reader.legend() == {"Edges": "32.00 m", "Fillets": "4.00 m", "Painted": "25.85 m²"}
    # Their joint is under the slab, which is much thinner than a pixel.
    assert reader.areas("Fillets") == [0]
    reader.choose_row("Joints", "cube")
    assert reader.page.inner_text("#card h3") == "slab (no. 1) and cube (no. 2)"
    reader.page.uncheck("#through")
    # Two of its four sides are in sight, aslant. A line is about three pixels wide.
    edges, fillets = reader.areas("Edges", "Fillets")
    assert edges == 0
    assert 2 < fillets * reader.scale() < 8
