// Distance fields as handles. The two here are cubes of side 2 that share a corner of side 1.

#include "harness.h"

static const double CELL = 0.25;

static arest_field_measures measures_of(const arest_field *field) {
    const arest_field_measures *measures;
    OK(arest_field_measure(field, &measures));
    arest_field_measures copy = *measures;
    arest_free(measures);
    return copy;
}

static arest_field_measures after(const arest_field *field, uint32_t kind, const arest_field *other, double length) {
    arest_field *result;
    OK(arest_field_apply(field, &(arest_field_operation){sizeof(arest_field_operation), kind, other, length}, &result));
    arest_field_measures measures = measures_of(result);
    arest_field_destroy(result);
    return measures;
}

static void make_cubes(arest_field **low, arest_field **high) {
    arest_grid *grid = new_grid();
    box negative = make_box(1, 1, 1, 3, 3, 3);
    uint64_t id;
    add_box(grid, make_box(0, 0, 0, 2, 2, 2));
    OK(arest_grid_add_negative(grid, negative.xyz, 8, BOX_INDICES, 12, &id));
    FAILS(NOT_COMPUTED, "compute", arest_grid_field(grid, NULL, low));
    OK(arest_grid_set_cell_size(grid, CELL));
    OK(arest_grid_compute(grid));
    OK(arest_grid_field(grid, NULL, low));
    arest_field_options options = {.size = sizeof options, .cell_size = 2 * CELL, .objects = &id, .object_count = 1};
    OK(arest_grid_field(grid, &options, high));

    FAILS(INVALID_ARGUMENT, "null", arest_grid_field(grid, NULL, NULL));
    FAILS(INVALID_ARGUMENT, "sizeof", arest_grid_field(grid, &(arest_field_options){.size = 0}, low));
    FAILS(INVALID_ARGUMENT, "empty",
          arest_grid_field(grid, &(arest_field_options){.size = sizeof options, .objects = options.objects}, low));
    id = UNKNOWN;
    FAILS(NOT_FOUND, "99", arest_grid_field(grid, &options, low));
    options.solid = AREST_SOLID_UNION;
    FAILS(INVALID_ARGUMENT, "only one", arest_grid_field(grid, &options, low));
    options.solid = UNKNOWN;
    FAILS(INVALID_ARGUMENT, "AREST_SOLID_", arest_grid_field(grid, &options, low));
    options.objects = NULL;
    FAILS(INVALID_ARGUMENT, "`objects` is null", arest_grid_field(grid, &options, low));
    arest_grid_destroy(grid);
}

static void test_operations(const arest_field *low, const arest_field *high) {
    arest_field_measures found = measures_of(high);
    SAME(found.area, 24);
    CHECK(found.lost_area == 0 && found.cell_size == 2 * CELL);
    for (int i = 0; i < 6; i++) SAME(found.bounds[i], i < 3 ? 1 : 3);
    FAILS(INVALID_ARGUMENT, "`field` is null", arest_field_measure(NULL, &(const arest_field_measures *){NULL}));

    const double volumes[] = {
        [AREST_OPERATION_UNION] = 15, [AREST_OPERATION_INTERSECTION] = 1, [AREST_OPERATION_DIFFERENCE] = 7};
    for (uint32_t kind = 0; kind < COUNT(volumes); kind++) NEAR(after(low, kind, high, 0).volume, volumes[kind], 1e-6);
    // The faces, twelve quarter cylinders, and a sphere.
    NEAR(after(low, AREST_OPERATION_OFFSET, NULL, 0.5).area, 24 + 6 * PI + PI, 0.5);
    NEAR(after(low, AREST_OPERATION_SHELL, NULL, -0.5).volume, 8 - 1, 0.05);
    // The fillets are 6 long, and lie within a square of their width.
    found = after(low, AREST_OPERATION_BLEND, high, 0.5);
    CHECK(found.volume > 15 && found.volume < 15 + 6 * 0.25);

    arest_field *result = NULL;
    arest_field_operation operation = {.size = sizeof operation, .kind = AREST_OPERATION_UNION};
    FAILS(INVALID_ARGUMENT, "`other`", arest_field_apply(low, &operation, &result));
    operation.kind = UNKNOWN;
    FAILS(INVALID_ARGUMENT, "AREST_OPERATION_", arest_field_apply(low, &operation, &result));
    operation.kind = AREST_OPERATION_OFFSET, operation.length = NAN;
    FAILS(INVALID_ARGUMENT, "offset", arest_field_apply(low, &operation, &result));
    operation.size = 0;
    FAILS(INVALID_ARGUMENT, "sizeof", arest_field_apply(low, &operation, &result));
    FAILS(INVALID_ARGUMENT, "null", arest_field_apply(low, NULL, &result));
    CHECK(result == NULL);
}

static void test_sampling(arest_field *field) {
    const double points[] = {2, 2, 0.5, 2, 2, 1.25};
    double numbers[2];
    // A cancel is for the call that is running, and not for the next.
    OK(arest_field_cancel(field));
    OK(arest_field_distances(field, points, 2, numbers));
    for (int i = 0; i < 2; i++) NEAR(numbers[i], 1 - points[3 * i + 2], 0.05);
    OK(arest_field_progress(field, numbers));
    CHECK(numbers[0] == 1);
    FAILS(INVALID_ARGUMENT, "null", arest_field_cancel(NULL));
    FAILS(INVALID_ARGUMENT, "null", arest_field_progress(field, NULL));
    FAILS(INVALID_ARGUMENT, "null", arest_field_distances(field, points, 2, NULL));
    FAILS(INVALID_ARGUMENT, "finite", arest_field_distances(field, (double[]){0, NAN, 0}, 1, numbers));

    // The nodes through the cube's centre, along x.
    const arest_voxels *voxels;
    OK(arest_field_voxels(field, 0, &voxels));
    const size_t *counts = voxels->counts, row = (counts[2] / 2 * counts[1] + counts[1] / 2) * counts[0];
    CHECK(voxels->spacing == 2 * CELL && voxels->origin[0] < 1);
    for (size_t x = 0; x < counts[0]; x++) {
        NEAR(voxels->distances[row + x], fabs(voxels->origin[0] + x * voxels->spacing - 2) - 1, 2 * CELL);
    }
    arest_free(voxels);
    FAILS(INVALID_ARGUMENT, "spacing", arest_field_voxels(field, -1, &voxels));
    FAILS(LIMIT, "spacing", arest_field_voxels(field, 1e-6, &voxels));

    const arest_surface *surface;
    OK(arest_field_contour(field, &surface, numbers));
    CHECK(surface->objects == NULL);
    double summed = spend(surface);
    NEAR(summed, 24, 0.1);
    NEAR(numbers[0], summed, 1e-6);
    FAILS(INVALID_ARGUMENT, "null", arest_field_contour(field, NULL, NULL));
}

// Through a file into a grid in millimetres.
static void test_saving(const arest_field *field) {
    arest_grid *grid = new_grid();
    arest_field *loaded;
    uint64_t id;
    OK(arest_grid_set_unit(grid, 0.001));
    OK(arest_field_save(field, "cube.field"));
    OK(arest_grid_load_field(grid, "cube.field", &loaded));
    FAILS(INVALID_ARGUMENT, "unit", arest_grid_add_field(grid, field, AREST_ROLE_POSITIVE, NULL));
    FAILS(INVALID_ARGUMENT, "AREST_ROLE_", arest_grid_add_field(grid, loaded, UNKNOWN, NULL));
    FAILS(INVALID_ARGUMENT, "`field` is null", arest_grid_add_field(grid, NULL, AREST_ROLE_POSITIVE, NULL));
    OK(arest_grid_add_field(grid, loaded, AREST_ROLE_POSITIVE, &id));
    arest_field_destroy(loaded);
    CHECK(id == 1);
    NEAR(measure(grid), 24e6, 0.1e6);

    FILE *file = fopen("cube.field", "r+b");
    CHECK(file && fseek(file, 200, SEEK_SET) == 0 && fputs("damage", file) >= 0 && fclose(file) == 0);
    FAILS(FORMAT, "cube.field", arest_grid_load_field(grid, "cube.field", &loaded));
    FAILS(IO, "missing.field", arest_grid_load_field(grid, "missing.field", &loaded));
    FAILS(IO, "cube.field", arest_field_save(field, "missing/cube.field"));
    FAILS(INVALID_ARGUMENT, "null", arest_field_save(field, NULL));
    arest_grid_destroy(grid);
}

void test_fields(void) {
    arest_field *low, *high;
    make_cubes(&low, &high);
    test_operations(low, high);
    test_sampling(high);
    test_saving(high);
    arest_field_destroy(low);
    arest_field_destroy(high);
    CALL(arest_field_destroy(NULL));
}
