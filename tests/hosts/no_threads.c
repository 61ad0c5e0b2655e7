// Where the system starts no thread, or only some, the work runs on the caller's and gives the same bits.

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>

#include "process.h"

static int allowed, refused;

// Takes the place of the C library's function, as a limit on processes does not hold for root.
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*task)(void *), void *argument) {
    if (allowed == 0) return refused++, EAGAIN;
    allowed--;
    return ((__typeof__(pthread_create) *)dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, task, argument);
}

static double measure_with(uint32_t method, uint32_t wanted, int granted) {
    allowed = granted, refused = 0;
    arest_grid *grid = new_stack();
    set_coarse(grid);
    OK(arest_grid_set_method(grid, method));
    OK(arest_grid_set_threads(grid, wanted));
    double area = measure(grid);
    CHECK((refused > 0) == (wanted > 1 && granted < (int)wanted));
    arest_grid_destroy(grid);
    expect_threads(1);
    return area;
}

int main(void) {
    for (uint32_t method = AREST_METHOD_GRID; method <= AREST_METHOD_CROFTON; method++) {
        double area = measure_with(method, 4, 4);
        NEAR(area, STACK_PAINT, 1);
        CHECK(measure_with(method, 4, 0) == area);
        CHECK(measure_with(method, 4, 2) == area);
        CHECK(measure_with(method, 1, 0) == area);
    }
    return 0;
}
