// Eight host threads get right answers, on a grid each and on one that they share.

#include <pthread.h>

#include "check.h"

enum { THREADS = 8, ROUNDS = 20 };

static arest_grid *shared;

static void on_all_threads(void *(*task)(void *)) {
    pthread_t threads[THREADS];
    for (intptr_t i = 0; i < THREADS; i++) CHECK(pthread_create(&threads[i], NULL, task, (void *)i) == 0);
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

// Each has its own model and method, and reads its own message.
static void *use_own_grid(void *argument) {
    intptr_t number = (intptr_t)argument;
    uint32_t method = AREST_METHOD_GRID + number % 4;
    char id[16];
    snprintf(id, sizeof id, "%d", 100 + (int)number);
    for (int round = 0; round < 4; round++) {
        double height = 1 + number + round, expected = STACK_PAINT + 4 * (height - 1);
        arest_grid *grid = new_stack();
        add_box(grid, make_box(0, 0, 0, 1, 1, height));
        set_coarse(grid);
        OK(arest_grid_set_method(grid, method));
        RETURNS(AREST_ERROR_NOT_FOUND, arest_grid_remove(grid, 100 + number));
        NEAR(measure(grid), expected, method == AREST_METHOD_EXACT ? 1e-9 : 0.05 * expected);
        CHECK(strstr(arest_last_error(), id));
        arest_grid_destroy(grid);
    }
    return NULL;
}

// Each stands its own post on the shared deck. Another's edit may come between a compute and a query.
static void *edit_shared_grid(void *argument) {
    double x = 2.0 * (intptr_t)argument, area, progress;
    for (int height = 1; height <= ROUNDS; height++) {
        uint64_t post = add_box(shared, make_box(x, 0, 0, x + 1, 1, height));
        arest_status status;
        do {
            OK(arest_grid_compute(shared));
            status = arest_grid_object_area(shared, post, AREST_AREA_PAINT, &area);
        } while (status == AREST_ERROR_NOT_COMPUTED);
        OK(status);
        SAME(area, 1 + 4 * height);
        OK(arest_grid_progress(shared, &progress));
        CHECK(progress >= 0 && progress <= 1);
        if (height < ROUNDS) OK(arest_grid_remove(shared, post));
    }
    return NULL;
}

// All ask at once for what is made when it is first asked for.
static void *query_shared_grid(void *unused) {
    arest_query sides = {.size = sizeof sides, .facing = AREST_FACING_SIDE};
    double area;
    OK(arest_grid_space_area(shared, (double[]){0, 0, -5}, &area));
    SAME(area, 2 * 20 * 3 + 2 * (20 + 3) + THREADS * 4 * ROUNDS);
    OK(arest_grid_query_area(shared, &sides, &area));
    SAME(area, 2 * (20 + 3) + THREADS * 4 * ROUNDS);
    return unused;
}

int main(void) {
    on_all_threads(use_own_grid);

    shared = new_grid();
    add_box(shared, make_box(-1, -1, -1, 19, 2, 0));
    on_all_threads(edit_shared_grid);
    OK(arest_grid_compute(shared));
    on_all_threads(query_shared_grid);
    arest_grid_destroy(shared);
    return 0;
}
