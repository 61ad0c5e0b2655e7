// Checks and shapes for tests in C. A check that fails says where, and ends the program.

#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "arest.h"

#define PI 3.14159265358979323846
#define COUNT(array) (sizeof(array) / sizeof *(array))

// Fails with a message in the manner of printf.
#define REQUIRE(condition, ...) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: ", __FILE__, __LINE__), fprintf(stderr, __VA_ARGS__), fail()))
#define CHECK(condition) REQUIRE(condition, "%s is false", #condition)
#define NEAR(value, expected, within) \
    REQUIRE(fabs((value) - (expected)) <= (within), \
            "%s is %.12g, not %.12g", #value, (double)(value), (double)(expected))
#define SAME(value, expected) NEAR(value, expected, 1e-9)

// A program may define NOTE to hear of each call that is checked.
#ifndef NOTE
#define NOTE(call, status) (void)0
#endif

#define RETURNS(status, call) \
    (NOTE(#call, status), \
     REQUIRE((call) == (status), "%s is not %s; last error: %s", #call, #status, arest_last_error()))
#define OK(call) RETURNS(AREST_OK, call)
// The call fails with AREST_ERROR_`kind`, and its message holds `words`.
#define FAILS(kind, words, call) \
    (RETURNS(AREST_ERROR_##kind, call), \
     REQUIRE(strstr(arest_last_error(), words), "no \"%s\" in: %s", words, arest_last_error()))

static inline void fail(void) {
    fputc('\n', stderr);
    exit(1);
}

// Two triangles for each face: the bottom, the top, and then the sides.
static const uint32_t BOX_INDICES[36] = {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                         2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5};

typedef struct {
    double xyz[24];
} box;

static inline box make_box(double x0, double y0, double z0, double x1, double y1, double z1) {
    return (box){{x0, y0, z0, x1, y0, z0, x0, y1, z0, x1, y1, z0, x0, y0, z1, x1, y0, z1, x0, y1, z1, x1, y1, z1}};
}

static inline uint64_t add_box(arest_grid *grid, box corners) {
    uint64_t id;
    OK(arest_grid_add_positive(grid, corners.xyz, 8, BOX_INDICES, 12, &id));
    return id;
}

static inline arest_grid *new_grid(void) {
    arest_grid *grid;
    OK(arest_grid_create(&grid));
    return grid;
}

// A unit cube that stands on the middle of a slab of 3 x 3 x 1, whose top is at z = 0.
enum { SLAB = 1, CUBE = 2, STACK_GROSS = 36, STACK_PAINT = 34 };

static inline arest_grid *new_stack(void) {
    arest_grid *grid = new_grid();
    add_box(grid, make_box(-1, -1, -1, 2, 2, 0));
    add_box(grid, make_box(0, 0, 0, 1, 1, 1));
    return grid;
}

// A job for the stack, whose 9 m2 that face up take 1.8 l.
static const char STACK_JOB[] = "format = 1\n"
                                "product.alkyd = { solids = '50%', price = 10 }\n"
                                "system.deck.coats = [{ product = 'alkyd', film = '100um' }]\n"
                                "paint = [{ system = 'deck', facing = 'up' }]\n";

// The point `index` of `count` that lie evenly on the unit sphere.
static inline void on_sphere(size_t index, size_t count, double *xyz) {
    double z = 1 - (2 * index + 1.0) / count, turn = index * PI * (3 - sqrt(5));
    xyz[0] = sqrt(1 - z * z) * cos(turn), xyz[1] = sqrt(1 - z * z) * sin(turn), xyz[2] = z;
}

// Settings under which every method is quick, and within 5% on the stack.
static inline void set_coarse(arest_grid *grid) {
    OK(arest_grid_set_cell_size(grid, 0.125));
    OK(arest_grid_set_adf(grid, &(arest_adf_options){.size = sizeof(arest_adf_options), .max_depth = 4}));
    OK(arest_grid_set_crofton(grid, &(arest_crofton_options){.size = sizeof(arest_crofton_options), .lines = 8192}));
}

// Computes, and gives the paint area.
static inline double measure(arest_grid *grid) {
    double area;
    OK(arest_grid_compute(grid));
    OK(arest_grid_area(grid, AREST_AREA_PAINT, &area));
    return area;
}

#endif
