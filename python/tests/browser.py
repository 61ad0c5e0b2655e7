"""A report in headless Chromium, as its reader sees and handles it."""

import io
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from support import optional, run

# WebGL without a graphics card.
SOFTWARE = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]


def program(*names: str) -> str:
    """The first of some names that is on the path. The absence of all skips the test, except in CI."""
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"it needs {names[0]}")
    return str(path)


@contextmanager
def chromium() -> Iterator[Any]:
    """The browser that CHROMIUM names, or one on the path."""
    path = program(os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    with optional("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=SOFTWARE)


def decoded(png: bytes) -> np.ndarray:
    return np.asarray(optional("PIL.Image").open(io.BytesIO(png)).convert("RGB")).astype(int)


def colour_of(key: Any) -> np.ndarray:
    """That of a legend's key."""
    return np.array(key.get_attribute("style").split("(")[1].split(")")[0].split(","), float)


class Reader:
    """One open report. Places in the view are in pixels from its middle, to the right and upward."""

    def __init__(self, browser: Any, path: Path, *, before: str = "", **options: Any) -> None:
        self.page = browser.new_page(**{"viewport": {"width": 900, "height": 560}, **options})
        self.complaints: list[str] = []
        self.page.on("console", lambda said: said.type == "error" and self.complaints.append(said.text))
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.on("request", lambda request: request.url != path.as_uri() and self.complaints.append(request.url))
        self.page.add_init_script(before)
        self.page.goto(path.as_uri())

    def canvas(self) -> dict[str, float]:
        """Its box in the window, once it is drawn and in sight."""
        self.page.wait_for_selector("canvas[aria-busy=false]")
        self.page.evaluate("document.getElementById('view').scrollIntoView()")
        return self.page.locator("canvas").bounding_box()

    def at(self, right: float, up: float) -> tuple[float, float]:
        box = self.canvas()
        return box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 - up

    def place(self, selector: str) -> tuple[float, float]:
        (x, y), box = self.at(0, 0), self.page.locator(selector).evaluate("it => it.getBoundingClientRect()")
        return box["x"] - x, y - box["y"]

    def pixels(self) -> np.ndarray:
        """The picture, without what stands over it."""
        png = self.page.screenshot(clip=self.canvas(), style=".stage > :not(canvas) { visibility: hidden }")
        return decoded(png)[4:-4, 4:-4]

    def scale(self) -> float:
        """Pixels to the metre, by the ruler."""
        ruler = self.page.locator("#ruler")
        number, unit = ruler.inner_text().split()
        return ruler.bounding_box()["width"] / float(number) / {"m": 1, "mm": 1e-3}[unit]

    def areas(self, *entries: str) -> list[float]:
        """How many square metres of the picture have the hue of each of some of the legend's entries."""
        pixels, areas = self.pixels(), []
        for entry in entries:
            colour = colour_of(self.entry(entry).locator(".key"))
            cosines = pixels @ colour / np.linalg.norm(pixels, axis=2) / np.linalg.norm(colour)
            areas.append(np.count_nonzero(cosines > 0.996) / self.scale() ** 2)
        return areas

    def legend(self) -> dict[str, str]:
        names, amounts = (self.page.locator(f"#legend .{kind}").all_text_contents() for kind in ("key", "amount"))
        return dict(zip(names, amounts, strict=True))

    def entry(self, name: str) -> Any:
        return self.page.locator("#legend label").filter(has=self.page.get_by_text(name, exact=True))

    def table(self, title: str) -> Any:
        return self.page.locator(f"section:has(> h2:text-is('{title}'))")

    def choose_row(self, title: str, text: str) -> None:
        self.canvas()
        self.table(title).locator("tbody tr", has_text=text).first.click()

    def is_in_sight(self, part: Any) -> bool:
        box, window = part.bounding_box(), self.page.viewport_size
        return all(-1 < box[at] < window[size] - box[size] + 1 for at, size in (("x", "width"), ("y", "height")))

    def printed(self, folder: Path) -> list[list[str]]:
        """The lines of each sheet of A4, with one space between words."""
        self.page.pdf(path=folder / "page.pdf", format="A4")
        text = run(program("pdftotext"), "-layout", "page.pdf", "-", cwd=folder).stdout
        return [[" ".join(line.split()) for line in sheet.splitlines()] for sheet in text.split("\f")[:-1]]

    def press(self, label: str) -> None:
        self.page.get_by_role("button", name=label, exact=True).click()

    def select(self, control: str, label: str) -> None:
        self.page.select_option(f"#{control}", label=label)
