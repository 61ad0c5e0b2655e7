// A block as a yard has it: open at its ends, with named tanks.

#include "harness.h"

// A duct of 1 x 1 inside and 4 long, with walls 0.1 thick and a bulkhead across its middle. Each of its two bays has
// 4 x 1.95 + 1 m2.
static arest_grid *new_duct(void) {
    arest_grid *grid = new_grid();
    add_box(grid, make_box(0, -0.1, -0.1, 4, 1.1, 0));
    add_box(grid, make_box(0, -0.1, 1, 4, 1.1, 1.1));
    add_box(grid, make_box(0, -0.1, 0, 4, 0, 1));
    add_box(grid, make_box(0, 1, 0, 4, 1.1, 1));
    add_box(grid, make_box(1.95, 0, 0, 2.05, 1, 1));
    return grid;
}

static void test_tanks(void) {
    arest_grid *grid = new_duct();
    double positions[2];
    OK(arest_grid_compute(grid));
    FAILS(INVALID_ARGUMENT, "no ends", arest_grid_end_positions(grid, positions));
    arest_ends ends = {.size = sizeof ends, .low = &(double){0}};
    FAILS(INVALID_ARGUMENT, "axis", arest_grid_set_ends(grid, &ends));
    ends.axis[0] = 1;
    OK(arest_grid_set_ends(grid, &ends));
    const double points[] = {1, 0.5, 0.5, 3, 0.5, 0.5};
    arest_tank tank = {.size = sizeof tank, .points = points, .point_count = 2};
    FAILS(INVALID_ARGUMENT, "`name` is null", arest_grid_set_tanks(grid, &tank, 1));
    tank.name = "WB 1";
    OK(arest_grid_set_tanks(grid, &tank, 1));

    const arest_tanks *tanks;
    FAILS(NOT_COMPUTED, "compute", arest_grid_tanks(grid, &tanks));
    OK(arest_grid_compute(grid));
    OK(arest_grid_end_positions(grid, positions));
    SAME(positions[0], 0);
    NEAR(positions[1], 4, 1e-3);
    OK(arest_grid_tanks(grid, &tanks));
    CHECK(tanks->count == 1 && strcmp(tanks->names[0], "WB 1") == 0 && tanks->space_counts[0] == 2);
    // The cut edges of the walls, 0.44 m2 at each end, are shared with the outside.
    NEAR(tanks->paint_areas[0], 2 * 8.8 + 0.44, 0.03);
    NEAR(tanks->volumes[0], 3.9, 1e-3);
    SAME(area_of(grid, (arest_query){.space = tanks->spaces[1], .facing = AREST_FACING_UP}), 1.95);
    arest_free(tanks);
    arest_grid_destroy(grid);
}

// A cover closes one bay, and hides nothing.
static void test_closure(void) {
    arest_grid *grid = new_duct();
    const double open = measure(grid);
    OK(arest_grid_set_role(grid, add_box(grid, make_box(-0.1, -0.1, -0.1, 0, 1.1, 1.1)), AREST_ROLE_CLOSURE));
    SAME(measure(grid), open);
    arest_query floor = {.facing = AREST_FACING_UP};
    OK(arest_grid_space_at(grid, (double[]){1, 0.5, 0.5}, &floor.space));
    SAME(area_of(grid, floor), 1.95);
    arest_grid_destroy(grid);
}

// Two bars of 1 x 1 x 2 stand end to end.
static void test_blocks(void) {
    arest_grid *grid = new_grid();
    for (int i = 0; i < 2; i++) {
        const uint64_t id = add_box(grid, make_box(2 * i, 0, 0, 2 * i + 2, 1, 1));
        OK(arest_grid_set_attributes(grid, id, (const char *[]){"block", i ? "B" : "A", NULL}));
    }
    FAILS(INVALID_ARGUMENT, "UTF-8", arest_grid_set_blocks(grid, "bl\xF6k"));
    OK(arest_grid_set_blocks(grid, "block"));
    FAILS(INVALID_ARGUMENT, "hold-back", arest_grid_set_hold_back(grid, -1));
    OK(arest_grid_set_hold_back(grid, 0.25));
    const arest_blocks *blocks;
    FAILS(NOT_COMPUTED, "compute", arest_grid_blocks(grid, &blocks));
    OK(arest_grid_compute(grid));
    OK(arest_grid_blocks(grid, &blocks));
    CHECK(blocks->count == 2 && strcmp(blocks->names[1], "B") == 0);
    CHECK(blocks->object_counts[0] == 1 && blocks->objects[1] == 2 && blocks->site_fillets[0] == 0);
    SAME(blocks->paint_areas[0], 9);
    SAME(blocks->faying_areas[0], 1);
    SAME(blocks->site_butts[0], 2);
    NEAR(blocks->hold_back_areas[0], 1, 1e-3);
    NEAR(area_of(grid, (arest_query){.hold_back = -1}), 16, 2e-3);
    SAME(area_of(grid, (arest_query){.bore = 1}), 0);
    arest_free(blocks);
    arest_grid_destroy(grid);
}

void test_yard(void) {
    test_tanks();
    test_closure();
    test_blocks();
}
