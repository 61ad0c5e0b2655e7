// A paint take-off for a ballast tank, from geometry to litres. Each figure is printed beside the one that a pencil
// gives, and the program fails if they differ.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "arest.h"

// In metres. The inside of the tank runs from the origin to (LENGTH, BREADTH, HEIGHT).
static const double LENGTH = 10, BREADTH = 6, HEIGHT = 4, PLATE = 0.012;
static const double HATCH_X = 2, HATCH_Y = 2, HATCH = 0.8;
static const double BAR_HEIGHT = 0.3, BAR_WIDTH = 0.015, PILLAR_RADIUS = 0.15;
static const double SLUDGE_HEIGHT = 0.5;
static const int BARS = 5;
static const double PI = 3.14159265358979323846;

static arest_grid *grid;
static int mismatches;

static void check(arest_status status) {
    if (status != AREST_OK) {
        fprintf(stderr, "ballast_tank: %s\n", arest_last_error());
        exit(1);
    }
}

// Every plate and bar is an instance of one unit cube, so the mesh is stored once.
static uint64_t register_cube(void) {
    static const float corners[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    static const uint16_t triangles[] = {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                         2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5};
    arest_mesh_desc mesh = {.size = sizeof mesh,
                            .vertices = corners, .vertex_count = 8, .vertex_format = AREST_VERTEX_F32,
                            .indices = triangles, .triangle_count = 12, .index_format = AREST_INDEX_U16};
    uint64_t id;
    check(arest_grid_add_mesh(grid, &mesh, &id));
    return id;
}

static uint64_t place(uint64_t cube, const char *name,
                      double x0, double x1, double y0, double y1, double z0, double z1) {
    double transform[] = {x1 - x0, 0, 0, x0, 0, y1 - y0, 0, y0, 0, 0, z1 - z0, z0};
    arest_object_desc object = {.size = sizeof object, .instance_of = cube, .transform = transform, .name = name};
    uint64_t id;
    check(arest_grid_add(grid, &object, &id));
    return id;
}

// The plates overlap at the corners. There is no need to trim them: what is buried or flush is not counted twice.
static void add_structure(void) {
    const double t = PLATE, x = LENGTH + t, y = BREADTH + t, z = HEIGHT + t;
    uint64_t cube = register_cube();
    place(cube, "bottom", -t, x, -t, y, -t, 0);
    place(cube, "aft bulkhead", -t, 0, -t, y, -t, z);
    place(cube, "forward bulkhead", LENGTH, x, -t, y, -t, z);
    place(cube, "starboard side", -t, x, -t, 0, -t, z);
    place(cube, "port side", -t, x, BREADTH, y, -t, z);
    place(cube, "deck, aft", -t, HATCH_X, -t, y, HEIGHT, z);
    place(cube, "deck, forward", HATCH_X + HATCH, x, -t, y, HEIGHT, z);
    place(cube, "deck, starboard", -t, x, -t, HATCH_Y, HEIGHT, z);
    place(cube, "deck, port", -t, x, HATCH_Y + HATCH, y, HEIGHT, z);
    for (int bar = 1; bar <= BARS; bar++) place(cube, "flat bar", 0, LENGTH, bar, bar + BAR_WIDTH, 0, BAR_HEIGHT);

    // The cover comes painted. As a negative object it has no area, but it closes the tank.
    uint64_t cover = place(cube, "cover", HATCH_X - t, HATCH_X + HATCH + t, HATCH_Y - t, HATCH_Y + HATCH + t, z, z + t);
    check(arest_grid_set_role(grid, cover, AREST_ROLE_NEGATIVE));
}

static uint64_t add_pillar(void) {
    arest_primitive_desc cylinder = {sizeof cylinder, AREST_PRIMITIVE_CYLINDER, {PILLAR_RADIUS, HEIGHT}};
    double shift[] = {1, 0, 0, 5, 0, 1, 0, 3.5, 0, 0, 1, 0};
    arest_object_desc pillar = {.size = sizeof pillar, .primitive = &cylinder, .transform = shift, .name = "pillar"};
    uint64_t id;
    check(arest_grid_add(grid, &pillar, &id));
    return id;
}

static uint64_t add_coated_zone(const char *name, double height, uint64_t coating) {
    uint64_t id;
    check(arest_grid_add_box_zone(grid, (double[]){0, 0, 0}, (double[]){LENGTH, BREADTH, height}, name, &id));
    check(arest_grid_set_coating(grid, id, coating));
    return id;
}

static double area(arest_query query) {
    double result;
    query.size = sizeof query;
    check(arest_grid_query_area(grid, &query, &result));
    return result;
}

static double litres(uint64_t coating) {
    double result;
    check(arest_grid_query_litres(grid, &(arest_query){.size = sizeof(arest_query), .coating = coating}, &result));
    return result;
}

// The pillar is faceted to within 0.01% of its area, and the rest is exact.
static void show(const char *what, const char *unit, double measured, double by_hand) {
    int agrees = fabs(measured - by_hand) <= 1e-4 * by_hand;
    printf("%-20s %9.3f %-2s %9.3f%s\n", what, measured, unit, by_hand, agrees ? "" : "  DIFFERS");
    mismatches += !agrees;
}

int main(void) {
    check(arest_grid_create(&grid));
    add_structure();
    uint64_t pillar = add_pillar();

    // A coat is its dry film in micrometres, its volume solids and its loss.
    const arest_coat two_coats[] = {{160, 0.80, 0.30}, {160, 0.80, 0.30}}, one_coat[] = {{500, 0.90, 0.40}};
    uint64_t epoxy, glass_flake;
    check(arest_grid_add_coating(grid, "ballast epoxy", two_coats, 2, &epoxy));
    check(arest_grid_add_coating(grid, "glass flake", one_coat, 1, &glass_flake));

    // Where zones overlap the later one's coating wins, and an object's own coating wins over both.
    uint64_t tank = add_coated_zone("tank", HEIGHT + PLATE / 2, epoxy);
    uint64_t sludge = add_coated_zone("sludge", SLUDGE_HEIGHT, glass_flake);
    check(arest_grid_set_coating(grid, pillar, glass_flake));
    uint64_t boot_top;
    check(arest_grid_add_band_zone(grid, 1.5, 2.5, "boot-top", &boot_top));

    check(arest_grid_compute(grid));

    // A space needs no modelling: any point in its air names it.
    uint64_t inside;
    check(arest_grid_space_at(grid, (double[]){1, 0.5, 2}, &inside));

    // By hand. The top of a bar makes up for the strip of bottom under it, and its ends cover the bulkheads.
    const double girth = 2 * (LENGTH + BREADTH), round = 2 * PI * PILLAR_RADIUS, rim = 4 * HATCH * PLATE;
    const double bottom = LENGTH * BREADTH - PI * PILLAR_RADIUS * PILLAR_RADIUS, deckhead = bottom - HATCH * HATCH;
    const double bars = BARS * 2 * (LENGTH - BAR_WIDTH) * BAR_HEIGHT, sides = (girth + round) * HEIGHT + bars + rim;
    const double in_flake = bottom + bars + girth * SLUDGE_HEIGHT + round * HEIGHT;
    const double in_epoxy = deckhead + girth * (HEIGHT - SLUDGE_HEIGHT) + rim / 2;

    printf("%-20s %9s    %9s\n", "", "measured", "by hand");
    show("Inside", "m2", area((arest_query){.space = inside}), bottom + sides + deckhead);
    show("  facing up", "m2", area((arest_query){.space = inside, .facing = AREST_FACING_UP}), bottom);
    show("  facing sideways", "m2", area((arest_query){.space = inside, .facing = AREST_FACING_SIDE}), sides);
    show("  facing down", "m2", area((arest_query){.space = inside, .facing = AREST_FACING_DOWN}), deckhead);
    show("Tank zone", "m2", area((arest_query){.zone = tank}), in_flake + in_epoxy);
    show("Pillar in sludge", "m2", area((arest_query){.zone = sludge, .object = pillar}), round * SLUDGE_HEIGHT);
    show("Boot-top", "m2", area((arest_query){.zone = boot_top, .space = AREST_SPACE_OUTSIDE}), girth + 8 * PLATE);
    show("Ballast epoxy", "m2", area((arest_query){.coating = epoxy}), in_epoxy);
    show("  to order", "l", litres(epoxy), in_epoxy * 2 * 0.160 / 0.80 / (1 - 0.30));
    show("Glass flake", "m2", area((arest_query){.coating = glass_flake}), in_flake);
    show("  to order", "l", litres(glass_flake), in_flake * 0.500 / 0.90 / (1 - 0.40));

    arest_grid_destroy(grid);
    return mismatches != 0;
}
