// An estimate that is made without a job. Of the stack's 34 m2, 9 face up, and it has 4 m of fillets.

#include "harness.h"

static const arest_order *order_of(arest_grid *grid, arest_query query) {
    const arest_order *order;
    OK(arest_grid_compute(grid));
    query.size = sizeof query;
    OK(arest_grid_query_order(grid, &query, 1, &order));
    return order;
}

static void expect_litres(arest_grid *grid, arest_query query, double litres) {
    const arest_order *order = order_of(grid, query);
    SAME(order->litres, litres);
    arest_free(order);
}

// What is listed can be changed and passed back.
static void test_changes(arest_grid *grid) {
    const arest_specification *all;
    FAILS(INVALID_ARGUMENT, "null", arest_grid_specification(grid, NULL));
    OK(arest_grid_specification(grid, &all));
    CHECK(all->product_count == 1 && all->system_count == 1 && all->rule_count == 2);
    CHECK(all->stage_count == 2 && strcmp(all->stages[1], "touch-up") == 0 && all->products[0]->voc == -1);

    arest_product product = *all->products[0];
    product.solids = 1;
    FAILS(NOT_FOUND, "99", arest_grid_set_product(grid, UNKNOWN, &product));
    OK(arest_grid_set_product(grid, all->product_ids[0], &product));
    expect_litres(grid, (arest_query){.rule = 1}, 3.4 + 0.02);

    arest_system system = *all->systems[0];
    system.layer_count = 1;
    FAILS(NOT_FOUND, "99", arest_grid_set_system(grid, UNKNOWN, &system));
    OK(arest_grid_set_system(grid, all->system_ids[0], &system));
    expect_litres(grid, (arest_query){.rule = 1}, 3.4);

    arest_rule rule = *all->rules[0];
    rule.facings = 1 << AREST_FACING_UP;
    FAILS(NOT_FOUND, "number 3", arest_grid_set_rule(grid, 3, &rule));
    OK(arest_grid_set_rule(grid, 1, &rule));
    expect_litres(grid, (arest_query){.rule = 1}, 0.9);

    FAILS(INVALID_ARGUMENT, "epoxy", arest_grid_remove_product(grid, all->product_ids[0]));
    FAILS(INVALID_ARGUMENT, "rule", arest_grid_remove_system(grid, all->system_ids[0]));
    for (int i = 0; i < 2; i++) OK(arest_grid_remove_rule(grid, 1));
    FAILS(NOT_FOUND, "number 1", arest_grid_remove_rule(grid, 1));
    OK(arest_grid_remove_system(grid, all->system_ids[0]));
    OK(arest_grid_remove_product(grid, all->product_ids[0]));
    expect_litres(grid, (arest_query){.rule = 0}, 0);
    arest_free(all);
}

void test_orders(void) {
    arest_grid *grid = new_stack();
    arest_product epoxy = {.size = sizeof epoxy, .name = "epoxy", .solids = 50, .can = 5, .price = 10, .voc = -1};
    arest_layer full = {.size = sizeof full, .dry_film = 100, .rate = 17};
    FAILS(INVALID_ARGUMENT, "solids", arest_grid_add_product(grid, &epoxy, &full.product));
    epoxy.solids = 0.5;
    OK(arest_grid_add_product(grid, &epoxy, &full.product));

    arest_layer stripe = {.size = sizeof stripe, .product = full.product, .dry_film = 100, .along = AREST_ALONG_WELDS};
    const arest_layer *layers[] = {&full, &stripe};
    const arest_system system = {.size = sizeof system, .name = "steel", .layers = layers, .layer_count = 2};
    arest_rule rule = {.size = sizeof rule, .volume = 1};
    FAILS(INVALID_ARGUMENT, "width", arest_grid_add_system(grid, &system, &rule.system));
    stripe.width = 0.05;
    OK(arest_grid_add_system(grid, &system, &rule.system));

    FAILS(INVALID_ARGUMENT, "`air`", arest_grid_add_rule(grid, &rule, NULL));
    rule.volume = 0;
    OK(arest_grid_add_rule(grid, &rule, NULL));
    const arest_order *order = order_of(grid, (arest_query){.rule = 0});
    SAME(order->litres, 6.8 + 0.04);
    CHECK(order->cans == 2 && order->litres_bought == 10 && order->cost == 100 && order->voc_mass == 0);
    CHECK(isnan(order->dry_mass) && order->product_count == 1 && order->products[0]->product == full.product);
    SAME(order->hours, 2);
    arest_free(order);

    uint64_t number;
    rule.stage = "touch-up", rule.share = 0.1;
    OK(arest_grid_add_rule(grid, &rule, &number));
    expect_litres(grid, (arest_query){.rule = number}, 0.684);
    expect_litres(grid, (arest_query){.stage = "touch-up"}, 0.684);
    expect_litres(grid, (arest_query){.stage = ""}, 6.84);
    const arest_query misspelt = {.size = sizeof misspelt, .stage = "touchup"};
    FAILS(NOT_FOUND, "touchup", arest_grid_query_order(grid, &misspelt, 1, &order));
    test_changes(grid);
    arest_grid_destroy(grid);
}
