"""Writes hull.obj: six metres of a small hull, with a ballast tank in its double bottom and two hollow pillars.

x runs forward, y to port and z up, in metres. Each part is faceted by itself, as a CAD export's would be.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

Point = tuple[float, float]
Corner = tuple[float, float, float]
Face = list[Corner]

LENGTH, HALF_BREADTH, DEPTH, BILGE = 6.0, 4.0, 5.0, 1.2
PLATE, BAR, TANK_TOP = 0.012, 0.01, 1.4
FLAT, INSIDE, DECKHEAD = HALF_BREADTH - BILGE, HALF_BREADTH - PLATE, DEPTH - PLATE


def prism(outline: list[Point], aft: float, fore: float) -> list[Face]:
    """A convex outline in y and z, counter-clockwise, drawn out along x."""
    low, high = ([(x, y, z) for y, z in outline] for x in (aft, fore))
    return [low[::-1], high, *([low[k - 1], low[k], high[k], high[k - 1]] for k in range(len(outline)))]


def box(x: Point, y: Point, z: Point) -> list[Face]:
    return prism([(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])], *x)


def bilge_arc(radius: float, facets: int) -> list[Point]:
    angles = (math.pi / 2 * k / facets for k in range(facets + 1))
    return [(FLAT + radius * math.sin(angle), BILGE - radius * math.cos(angle)) for angle in angles]


def band(rings: list[list[Corner]]) -> list[Face]:
    """The quadrilaterals between each of some closed rings and the next."""
    return [[a[k - 1], a[k], b[k], b[k - 1]] for a, b in pairwise(rings) for k in range(len(a))]


def bilge_strake() -> list[Face]:
    arcs = zip(bilge_arc(BILGE, 12), bilge_arc(BILGE - PLATE, 12), strict=True)
    rings = [[(0.0, *outer), (0.0, *inner), (LENGTH, *inner), (LENGTH, *outer)] for outer, inner in arcs]
    return [rings[0][::-1], rings[-1], *band(rings)]


def pillar(x: float) -> list[Face]:
    profile = [(0.1, TANK_TOP + BAR), (0.1, DECKHEAD), (0.092, DECKHEAD), (0.092, TANK_TOP + BAR)]
    angles = [math.pi * k / 8 for k in range(16)]
    return band([[(x + r * math.cos(a), r * math.sin(a), z) for a in angles] for r, z in [*profile, profile[0]]])


def port_side() -> Iterator[tuple[str, list[Face]]]:
    along = (0.0, LENGTH)
    yield "Bottom", box(along, (0, FLAT), (0, PLATE))
    yield "Bilge", bilge_strake()
    yield "Lower side", box(along, (INSIDE, HALF_BREADTH), (BILGE, 3.2))
    yield "Upper side", box(along, (INSIDE, HALF_BREADTH), (3.2, DEPTH))
    floor = [(0.5, PLATE), *bilge_arc(BILGE - PLATE, 7), (INSIDE, TANK_TOP), (0.5, TANK_TOP)]
    for x in (2, 4):
        yield f"Floor {x}", prism(floor, x, x + BAR)
    for number, y in enumerate((1.2, 2.2), 1):
        yield f"Bottom longitudinal {number}", box(along, (y, y + BAR), (PLATE, PLATE + 0.15))
        yield f"Tank top longitudinal {number}", box(along, (y, y + BAR), (TANK_TOP - 0.15, TANK_TOP))
    for x in range(1, 6):
        yield f"Frame {x}", box((x, x + BAR), (INSIDE - 0.2, INSIDE), (TANK_TOP + BAR, DECKHEAD - 0.2))


def parts() -> Iterator[tuple[str, list[Face]]]:
    for name, faces in port_side():
        yield f"{name} PS", faces
        yield f"{name} SB", [[(x, -y, z) for x, y, z in face[::-1]] for face in faces]
    across = (-INSIDE, INSIDE)
    yield "Tank top", box((0, LENGTH), across, (TANK_TOP, TANK_TOP + BAR))
    yield "Deck", box((0, LENGTH), across, (DECKHEAD, DEPTH))
    for x in range(1, 6):
        yield f"Beam {x}", box((x, x + BAR), across, (DECKHEAD - 0.2, DECKHEAD))
    for number, place in enumerate((1.5, 4.5), 1):
        yield f"Pillar {number}", pillar(place)
    side = [*bilge_arc(BILGE, 12), (HALF_BREADTH, DEPTH)]
    section = side + [(-y, z) for y, z in side[::-1]]
    yield "Next block aft", prism(section, -0.1, 0)
    yield "Next block forward", prism(section, LENGTH, LENGTH + 0.1)


def main() -> None:
    lines, count = ["# Written by make_model.py."], 0
    for name, faces in parts():
        texts = [[" ".join(f"{round(x, 9) + 0.0:.10g}" for x in corner) for corner in face] for face in faces]
        corners = list(dict.fromkeys(text for face in texts for text in face))
        lines += [f"o {name}", *(f"v {text}" for text in corners)]
        lines += ["f " + " ".join(str(count + 1 + corners.index(text)) for text in face) for face in texts]
        count += len(corners)
    Path(__file__).with_name("hull.obj").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
