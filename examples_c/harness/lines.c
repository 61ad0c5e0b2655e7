// Edges and joints.

#include "harness.h"

enum { STRIP = 3 };

static void expect_lengths(const arest_grid *grid, arest_query query, double edge, double fillet, double butt) {
    double lengths[3];
    query.size = sizeof query;
    OK(arest_grid_query_lengths(grid, &query, lengths));
    SAME(lengths[AREST_CREASE_EDGE], edge);
    SAME(lengths[AREST_CREASE_FILLET], fillet);
    SAME(lengths[AREST_CREASE_BUTT], butt);
}

static void test_lists(const arest_grid *grid) {
    const arest_query all = {.size = sizeof all}, cube = {.size = sizeof cube, .object = CUBE};
    const arest_lines *lines;
    double sums[AREST_CREASE_MITRE + 1] = {0};
    OK(arest_grid_query_lines(grid, &cube, &lines));
    for (size_t i = 0; i < lines->count; i++) {
        const double *ends = &lines->xyz[6 * i];
        CHECK(lines->kinds[i] < COUNT(sums) && lines->objects[2 * i + 1] == CUBE);
        CHECK(lines->objects[2 * i] == (lines->kinds[i] == AREST_CREASE_FILLET ? SLAB : CUBE));
        sums[lines->kinds[i]] += hypot(hypot(ends[3] - ends[0], ends[4] - ends[1]), ends[5] - ends[2]);
    }
    SAME(sums[AREST_CREASE_EDGE], 8);
    SAME(sums[AREST_CREASE_FILLET], 4);
    arest_free(lines);

    const arest_joints *joints;
    const uint64_t pairs[] = {SLAB, CUBE, SLAB, STRIP};
    OK(arest_grid_query_joints(grid, &all, &joints));
    CHECK(joints->count == 2 && memcmp(joints->objects, pairs, sizeof pairs) == 0);
    for (int i = 0; i < 2; i++) {
        SAME(joints->fillets[i], i == 0 ? 4 : 0);
        SAME(joints->butts[i], i == 0 ? 0 : 8);
    }
    arest_free(joints);

    FAILS(INVALID_ARGUMENT, "null", arest_grid_query_lines(grid, &all, NULL));
    FAILS(INVALID_ARGUMENT, "sizeof", arest_grid_query_lines(grid, &(arest_query){.size = 0}, &lines));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_query_joints(NULL, &all, &joints));
    FAILS(NOT_FOUND, "99", arest_grid_query_joints(grid, &(arest_query){.size = sizeof all, .zone = UNKNOWN}, &joints));
}

// The stack, whose slab a strip makes 4 long.
void test_lines(void) {
    arest_grid *grid = new_stack();
    add_box(grid, make_box(2, -1, -1, 3, 2, 0));
    arest_query query = {.size = sizeof query};
    double lengths[3];
    FAILS(NOT_COMPUTED, "compute", arest_grid_query_lengths(grid, &query, lengths));
    OK(arest_grid_compute(grid));
    expect_lengths(grid, query, 32 + 8, 4, 8);
    expect_lengths(grid, (arest_query){.object = CUBE}, 8, 2, 0);
    test_lists(grid);
    OK(arest_grid_write_mesh(grid, "lines.obj", AREST_EXPORT_LINES));
    FAILS(INVALID_ARGUMENT, ".obj", arest_grid_write_mesh(grid, "lines.stl", AREST_EXPORT_LINES));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_query_lengths(grid, &query, NULL));
    query.kind = AREST_AREA_HIDDEN;
    FAILS(INVALID_ARGUMENT, "paint", arest_grid_query_lengths(grid, &query, lengths));
    query.kind = AREST_AREA_PAINT;

    // A right angle is no crease any more, so the cube's foot is a butt.
    FAILS(INVALID_ARGUMENT, "crease angle", arest_grid_set_crease_angle(grid, 180));
    OK(arest_grid_set_crease_angle(grid, 100));
    OK(arest_grid_compute(grid));
    expect_lengths(grid, query, 0, 0, 8 + 4);

    OK(arest_grid_set_cell_size(grid, 0.5));
    OK(arest_grid_compute(grid));
    FAILS(UNSUPPORTED, "exact", arest_grid_query_lengths(grid, &query, lengths));
    arest_grid_destroy(grid);
}
