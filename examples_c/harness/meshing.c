// Triangles from points, and from other triangles.

#include "harness.h"

// A scan of a sphere of radius 2, with each point beside its normal.
static void test_cloud(void) {
    struct {
        double point[3];
        float normal[3];
    } scan[400];
    for (size_t i = 0; i < COUNT(scan); i++) {
        double unit[3];
        on_sphere(i, COUNT(scan), unit);
        for (int k = 0; k < 3; k++) scan[i].point[k] = 2 * unit[k], scan[i].normal[k] = (float)unit[k];
    }
    arest_cloud_desc cloud = {.size = sizeof cloud, .points = scan->point, .normals = scan->normal,
                              .point_count = COUNT(scan), .point_stride = sizeof *scan, .normal_stride = sizeof *scan,
                              .normal_format = AREST_VERTEX_F32};
    arest_object_desc object = {.size = sizeof object, .cloud = &cloud};
    arest_grid *grid = new_grid();
    OK(arest_grid_add(grid, &object, NULL));

    cloud.normals = NULL;
    FAILS(INVALID_GEOMETRY, "normals", arest_grid_add(grid, &object, NULL));
    cloud.point_stride = 8;
    FAILS(INVALID_ARGUMENT, "stride", arest_grid_add(grid, &object, NULL));
    cloud.point_format = UNKNOWN;
    FAILS(INVALID_ARGUMENT, "AREST_VERTEX_", arest_grid_add(grid, &object, NULL));
    cloud.point_count = SIZE_MAX;
    FAILS(LIMIT, "points", arest_grid_add(grid, &object, NULL));
    object.primitive = &(arest_primitive_desc){sizeof(arest_primitive_desc), AREST_PRIMITIVE_SPHERE, {1}};
    FAILS(INVALID_ARGUMENT, "exactly one", arest_grid_add(grid, &object, NULL));
    cloud.size = 0;
    FAILS(INVALID_ARGUMENT, "sizeof", arest_grid_add(grid, &object, NULL));
    NEAR(measure(grid), 16 * PI, 1.5);
    arest_grid_destroy(grid);
}

// A box keeps its edges, and so its area.
static void test_remeshing(void) {
    arest_grid *grid = new_grid();
    box corners = make_box(0, 0, 0, 1, 2, 3);
    arest_mesh_desc mesh = {
        .size = sizeof mesh, .vertices = corners.xyz, .vertex_count = 8, .indices = BOX_INDICES, .triangle_count = 12};
    arest_remesh_options options = {.size = sizeof options, .edge_length = 0.5};
    const arest_surface *even, *light;
    OK(arest_grid_remesh(grid, &mesh, &options, &even));
    NEAR(even->triangle_count * sqrt(3) / 4 * 0.5 * 0.5, 22, 8);
    mesh.vertices = even->xyz, mesh.vertex_count = even->vertex_count;
    mesh.indices = even->indices, mesh.triangle_count = even->triangle_count;
    options.edge_length = 0, options.triangle_count = 12;
    OK(arest_grid_remesh(grid, &mesh, &options, &light));
    CHECK(light->triangle_count == 12 && light->objects == NULL);

    FAILS(INVALID_ARGUMENT, "`mesh` is null", arest_grid_remesh(grid, NULL, &options, &light));
    FAILS(INVALID_ARGUMENT, "`options` is null", arest_grid_remesh(grid, &mesh, NULL, &light));
    options.edge_length = -1;
    FAILS(INVALID_ARGUMENT, "edge length", arest_grid_remesh(grid, &mesh, &options, &light));
    options.edge_length = 0, options.triangle_count = 0;
    FAILS(INVALID_ARGUMENT, "`triangle_count`", arest_grid_remesh(grid, &mesh, &options, &light));
    options.size = 0;
    FAILS(INVALID_ARGUMENT, "sizeof", arest_grid_remesh(grid, &mesh, &options, &light));
    const double areas[] = {spend(even), spend(light)};
    for (int i = 0; i < 2; i++) NEAR(areas[i], 22, 1e-6);
    arest_grid_destroy(grid);
}

void test_meshing(void) {
    test_cloud();
    test_remeshing();
}
