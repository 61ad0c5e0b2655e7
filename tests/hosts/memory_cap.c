// Under a cap on the address space, a job either succeeds or returns AREST_ERROR_OUT_OF_MEMORY. It never aborts, and
// the grid is usable afterwards.
//
// Each job is tried under a rising cap until it fits, so that it runs short at many different points. Each try has a
// process of its own, with a heap that no earlier try has left roomy.
//
// Usage: memory_cap [SCALE [JOB]]. The tests use a scale of 1; a release build is worth trying at 10.

#include <sys/wait.h>

#include "large_models.h"
#include "process.h"

enum { FITTED = 10, REFUSED = 11 };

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

static arest_status lines(arest_grid *grid) {
    const arest_lines *result;
    return arest_grid_query_lines(grid, &(arest_query){.size = sizeof(arest_query)}, &result);
}

static arest_status estimate(arest_grid *grid) {
    const arest_text *result;
    return arest_grid_run_job(grid, &(arest_job){.size = sizeof(arest_job), .text = STACK_JOB}, &result);
}

static arest_status workbook(arest_grid *grid) { return arest_grid_write_report(grid, "report.xlsx", NULL); }

static arest_status compare(arest_grid *grid) {
    const arest_text *both = held.report, *result;
    return (void)grid, arest_compare_reports(both->utf8, both->length, both->utf8, both->length, &result);
}

static arest_status field(arest_grid *grid) { return arest_grid_field(grid, NULL, &held.field); }

static arest_status offset(arest_grid *grid) {
    arest_field_operation operation = {.size = sizeof operation, .kind = AREST_OPERATION_OFFSET, .length = 0.1};
    return (void)grid, arest_field_apply(held.field, &operation, &held.field);
}

static arest_status voxels(arest_grid *grid) {
    const arest_voxels *result;
    return (void)grid, arest_field_voxels(held.field, 0, &result);
}

// On the unit sphere, each point is its own normal.
static arest_status add_scan(arest_grid *grid) {
    arest_cloud_desc cloud = {.size = sizeof cloud, held.xyz, held.xyz, held.vertex_count};
    return arest_grid_add(grid, &(arest_object_desc){.size = sizeof(arest_object_desc), .cloud = &cloud}, NULL);
}

static arest_status remesh(arest_grid *grid) {
    const arest_surface *result;
    arest_mesh_desc mesh = {.size = sizeof mesh, held.xyz, held.vertex_count, 0, held.indices, held.triangle_count};
    arest_remesh_options options = {sizeof options, 0.15 / sqrt(scale), 1000};
    return arest_grid_remesh(grid, &mesh, &options, &result);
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
    {"lines", fewer_cubes, AREST_METHOD_EXACT, lines, 1},
    {"job", zones, AREST_METHOD_EXACT, estimate, 0},
    {"workbook", fewer_cubes, AREST_METHOD_EXACT, workbook, 1},
    {"compare", cubes_as_report, AREST_METHOD_EXACT, compare, 0},
    {"field method", fine_cells, AREST_METHOD_FIELD, arest_grid_compute, 0},
    {"field", ring, AREST_METHOD_EXACT, field, 1},
    {"offset", stack_as_field, AREST_METHOD_EXACT, offset, 0},
    {"voxels", stack_as_field, AREST_METHOD_EXACT, voxels, 0},
    {"scan", scan, AREST_METHOD_EXACT, add_scan, 0},
    {"remesh", small_ring_in_buffers, AREST_METHOD_EXACT, remesh, 0},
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
