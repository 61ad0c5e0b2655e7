// Assemblies, attributes, patterns and volumes.

#include "harness.h"

static size_t count_named(const arest_grid *grid, const char *pattern) {
    const arest_ids *chosen;
    OK(arest_grid_objects_named(grid, pattern, &chosen));
    size_t count = chosen->count;
    arest_free(chosen);
    return count;
}

static void test_volumes(const arest_grid *grid) {
    const uint64_t ids[] = {CUBE, SLAB, UNKNOWN};
    double volumes[3], centroids[9];
    OK(arest_grid_volumes(grid, ids, 2, volumes, NULL));
    OK(arest_grid_volumes(grid, ids, 2, volumes, centroids));
    SAME(volumes[0], 1);
    SAME(volumes[1], 9);
    SAME(centroids[5], -0.5);
    FAILS(NOT_FOUND, "99", arest_grid_volumes(grid, ids, 3, volumes, centroids));
    FAILS(INVALID_ARGUMENT, "null", arest_grid_volumes(grid, ids, 2, NULL, centroids));
}

void test_tags(void) {
    arest_grid *grid = new_stack();
    const char *const assembly[] = {"Block 12", "Deck", NULL};
    const char *const attributes[] = {"type", "Pillar", "grade", "AH36", NULL};
    arest_primitive_desc rod = {sizeof rod, AREST_PRIMITIVE_CYLINDER, {0.1, 3}};
    arest_object_desc pillar = {.size = sizeof pillar, .primitive = &rod, .assembly = assembly, .attributes = attributes};
    uint64_t id;
    OK(arest_grid_add(grid, &pillar, &id));

    const arest_object_info *info;
    OK(arest_grid_object_info(grid, id, &info));
    CHECK(info->assembly_count == 2 && strcmp(info->assembly[1], "Deck") == 0);
    CHECK(info->attribute_count == 2 && strcmp(info->attributes[1], "AH36") == 0);
    OK(arest_grid_set_assembly(grid, SLAB, info->assembly));
    OK(arest_grid_set_attributes(grid, CUBE, info->attributes));
    arest_free(info);
    CHECK(count_named(grid, "block *") == 2 && count_named(grid, "grade=ah*") == 2);
    OK(arest_grid_set_attributes(grid, CUBE, NULL));
    CHECK(count_named(grid, "grade=ah*") == 1);

    const arest_ids *chosen;
    FAILS(INVALID_ARGUMENT, "null", arest_grid_objects_named(grid, NULL, &chosen));
    FAILS(INVALID_ARGUMENT, "AH36", arest_grid_set_attributes(grid, CUBE, attributes + 3));
    FAILS(NOT_FOUND, "99", arest_grid_set_assembly(grid, UNKNOWN, assembly));
    test_volumes(grid);
    arest_grid_destroy(grid);
}
