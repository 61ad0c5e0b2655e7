// What a CAD program needs to follow its user's edits.

#include "harness.h"

static arest_mesh_desc describe(const box *corners) {
    return (arest_mesh_desc){.size = sizeof(arest_mesh_desc),
                             .vertices = corners->xyz,
                             .vertex_count = 8,
                             .indices = BOX_INDICES,
                             .triangle_count = 12};
}

// Two flush cubes overlap by half. The first has the paint that they share.
static void test_changes(void) {
    arest_grid *grid = new_grid();
    const uint64_t first = add_box(grid, make_box(0, 0, 0, 1, 1, 1));
    add_box(grid, make_box(0.5, 0, 0, 1.5, 1, 1));
    OK(arest_grid_set_role(grid, first, AREST_ROLE_ABSENT));
    SAME(measure(grid), 6);
    OK(arest_grid_set_role(grid, first, AREST_ROLE_POSITIVE));
    SAME(measure(grid), 8);
    SAME(area_of(grid, (arest_query){.object = first}), 5);

    const box longer = make_box(-1, 0, 0, 1, 1, 1);
    const arest_mesh_desc mesh = describe(&longer);
    const arest_object_desc shape = {.size = sizeof shape, .mesh = &mesh};
    FAILS(NOT_FOUND, "99", arest_grid_set_shape(grid, UNKNOWN, &shape));
    FAILS(INVALID_ARGUMENT, "`shape` is null", arest_grid_set_shape(grid, first, NULL));
    OK(arest_grid_set_shape(grid, first, &shape));
    SAME(measure(grid), 12);
    SAME(area_of(grid, (arest_query){.object = first}), 9);
    arest_grid_destroy(grid);
}

// A unit cube whose top is a little domed, as only its true area tells.
static void test_faces(void) {
    arest_grid *grid = new_grid();
    const box cube = make_box(0, 0, 0, 1, 1, 1);
    uint32_t faces[] = {1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6};
    double areas[] = {1, -1, 1, 1, 1, 1};
    arest_mesh_desc mesh = describe(&cube);
    const arest_object_desc object = {.size = sizeof object, .mesh = &mesh};
    mesh.face_areas = areas, mesh.face_count = 5;
    FAILS(INVALID_ARGUMENT, "`faces` is null", arest_grid_add(grid, &object, NULL));
    mesh.faces = faces;
    FAILS(INVALID_GEOMETRY, "face 6", arest_grid_add(grid, &object, NULL));
    mesh.face_count = 6;
    FAILS(INVALID_GEOMETRY, "face 2", arest_grid_add(grid, &object, NULL));
    areas[1] = 1.01;
    uint64_t id;
    OK(arest_grid_add(grid, &object, &id));
    SAME(measure(grid), 6.01);
    SAME(area_of(grid, (arest_query){.object = id, .face = 2}), 1.01);

    const arest_surface *surface;
    arest_query top = {.size = sizeof top, .face = 2};
    FAILS(INVALID_ARGUMENT, "object", arest_grid_traced_surface(grid, &top, &surface));
    top.object = id;
    OK(arest_grid_traced_surface(grid, &top, &surface));
    for (size_t i = 0; i < surface->triangle_count; i++) {
        CHECK(surface->faces[i] == 2 && faces[surface->source_triangles[i]] == 2);
        CHECK(surface->spaces[i] == AREST_SPACE_OUTSIDE && surface->coatings[i] == 0);
    }
    SAME(spend(surface), 1);

    const arest_lines *lines;
    OK(arest_grid_query_lines(grid, &top, &lines));
    CHECK(lines->count >= 4);
    for (size_t i = 0; i < lines->count; i++) CHECK((lines->faces[2 * i] == 2) != (lines->faces[2 * i + 1] == 2));
    arest_free(lines);

    uint64_t mask, found;
    OK(arest_grid_add_coating(grid, "mask", NULL, 0, &mask));
    FAILS(NOT_FOUND, "face 7", arest_grid_set_face_coating(grid, id, 7, mask));
    OK(arest_grid_set_face_coating(grid, id, 2, mask));
    OK(arest_grid_compute(grid));
    SAME(area_of(grid, (arest_query){.coating = mask}), 1.01);
    FAILS(NOT_FOUND, "99", arest_grid_face_coating(grid, UNKNOWN, 2, &found));
    OK(arest_grid_face_coating(grid, id, 2, &found));
    CHECK(found == mask);

    const arest_object_info *info;
    OK(arest_grid_object_info(grid, id, &info));
    CHECK(info->face_count == 6);
    arest_free(info);
    arest_grid_destroy(grid);
}

static void test_clone(void) {
    arest_grid *grid = new_stack(), *copy;
    const box cube = make_box(5, 5, 5, 6, 6, 6);
    const arest_mesh_desc mesh = describe(&cube);
    arest_object_desc instance = {.size = sizeof instance};
    OK(arest_grid_add_mesh(grid, &mesh, &instance.instance_of));
    OK(arest_grid_compute(grid));
    FAILS(INVALID_ARGUMENT, "`copy` is null", arest_grid_clone(grid, NULL));
    OK(arest_grid_clone(grid, &copy));
    OK(arest_grid_remove(grid, CUBE));
    SAME(measure(grid), 30);
    arest_grid_destroy(grid);
    SAME(area_of(copy, (arest_query){.kind = AREST_AREA_PAINT}), STACK_PAINT);
    OK(arest_grid_add(copy, &instance, NULL));
    SAME(measure(copy), STACK_PAINT + 6);
    arest_grid_destroy(copy);
}

void test_hosts(void) {
    test_changes();
    test_clone();
    test_faces();
}
