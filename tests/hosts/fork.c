// A forked child can use a grid that was idle, and gets a status from one that was in a call. It never hangs.
// It can use a field too.

#include <pthread.h>
#include <sys/wait.h>

#include "process.h"

static void in_child(void (*task)(arest_grid *), arest_grid *grid) {
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        alarm(60);
        task(grid);
        arest_grid_destroy(grid);
        _exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static void edit_and_measure(arest_grid *grid) {
    for (int step = 1; step <= 8; step++) add_box(grid, make_box(0, 0, step, 1, 1, step + 1));
    SAME(measure(grid), STACK_PAINT + 8 * 4);
    OK(arest_grid_set_threads(grid, 2));
    OK(arest_grid_remove(grid, SLAB));
    SAME(measure(grid), 2 + 9 * 4);
    expect_threads(3);
}

static arest_field *field;

// The stack, shrunk until the slab is a plate of 2.5 x 2.5 x 0.5.
static void use_field(arest_grid *grid) {
    arest_field *shrunk;
    double distance;
    arest_field_operation offset = {.size = sizeof offset, .kind = AREST_OPERATION_OFFSET, .length = -0.25};
    OK(arest_field_apply(field, &offset, &shrunk));
    OK(arest_field_distances(shrunk, (double[]){0.5, 0.5, -1}, 1, &distance));
    NEAR(distance, 0.25, 0.02);
    OK(arest_grid_add_field(grid, field, AREST_ROLE_ZONE, NULL));
    arest_field_destroy(shrunk);
    arest_field_destroy(field);
}

static void be_refused(arest_grid *grid) {
    FAILS(UNSUPPORTED, "forked", arest_grid_compute(grid));
    arest_grid *own = new_stack();
    SAME(measure(own), STACK_PAINT);
    arest_grid_destroy(own);
}

static void *compute_until_cancelled(void *grid) {
    RETURNS(AREST_ERROR_CANCELLED, arest_grid_compute(grid));
    return NULL;
}

int main(void) {
    arest_grid *grid = new_stack();
    OK(arest_grid_set_threads(grid, 4));
    SAME(measure(grid), STACK_PAINT);
    in_child(edit_and_measure, grid);
    OK(arest_grid_field(grid, &(arest_field_options){.size = sizeof(arest_field_options), .cell_size = 0.25}, &field));
    in_child(use_field, grid);
    arest_field_destroy(field);

    OK(arest_grid_set_method(grid, AREST_METHOD_CROFTON));
    OK(arest_grid_set_crofton(grid, &(arest_crofton_options){.size = sizeof(arest_crofton_options), .lines = 1LL << 35}));
    pthread_t worker;
    CHECK(pthread_create(&worker, NULL, compute_until_cancelled, grid) == 0);
    for (double progress = 0; progress == 0 || progress == 1; usleep(1000)) OK(arest_grid_progress(grid, &progress));
    in_child(be_refused, grid);
    OK(arest_grid_cancel(grid));
    CHECK(pthread_join(worker, NULL) == 0);
    arest_grid_destroy(grid);
    return 0;
}
