// The handle and its settings.

#include "harness.h"

void test_grid(void) {
    CHECK(CALL(arest_version()) == AREST_VERSION);
    CHECK(strcmp(CALL(arest_last_error()), "") == 0);
    FAILS(INVALID_ARGUMENT, "null", arest_grid_create(NULL));
    CALL(arest_grid_destroy(NULL));
    CALL(arest_free(NULL));

    arest_grid *grid = new_grid();
    SAME(measure(grid), 0);
    add_box(grid, make_box(0, 0, 0, 1, 2, 3));
    double number = -1;
    FAILS(NOT_COMPUTED, "compute", arest_grid_area(grid, AREST_AREA_PAINT, &number));
    CHECK(number == -1);

    // A cancel is for the call that is running, and not for the next.
    OK(arest_grid_cancel(grid));
    SAME(measure(grid), 22);
    OK(arest_grid_progress(grid, &number));
    CHECK(number == 1);

    FAILS(INVALID_ARGUMENT, "`grid` is null", arest_grid_compute(NULL));
    FAILS(INVALID_ARGUMENT, "`grid` is null", arest_grid_cancel(NULL));
    FAILS(INVALID_ARGUMENT, "`progress` is null", arest_grid_progress(grid, NULL));
    arest_grid_destroy(grid);
}

static void test_methods(void) {
    arest_grid *grid = new_stack();
    uint32_t method;
    double error;
    FAILS(NOT_COMPUTED, "compute", arest_grid_method(grid, &method));
    SAME(measure(grid), STACK_PAINT);
    OK(arest_grid_method(grid, &method));
    CHECK(method == AREST_METHOD_EXACT);
    FAILS(UNSUPPORTED, "crofton", arest_grid_standard_error(grid, 0, &error));

    OK(arest_grid_set_resolution(grid, 40, 40, 30));
    NEAR(measure(grid), STACK_PAINT, 0.3);
    OK(arest_grid_method(grid, &method));
    CHECK(method == AREST_METHOD_GRID);

    set_coarse(grid);
    for (uint32_t chosen = AREST_METHOD_GRID; chosen <= AREST_METHOD_FIELD; chosen++) {
        OK(arest_grid_set_method(grid, chosen));
        NEAR(measure(grid), STACK_PAINT, 1);
        OK(arest_grid_method(grid, &method));
        CHECK(method == chosen);
    }
    OK(arest_grid_set_method(grid, AREST_METHOD_CROFTON));
    OK(arest_grid_compute(grid));
    OK(arest_grid_standard_error(grid, 0, &error));
    CHECK(error > 0);
    NEAR(measure(grid), STACK_PAINT, 5 * error);

    const arest_cross_check *check;
    OK(arest_grid_cross_check(grid, &check));
    CHECK(check->method_count == 5 && check->methods[0] == AREST_METHOD_EXACT && check->object_count <= 2);
    for (size_t i = 0; i < check->method_count; i++) NEAR(check->paint_areas[i], STACK_PAINT, 1);
    for (size_t i = 0; i < check->object_count; i++) {
        SAME(check->object_areas[5 * i], check->objects[i] == CUBE ? 5 : 29);
    }
    arest_free(check);
    FAILS(INVALID_ARGUMENT, "null", arest_grid_cross_check(grid, NULL));
    arest_grid_destroy(grid);
}

// The cross-check says why the FIELD method cannot agree on a plate that is thinner than a cell.
static void test_notes(void) {
    arest_grid *grid = new_stack();
    const arest_cross_check *check;
    add_box(grid, make_box(0, 0, 1.51, 1, 1, 1.512));
    set_coarse(grid);
    OK(arest_grid_compute(grid));
    OK(arest_grid_cross_check(grid, &check));
    CHECK(check->note_count > 0 && strstr(check->notes[0], "thin"));
    arest_free(check);
    arest_grid_destroy(grid);
}

static void test_tolerance(void) {
    arest_grid *grid = new_grid();
    add_box(grid, make_box(0, 0, 0, 1, 1, 1));
    add_box(grid, make_box(0, 0, 1.01, 1, 1, 2.01));
    SAME(measure(grid), 12);
    // In millimetres, the gap is a tenth of the default tolerance.
    OK(arest_grid_set_unit(grid, 0.001));
    SAME(measure(grid), 10);
    OK(arest_grid_set_unit(grid, 1));
    OK(arest_grid_set_faceted(grid, 0));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_set_faceted(NULL, 1));
    OK(arest_grid_set_tolerance(grid, 0.02));
    SAME(measure(grid), 10);
    arest_grid_destroy(grid);
}

static void test_refused_settings(void) {
    arest_grid *grid = new_stack();
    OK(arest_grid_compute(grid));
    FAILS(INVALID_ARGUMENT, "AREST_METHOD_", arest_grid_set_method(grid, UNKNOWN));
    FAILS(INVALID_ARGUMENT, "resolution", arest_grid_set_resolution(grid, 10, 0, 10));
    FAILS(INVALID_ARGUMENT, "cell size", arest_grid_set_cell_size(grid, NAN));
    FAILS(INVALID_ARGUMENT, "tolerance", arest_grid_set_tolerance(grid, -1));
    FAILS(INVALID_ARGUMENT, "unit", arest_grid_set_unit(grid, 0));
    FAILS(INVALID_ARGUMENT, "direction", arest_grid_set_up(grid, (double[]){0, 0, 0}));
    FAILS(INVALID_ARGUMENT, "accuracy", arest_grid_set_facet_accuracy(grid, 1));
    FAILS(INVALID_ARGUMENT, "threads", arest_grid_set_threads(grid, UINT32_MAX));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_set_memory_limit(NULL, 0));
    arest_adf_options adf = {.size = sizeof adf, .max_depth = 21};
    FAILS(INVALID_ARGUMENT, "depth", arest_grid_set_adf(grid, &adf));
    arest_crofton_options crofton = {.size = sizeof crofton, .model = UNKNOWN};
    FAILS(INVALID_ARGUMENT, "AREST_LINES_", arest_grid_set_crofton(grid, &crofton));

    // Neither a refusal nor a change of resources costs the results.
    double area;
    OK(arest_grid_set_threads(grid, 3));
    OK(arest_grid_set_memory_limit(grid, 1 << 20));
    OK(arest_grid_area(grid, AREST_AREA_PAINT, &area));
    SAME(area, STACK_PAINT);

    OK(arest_grid_set_cell_size(grid, 0.001));
    OK(arest_grid_set_method(grid, AREST_METHOD_EXACT));
    SAME(measure(grid), STACK_PAINT);
    FAILS(OUT_OF_MEMORY, "limit", arest_grid_solid_area(grid, AREST_SOLID_POSITIVE, &area));
    SAME(measure(grid), STACK_PAINT);
    arest_grid_destroy(grid);
}

// Structs as a host would pass them that was built on an older or a newer header.
static void test_struct_sizes(void) {
    arest_grid *grid = new_stack();
    OK(arest_grid_compute(grid));
    double area;
    arest_query older = {.size = offsetof(arest_query, object), .kind = AREST_AREA_GROSS, .object = UNKNOWN};
    OK(arest_grid_query_area(grid, &older, &area));
    SAME(area, STACK_GROSS);

    struct {
        arest_query known;
        uint64_t added;
    } newer = {{.size = sizeof newer}, 0};
    OK(arest_grid_query_area(grid, &newer.known, &area));
    SAME(area, STACK_PAINT);
    newer.added = 1;
    FAILS(INVALID_ARGUMENT, "update", arest_grid_query_area(grid, &newer.known, &area));
    FAILS(INVALID_ARGUMENT, "sizeof", arest_grid_query_area(grid, &(arest_query){.size = 0}, &area));
    arest_grid_destroy(grid);
}

static void test_reading_back(void) {
    arest_grid *grid = new_grid();
    const arest_settings *settings;
    double progress;
    add_box(grid, make_box(0, 0, 0, 1, 1, 1));
    OK(arest_grid_progress(grid, &progress));
    CHECK(progress == 0);
    OK(arest_grid_set_unit(grid, 0.001));
    OK(arest_grid_set_resolution(grid, 4, 5, 6));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_settings(grid, NULL));
    OK(arest_grid_settings(grid, &settings));
    arest_grid_destroy(grid);
    SAME(settings->tolerance, 0.1);
    CHECK(settings->resolution[2] == 6 && settings->cell_size == 0 && settings->up[2] == 1);
    CHECK(!settings->rounding && !settings->ends && !settings->blocks && settings->crofton->target_error == 0.002);
    arest_free(settings);
}

void test_settings(void) {
    test_methods();
    test_notes();
    test_tolerance();
    test_refused_settings();
    test_struct_sizes();
    test_reading_back();
}
