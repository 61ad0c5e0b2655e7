"""The rows that the panel shows of a JSON report."""

from collections.abc import Iterator
from typing import Any, NamedTuple

# A model can have thousands of enclosed spaces, one in each hollow section. The page lists them all.
SPACES_SHOWN = 12


class Row(NamedTuple):
    name: str
    first: str = ""
    second: str = ""
    coating: int | None = None
    """For a system, whose colour it shows. 0 is no system."""


def sections(report: dict[str, Any]) -> Iterator[tuple[str, list[Row]]]:
    def area(entry: dict[str, Any], key: str = "paint_area") -> str:
        return _figure(entry.get(key), "m²")

    def litres(entry: dict[str, Any]) -> str:
        return _figure(entry.get("litres"), "l")

    areas = [Row(name, area(report, f"{name.lower()}_area")) for name in ("Paint", "Hidden", "Gross")]
    yield "Area", areas

    systems = [Row(each["name"], area(each), litres(each), each["id"]) for each in report.get("coatings", ())]
    yield "Systems", [*systems, Row("No system", area(report, "uncoated_area" if systems else "paint_area"), "", 0)]

    used = [each for each in report.get("products", ()) if each["litres"]]
    order = [Row(each["name"] + _cans(each.get("cans")), litres(each), _cost(each)) for each in used]
    yield "Litres and cost", [*order, Row("Total", litres(report), _cost(report))]

    lengths, names = report.get("lengths", {}), {"fillet": "Fillet welds", "butt": "Butt welds", "edge": "Edges"}
    yield "Welds", [Row(name, _figure(lengths.get(key), "m")) for key, name in names.items()]

    enclosed = report.get("spaces", [])[1:]
    named = [(tank["name"], tank) for tank in report.get("tanks", ())]
    named += [(f"Space {space['id']}", space) for space in enclosed[:SPACES_SHOWN]]
    tanks = [Row(name, area(tank), _figure(tank.get("volume"), "m³")) for name, tank in named]
    yield "Tanks", [*tanks, Row(f"All enclosed ({len(enclosed)})", area(report, "enclosed_area"))]


def _figure(value: float | None, unit: str) -> str:
    """Two decimals, or three significant digits of what is small."""
    if value is None:
        return ""
    return f"{value:,.2f} {unit}" if value >= 1 or value == 0 else f"{value:#.3g} {unit}"


def _cans(count: int | None) -> str:
    return f", {count:.0f} can{'s' * (count != 1)}" if count else ""


def _cost(entry: dict[str, Any]) -> str:
    return f"{entry['cost']:,.2f}" if "cost" in entry else ""
