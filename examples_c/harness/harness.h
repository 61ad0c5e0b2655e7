// What the parts of the harness share.

#ifndef HARNESS_H
#define HARNESS_H

#define NOTE(call, status) note(call, status)

// Records that the function which `call` starts with was seen to give `status`.
void note(const char *call, int status);

#include "check.h"

// A call that returns no status.
#define CALL(call) (note(#call, AREST_OK), call)

// It is none of any family of constants, and no id.
enum { UNKNOWN = 99 };

static inline double area_of(const arest_grid *grid, arest_query query) {
    double area;
    query.size = sizeof query;
    OK(arest_grid_query_area(grid, &query, &area));
    return area;
}

// Adds up a surface's triangles, and frees it.
static inline double spend(const arest_surface *surface) {
    double sum = 0;
    for (size_t i = 0; i < surface->triangle_count; i++) {
        const uint32_t *corners = &surface->indices[3 * i];
        double u[3], v[3];
        for (int k = 0; k < 3; k++) CHECK(corners[k] < surface->vertex_count);
        for (int k = 0; k < 3; k++) {
            u[k] = surface->xyz[3 * corners[1] + k] - surface->xyz[3 * corners[0] + k];
            v[k] = surface->xyz[3 * corners[2] + k] - surface->xyz[3 * corners[0] + k];
        }
        sum += hypot(hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2]), u[0] * v[1] - u[1] * v[0]) / 2;
    }
    arest_free(surface);
    return sum;
}

static inline int starts_with(const char *path, const char *bytes, size_t length) {
    char start[64] = {0};
    FILE *file = fopen(path, "rb");
    REQUIRE(file, "%s was not written", path);
    size_t read = fread(start, 1, length, file);
    fclose(file);
    return read == length && memcmp(start, bytes, length) == 0;
}

void test_grid(void);
void test_settings(void);
void test_objects(void);
void test_hosts(void);
void test_areas(void);
void test_air(void);
void test_yard(void);
void test_batches(void);
void test_surfaces(void);
void test_tags(void);
void test_files(void);
void test_lines(void);
void test_estimates(void);
void test_orders(void);
void test_fields(void);
void test_meshing(void);

#endif
