// Many objects in one call, names, rounding and bounds.

#include <stddef.h>

#include "harness.h"

static void test_add_all(void) {
    arest_grid *grid = new_stack();
    arest_primitive_desc cube = {sizeof cube, AREST_PRIMITIVE_BOX, {1, 1, 1}};
    const double places[2][12] = {{1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0}, {1, 0, 0, 6, 0, 1, 0, 0, 0, 0, 1, 0}};
    arest_object_desc pair[2] = {{.size = sizeof *pair, .primitive = &cube, .transform = places[0]},
                                 {.size = sizeof *pair, .primitive = &cube, .transform = places[1], .role = UNKNOWN}};
    uint64_t first;
    FAILS(INVALID_ARGUMENT, "item 1", arest_grid_add_all(grid, pair, 2, &first));
    pair[1].role = AREST_ROLE_POSITIVE;
    pair[1].size = 0;
    FAILS(INVALID_ARGUMENT, "size is 0", arest_grid_add_all(grid, pair, 2, &first));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_add_all(grid, NULL, 2, &first));
    OK(arest_grid_add_all(grid, NULL, 0, NULL));
    SAME(measure(grid), STACK_PAINT);

    // As a host lays them out whose header lacks the last fields.
    enum { OLDER = offsetof(arest_object_desc, assembly) };
    arest_object_desc packed[2];
    for (int index = 0; index < 2; index++) {
        pair[index].size = OLDER;
        memcpy((char *)packed + index * OLDER, pair + index, OLDER);
    }
    OK(arest_grid_add_all(grid, packed, 2, &first));
    CHECK(first == CUBE + 1);
    SAME(measure(grid), STACK_PAINT + 10);

    double corners[6];
    const arest_object_info *info;
    OK(arest_grid_set_name(grid, first + 1, "last"));
    FAILS(NOT_FOUND, "99", arest_grid_set_name(grid, UNKNOWN, NULL));
    OK(arest_grid_object_info(grid, first + 1, &info));
    CHECK(strcmp(info->name, "last") == 0);
    arest_free(info);
    OK(arest_grid_bounds(grid, corners));
    SAME(corners[0], -1);
    SAME(corners[3], 6.5);
    FAILS(INVALID_ARGUMENT, "null", arest_grid_bounds(grid, NULL));
    arest_grid_destroy(grid);
}

static void test_rounding(void) {
    arest_grid *grid = new_grid();
    add_box(grid, make_box(-1, -1, -1, 2, 2, 0));
    add_box(grid, make_box(0, 0, 0.001, 1, 1, 1.001));
    OK(arest_grid_set_rounding(grid, &(double){0.001}));
    SAME(measure(grid), STACK_PAINT);
    double used;
    OK(arest_grid_tolerance_used(grid, CUBE, &used));
    CHECK(used > 0.001 && used < 0.003);
    FAILS(NOT_FOUND, "99", arest_grid_tolerance_used(grid, UNKNOWN, &used));
    OK(arest_grid_set_rounding(grid, NULL));
    SAME(measure(grid), STACK_GROSS);
    FAILS(INVALID_ARGUMENT, "rounding", arest_grid_set_rounding(grid, &(double){-1}));
    arest_grid_destroy(grid);
}

void test_batches(void) {
    test_add_all();
    test_rounding();
}
