// Load, compute, destroy and unload, over and over: no thread stays, nothing crashes and memory does not grow.
//
// Usage: unload LIBRARY. This program is not linked to it.

#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>

#include "process.h"

enum { WARM_UP = 20, ROUNDS = 200 };

#define FIND(function) ((__typeof__(function) *)dlsym(library, #function))

static const char *path;
static int computes;

// A field and a workbook each start threads of their own.
static void use_other_threads(void *library, const arest_grid *grid) {
    arest_field *field;
    double distance;
    CHECK(FIND(arest_grid_write_report)(grid, "report.xlsx", NULL) == AREST_OK);
    arest_field_options options = {.size = sizeof options, .cell_size = 1};
    CHECK(FIND(arest_grid_field)(grid, &options, &field) == AREST_OK);
    CHECK(FIND(arest_field_distances)(field, (double[]){0.5, 0.5, -2}, 1, &distance) == AREST_OK);
    NEAR(distance, 1, 0.1);
    FIND(arest_field_destroy)(field);
}

static void *compute(void *library) {
    const box boxes[] = {make_box(-1, -1, -1, 2, 2, 0), make_box(0, 0, 0, 1, 1, 1)};
    arest_grid *grid;
    double area;
    CHECK(FIND(arest_grid_create)(&grid) == AREST_OK);
    CHECK(FIND(arest_grid_set_threads)(grid, 3) == AREST_OK);
    for (size_t i = 0; i < COUNT(boxes); i++) {
        CHECK(FIND(arest_grid_add_positive)(grid, boxes[i].xyz, 8, BOX_INDICES, 12, NULL) == AREST_OK);
    }
    // A failure leaves a message in this thread's storage.
    CHECK(FIND(arest_grid_area)(grid, AREST_AREA_PAINT, &area) == AREST_ERROR_NOT_COMPUTED);
    CHECK(FIND(arest_grid_compute)(grid) == AREST_OK);
    CHECK(FIND(arest_grid_area)(grid, AREST_AREA_PAINT, &area) == AREST_OK);
    SAME(area, STACK_PAINT);
    CHECK(process_status("Threads:") >= 4);
    if (computes++ % 10 == 0) use_other_threads(library, grid);
    FIND(arest_grid_destroy)(grid);
    return NULL;
}

static void on_new_thread(void *(*task)(void *), void *argument) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, task, argument) == 0);
    CHECK(pthread_join(thread, NULL) == 0);
}

static void *load(void) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    REQUIRE(library, "%s", dlerror());
    return library;
}

static void *load_compute_unload(void *unused) {
    void *library = load();
    compute(library);
    CHECK(dlclose(library) == 0);
    return unused;
}

// No thread that has used the library lives on to hold it, or what it has allocated.
static void after_its_worker_ends(void) {
    void *library = load();
    on_new_thread(compute, library);
    CHECK(dlclose(library) == 0);
}

// The thread would crash as it ends if it were left a destructor in a library that has gone.
static void before_its_worker_ends(void) { on_new_thread(load_compute_unload, NULL); }

static void on_the_main_thread(void) { load_compute_unload(NULL); }

static long heap_bytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return (long)(heap.uordblks + heap.hblkhd);
}

// The lowest key to thread-local storage that is free. A process has only about a thousand.
static long free_key(void) {
    pthread_key_t key;
    CHECK(pthread_key_create(&key, NULL) == 0 && pthread_key_delete(key) == 0);
    return key;
}

static void repeat(void (*round)(void)) {
    for (int i = 0; i < WARM_UP; i++) round();
    long heap = heap_bytes(), resident = process_status("VmRSS:"), key = free_key();
    for (int i = 0; i < ROUNDS; i++) round();
    expect_threads(1);
    REQUIRE(heap_bytes() - heap < 32 * 1024, "the heap grew by %ld bytes", heap_bytes() - heap);
    REQUIRE(process_status("VmRSS:") - resident < 2048, "%ld kB more is resident", process_status("VmRSS:") - resident);
    REQUIRE(free_key() == key, "%ld keys to thread-local storage were lost", free_key() - key);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    path = argv[1];
    repeat(after_its_worker_ends);
    repeat(before_its_worker_ends);
    repeat(on_the_main_thread);
    return 0;
}
