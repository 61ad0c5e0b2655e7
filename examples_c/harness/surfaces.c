// Surfaces as triangles, and queries on the five solids.

#include "harness.h"

static void test_painted_surfaces(void) {
    const double expected[] = {
        [AREST_AREA_PAINT] = STACK_PAINT, [AREST_AREA_GROSS] = STACK_GROSS, [AREST_AREA_HIDDEN] = 2};
    arest_grid *grid = new_stack();
    const arest_surface *surface;
    FAILS(NOT_COMPUTED, "compute", arest_grid_surface(grid, AREST_AREA_PAINT, &surface));
    OK(arest_grid_compute(grid));
    for (uint32_t kind = 0; kind < COUNT(expected); kind++) {
        OK(arest_grid_surface(grid, kind, &surface));
        CHECK(surface->objects[0] == SLAB && surface->objects[surface->triangle_count - 1] == CUBE);
        double area = spend(surface);
        SAME(area, expected[kind]);
    }
    arest_grid_destroy(grid);
}

// Two cubes of side 2 that share a corner of side 1.
static void test_solids(void) {
    const double expected[] = {[AREST_SOLID_POSITIVE] = 24, [AREST_SOLID_NEGATIVE] = 24, [AREST_SOLID_UNION] = 42,
                               [AREST_SOLID_INTERSECTION] = 6, [AREST_SOLID_DIFFERENCE] = 24};
    arest_grid *grid = new_grid();
    box negative = make_box(1, 1, 1, 3, 3, 3);
    uint64_t positive = add_box(grid, make_box(0, 0, 0, 2, 2, 2));
    OK(arest_grid_add_negative(grid, negative.xyz, 8, BOX_INDICES, 12, NULL));
    OK(arest_grid_set_resolution(grid, 20, 20, 20));
    OK(arest_grid_compute(grid));

    const arest_surface *surface;
    double area;
    for (uint32_t solid = 0; solid < COUNT(expected); solid++) {
        OK(arest_grid_solid_area(grid, solid, &area));
        NEAR(area, expected[solid], 0.03 * expected[solid]);
        OK(arest_grid_solid_surface(grid, solid, &surface));
        CHECK(surface->objects == NULL);
        double summed = spend(surface);
        NEAR(summed, area, 1e-4);
    }
    FAILS(INVALID_ARGUMENT, "AREST_SOLID_", arest_grid_solid_area(grid, UNKNOWN, &area));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_solid_surface(grid, AREST_SOLID_UNION, NULL));

    // One point is below the positive cube, and one is just inside its bottom.
    const double points[] = {0.5, 1, -3, 0.5, 1, 0.25};
    double numbers[2], nearest[6];
    uint64_t objects[2];
    uint32_t triangles[2];
    OK(arest_grid_signed_distances(grid, AREST_SOLID_UNION, points, 2, numbers, nearest, objects, triangles));
    for (int i = 0; i < 2; i++) {
        SAME(numbers[i], -points[3 * i + 2]);
        SAME(nearest[3 * i + 2], 0);
        CHECK(objects[i] == positive && triangles[i] == 0);
    }
    OK(arest_grid_signed_distances(grid, AREST_SOLID_UNION, NULL, 0, NULL, NULL, NULL, NULL));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_signed_distances(grid, 0, points, 2, NULL, NULL, NULL, NULL));

    OK(arest_grid_winding_numbers(grid, AREST_SOLID_POSITIVE, points, 2, numbers));
    for (int i = 0; i < 2; i++) NEAR(numbers[i], i, 0.01);
    FAILS(LIMIT, "count", arest_grid_winding_numbers(grid, AREST_SOLID_POSITIVE, points, SIZE_MAX, numbers));
    arest_grid_destroy(grid);
}

void test_surfaces(void) {
    test_painted_surfaces();
    test_solids();
}
