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

int main() {
    test_air();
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

    grid.set_assembly(cube, {"Block", "Deck"});
    grid.set_attributes(cube, {{"type", "Seat"}, {"grade", "A"}});
    CHECK(grid.objects_named("block")->ids[0] == cube && grid.objects_named("type=seat")->count == 1);
    SAME(grid.volumes({1, cube}).at(0).volume, 9);
    SAME(grid.volumes({1, cube}).at(1).centroid[2], 1);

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
