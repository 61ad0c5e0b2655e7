// The host's floating-point mode changes no bit of any result, and is as it was after each call.

#include <fenv.h>

#include "check.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
static void flush_to_zero(void) { _mm_setcsr(_mm_getcsr() | 0x8040); }
#elif defined(__aarch64__)
static void flush_to_zero(void) { __asm__ volatile("msr fpcr, %0" : : "r"(1UL << 24)); }
#else
static void flush_to_zero(void) {}
#endif

static void round_upward(void) { fesetround(FE_UPWARD); }

#ifdef __GLIBC__
static void trap(void) { feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW); }
#else
static void trap(void) {}
#endif

static void leave_alone(void) {}

typedef struct {
    double paint[4], solid, winding, distance;
} results;

// Shows how denormals and rounding are treated.
static double fingerprint(void) {
    volatile double tiny = 1e-310, third = 1;
    return tiny * 1e300 * 1e10 + third / 3 + 1e-30;
}

// A tilted cylinder through the stack, and a box whose corners are denormal.
static results run(void (*set_mode)(void), uint32_t threads) {
    static const double tilt[] = {0.8, 0, 0.6, 0.1, 0, 1, 0, 0.3, -0.6, 0, 0.8, -0.2}, point[] = {0.5, 0.1, 1.7};
    arest_primitive_desc cylinder = {sizeof cylinder, AREST_PRIMITIVE_CYLINDER, {0.3, 2}};
    results found;
    set_mode();
    double before = fingerprint();

    arest_grid *grid = new_stack();
    add_box(grid, make_box(-0.5, 3e-310, 5e-324, 1e-308, 0.7, 0.9));
    OK(arest_grid_add(grid, &(arest_object_desc){sizeof(arest_object_desc), .primitive = &cylinder, tilt}, NULL));
    OK(arest_grid_set_threads(grid, threads));
    OK(arest_grid_set_facet_accuracy(grid, 0.01));
    set_coarse(grid);
    for (uint32_t i = 0; i < COUNT(found.paint); i++) {
        OK(arest_grid_set_method(grid, AREST_METHOD_GRID + i));
        found.paint[i] = measure(grid);
    }
    OK(arest_grid_solid_area(grid, AREST_SOLID_UNION, &found.solid));
    OK(arest_grid_winding_numbers(grid, AREST_SOLID_UNION, point, 1, &found.winding));
    OK(arest_grid_signed_distances(grid, AREST_SOLID_UNION, point, 1, &found.distance, NULL, NULL, NULL));
    arest_grid_destroy(grid);

    CHECK(fingerprint() == before);
    fesetenv(FE_DFL_ENV);
    return found;
}

int main(void) {
    void (*modes[])(void) = {flush_to_zero, round_upward, trap};
    results expected = run(leave_alone, 1);
    for (size_t mode = 0; mode < COUNT(modes); mode++) {
        for (uint32_t threads = 1; threads <= 2; threads++) {
            results found = run(modes[mode], threads);
            REQUIRE(memcmp(&found, &expected, sizeof found) == 0, "mode %zu differs on %u threads", mode, threads);
        }
    }
    return 0;
}
