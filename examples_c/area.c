// Prints the paint area of a model in metres: exactly, or on a grid if a cell size is given.

#include <stdio.h>
#include <stdlib.h>

#include "arest.h"

static void check(arest_status status) {
    if (status != AREST_OK) {
        fprintf(stderr, "area: %s\n", arest_last_error());
        exit(1);
    }
}

int main(int argc, char **argv) {
    char *rest = "";
    double cell_size = argc == 3 ? strtod(argv[2], &rest) : 0;
    if (argc < 2 || argc > 3 || *rest != '\0') {
        fprintf(stderr, "usage: area MODEL [CELL_SIZE], with an OBJ, STL, PLY or glTF file and a size such as 0.02\n");
        return 2;
    }

    arest_grid *grid;
    check(arest_grid_create(&grid));
    check(arest_grid_load(grid, argv[1], NULL, NULL));
    if (argc == 3) check(arest_grid_set_cell_size(grid, cell_size));
    check(arest_grid_compute(grid));

    const arest_warnings *warnings;
    check(arest_grid_warnings(grid, &warnings));
    for (size_t i = 0; i < warnings->count; i++) fprintf(stderr, "warning: %s\n", warnings->messages[i]);
    arest_free(warnings);

    double paint, gross;
    check(arest_grid_area(grid, AREST_AREA_PAINT, &paint));
    check(arest_grid_area(grid, AREST_AREA_GROSS, &gross));
    printf("Paint area: %.1f m2 of %.1f m2 gross\n", paint, gross);

    arest_grid_destroy(grid);
    return 0;
}
