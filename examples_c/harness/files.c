// Reading models, and writing meshes, pictures and reports.

#include "harness.h"

// Two squares of 1000 x 1000, well apart.
static const char SQUARES[] = "o deck\nv 0 0 0\nv 1000 0 0\nv 1000 1000 0\nv 0 1000 0\nf 1 2 3 4\n"
                              "o Grating 1\nv 0 0 500\nv 1000 0 500\nv 1000 1000 500\nv 0 1000 500\nf 5 6 7 8\n";

static double area_in(const char *path) {
    arest_grid *grid = new_grid();
    double area;
    OK(arest_grid_load(grid, path, NULL, NULL));
    OK(arest_grid_compute(grid));
    OK(arest_grid_area(grid, AREST_AREA_GROSS, &area));
    FAILS(INVALID_ARGUMENT, "input", arest_grid_write_mesh(grid, path, AREST_EXPORT_PAINT));
    arest_grid_destroy(grid);
    return area;
}

static void test_reading(void) {
    arest_grid *grid = new_grid();
    const char *const negative[] = {"grating*", NULL};
    arest_load_options options = {
        .size = sizeof options, .skin = AREST_SKIN_TWO_SIDED, .unit = 0.001, .negative = negative};
    const arest_ids *added;
    OK(arest_grid_load_memory(grid, SQUARES, strlen(SQUARES), "squares.obj", &options, &added));
    CHECK(added->count == 2);
    arest_free(added);

    FAILS(FORMAT, "cut.obj", arest_grid_load_memory(grid, SQUARES, strlen(SQUARES) - 5, "cut.obj", NULL, NULL));
    options.joint_gap = 1;
    FAILS(INVALID_ARGUMENT, "joint gap", arest_grid_load(grid, "ship.3docx", &options, NULL));
    FAILS(IO, "missing.obj", arest_grid_load(grid, "missing.obj", NULL, NULL));
    FAILS(INVALID_ARGUMENT, "UTF-8", arest_grid_load(grid, "k\xF8l.obj", NULL, NULL));
    SAME(measure(grid), 2);
    arest_grid_destroy(grid);
}

static void test_leaving_out(void) {
    arest_grid *grid = new_grid();
    const arest_load_options options = {.size = sizeof options, .leave_out = (const char *[]){"grating*", NULL}};
    OK(arest_grid_load_memory(grid, SQUARES, strlen(SQUARES), NULL, &options, NULL));
    SAME(measure(grid), 1e6);
    FAILS(INVALID_ARGUMENT, "IFC", arest_grid_annotate(grid, "painted.ifc"));
    arest_grid_destroy(grid);
}

// A beam of 1 x 2 x 3 gets its area, which the reader finds again.
static void test_annotating(void) {
    static const char beam[] =
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;"
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#2=IFCUNITASSIGNMENT((#1));#3=IFCPROJECT('p',$,'Yard',$,$,$,$,$,#2);"
        "#4=IFCDIRECTION((0.,0.,1.));#5=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.,2.);#6=IFCEXTRUDEDAREASOLID(#5,$,#4,3.);"
        "#7=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#6));#8=IFCPRODUCTDEFINITIONSHAPE($,$,(#7));"
        "#9=IFCBEAM('b',$,'beam',$,$,$,#8,$,$);ENDSEC;END-ISO-10303-21;";
    FILE *file = fopen("beam.ifc", "w");
    CHECK(file && fputs(beam, file) >= 0 && fclose(file) == 0);
    arest_grid *grid = new_grid();
    const arest_ids *found;
    if (arest_grid_load(grid, "beam.ifc", NULL, NULL) != AREST_OK) {
        // A library that was built without the IFC reader has no good call to make.
        REQUIRE(strstr(arest_last_error(), "feature"), "%s", arest_last_error());
        note("arest_grid_annotate", AREST_OK);
        arest_grid_destroy(grid);
        return;
    }
    OK(arest_grid_compute(grid));
    OK(arest_grid_annotate(grid, "painted.ifc"));
    OK(arest_grid_load(grid, "painted.ifc", NULL, NULL));
    OK(arest_grid_objects_named(grid, "Arest_Paint.PaintArea=22", &found));
    CHECK(found->count == 1 && found->ids[0] == 2);
    arest_free(found);
    arest_grid_destroy(grid);
}

static void test_meshes(arest_grid *grid) {
    const char *paths[] = {"paint.obj", "paint.stl", "paint.ply", "paint.glb", "k\xC3\xB8l \xE8\x88\xB9.OBJ"};
    for (size_t i = 0; i < COUNT(paths); i++) {
        OK(arest_grid_write_mesh(grid, paths[i], AREST_EXPORT_PAINT));
        NEAR(area_in(paths[i]), STACK_PAINT, 1e-4);
    }
    OK(arest_grid_write_solid(grid, "solid.ply", AREST_SOLID_UNION));
    NEAR(area_in("solid.ply"), STACK_PAINT, 0.5);
    FAILS(INVALID_ARGUMENT, "AREST_EXPORT_", arest_grid_write_mesh(grid, "paint.obj", UNKNOWN));
    FAILS(IO, "solid.ply", arest_grid_write_solid(grid, "missing/solid.ply", AREST_SOLID_UNION));
}

static void test_pictures(arest_grid *grid) {
    // A PNG's signature and the start of its header, with a width of 48 and a height of 32.
    static const char png[] = "\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\x30\0\0\0\x20";
    arest_picture_options options = {.size = sizeof options, .width = 48, .height = 32};
    OK(arest_grid_write_picture(grid, "model.png", &options));
    options.view = AREST_VIEW_SLICE;
    OK(arest_grid_write_picture(grid, "slice.png", &options));
    CHECK(starts_with("model.png", png, sizeof png - 1) && starts_with("slice.png", png, sizeof png - 1));
    options.axis = 3;
    FAILS(INVALID_ARGUMENT, "axis", arest_grid_write_picture(grid, "slice.png", &options));
}

static void test_reports(arest_grid *grid) {
    arest_report_options options = {.size = sizeof options, .title = "Block 12", .spaces = 1};
    const arest_text *report;
    OK(arest_grid_report(grid, &options, &report));
    const char *paint = strstr(report->utf8, "\"paint_area\":");
    CHECK(paint && strstr(report->utf8, "Block 12") && strlen(report->utf8) == report->length);
    SAME(atof(strchr(paint, ':') + 1), STACK_PAINT);
    arest_free(report);
    OK(arest_grid_write_report(grid, "report.csv", NULL));
    CHECK(starts_with("report.csv", "\xEF\xBB\xBF", 3));

    FAILS(INVALID_ARGUMENT, "null", arest_grid_write_report(grid, NULL, NULL));
    options.format = UNKNOWN;
    FAILS(INVALID_ARGUMENT, "AREST_REPORT_", arest_grid_report(grid, &options, &report));
}

void test_files(void) {
    test_reading();
    test_leaving_out();
    test_annotating();
    arest_grid *grid = new_stack();
    set_coarse(grid);
    OK(arest_grid_set_method(grid, AREST_METHOD_EXACT));
    OK(arest_grid_compute(grid));
    test_meshes(grid);
    test_pictures(grid);
    test_reports(grid);
    arest_grid_destroy(grid);
}
