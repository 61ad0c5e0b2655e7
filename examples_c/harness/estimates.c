// Jobs, what they add to reports, and the comparison of two reports.

#include "harness.h"

// The number under the first `key` of a JSON text.
static double figure(const char *json, const char *key) {
    const char *found = strstr(json, key);
    REQUIRE(found, "no %s in: %s", key, json);
    return atof(strchr(found, ':') + 1);
}

static double litres_of(const arest_grid *grid) {
    double litres;
    OK(arest_grid_query_litres(grid, &(arest_query){.size = sizeof(arest_query)}, &litres));
    return litres;
}

static void test_refused_jobs(arest_grid *grid) {
    arest_job job = {.size = sizeof job};
    FAILS(INVALID_ARGUMENT, "null", arest_grid_run_job(grid, NULL, NULL));
    FAILS(INVALID_ARGUMENT, "sizeof", arest_grid_run_job(grid, &(arest_job){.text = STACK_JOB}, NULL));
    FAILS(INVALID_ARGUMENT, "either", arest_grid_run_job(grid, &job, NULL));
    job.path = "missing.toml";
    FAILS(IO, "missing.toml", arest_grid_run_job(grid, &job, NULL));
    job.text = "format = 1\ntitel = 'Block 12'";
    FAILS(INVALID_ARGUMENT, "either", arest_grid_run_job(grid, &job, NULL));
    job.path = NULL;
    FAILS(FORMAT, "titel", arest_grid_run_job(grid, &job, NULL));
    job.text = "format = 1\nsettings.unit = 'mm'\nmodel = [{ file = 'hull.obj' }]", job.folder = "elsewhere";
    FAILS(IO, "elsewhere", arest_grid_run_job(grid, &job, NULL));
}

// The job loads the stack's paint, and writes a report of its own.
static void test_job_file(const arest_grid *stack) {
    OK(arest_grid_write_mesh(stack, "stack.obj", AREST_EXPORT_PAINT));
    FILE *file = fopen("job.toml", "w");
    CHECK(file);
    fprintf(file, "%smodel = [{ file = 'stack.obj' }]\nreport.files = 'order.xlsx'\n", STACK_JOB);
    fclose(file);
    arest_grid *grid = new_grid();
    OK(arest_grid_run_job(grid, &(arest_job){.size = sizeof(arest_job), .path = "job.toml"}, NULL));
    SAME(litres_of(grid), 1.8);
    CHECK(starts_with("order.xlsx", "PK\3\4", 4));
    arest_grid_destroy(grid);
}

// The host reads a file that the library cannot, and hands over a triangle in its place.
static void test_stand_in(void) {
    const char triangle[] = "v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n";
    arest_job job = {.size = sizeof job, .text = "format = 1\nmodel = [{ file = 'sail.dwg' }]"};
    const arest_texts *paths;
    FAILS(INVALID_ARGUMENT, "`job` is null", arest_job_models(NULL, &paths));
    OK(arest_job_models(&job, &paths));
    CHECK(paths->count == 1 && strstr(paths->texts[0], "sail.dwg"));
    const arest_stand_in stand_in = {sizeof stand_in, paths->texts[0], triangle, strlen(triangle)};
    job.stand_ins = &stand_in, job.stand_in_count = 1;
    arest_grid *grid = new_grid();
    OK(arest_grid_run_job(grid, &job, NULL));
    SAME(measure(grid), 3);
    arest_free(paths);
    arest_grid_destroy(grid);
}

static void expect_in_report(const arest_grid *grid, arest_report_options options, const char *words) {
    const arest_text *report;
    options.size = sizeof options;
    OK(arest_grid_report(grid, &options, &report));
    REQUIRE(strstr(report->utf8, words), "no \"%s\" in the report", words);
    arest_free(report);
}

static void test_report_options(arest_grid *grid) {
    const char *const seat[] = {"type", "Seat", NULL}, *const by_type[] = {"type", NULL};
    const arest_text *report;
    arest_report_options options = {.size = sizeof options, .group_by = by_type};
    FAILS(NOT_FOUND, "type", arest_grid_report(grid, &options, &report));
    OK(arest_grid_set_attributes(grid, CUBE, seat));
    expect_in_report(grid, options, "\"groups\"");
    expect_in_report(grid, (arest_report_options){.lengths = 1}, "\"joints\"");
    expect_in_report(grid, (arest_report_options){.bores = 1}, "\"bore_area\"");
    expect_in_report(grid, (arest_report_options){.revision = "rev. C"}, "rev. C");
    expect_in_report(grid, (arest_report_options){.format = AREST_REPORT_CSV, .decimal_comma = 1}, ";1,8");

    options.format = AREST_REPORT_XLSX;
    OK(arest_grid_write_report(grid, "workbook", &options));
    CHECK(starts_with("workbook", "PK\3\4", 4));
    FAILS(INVALID_ARGUMENT, "file", arest_grid_report(grid, &options, &report));
}

// Without the cube, its four sides go.
static void test_comparison(arest_grid *grid, const arest_text *old) {
    const arest_text *revised, *comparison;
    OK(arest_grid_remove(grid, CUBE));
    OK(arest_grid_compute(grid));
    OK(arest_grid_report(grid, NULL, &revised));
    OK(arest_compare_reports(old->utf8, old->length, revised->utf8, revised->length, &comparison));
    SAME(figure(strstr(comparison->utf8, "\"paint_area\""), "\"change\""), -4);
    arest_free(comparison);
    FAILS(FORMAT, "new report", arest_compare_reports(old->utf8, old->length, revised->utf8, 20, &comparison));
    FAILS(INVALID_ARGUMENT, "`old_json` is null", arest_compare_reports(NULL, 2, "{}", 2, &comparison));
    FAILS(INVALID_ARGUMENT, "null", arest_compare_reports(old->utf8, old->length, old->utf8, old->length, NULL));
    arest_free(revised);
}

void test_estimates(void) {
    arest_grid *grid = new_stack();
    const arest_text *report;
    OK(arest_grid_set_attributes(grid, SLAB, (const char *[]){"guid", "a", NULL}));
    OK(arest_grid_set_attributes(grid, CUBE, (const char *[]){"guid", "b", NULL}));
    OK(arest_grid_run_job(grid, &(arest_job){.size = sizeof(arest_job), .text = STACK_JOB}, &report));
    SAME(figure(report->utf8, "\"litres\""), 1.8);
    test_refused_jobs(grid);
    SAME(litres_of(grid), 1.8);
    test_job_file(grid);
    test_stand_in();
    test_report_options(grid);
    test_comparison(grid, report);
    arest_free(report);
    arest_grid_destroy(grid);
}
