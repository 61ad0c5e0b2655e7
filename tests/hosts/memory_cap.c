// Under a cap on the address space, a job either succeeds or returns AREST_ERROR_OUT_OF_MEMORY. It never aborts, and
// the grid is usable afterwards.
//
// Each job is tried under a rising cap until it fits, so that it runs short at many different points. Each try has a
// process of its own, with a heap that no earlier try has left roomy.
//
// Usage: memory_cap [SCALE [JOB]]. The tests use a scale of 1; a release build is worth trying at 10.

#include <sys/wait.h>

#include "process.h"

enum { FITTED = 10, REFUSED = 11 };

static int scale = 1;

// What the host holds before the cap is set.
static struct {
    double *xyz, *answers;
    uint32_t *indices;
    size_t vertex_count, triangle_count;
    char *text;
    size_t length;
    arest_object_desc *objects;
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

// The models.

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
    OK(add_cubes(grid, 1000 * scale));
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

// The jobs.

static arest_status add_list(arest_grid *grid) { return arest_grid_add_all(grid, held.objects, 100000 * scale, NULL); }

static arest_status add_many(arest_grid *grid) { return add_cubes(grid, 100000 * scale); }

static arest_status load(arest_grid *grid) {
    return arest_grid_load_memory(grid, held.text, held.length, NULL, NULL, NULL);
}

static arest_status surface(arest_grid *grid) {
    const arest_surface *result;
    return arest_grid_surface(grid, AREST_AREA_PAINT, &result);
}

static arest_status solid(arest_grid *grid) {
    const arest_surface *result;
    return arest_grid_solid_surface(grid, AREST_SOLID_UNION, &result);
}

static arest_status spaces(arest_grid *grid) {
    const arest_spaces *result;
    return arest_grid_spaces(grid, &result);
}

static arest_status facing(arest_grid *grid) {
    double area;
    return arest_grid_query_area(grid, &(arest_query){.size = sizeof(arest_query), .facing = AREST_FACING_UP}, &area);
}

static arest_status distances(arest_grid *grid) {
    return arest_grid_signed_distances(grid, 0, held.xyz, held.vertex_count, held.answers, NULL, NULL, NULL);
}

static arest_status winding(arest_grid *grid) {
    return arest_grid_winding_numbers(grid, 0, held.xyz, held.vertex_count, held.answers);
}

static arest_status export(arest_grid *grid) { return arest_grid_write_mesh(grid, "model.glb", AREST_EXPORT_MODEL); }

static arest_status picture(arest_grid *grid) { return arest_grid_write_picture(grid, "model.png", NULL); }

static arest_status report(arest_grid *grid) {
    const arest_text *result;
    return arest_grid_report(grid, NULL, &result);
}

static arest_status cross_check(arest_grid *grid) {
    const arest_cross_check *result;
    return arest_grid_cross_check(grid, &result);
}

typedef struct {
    const char *name;
    void (*build)(arest_grid *);
    uint32_t method;
    arest_status (*run)(arest_grid *);
    // Whether the job asks for results, so that the model is computed before the cap is set.
    int is_query;
} job;

static const job JOBS[] = {
    {"add a mesh", ring_in_buffers, AREST_METHOD_EXACT, add_ring, 0},
    {"add parts", nothing, AREST_METHOD_EXACT, add_many, 0},
    {"add a list", list_of_parts, AREST_METHOD_EXACT, add_list, 0},
    {"load", ring_as_text, AREST_METHOD_EXACT, load, 0},
    {"exact on a mesh", ring, AREST_METHOD_EXACT, arest_grid_compute, 0},
    {"exact on parts", cubes, AREST_METHOD_EXACT, arest_grid_compute, 0},
    {"grid", ring, AREST_METHOD_GRID, arest_grid_compute, 0},
    {"adf", ring, AREST_METHOD_ADF, arest_grid_compute, 0},
    {"crofton", cubes, AREST_METHOD_CROFTON, arest_grid_compute, 0},
    {"zones", zones, AREST_METHOD_EXACT, arest_grid_compute, 0},
    {"cross-check", ring, AREST_METHOD_EXACT, cross_check, 1},
    {"surface", cubes, AREST_METHOD_EXACT, surface, 1},
    {"surface in pieces", grating, AREST_METHOD_EXACT, surface, 1},
    {"spaces in pieces", grating, AREST_METHOD_EXACT, spaces, 1},
    {"solid", fine_cells, AREST_METHOD_EXACT, solid, 1},
    {"spaces", ring, AREST_METHOD_EXACT, spaces, 1},
    {"facing", cubes, AREST_METHOD_EXACT, facing, 1},
    {"distances", points, AREST_METHOD_EXACT, distances, 1},
    {"winding", points, AREST_METHOD_EXACT, winding, 1},
    {"export", ring, AREST_METHOD_EXACT, export, 1},
    {"picture", ring, AREST_METHOD_EXACT, picture, 1},
    {"report", zones, AREST_METHOD_EXACT, report, 1},
};

static int try_job(const job *job, arest_grid *grid, long room) {
    OK(arest_grid_set_threads(grid, 2));
    leave_room(room);
    arest_status status = job->run(grid);
    lift_cap();
    REQUIRE(status == AREST_OK || status == AREST_ERROR_OUT_OF_MEMORY, "status %d: %s", status, arest_last_error());

    const arest_ids *objects;
    OK(arest_grid_objects(grid, &objects));
    for (size_t i = CUBE; i < objects->count; i++) OK(arest_grid_remove(grid, objects->ids[i]));
    OK(arest_grid_set_method(grid, AREST_METHOD_EXACT));
    SAME(measure(grid), STACK_PAINT);
    return status == AREST_OK ? FITTED : REFUSED;
}

// Forks. The parent gets the status with which the child ends, or 128 and its signal; the child gets -1.
static int fork_and_wait(void) {
    int status;
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) return -1;
    CHECK(waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static int sweep(const job *job) {
    arest_grid *grid = new_stack();
    set_coarse(grid);
    // A process with other threads cannot safely fork.
    OK(arest_grid_set_threads(grid, 1));
    OK(arest_grid_set_method(grid, job->method));
    job->build(grid);
    if (job->is_query) OK(arest_grid_compute(grid));
    int refusals = 0;
    for (long room = MEGABYTE / 4; room < 4096L * scale * MEGABYTE; room += room < 64 * MEGABYTE ? room : room / 8) {
        int outcome = fork_and_wait();
        if (outcome < 0) return try_job(job, grid, room);
        REQUIRE(outcome == FITTED || outcome == REFUSED, "%s: status %d at %ld kB", job->name, outcome, room >> 10);
        if (outcome == FITTED) return REQUIRE(refusals > 0, "%s is too small to test anything", job->name), 0;
        refusals++;
    }
    return REQUIRE(0, "%s never fits", job->name), 1;
}

int main(int argc, char **argv) {
    int failures = 0;
    if (argc > 1) scale = atoi(argv[1]);
    for (const job *job = JOBS; job < JOBS + COUNT(JOBS); job++) {
        if (argc > 2 && strcmp(argv[2], job->name) != 0) continue;
        int outcome = fork_and_wait();
        if (outcome < 0) return sweep(job);
        failures += outcome != 0;
    }
    return failures != 0;
}
