// A host that was built on the header of release 0.3. Neither this file nor that header may change.
//
// It fills and reads the structs and the fields that 0.2 lacks, so that one which has moved gives a wrong answer.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "arest.h"

#define MUST(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s; %s\n", __LINE__, #condition, arest_last_error()), exit(1)))
#define GRID(function, ...) MUST(arest_grid_##function(grid, __VA_ARGS__) == AREST_OK)
#define COMPUTE() MUST(arest_grid_compute(grid) == AREST_OK)
#define NEAR(value, expected, share) MUST(fabs((value) - (expected)) <= (share) * fabs((double)(expected)))

static const double pi = 3.141592653589793;
static arest_grid *grid;

// A unit cube that starts at `x`. Its second face is its top, whose true area is 1.01.
static uint64_t add_cube(double x, const char *name) {
    const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    const double moved[] = {1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0}, areas[] = {1, 1.01, 1, 1, 1, 1};
    const uint32_t indices[] = {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5};
    const uint32_t faces[] = {1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6};
    const arest_mesh_desc mesh = {sizeof mesh, xyz, 8, 0, indices, 12, AREST_VERTEX_F64, AREST_INDEX_U32, faces, areas, 6};
    const arest_object_desc object = {.size = sizeof object, .mesh = &mesh, .transform = moved, .name = name};
    uint64_t id;
    GRID(add, &object, &id);
    return id;
}

static double area_of(arest_query query) {
    double area;
    query.size = sizeof query;
    GRID(query_area, &query, &area);
    return area;
}

// Two cubes stand side by side, and each is a block.
static void faces_and_blocks(void) {
    const uint64_t first = add_cube(0, "A"), second = add_cube(1, "B");
    uint64_t mask, found;
    GRID(add_coating, "mask", NULL, 0, &mask);
    GRID(set_face_coating, first, 2, mask);
    GRID(face_coating, first, 2, &found);
    GRID(set_blocks, "name");
    GRID(set_hold_back, 0.25);
    COMPUTE();
    NEAR(area_of((arest_query){.coating = found}), 1.01, 1e-9);
    NEAR(area_of((arest_query){.hold_back = 1}), 2.005, 2e-3);

    const arest_query top = {.size = sizeof top, .object = first, .face = 2};
    const arest_surface *surface;
    GRID(traced_surface, &top, &surface);
    MUST(surface->source_triangles[0] / 2 == 1 && surface->faces[0] == 2);
    MUST(surface->coatings[0] == mask && surface->spaces[0] == AREST_SPACE_OUTSIDE);
    arest_free(surface);
    const arest_lines *lines;
    GRID(query_lines, &top, &lines);
    MUST(lines->faces[0] == 2 || lines->faces[1] == 2);
    arest_free(lines);
    const arest_object_info *info;
    GRID(object_info, first, &info);
    MUST(info->face_count == 6);
    arest_free(info);

    const arest_blocks *blocks;
    GRID(blocks, &blocks);
    MUST(blocks->count == 2 && !strcmp(blocks->names[1], "B") && blocks->object_counts[0] == 1);
    MUST(blocks->objects[1] == second && blocks->site_fillets[0] == 0);
    NEAR(blocks->paint_areas[0], 5.01, 1e-9);
    NEAR(blocks->faying_areas[0], 1, 1e-9);
    NEAR(blocks->hold_back_areas[0], 1.0025, 2e-3);
    NEAR(blocks->site_butts[0], 2, 1e-9);
    arest_free(blocks);

    arest_grid *copy;
    double area;
    GRID(clone, &copy);
    GRID(set_role, second, AREST_ROLE_ABSENT);
    COMPUTE();
    NEAR(area_of((arest_query){.kind = AREST_AREA_PAINT}), 6.01, 1e-9);
    MUST(arest_grid_area(copy, AREST_AREA_PAINT, &area) == AREST_OK);
    NEAR(area, 10.02, 1e-9);
    arest_grid_destroy(copy);
}

// A cube's shape becomes a tube of 0.1 inside radius and 2 long, which is closed at its ends.
static void ends_and_tanks(void) {
    const arest_primitive_desc tube = {sizeof tube, AREST_PRIMITIVE_RECTANGULAR_TORUS, {0.1, 0.11, 2, 2 * pi}};
    const arest_object_desc shape = {.size = sizeof shape, .primitive = &tube};
    const double low = -0.5, high = 1, middle[] = {0, 0, 0};
    const arest_ends ends = {sizeof ends, {0, 0, 1}, &low, &high};
    const arest_tank tank = {sizeof tank, "well", middle, 1, 0};
    GRID(set_shape, add_cube(5, "tube"), &shape);
    GRID(set_ends, &ends);
    GRID(set_tanks, &tank, 1);
    COMPUTE();
    NEAR(area_of((arest_query){.bore = 1}), 0.4 * pi, 1e-3);
    double positions[2];
    GRID(end_positions, positions);
    MUST(positions[0] == low && positions[1] == high);

    const arest_tanks *tanks;
    GRID(tanks, &tanks);
    MUST(tanks->count == 1 && !strcmp(tanks->names[0], "well") && tanks->space_counts[0] == 1 && tanks->spaces[0] == 2);
    NEAR(tanks->volumes[0], 0.015 * pi, 1e-3);
    NEAR(tanks->paint_areas[0], 0.4 * pi, 0.01);
    arest_free(tanks);
    const arest_settings *settings;
    GRID(settings, &settings);
    MUST(*settings->ends->low == low && settings->tank_count == 1 && settings->tanks[0]->point_count == 1);
    MUST(settings->crease_angle == 40 && settings->adf->max_depth > 0 && settings->memory_limit > 0);
    arest_free(settings);
}

// Half of a cube's top gets a coat in a stage of its own.
static void estimate(void) {
    const uint64_t cube = add_cube(0, "A");
    const arest_product product = {sizeof product, "epoxy", 0.5, 5, 10, 1.5, -1};
    uint64_t id, number;
    GRID(add_product, &product, &id);
    const arest_layer coat = {sizeof coat, id, 100, 0, 0.5, 0.505, 0, AREST_ALONG_BOTH}, *layers[] = {&coat};
    const arest_system system = {sizeof system, "deck", layers, 1, 0, 1.01, 0};
    arest_rule rule = {.size = sizeof rule, .stage = "late", .objects = &cube, .object_count = 1, .share = 0.5};
    rule.air = AREST_AIR_OUTSIDE, rule.facings = 1 << AREST_FACING_UP;
    GRID(add_system, &system, &rule.system);
    GRID(add_rule, &rule, &number);
    COMPUTE();

    const arest_query query = {.size = sizeof query, .stage = "late", .rule = number};
    const arest_order *order;
    GRID(query_order, &query, 1, &order);
    NEAR(order->litres, 0.202, 1e-9);
    NEAR(order->dry_mass, 0.101 * 1.5, 1e-9);
    NEAR(order->hours, 1.5, 1e-9);
    MUST(order->litres_bought == 5 && order->cans == 1 && order->cost == 50 && order->voc_mass == 0);
    MUST(order->product_count == 1 && order->products[0]->product == id && order->products[0]->cost == 50);
    arest_free(order);
    const arest_specification *all;
    GRID(specification, &all);
    MUST(all->product_ids[0] == id && all->products[0]->density == 1.5 && all->systems[0]->layers[0]->loss == 0.5);
    MUST(all->rule_count == 1 && all->rules[0]->share == 0.5 && !strcmp(all->stages[1], "late"));
    arest_free(all);

    const arest_report_options options = {.size = sizeof options, .bores = 1, .revision = "rev. C"};
    const arest_text *report;
    GRID(report, &options, &report);
    MUST(strstr(report->utf8, "bore_area") && strstr(report->utf8, "rev. C"));
    arest_free(report);
}

// A job's file is handed over as a triangle, and another triangle is left out.
static void files(void) {
    const char sail[] = "o sail\nv 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n", *const patterns[] = {"sail", NULL};
    arest_job job = {sizeof job, NULL, "format = 1\nmodel = [{ file = 'sail.dwg' }]", NULL, NULL, 0};
    const arest_texts *paths;
    MUST(arest_job_models(&job, &paths) == AREST_OK && paths->count == 1);
    const arest_stand_in stand_in = {sizeof stand_in, paths->texts[0], sail, strlen(sail)};
    job.stand_ins = &stand_in, job.stand_in_count = 1;
    GRID(run_job, &job, NULL);
    arest_free(paths);
    const arest_load_options options = {.size = sizeof options, .leave_out = patterns};
    GRID(load_memory, sail, strlen(sail), NULL, &options, NULL);
    COMPUTE();
    NEAR(area_of((arest_query){.kind = AREST_AREA_GROSS}), 3, 1e-9);
}

int main(void) {
    void (*const parts[])(void) = {faces_and_blocks, ends_and_tanks, estimate, files};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        MUST(arest_grid_create(&grid) == AREST_OK);
        parts[i]();
        arest_grid_destroy(grid);
    }
    return 0;
}
