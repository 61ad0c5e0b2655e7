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

static double offset_with(int granted) {
    allowed = granted, refused = 0;
    arest_grid *grid = new_stack();
    arest_field *field, *grown;
    const arest_field_measures *measures;
    set_coarse(grid);
    OK(arest_grid_set_threads(grid, 4));
    OK(arest_grid_compute(grid));
    OK(arest_grid_field(grid, NULL, &field));
    arest_grid_destroy(grid);
    allowed = granted, refused = 0;
    arest_field_operation offset = {.size = sizeof offset, .kind = AREST_OPERATION_OFFSET, .length = 0.25};
    OK(arest_field_apply(field, &offset, &grown));
    CHECK((refused > 0) == (granted < 4));
    // A field has threads only while a call runs.
    expect_threads(1);
    OK(arest_field_measure(grown, &measures));
    double area = measures->area;
    arest_free(measures);
    arest_field_destroy(field);
    arest_field_destroy(grown);
    return area;
}

// A workbook needs threads of its own. Without them it is refused, no file is left, and the grid goes on.
static void write_workbook_with(int granted) {
    allowed = granted, refused = 0;
    arest_grid *grid = new_stack();
    OK(arest_grid_set_threads(grid, 1));
    OK(arest_grid_run_job(grid, &(arest_job){.size = sizeof(arest_job), .text = STACK_JOB}, NULL));
    arest_status status = arest_grid_write_report(grid, "order.xlsx", NULL);
    REQUIRE(status == AREST_OK || (refused > 0 && status == AREST_ERROR_LIMIT), "status %d: %s", status, arest_last_error());
    CHECK((remove("order.xlsx") == 0) == (status == AREST_OK));
    expect_threads(1);
    SAME(measure(grid), STACK_PAINT);
    arest_grid_destroy(grid);
}

int main(void) {
    for (uint32_t method = AREST_METHOD_GRID; method <= AREST_METHOD_FIELD; method++) {
        double area = measure_with(method, 4, 4);
        NEAR(area, STACK_PAINT, 1);
        CHECK(measure_with(method, 4, 0) == area);
        CHECK(measure_with(method, 4, 2) == area);
        CHECK(measure_with(method, 1, 0) == area);
    }
    CHECK(offset_with(0) == offset_with(4));
    write_workbook_with(0);
    write_workbook_with(1);
    write_workbook_with(100);
    return 0;
}
