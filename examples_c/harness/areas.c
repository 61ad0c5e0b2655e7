// Areas by object, triangle, zone, facing, coating and space.

#include "harness.h"

static void test_objects_and_triangles(void) {
    arest_grid *grid = new_stack();
    double area, areas[12];
    OK(arest_grid_compute(grid));
    OK(arest_grid_area(grid, AREST_AREA_HIDDEN, &area));
    SAME(area, 2);
    OK(arest_grid_object_area(grid, SLAB, AREST_AREA_PAINT, &area));
    SAME(area, 29);
    OK(arest_grid_triangle_areas(grid, CUBE, AREST_AREA_PAINT, areas, 12));
    for (int i = 0; i < 12; i++) SAME(areas[i], i < 2 ? 0 : 0.5);

    FAILS(INVALID_ARGUMENT, "AREST_AREA_", arest_grid_area(grid, UNKNOWN, &area));
    FAILS(NOT_FOUND, "99", arest_grid_object_area(grid, UNKNOWN, AREST_AREA_PAINT, &area));
    FAILS(INVALID_ARGUMENT, "12 triangles", arest_grid_triangle_areas(grid, CUBE, AREST_AREA_PAINT, areas, 11));
    arest_grid_destroy(grid);
}

static void test_zones_and_facing(void) {
    arest_grid *grid = new_stack();
    box half = make_box(0.5, -5, -5, 5, 5, 5);
    const double low[] = {-1, -1, 0}, high[] = {2, 2, 0.25};
    uint64_t mesh_zone, box_zone, band;
    OK(arest_grid_add_zone(grid, half.xyz, 8, BOX_INDICES, 12, &mesh_zone));
    OK(arest_grid_add_box_zone(grid, low, high, "on the slab", &box_zone));
    OK(arest_grid_add_band_zone(grid, 0.5, INFINITY, NULL, &band));
    FAILS(INVALID_GEOMETRY, "no volume", arest_grid_add_zone(grid, half.xyz, 8, BOX_INDICES, 2, NULL));
    FAILS(INVALID_ARGUMENT, "`high` is null", arest_grid_add_box_zone(grid, low, NULL, NULL, NULL));
    FAILS(INVALID_GEOMETRY, "band", arest_grid_add_band_zone(grid, 0, NAN, NULL, NULL));
    SAME(measure(grid), STACK_PAINT);

    double area;
    OK(arest_grid_zone_area(grid, mesh_zone, &area));
    SAME(area, STACK_PAINT / 2);
    FAILS(INVALID_ARGUMENT, "no zone", arest_grid_zone_area(grid, CUBE, &area));
    SAME(area_of(grid, (arest_query){.zone = box_zone}), 8 + 1);
    SAME(area_of(grid, (arest_query){.zone = box_zone, .object = CUBE}), 1);
    SAME(area_of(grid, (arest_query){.zone = band}), 3);
    SAME(area_of(grid, (arest_query){.zone = band, .facing = AREST_FACING_SIDE}), 2);
    SAME(area_of(grid, (arest_query){.facing = AREST_FACING_DOWN}), 9);

    OK(arest_grid_set_up(grid, (double[]){1, 0, 0}));
    OK(arest_grid_compute(grid));
    SAME(area_of(grid, (arest_query){.facing = AREST_FACING_UP}), 3 + 1);
    SAME(area_of(grid, (arest_query){.zone = band}), STACK_PAINT / 2);
    arest_grid_destroy(grid);
}

static void test_coatings(void) {
    arest_grid *grid = new_stack();
    const arest_coat coats[] = {{200, 0.8, 0.5}, {100, 0.5, 0}}, in_percent = {200, 80, 50};
    arest_query query = {.size = sizeof query};
    FAILS(INVALID_ARGUMENT, "solids", arest_grid_add_coating(grid, NULL, &in_percent, 1, &query.coating));
    OK(arest_grid_add_coating(grid, "epoxy", coats, 2, &query.coating));
    OK(arest_grid_set_coating(grid, CUBE, query.coating));
    FAILS(NOT_FOUND, "coating", arest_grid_set_coating(grid, SLAB, UNKNOWN));
    OK(arest_grid_compute(grid));

    double litres;
    SAME(area_of(grid, query), 5);
    SAME(area_of(grid, (arest_query){.coating = AREST_UNCOATED}), 29);
    OK(arest_grid_query_litres(grid, &query, &litres));
    SAME(litres, 5 * (0.5 + 0.2));
    query.coating = UNKNOWN;
    FAILS(NOT_FOUND, "coating", arest_grid_query_litres(grid, &query, &litres));
    arest_grid_destroy(grid);
}

// A cube of side 4 with a void of side 2: one mesh, whose inner shell is mirrored and so faces inward.
static void test_spaces(void) {
    const box shells[] = {make_box(0, 0, 0, 4, 4, 4), make_box(3, 1, 1, 1, 3, 3)};
    const double in_void[] = {2, 2, 2}, in_wall[] = {0.5, 2, 2}, outside[] = {9, 9, 9};
    uint32_t indices[72];
    for (uint32_t i = 0; i < 72; i++) indices[i] = BOX_INDICES[i % 36] + i / 36 * 8;
    arest_grid *grid = new_grid();
    OK(arest_grid_add_positive(grid, (const double *)shells, 16, indices, 24, NULL));
    SAME(measure(grid), 96 + 24);

    double area;
    uint64_t id;
    OK(arest_grid_space_area(grid, in_void, &area));
    SAME(area, 24);
    OK(arest_grid_space_at(grid, outside, &id));
    CHECK(id == AREST_SPACE_OUTSIDE);
    FAILS(INVALID_ARGUMENT, "inside", arest_grid_space_area(grid, in_wall, &area));
    FAILS(INVALID_ARGUMENT, "finite", arest_grid_space_at(grid, (double[]){0, NAN, 0}, &id));

    const arest_spaces *spaces;
    OK(arest_grid_spaces(grid, &spaces));
    CHECK(spaces->count == 2);
    SAME(spaces->paint_areas[0], 96);
    for (int i = 0; i < 6; i++) NEAR(spaces->boxes[6 + i], i < 3 ? 1 : 3, 1e-3);
    OK(arest_grid_space_at(grid, &spaces->points[3], &id));
    SAME(area_of(grid, (arest_query){.space = id, .facing = AREST_FACING_UP}), 4);
    arest_free(spaces);

    OK(arest_grid_set_cell_size(grid, 0.5));
    OK(arest_grid_compute(grid));
    FAILS(UNSUPPORTED, "exact", arest_grid_spaces(grid, &spaces));
    const arest_nearly_closed *leaking;
    FAILS(UNSUPPORTED, "exact", arest_grid_nearly_closed(grid, &leaking));
    arest_grid_destroy(grid);
}

void test_areas(void) {
    test_objects_and_triangles();
    test_zones_and_facing();
    test_coatings();
    test_spaces();
}
