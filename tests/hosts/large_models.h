// Models that are large enough to run short of memory. Each is added to the stack, or kept in `held`.

#ifndef LARGE_MODELS_H
#define LARGE_MODELS_H

#include "check.h"

static int scale = 1;

// What the host holds before the cap is set.
static struct {
    double *xyz, *answers;
    uint32_t *indices;
    size_t vertex_count, triangle_count;
    char *text;
    size_t length;
    arest_object_desc *objects;
    arest_field *field;
    const arest_text *report;
} held;

// A ring of about `triangles` triangles, none in the plane of another, away from the stack.
static void make_ring(size_t triangles) {
    uint32_t n = (uint32_t)sqrt(triangles / 2.0);
    held.vertex_count = (size_t)n * n, held.triangle_count = 2 * held.vertex_count;
    held.xyz = malloc(held.vertex_count * 3 * sizeof(double));
    held.indices = malloc(held.triangle_count * 3 * sizeof(uint32_t));
    for (uint32_t i = 0, vertex = 0; i < n; i++) {
        for (uint32_t j = 0; j < n; j++, vertex++) {
            double u = 2 * PI * (i + 0.3 * sin(2 * PI * j / n)) / n, v = 2 * PI * j / n, radius = 3 + cos(v);
            uint32_t next = (i + 1) % n * n, up = (j + 1) % n;
            memcpy(&held.xyz[3 * vertex], (double[]){radius * cos(u), radius * sin(u), 5 + sin(v)}, 3 * sizeof(double));
            uint32_t quad[] = {vertex, next + j, next + up, vertex, next + up, i * n + up};
            memcpy(&held.indices[6 * vertex], quad, sizeof quad);
        }
    }
}

static arest_status add_ring(arest_grid *grid) {
    return arest_grid_add_positive(grid, held.xyz, held.vertex_count, held.indices, held.triangle_count, NULL);
}

// Instances of a cube in a row, each overlapping the next.
static arest_status add_cubes(arest_grid *grid, int count) {
    box cube = make_box(0, 0, 0, 1, 1, 1);
    arest_mesh_desc mesh = {.size = sizeof mesh, cube.xyz, 8, .indices = BOX_INDICES, 12};
    double transform[] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    arest_object_desc object = {.size = sizeof object, .transform = transform, .name = "a cube with a name"};
    arest_status status = arest_grid_add_mesh(grid, &mesh, &object.instance_of);
    for (int i = 0; i < count && status == AREST_OK; i++) {
        transform[3] = i % 200 * 0.75, transform[7] = i / 200 * 2, transform[11] = 10 + i % 2 * 0.25;
        status = arest_grid_add(grid, &object, NULL);
    }
    return status;
}

static void nothing(arest_grid *grid) { (void)grid; }

static void ring_in_buffers(arest_grid *grid) { (void)grid, make_ring(1000000 * scale); }

static void ring_as_text(arest_grid *grid) {
    (void)grid, make_ring(200000 * scale);
    FILE *text = open_memstream(&held.text, &held.length);
    for (double *v = held.xyz; v < held.xyz + 3 * held.vertex_count; v += 3) {
        fprintf(text, "v %f %f %f\n", v[0], v[1], v[2]);
    }
    for (uint32_t *f = held.indices; f < held.indices + 3 * held.triangle_count; f += 3) {
        fprintf(text, "f %u %u %u\n", f[0] + 1, f[1] + 1, f[2] + 1);
    }
    fclose(text);
}

static void ring(arest_grid *grid) {
    make_ring(60000 * scale);
    OK(add_ring(grid));
}

static void cubes(arest_grid *grid) { OK(add_cubes(grid, 10000 * scale)); }

static void fewer_cubes(arest_grid *grid) { OK(add_cubes(grid, 1000 * scale)); }

// Bars that cross, so that few triangles are cut into very many pieces and no estimate foresees it.
static void grating(arest_grid *grid) {
    int count = (int)(120 * sqrt(scale));
    for (int i = 0; i < count; i++) {
        add_box(grid, make_box(0, i + 0.25, 10, count, i + 0.75, 11));
        add_box(grid, make_box(i + 0.25, 0, 10.5, i + 0.75, count, 11.5));
    }
}

// Zones that overlap, so that each part is in most of them.
static void zones(arest_grid *grid) {
    fewer_cubes(grid);
    for (int i = 0; i < 20; i++) OK(arest_grid_add_band_zone(grid, i * 0.1, 20, NULL, NULL));
}

static void fine_cells(arest_grid *grid) { OK(arest_grid_set_cell_size(grid, 0.01 / sqrt(scale))); }

static void points(arest_grid *grid) {
    (void)grid, make_ring(600000 * scale);
    held.answers = malloc(held.vertex_count * sizeof(double));
}

static void list_of_parts(arest_grid *grid) {
    box cube = make_box(0, 0, 0, 1, 1, 1);
    arest_mesh_desc mesh = {.size = sizeof mesh, cube.xyz, 8, .indices = BOX_INDICES, 12};
    arest_object_desc object = {.size = sizeof object, .name = "a cube with a name"};
    OK(arest_grid_add_mesh(grid, &mesh, &object.instance_of));
    held.objects = malloc(100000 * scale * sizeof object);
    for (int i = 0; i < 100000 * scale; i++) held.objects[i] = object;
}

static void small_ring_in_buffers(arest_grid *grid) { (void)grid, make_ring(20000 * scale); }

static void scan(arest_grid *grid) {
    (void)grid, held.vertex_count = 5000 * scale;
    held.xyz = malloc(held.vertex_count * 3 * sizeof(double));
    for (size_t i = 0; i < held.vertex_count; i++) on_sphere(i, held.vertex_count, &held.xyz[3 * i]);
}

static void stack_as_field(arest_grid *grid) {
    OK(arest_grid_compute(grid));
    arest_field_options options = {.size = sizeof options, .cell_size = 0.03 / sqrt(scale)};
    OK(arest_grid_field(grid, &options, &held.field));
}

static void cubes_as_report(arest_grid *grid) {
    OK(add_cubes(grid, 4000 * scale));
    OK(arest_grid_compute(grid));
    OK(arest_grid_report(grid, NULL, &held.report));
}

#endif
