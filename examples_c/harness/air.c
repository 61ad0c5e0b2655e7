// Openings, leaks, reach and the coatings of places.

#include "harness.h"

static const double LEFT[] = {1, 1, 1}, RIGHT[] = {3, 1, 1}, FAR[] = {9, 9, 9};
static const double INSIDE = 40 + 7.2 - 0.036, OUTSIDE = 128;

// A room of 4 x 2 x 2 in walls of 1, whose middle wall stops 0.2 below its ceiling.
static arest_grid *new_rooms(void) {
    arest_grid *grid = new_grid();
    for (int side = 0; side < 2; side++) {
        add_box(grid, make_box(5 * side - 1, -1, -1, 5 * side, 3, 3));
        add_box(grid, make_box(-1, 3 * side - 1, -1, 5, 3 * side, 3));
        add_box(grid, make_box(-1, -1, 3 * side - 1, 5, 3, 3 * side));
    }
    add_box(grid, make_box(2, 0, 0, 2.01, 2, 1.8));
    return grid;
}

static void test_leaks(void) {
    arest_grid *grid = new_rooms();
    OK(arest_grid_set_opening(grid, 0.4));
    FAILS(INVALID_ARGUMENT, "opening", arest_grid_set_opening(grid, -1));
    SAME(measure(grid), INSIDE + OUTSIDE);
    const arest_spaces *spaces;
    OK(arest_grid_spaces(grid, &spaces));
    CHECK(spaces->count == 3 && isinf(spaces->volumes[0]));
    NEAR(spaces->volumes[1], 8, 0.2);
    arest_free(spaces);

    double xyz[3], width;
    OK(arest_grid_leak(grid, LEFT, RIGHT, xyz, &width));
    NEAR(width, 0.2, 0.05);
    NEAR(xyz[2], 1.9, 0.05);
    OK(arest_grid_leak(grid, LEFT, FAR, NULL, &width));
    CHECK(width == 0);
    FAILS(INVALID_ARGUMENT, "null", arest_grid_leak(grid, LEFT, NULL, xyz, &width));
    arest_grid_destroy(grid);
}

static void test_nearly_closed(void) {
    arest_grid *grid = new_rooms();
    add_box(grid, make_box(2, 0, 1.801, 2.01, 2, 2));
    OK(arest_grid_set_curve_angle(grid, 46));
    FAILS(INVALID_ARGUMENT, "curve angle", arest_grid_set_curve_angle(grid, 62));
    OK(arest_grid_compute(grid));
    const arest_nearly_closed *spaces;
    OK(arest_grid_nearly_closed(grid, &spaces));
    CHECK(spaces->count == 2 && spaces->insides[0] < 2 && spaces->insides[3] > 2);
    NEAR(spaces->volumes[0], 8, 0.01);
    NEAR(spaces->points[2], 1.8005, 0.001);
    arest_free(spaces);
    arest_grid_destroy(grid);
}

static void test_places(void) {
    arest_grid *grid = new_rooms();
    uint64_t bare;
    OK(arest_grid_add_coating(grid, "bare", NULL, 0, &bare));
    arest_place place = {.size = sizeof place, .kind = AREST_PLACE_ENCLOSED_BELOW, .volume = 20};
    OK(arest_grid_set_place_coating(grid, &place, bare));
    place.kind = UNKNOWN;
    FAILS(INVALID_ARGUMENT, "AREST_PLACE_", arest_grid_set_place_coating(grid, &place, bare));
    OK(arest_grid_set_facing_angle(grid, 10));
    FAILS(INVALID_ARGUMENT, "facing angle", arest_grid_set_facing_angle(grid, 91));
    OK(arest_grid_compute(grid));
    double area = area_of(grid, (arest_query){.space = AREST_SPACE_ENCLOSED, .coating = bare});
    SAME(area, INSIDE);
    arest_grid_destroy(grid);
}

static void test_reach(void) {
    arest_grid *grid = new_grid();
    add_box(grid, make_box(0, 0, 0.05, 2, 2, 0.06));
    OK(arest_grid_add_negative(grid, make_box(-2, -2, -1, 4, 4, 0).xyz, 8, BOX_INDICES, 12, NULL));
    OK(arest_grid_set_clearance(grid, 0.3));
    FAILS(INVALID_ARGUMENT, "clearance", arest_grid_set_clearance(grid, NAN));
    OK(arest_grid_compute(grid));
    arest_query query = {.size = sizeof query, .facing = AREST_FACING_DOWN, .reach = AREST_REACH_BEYOND};
    NEAR(area_of(grid, query), 4, 0.05);
    const arest_surface *surface;
    OK(arest_grid_query_surface(grid, &query, &surface));
    CHECK(surface->triangle_count > 0);
    SAME(surface->xyz[3 * surface->indices[0] + 2], 0.05);
    arest_free(surface);
    query.reach = UNKNOWN;
    FAILS(INVALID_ARGUMENT, "AREST_REACH_", arest_grid_query_surface(grid, &query, &surface));
    arest_grid_destroy(grid);
}

void test_air(void) {
    test_leaks();
    test_nearly_closed();
    test_places();
    test_reach();
}
