"""Writes block-11.obj and block-12.obj: two lengths of a small hull, with ballast tanks in its double bottom.

x runs forward, y to port and z up, in metres. Each part is faceted by itself, as a CAD export's would be.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

Point = tuple[float, float]
Corner = tuple[float, float, float]
Face = list[Corner]

BLOCKS = {"block-11": (0, 6), "block-12": (6, 12)}
HALF_BREADTH, DEPTH, BILGE = 4.0, 5.0, 1.2
PLATE, BAR, TANK_TOP = 0.012, 0.01, 1.4
FLAT, INSIDE, DECKHEAD = HALF_BREADTH - BILGE, HALF_BREADTH - PLATE, DEPTH - PLATE
# Where the floors stand, and whether each has a manhole. Those that have none divide the tanks into bays.
FLOORS = {1.5: True, 4.5: False, 7.5: False, 10.5: True}
# The middle of the manhole in the port tank top.
ACCESS = (9.0, 1.7)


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


def bilge_strake(aft: float, fore: float) -> list[Face]:
    arcs = zip(bilge_arc(BILGE, 12), bilge_arc(BILGE - PLATE, 12), strict=True)
    rings = [[(aft, *outer), (aft, *inner), (fore, *inner), (fore, *outer)] for outer, inner in arcs]
    return [rings[0][::-1], rings[-1], *band(rings)]


def pierced(outline: list[Point], middle: Point, aft: float, fore: float) -> list[Face]:
    """A prism with a manhole of 600 by 400 mm, whose corners are cut off."""
    half = [(0.3, -0.1), (0.3, 0.1), (0.2, 0.2), (-0.2, 0.2)]
    hole = [(middle[0] + way * y, middle[1] + way * z) for way in (1, -1) for y, z in half]
    # The sides of both rings are taken in the order of their directions, and each gives a triangle between the rings.
    rings = [list(pairwise([*ring, ring[0]])) for ring in (outline, hole)]
    sides = sorted((math.atan2(b[1] - a[1], b[0] - a[0]), k, a, b) for k in (0, 1) for a, b in rings[k])
    reached = {k: b for _, k, _, b in sides}
    outlines = []
    for _, k, a, b in sides:
        outlines.append([b, a, reached[0]] if k else [a, b, reached[1]])
        reached[k] = b
    faces = [[(x, *point) for point in own[::way]] for own in outlines for x, way in ((aft, -1), (fore, 1))]
    return faces + prism(outline, aft, fore)[2:] + prism(hole[::-1], aft, fore)[2:]


def tank_top(aft: float, fore: float) -> list[Face]:
    if not aft < ACCESS[0] < fore:
        return box((aft, fore), (0, INSIDE), (TANK_TOP, TANK_TOP + BAR))
    upright = pierced([(aft, 0), (fore, 0), (fore, INSIDE), (aft, INSIDE)], ACCESS, TANK_TOP, TANK_TOP + BAR)
    return [[(x, y, z) for z, x, y in face] for face in upright]


def port_side(aft: int, fore: int) -> Iterator[tuple[str, list[Face]]]:
    along = (aft, fore)
    yield "Bottom", box(along, (0, FLAT), (0, PLATE))
    yield "Bilge", bilge_strake(*along)
    yield "Side", box(along, (INSIDE, HALF_BREADTH), (BILGE, DEPTH))
    yield "Tank top", tank_top(*along)
    floor = [(BAR / 2, PLATE), *bilge_arc(BILGE - PLATE, 7), (INSIDE, TANK_TOP), (BAR / 2, TANK_TOP)]
    for x in (x for x in FLOORS if aft < x < fore):
        yield f"Floor {x}", pierced(floor, (1.7, 0.7), x, x + BAR) if FLOORS[x] else prism(floor, x, x + BAR)
    for number, y in enumerate((1.2, 2.2), 1):
        yield f"Bottom longitudinal {number}", box(along, (y, y + BAR), (PLATE, PLATE + 0.15))
        yield f"Tank top longitudinal {number}", box(along, (y, y + BAR), (TANK_TOP - 0.15, TANK_TOP))
    for x in (x for x in FLOORS if aft < x < fore):
        yield f"Frame {x}", box((x, x + BAR), (INSIDE - 0.2, INSIDE), (TANK_TOP + BAR, DECKHEAD - 0.2))


def parts(aft: int, fore: int) -> Iterator[tuple[str, list[Face]]]:
    for name, faces in port_side(aft, fore):
        yield f"{name} PS", faces
        yield f"{name} SB", [[(x, -y, z) for x, y, z in face[::-1]] for face in faces]
    yield "Centre girder", box((aft, fore), (-BAR / 2, BAR / 2), (PLATE, TANK_TOP))
    yield "Deck", box((aft, fore), (-INSIDE, INSIDE), (DECKHEAD, DEPTH))
    for x in (x for x in FLOORS if aft < x < fore):
        yield f"Beam {x}", box((x, x + BAR), (-INSIDE, INSIDE), (DECKHEAD - 0.2, DECKHEAD))


def write(block: str) -> None:
    lines, count = ["# Written by make_model.py."], 0
    for name, faces in parts(*BLOCKS[block]):
        texts = [[" ".join(f"{round(x, 9) + 0.0:.10g}" for x in corner) for corner in face] for face in faces]
        corners = list(dict.fromkeys(text for face in texts for text in face))
        lines += [f"o {block[-2:]} {name}", *(f"v {text}" for text in corners)]
        lines += ["f " + " ".join(str(count + 1 + corners.index(text)) for text in face) for face in texts]
        count += len(corners)
    Path(__file__).with_name(f"{block}.obj").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    for block in BLOCKS:
        write(block)
