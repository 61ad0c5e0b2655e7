// The C++ wrapper owns what it is given, throws what fails, and passes its arguments on in the right order.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <type_traits>

#include "arest.hpp"

#define CHECK(condition) \
    ((condition) ? void() : (std::fprintf(stderr, "line %d: %s is false\n", __LINE__, #condition), std::exit(1)))
#define SAME(value, expected) CHECK(std::abs((value) - (expected)) < 1e-9)

static_assert(std::is_nothrow_move_constructible_v<arest::Grid> && !std::is_copy_constructible_v<arest::Grid>);
static_assert(std::is_nothrow_move_constructible_v<arest::Field> && !std::is_copy_constructible_v<arest::Field>);

template <class Call> static void expect_error(arest_status status, const char *words, Call call) {
    try {
        call();
    } catch (const arest::Error &error) {
        CHECK(error.status() == status && std::strstr(error.what(), words));
        return;
    }
    CHECK(!"an exception was thrown");
}

static arest::Id add_box(arest::Grid &grid, double x, double y, double z) {
    arest_primitive_desc box = {sizeof box, AREST_PRIMITIVE_BOX, {x, y, z}};
    auto object = arest::defaults<arest_object_desc>();
    object.primitive = &box;
    return grid.add(object);
}

// A plate 0.05 above the middle of a floor.
static void test_air() {
    arest_primitive_desc plate = {sizeof plate, AREST_PRIMITIVE_BOX, {2, 2, 0.1}};
    arest_primitive_desc floor = {sizeof floor, AREST_PRIMITIVE_BOX, {6, 6, 0.1}};
    const arest::Transform raised = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0.15};
    std::vector objects(2, arest::defaults<arest_object_desc>());
    objects[0].primitive = &plate;
    objects[0].transform = raised.data();
    objects[1].primitive = &floor;
    arest::Grid grid;
    CHECK(grid.add_all(objects) == 1);
    grid.set_name(2, "floor");
    grid.set_rounding(0);
    grid.set_rounding(std::nullopt);
    grid.set_facing_angle(10);
    CHECK(grid.settings()->facing_angle == 10);
    grid.set_opening(0);
    grid.set_clearance(0.3);
    auto place = arest::defaults<arest_place>();
    place.kind = AREST_PLACE_OUT_OF_REACH;
    auto query = arest::defaults<arest_query>();
    query.coating = grid.add_coating("bare", {});
    query.facing = AREST_FACING_DOWN;
    grid.set_place_coating(place, query.coating);
    grid.compute();
    CHECK(std::abs(grid.query_area(query) - 4) < 0.05 && grid.query_surface(query)->objects[0] == 1);
    CHECK(std::isinf(grid.leak({9, 9, 9}, {-9, -9, -9}).value().width) && grid.objects_named("floor")->count == 1);
    SAME(grid.tolerance_used(1), 1e-4);
    SAME(grid.bounds()[1][2], 0.2);
}

// A unit cube on a slab of 3 x 3 x 1.
static void test_estimate() {
    arest::Grid grid;
    add_box(grid, 3, 3, 1);
    auto query = arest::defaults<arest_query>();
    query.object = add_box(grid, 1, 1, 1);
    grid.set_transform(query.object, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1});
    for (arest::Id id : {1, 2}) grid.set_attributes(id, {{"guid", std::to_string(id)}});
    auto job = arest::defaults<arest_job>();
    expect_error(AREST_ERROR_INVALID_ARGUMENT, "path", [&] { grid.run_job(job); });
    job.text = "format = 1\ntitle = 'Seat'";
    const std::string before = grid.run_job(job);
    const arest::Lengths lengths = grid.query_lengths();
    SAME(lengths.edge, 28 + 8);
    SAME(lengths.fillet, 4);
    SAME(lengths.butt, 0);
    SAME(grid.query_lengths(query).fillet, 2);
    SAME(grid.query_joints()->fillets[0], 4);
    CHECK(grid.query_lines(query)->objects[1] == query.object);

    CHECK(grid.nearly_closed()->count == 0);
    expect_error(AREST_ERROR_INVALID_ARGUMENT, "curve angle", [&] { grid.set_curve_angle(62); });
    grid.set_crease_angle(100);
    grid.compute();
    SAME(grid.query_lengths().butt, 4);
    CHECK(arest::compare_reports(before, grid.report()).find("\"old_title\": \"Seat\"") != std::string::npos);
    expect_error(AREST_ERROR_FORMAT, "old report", [&] { arest::compare_reports({}, before); });
}

// A ring of 1 m inside radius and 2 m height, closed at both ends.
static void test_yard() {
    arest::Grid grid;
    const double pi = std::acos(-1.0), middle[] = {0, 0, 0};
    arest_primitive_desc ring = {sizeof ring, AREST_PRIMITIVE_RECTANGULAR_TORUS, {1, 1.1, 2, 2 * pi}};
    auto object = arest::defaults<arest_object_desc>();
    object.primitive = &ring;
    grid.add(object);
    grid.set_ends(arest_ends{sizeof(arest_ends), {0, 0, 1}, nullptr, nullptr});
    grid.set_tanks({{sizeof(arest_tank), "well", middle, 1, 0}});
    grid.set_blocks("name");
    grid.set_hold_back(0.1);
    grid.set_name(1, "ring");
    grid.compute();
    CHECK(grid.blocks()->hold_back_areas[0] > 0 && grid.traced_surface()->faces);
    CHECK(std::abs(grid.end_positions()[1] - 1) < 1e-3 && std::abs(grid.tanks()->volumes[0] - 2 * pi) < 1e-3);
}

// A unit cube takes 1.2 litres of a coat of 100 um.
static void test_order() {
    arest::Grid grid;
    add_box(grid, 1, 1, 1);
    auto product = arest::defaults<arest_product>();
    product.name = "alkyd", product.solids = 0.25;
    auto layer = arest::defaults<arest_layer>();
    layer.product = grid.add_product(product), layer.dry_film = 50;
    const arest_layer *layers[] = {&layer};
    auto system = arest::defaults<arest_system>();
    system.layers = layers, system.layer_count = 1;
    auto rule = arest::defaults<arest_rule>();
    rule.system = grid.add_system(system);
    const arest::Id number = grid.add_rule(rule);
    product.solids = 0.5, layer.dry_film = 100, rule.share = 0.5;
    grid.set_product(layer.product, product);
    grid.set_system(rule.system, system);
    grid.set_rule(number, rule);
    grid.compute();
    SAME(grid.query_order()->litres, 0.6);
    grid.remove_rule(number);
    grid.remove_system(rule.system);
    grid.remove_product(layer.product);
    CHECK(grid.specification()->product_count == 0);
}

static arest::Field box_field(double x, double y, double z) {
    arest::Grid grid;
    add_box(grid, x, y, z);
    grid.compute();
    auto options = arest::defaults<arest_field_options>();
    options.cell_size = 0.5;
    return grid.field(options);
}

// A bar of 4 x 1 x 1 through a cube of side 2.
static void test_fields() {
    arest::Field cube = box_field(2, 2, 2), bar = box_field(4, 1, 1);
    CHECK(std::abs(cube.apply(AREST_OPERATION_DIFFERENCE, bar).measure()->volume - 6) < 1e-6);
    CHECK(std::abs(cube.apply(AREST_OPERATION_OFFSET, -0.5).measure()->area - 6) < 0.05);
    CHECK(cube.apply(AREST_OPERATION_BLEND, bar, 1).measure()->volume > 10);
    const double above[] = {0, 0, 1.5};
    cube.cancel();
    CHECK(std::abs(cube.distances(above, 1).at(0) - 0.5) < 0.05 && cube.progress() == 1);
    CHECK(cube.voxels()->spacing == 0.5 && cube.voxels(1)->spacing == 1);

    arest::Grid grid;
    cube.save("cube.field");
    grid.add_field(grid.load_field("cube.field"));
    CHECK(grid.object_info(grid.add_field(cube, AREST_ROLE_ZONE))->role == AREST_ROLE_ZONE);
    grid.compute();
    const arest::Contour contour = cube.contour();
    CHECK(std::abs(contour.area - 24) < 0.1 && std::abs(grid.area() - 24) < 0.1);

    auto mesh = arest::defaults<arest_mesh_desc>();
    mesh.vertices = contour.surface->xyz, mesh.vertex_count = contour.surface->vertex_count;
    mesh.indices = contour.surface->indices, mesh.triangle_count = contour.surface->triangle_count;
    auto options = arest::defaults<arest_remesh_options>();
    options.triangle_count = 12;
    CHECK(grid.remesh(mesh, options)->triangle_count == 12);

    cube = std::move(bar);
    SAME(cube.measure()->volume, 4);
    expect_error(AREST_ERROR_INVALID_ARGUMENT, "null", [&] { bar.measure(); });
    expect_error(AREST_ERROR_INVALID_ARGUMENT, "other", [&] { cube.apply(AREST_OPERATION_UNION, bar); });
}

int main() {
    test_air();
    test_yard();
    test_estimate();
    test_order();
    test_fields();
    arest::Grid grid;
    add_box(grid, 3, 3, 1);
    arest::Id cube = add_box(grid, 1, 1, 1), top = grid.add_band_zone(1, 9, "top");
    grid.set_transform(cube, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1});
    auto query = arest::defaults<arest_query>();
    query.coating = grid.add_coating("primer", {{100, 0.5, 0}});
    grid.set_coating(top, query.coating);
    expect_error(AREST_ERROR_NOT_COMPUTED, "compute", [&] { grid.area(); });
    expect_error(AREST_ERROR_IO, "missing.obj", [&] { grid.load("missing.obj"); });

    grid.compute();
    SAME(grid.area(), 34);
    SAME(grid.object_area(cube, AREST_AREA_HIDDEN), 1);
    SAME(grid.zone_area(top), 3);
    SAME(grid.query_litres(query), 3 * 0.2);
    SAME(grid.space_area({9, 9, 9}), 34);
    const double above[] = {0, 0, 4};
    SAME(grid.signed_distances(AREST_SOLID_UNION, above, 1).at(0), 2.5);
    CHECK(grid.triangle_areas(cube).size() == 12 && grid.report().find("primer") != std::string::npos);

    grid.set_face_coating(cube, 1, query.coating);
    CHECK(grid.face_coating(cube, 1) == query.coating);
    grid.compute();
    grid.set_assembly(cube, {"Block", "Deck"});
    grid.set_attributes(cube, {{"type", "Seat"}, {"grade", "A"}});
    CHECK(grid.objects_named("block")->ids[0] == cube && grid.objects_named("type=seat")->count == 1);
    SAME(grid.volumes({1, cube}).at(0).volume, 9);
    SAME(grid.volumes({1, cube}).at(1).centroid[2], 1);

    arest_primitive_desc post = {sizeof post, AREST_PRIMITIVE_BOX, {1, 1, 4}};
    auto shape = arest::defaults<arest_object_desc>();
    shape.primitive = &post;
    arest::Grid trial = grid.clone();
    trial.set_shape(cube, shape);
    trial.compute();
    SAME(trial.area(), 30 + 12);
    SAME(grid.area(), 34);

    auto info = grid.object_info(top);
    arest::Grid heir = std::move(grid);
    expect_error(AREST_ERROR_INVALID_ARGUMENT, "null", [&] { grid.compute(); });
    CHECK(heir.objects()->count == 3);
    heir = arest::Grid();
    CHECK(std::strcmp(info->name, "top") == 0);

    const char triangle[] = "v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n";
    CHECK(heir.load_memory(triangle, std::strlen(triangle))->count == 1);
    heir.compute();
    SAME(heir.area(), 3);
}
