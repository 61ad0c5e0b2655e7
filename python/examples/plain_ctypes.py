"""Measures a cube on a slab with ctypes alone: no package and no NumPy.

Usage: python plain_ctypes.py target/release/libarest.so
"""

import sys
from ctypes import CDLL, POINTER, byref, c_char_p, c_double, c_size_t, c_uint32, c_uint64, c_void_p
from pathlib import Path

AREST_AREA_PAINT, AREST_AREA_GROSS = 0, 1

# Counter-clockwise from outside. Bits 0, 1 and 2 of a corner's number say whether it is at the high x, y and z.
BOX_SIDES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]


def load(path: Path) -> CDLL:
    """Without argument types, ctypes would pass pointers and counts as C ints."""
    library = CDLL(str(path.absolute()))
    buffers = (c_void_p, POINTER(c_double), c_size_t, POINTER(c_uint32), c_size_t, POINTER(c_uint64))
    library.arest_last_error.restype = c_char_p
    library.arest_grid_create.argtypes = [POINTER(c_void_p)]
    library.arest_grid_destroy.argtypes = [c_void_p]
    library.arest_grid_destroy.restype = None
    library.arest_grid_add_positive.argtypes = buffers
    library.arest_grid_add_negative.argtypes = buffers
    library.arest_grid_compute.argtypes = [c_void_p]
    library.arest_grid_area.argtypes = [c_void_p, c_uint32, POINTER(c_double)]
    return library


def box(low: tuple[float, float, float], high: tuple[float, float, float]) -> tuple[object, int, object, int]:
    """The vertices, their number, the indices and the number of triangles."""
    xyz = [(high if corner >> axis & 1 else low)[axis] for corner in range(8) for axis in range(3)]
    indices = [corner for a, b, c, d in BOX_SIDES for corner in (a, b, c, a, c, d)]
    return (c_double * 24)(*xyz), 8, (c_uint32 * 36)(*indices), 12


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    library = load(Path(sys.argv[1]))

    def check(status: int) -> None:
        if status != 0:
            sys.exit(f"arest: {library.arest_last_error().decode()}")

    grid, paint, gross = c_void_p(), c_double(), c_double()
    check(library.arest_grid_create(byref(grid)))
    try:
        check(library.arest_grid_add_positive(grid, *box((0, 0, 0), (1, 1, 1)), None))
        check(library.arest_grid_add_negative(grid, *box((-1, -1, -0.2), (2, 2, 0)), None))
        check(library.arest_grid_compute(grid))
        check(library.arest_grid_area(grid, AREST_AREA_PAINT, byref(paint)))
        check(library.arest_grid_area(grid, AREST_AREA_GROSS, byref(gross)))
    finally:
        library.arest_grid_destroy(grid)
    print(f"paint area {paint.value:.3f} m2 of {gross.value:.3f} m2")


if __name__ == "__main__":
    main()
