// A host that was built on the header of release 0.1. Neither this file nor that header may change.
//
// It fills every struct that a host passes and reads every struct that the library returns, so that a field which
// has moved gives a wrong answer.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "arest.h"

#define EXPECT(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s; %s\n", __LINE__, #condition, arest_last_error()), exit(1)))
#define CALL(function, ...) EXPECT(arest_grid_##function(grid, __VA_ARGS__) == AREST_OK)
#define ABOUT(value, expected) EXPECT(fabs((value) - (expected)) < 1e-6)

static arest_grid *grid;
static uint64_t slab, post, zone, paint;

// A slab of 4 x 4 x 1 with its top at z = 0, and on it a post of 1 x 1 x 2 whose mesh has no bottom.
static void build(void) {
    const float corners[8][4] = {
        {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 2}, {1, 0, 2}, {1, 1, 2}, {0, 1, 2}};
    const uint16_t faces[] = {4, 5, 6, 4, 6, 7, 0, 1, 5, 0, 5, 4, 1, 2, 6, 1, 6, 5, 2, 3, 7, 2, 7, 6, 3, 0, 4, 3, 4, 7};
    const double lower[] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, -0.5};
    arest_mesh_desc mesh = {sizeof mesh, corners, 8, sizeof *corners, faces, 10, AREST_VERTEX_F32, AREST_INDEX_U16};
    arest_primitive_desc box = {sizeof box, AREST_PRIMITIVE_BOX, {4, 4, 1}};
    arest_object_desc object = {sizeof object, NULL, 0, &box, lower, "slab", AREST_ROLE_POSITIVE, AREST_SKIN_SOLID};
    CALL(add, &object, &slab);
    object = (arest_object_desc){.size = sizeof object, .name = "post"};
    CALL(add_mesh, &mesh, &object.instance_of);
    CALL(add, &object, &post);
    CALL(add_band_zone, 1, 5, "top", &zone);
    CALL(add_coating, "primer", &(arest_coat){100, 0.5, 0.2}, 1, &paint);
    CALL(set_coating, post, paint);

    // A square that is not painted, well above the rest.
    const char obj[] = "o lid\nv 0 0 300\nv 50 0 300\nv 50 50 300\nv 0 50 300\nf 1 2 3 4\n";
    const char *const lids[] = {"l*", NULL};
    arest_load_options options = {sizeof options, 0, AREST_SKIN_ONE_SIDED, 0.01, "windows-1252", lids, NULL, NULL, 1};
    const arest_ids *added;
    CALL(load_memory, obj, strlen(obj), "lid.obj", &options, &added);
    EXPECT(added->count == 1 && added->ids[0] > zone);
    arest_free(added);

    CALL(set_method, AREST_METHOD_EXACT);
    CALL(set_cell_size, 0.1);
    CALL(set_adf, &(arest_adf_options){sizeof(arest_adf_options), 0.01, 4});
    CALL(set_crofton, &(arest_crofton_options){sizeof(arest_crofton_options), AREST_LINES_TANGENT, 0, 7, 20000, 0.1});
}

static void read_areas(void) {
    double number;
    arest_query query = {sizeof query, AREST_AREA_PAINT, AREST_FACING_SIDE, post, zone, AREST_SPACE_OUTSIDE, paint};
    CALL(area, AREST_AREA_PAINT, &number);
    ABOUT(number, 56);
    CALL(query_area, &query, &number);
    ABOUT(number, 4);
    CALL(query_litres, &query, &number);
    ABOUT(number, 1);

    const arest_spaces *spaces;
    CALL(spaces, &spaces);
    EXPECT(spaces->count == 1 && fabs(spaces->boxes[0] + 2) < 0.01);
    CALL(space_area, spaces->points, &number);
    ABOUT(number, 56);
    ABOUT(spaces->paint_areas[0], 56);
    arest_free(spaces);

    const arest_cross_check *check;
    CALL(cross_check, &check);
    EXPECT(check->method_count >= 4 && check->methods[0] == AREST_METHOD_EXACT && check->standard_errors[0] == 0);
    ABOUT(check->paint_areas[0], 56);
    for (size_t i = 0; i < check->object_count; i++) {
        ABOUT(check->object_areas[i * check->method_count], check->objects[i] == post ? 9 : 47);
        EXPECT(check->differences[i] < 10);
    }
    arest_free(check);
}

static void read_descriptions(void) {
    const arest_object_info *info;
    CALL(object_info, post, &info);
    EXPECT(strcmp(info->name, "post") == 0 && info->role == AREST_ROLE_POSITIVE && info->skin == AREST_SKIN_SOLID);
    EXPECT(info->coating == paint && info->triangle_count == 10 && info->transform[10] == 1);
    arest_free(info);

    const arest_findings *findings;
    CALL(findings, post, &findings);
    EXPECT(memcmp(findings, &(arest_findings){.shells = 1, .patched_holes = 1}, sizeof *findings) == 0);
    arest_free(findings);

    const arest_warnings *warnings;
    int repairs = 0;
    CALL(warnings, &warnings);
    for (size_t i = 0; i < warnings->count; i++) {
        EXPECT(strlen(warnings->messages[i]) > 0);
        repairs += warnings->kinds[i] == AREST_WARNING_REPAIRED && warnings->objects[i] == post;
    }
    EXPECT(repairs == 1);
    arest_free(warnings);

    const arest_surface *hidden;
    CALL(surface, AREST_AREA_HIDDEN, &hidden);
    EXPECT(hidden->triangle_count >= 2 && hidden->objects[0] == slab && hidden->indices[0] < hidden->vertex_count);
    ABOUT(hidden->xyz[2], 0);
    arest_free(hidden);
}

static void write_outputs(void) {
    const double outside[] = {9, 9, 9}, height = 0.5;
    arest_report_options contents = {sizeof contents, "Frozen", outside, 1, AREST_REPORT_CSV, 1, 0};
    const arest_text *report;
    CALL(report, &contents, &report);
    EXPECT(strncmp(report->utf8, "\xEF\xBB\xBF", 3) == 0 && strlen(report->utf8) == report->length);
    arest_free(report);

    arest_picture_options slice = {sizeof slice, 40, 30, AREST_VIEW_SLICE, AREST_SOLID_UNION, 2, &height, {0, 0, 1}};
    unsigned char png[24];
    CALL(write_picture, "slice.png", &slice);
    FILE *file = fopen("slice.png", "rb");
    EXPECT(file && fread(png, sizeof png, 1, file) == 1 && png[19] == 40 && png[23] == 30);
    fclose(file);
}

int main(void) {
    double area;
    EXPECT(arest_version() >= AREST_VERSION && arest_grid_create(&grid) == AREST_OK);
    build();
    EXPECT(arest_grid_area(grid, AREST_AREA_PAINT, &area) == AREST_ERROR_NOT_COMPUTED);
    EXPECT(arest_grid_compute(grid) == AREST_OK);
    read_areas();
    read_descriptions();
    write_outputs();
    arest_grid_destroy(grid);
    return 0;
}
