// Adding, changing and listing objects.

#include "harness.h"

static void test_packed_buffers(void) {
    arest_grid *grid = new_grid();
    box cube = make_box(0, 0, 0, 1, 1, 1), floor = make_box(-1, -1, -1, 2, 2, 0), bad = cube;
    double soup[36][3];
    for (int corner = 0; corner < 36; corner++) memcpy(soup[corner], &cube.xyz[3 * BOX_INDICES[corner]], sizeof *soup);
    uint64_t id;
    OK(arest_grid_add_positive(grid, *soup, 36, NULL, 12, &id));
    OK(arest_grid_add_negative(grid, floor.xyz, 8, BOX_INDICES, 12, NULL));

    bad.xyz[4] = NAN;
    FAILS(INVALID_GEOMETRY, "finite", arest_grid_add_positive(grid, bad.xyz, 8, BOX_INDICES, 12, &id));
    FAILS(INVALID_GEOMETRY, "7", arest_grid_add_negative(grid, cube.xyz, 7, BOX_INDICES, 12, &id));
    FAILS(INVALID_GEOMETRY, "three vertices", arest_grid_add_positive(grid, cube.xyz, 8, NULL, 0, &id));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_add_positive(grid, NULL, 8, BOX_INDICES, 12, &id));
    FAILS(LIMIT, "triangles", arest_grid_add_positive(grid, cube.xyz, 8, BOX_INDICES, SIZE_MAX, &id));
    CHECK(id == 1);
    SAME(measure(grid), 5);

    const arest_findings *findings;
    OK(arest_grid_findings(grid, id, &findings));
    CHECK(findings->shells == 1 && findings->welded_vertices == 36 - 8 && findings->patched_holes == 0);
    arest_free(findings);
    FAILS(NOT_FOUND, "99", arest_grid_findings(grid, UNKNOWN, &findings));
    arest_grid_destroy(grid);
}

// Floats with normals between them and short indices, as in a viewer's buffers. The box has no bottom.
static void test_descriptors(void) {
    arest_grid *grid = new_grid();
    box cube = make_box(0, 0, 0, 1, 1, 1);
    float vertices[8][6] = {{0}};
    uint16_t indices[30];
    for (int i = 0; i < 24; i++) vertices[i / 3][i % 3] = (float)cube.xyz[i];
    for (int i = 0; i < 30; i++) indices[i] = (uint16_t)BOX_INDICES[6 + i];
    arest_mesh_desc mesh = {.size = sizeof mesh, .vertices = vertices, .vertex_count = 8, .indices = indices};
    mesh.vertex_stride = sizeof *vertices, mesh.triangle_count = 10;
    mesh.vertex_format = AREST_VERTEX_F32, mesh.index_format = AREST_INDEX_U16;
    const double mirror[] = {-2, 0, 0, 7, 0, 1, 0, 0, 0, 0, 1, 0};
    arest_object_desc object = {.size = sizeof object, .mesh = &mesh, .transform = mirror, .name = "k\xC3\xB8l"};
    uint64_t id;
    OK(arest_grid_add(grid, &object, &id));
    SAME(measure(grid), 8);

    const arest_warnings *warnings;
    OK(arest_grid_warnings(grid, &warnings));
    CHECK(warnings->count == 1 && warnings->kinds[0] == AREST_WARNING_REPAIRED && warnings->objects[0] == id);
    CHECK(strstr(warnings->messages[0], object.name));
    arest_free(warnings);

    OK(arest_grid_set_skin(grid, id, AREST_SKIN_TWO_SIDED));
    FAILS(NOT_COMPUTED, "compute", arest_grid_warnings(grid, &warnings));
    FAILS(INVALID_ARGUMENT, "AREST_SKIN_", arest_grid_set_skin(grid, id, UNKNOWN));
    NEAR(measure(grid), 16, 0.01);

    mesh.vertex_stride = 3;
    FAILS(INVALID_ARGUMENT, "stride", arest_grid_add(grid, &object, NULL));
    object.mesh = NULL;
    FAILS(INVALID_ARGUMENT, "exactly one", arest_grid_add(grid, &object, NULL));

    // A result outlives its grid.
    const arest_object_info *info;
    FAILS(NOT_FOUND, "99", arest_grid_object_info(grid, UNKNOWN, &info));
    OK(arest_grid_object_info(grid, id, &info));
    arest_grid_destroy(grid);
    CHECK(strcmp(info->name, object.name) == 0 && memcmp(info->transform, mirror, sizeof mirror) == 0);
    CHECK(info->role == AREST_ROLE_POSITIVE && info->skin == AREST_SKIN_TWO_SIDED && info->triangle_count == 10);
    arest_free(info);
}

static void test_primitives(void) {
    const struct {
        uint32_t kind;
        double dimensions[5], area;
    } cases[] = {
        {AREST_PRIMITIVE_BOX, {1, 2, 3}, 22},
        {AREST_PRIMITIVE_SPHERE, {2}, 16 * PI},
        {AREST_PRIMITIVE_CYLINDER, {1, 3}, 8 * PI},
        {AREST_PRIMITIVE_CONE, {4, 1, 4}, (16 + 1 + 25) * PI},
        {AREST_PRIMITIVE_CIRCULAR_TORUS, {3, 1, PI}, 6 * PI * PI + 2 * PI},
        {AREST_PRIMITIVE_RECTANGULAR_TORUS, {1, 2, 3, PI}, 3 * PI + 9 * PI + 6},
        {AREST_PRIMITIVE_DISH, {2, 1}, (4 + 5) * PI},
        {AREST_PRIMITIVE_PYRAMID, {8, 8, 2, 2, 4}, 64 + 4 + 100},
    };
    arest_grid *grid = new_grid();
    OK(arest_grid_set_facet_accuracy(grid, 0.02));
    arest_primitive_desc primitive = {.size = sizeof primitive};
    arest_object_desc object = {.size = sizeof object, .primitive = &primitive};
    for (size_t i = 0; i < COUNT(cases); i++) {
        uint64_t id;
        primitive.kind = cases[i].kind;
        memcpy(primitive.dimensions, cases[i].dimensions, sizeof cases[i].dimensions);
        OK(arest_grid_add(grid, &object, &id));
        SAME(measure(grid), cases[i].area);
        OK(arest_grid_remove(grid, id));
    }
    primitive = (arest_primitive_desc){sizeof primitive, AREST_PRIMITIVE_SPHERE, {-1}};
    FAILS(INVALID_GEOMETRY, "radius", arest_grid_add(grid, &object, NULL));
    primitive.kind = UNKNOWN;
    FAILS(INVALID_ARGUMENT, "AREST_PRIMITIVE_", arest_grid_add(grid, &object, NULL));
    arest_grid_destroy(grid);
}

static void test_instances_and_edits(void) {
    arest_grid *grid = new_grid();
    box cube = make_box(0, 0, 0, 1, 1, 1);
    arest_mesh_desc mesh = {.size = sizeof mesh, cube.xyz, 8, .indices = BOX_INDICES, 12};
    arest_object_desc instance = {.size = sizeof instance};
    uint64_t first, second, third;
    FAILS(INVALID_ARGUMENT, "null", arest_grid_add_mesh(grid, NULL, &instance.instance_of));
    OK(arest_grid_add_mesh(grid, &mesh, &instance.instance_of));
    OK(arest_grid_add(grid, &instance, &first));
    OK(arest_grid_add(grid, &instance, &second));
    OK(arest_grid_remove_mesh(grid, instance.instance_of));
    FAILS(NOT_FOUND, "mesh", arest_grid_remove_mesh(grid, instance.instance_of));
    FAILS(NOT_FOUND, "mesh", arest_grid_add(grid, &instance, NULL));
    SAME(measure(grid), 6);

    OK(arest_grid_set_transform(grid, second, (double[]){1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0}));
    FAILS(INVALID_GEOMETRY, "transform", arest_grid_set_transform(grid, second, (double[12]){0}));
    SAME(measure(grid), 10);
    OK(arest_grid_set_role(grid, second, AREST_ROLE_NEGATIVE));
    FAILS(INVALID_ARGUMENT, "AREST_ROLE_", arest_grid_set_role(grid, second, UNKNOWN));
    SAME(measure(grid), 5);
    OK(arest_grid_remove(grid, second));
    FAILS(NOT_FOUND, "removed", arest_grid_remove(grid, second));
    SAME(measure(grid), 6);

    const arest_ids *objects;
    third = add_box(grid, cube);
    OK(arest_grid_objects(grid, &objects));
    CHECK(third > second && objects->count == 2 && objects->ids[0] == first && objects->ids[1] == third);
    arest_free(objects);
    FAILS(INVALID_ARGUMENT, "null", arest_grid_objects(grid, NULL));
    arest_grid_destroy(grid);
}

void test_objects(void) {
    test_packed_buffers();
    test_descriptors();
    test_primitives();
    test_instances_and_edits();
}
