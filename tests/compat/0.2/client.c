// A host that was built on the header of release 0.2. Neither this file nor that header may change.
//
// It fills and reads the structs and the fields that 0.1 lacks, so that one which has moved gives a wrong answer.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "arest.h"

#define MUST(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s; %s\n", __LINE__, #condition, arest_last_error()), exit(1)))
#define GRID(function, ...) MUST(arest_grid_##function(grid, __VA_ARGS__) == AREST_OK)
#define FIELD(function, ...) MUST(arest_field_##function(__VA_ARGS__) == AREST_OK)
#define NEAR(value, expected, share) MUST(fabs((value) - (expected)) <= (share) * fabs((double)(expected)))

static const double pi = 3.141592653589793;
static arest_grid *grid;
static uint64_t slab, cube;

// A slab of 3 x 3 x 1 with its top at z = 0, and on it a cube of 1.
static void build(void) {
    const double lower[] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, -0.5}, upper[] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0.5};
    const char *const assembly[] = {"Block", NULL}, *const attributes[] = {"grade", "AH36", NULL};
    arest_primitive_desc wide = {sizeof wide, AREST_PRIMITIVE_BOX, {3, 3, 1}};
    arest_primitive_desc small = {sizeof small, AREST_PRIMITIVE_BOX, {1, 1, 1}};
    const arest_object_desc objects[] = {
        {sizeof *objects, NULL, 0, &wide, lower, "slab", AREST_ROLE_POSITIVE, AREST_SKIN_SOLID, NULL, NULL, 0, NULL},
        {sizeof *objects, NULL, 0, &small, upper, "cube", AREST_ROLE_POSITIVE, AREST_SKIN_SOLID, assembly, attributes, 0,
         NULL},
    };
    GRID(add_all, objects, 2, &slab);
    cube = slab + 1;
    GRID(set_crease_angle, 45);
    GRID(set_clearance, 0.1);
    MUST(arest_grid_compute(grid) == AREST_OK);
}

static void read_lines(void) {
    const arest_query query = {sizeof query, AREST_AREA_PAINT, AREST_FACING_ANY, cube, 0, 0, 0, AREST_REACH_WITHIN};
    const arest_lines *lines;
    const arest_joints *joints;
    double lengths[3];
    GRID(query_lengths, &query, lengths);
    NEAR(lengths[AREST_CREASE_EDGE], 8, 1e-6);
    NEAR(lengths[AREST_CREASE_FILLET], 2, 1e-6);
    GRID(query_lines, &query, &lines);
    MUST(lines->count >= 12);
    for (size_t line = 0; line < lines->count; line++) {
        const int is_fillet = lines->kinds[line] == AREST_CREASE_FILLET;
        MUST(lines->objects[2 * line] == (is_fillet ? slab : cube) && lines->objects[2 * line + 1] == cube);
        MUST(is_fillet == (lines->xyz[6 * line + 2] + lines->xyz[6 * line + 5] < 0.01));
    }
    GRID(query_joints, &query, &joints);
    MUST(joints->count == 1 && joints->objects[0] == slab && joints->objects[1] == cube && joints->butts[0] == 0);
    NEAR(joints->fillets[0], 4, 1e-6);
    arest_free(lines);
    arest_free(joints);
}

static void estimate(void) {
    const arest_job job = {sizeof job, NULL,
                           "format = 1\nproduct.alkyd = { solids = 0.5 }\n"
                           "system.deck.coats = [{ product = 'alkyd', film = 100 }]\npaint = [{ system = 'deck' }]",
                           "."};
    const char *const keys[] = {"grade", NULL};
    const arest_report_options options = {sizeof options, "Job", NULL, 0, AREST_REPORT_CSV, 0, 0, 1, NULL, 0, 1, 1, keys, 1};
    const arest_text *json, *csv, *comparison;
    double litres;
    GRID(run_job, &job, &json);
    GRID(query_litres, &(arest_query){.size = sizeof(arest_query)}, &litres);
    NEAR(litres, 34 * 0.2, 1e-9);
    GRID(report, &options, &csv);
    MUST(strstr(csv->utf8, ";fillet_m;") && strstr(csv->utf8, "\ngroup;1;\"AH36\";") && strstr(csv->utf8, ";6,8;"));
    GRID(write_report, "order.xlsx", NULL);
    MUST(arest_compare_reports(json->utf8, json->length, json->utf8, json->length, &comparison) == AREST_OK);
    MUST(strstr(comparison->utf8, "\"unchanged\": 2"));
    arest_free(json);
    arest_free(csv);
    arest_free(comparison);
}

static void insulate(void) {
    const arest_field_options options = {sizeof options, 0.1, &cube, 1, 0};
    const arest_field_operation grow = {sizeof grow, AREST_OPERATION_OFFSET, NULL, 0.2};
    const arest_field_measures *measures;
    const arest_voxels *voxels;
    arest_field *field, *grown;
    GRID(field, &options, &field);
    FIELD(apply, field, &grow, &grown);
    FIELD(measure, grown, &measures);
    NEAR(measures->area, 6 + 6 * pi * 0.2 + 4 * pi * 0.04, 0.02);
    NEAR(measures->volume, 1 + 6 * 0.2 + 3 * pi * 0.04 + 4 * pi * 0.008 / 3, 0.02);
    NEAR(measures->bounds[5], 1.2, 0.02);
    MUST(measures->cell_size == 0.1 && measures->lost_area < 0.1);
    FIELD(voxels, field, 0.5, &voxels);
    MUST(voxels->spacing == 0.5 && voxels->origin[2] < 0 && voxels->counts[2] >= 3 && voxels->distances[0] > 0);
    arest_free(measures);
    arest_free(voxels);
    arest_field_destroy(field);
    arest_field_destroy(grown);
}

// A scan of a ball of radius 1, well above the rest, and then a lighter mesh of it.
static void scan(void) {
    enum { COUNT = 2000 };
    static double points[COUNT][4];
    static float normals[COUNT][3];
    for (int k = 0; k < COUNT; k++) {
        const double z = 1 - (2 * k + 1.0) / COUNT, ring = sqrt(1 - z * z), turn = k * pi * (3 - sqrt(5));
        const double normal[3] = {ring * cos(turn), ring * sin(turn), z};
        for (int axis = 0; axis < 3; axis++) {
            points[k][axis] = normal[axis] + (axis == 2 ? 5 : 0);
            normals[k][axis] = (float)normal[axis];
        }
    }
    const arest_cloud_desc cloud = {sizeof cloud, points, normals, COUNT, sizeof *points, 0, AREST_VERTEX_F64, AREST_VERTEX_F32};
    const arest_surface *ball, *light;
    uint64_t id;
    double area;
    GRID(add, &(arest_object_desc){.size = sizeof(arest_object_desc), .cloud = &cloud}, &id);
    MUST(arest_grid_compute(grid) == AREST_OK);
    GRID(object_area, id, AREST_AREA_PAINT, &area);
    NEAR(area, 4 * pi, 0.03);
    GRID(query_surface, &(arest_query){.size = sizeof(arest_query), .kind = AREST_AREA_GROSS, .object = id}, &ball);
    const arest_mesh_desc mesh = {sizeof mesh, ball->xyz, ball->vertex_count, 0, ball->indices, ball->triangle_count, 0, 0};
    GRID(remesh, &mesh, &(arest_remesh_options){sizeof(arest_remesh_options), 0, 300}, &light);
    MUST(250 < light->triangle_count && light->triangle_count <= 300);
    arest_free(ball);
    arest_free(light);
}

int main(void) {
    MUST(arest_version() >= AREST_VERSION && arest_grid_create(&grid) == AREST_OK);
    build();
    read_lines();
    estimate();
    insulate();
    scan();
    arest_grid_destroy(grid);
    return 0;
}
