// Calls every function of the C interface, well and badly, and compares the answers with geometry.
//
// Usage: harness HEADER. It writes files into the current folder, and prints nothing unless a check fails.
// It ends by reading the header, and fails if a function there has not been seen both to succeed and to fail.

#include "harness.h"

static const char NAME_LETTERS[] = "abcdefghijklmnopqrstuvwxyz0123456789_";

typedef struct {
    char name[64];
    int succeeded, failed;
} function;

static function *find(const char *text) {
    static function functions[256];
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strspn(text, NAME_LETTERS), text);
    function *found = functions;
    while (found->name[0] != '\0' && strcmp(found->name, name) != 0) CHECK(++found < functions + COUNT(functions));
    strcpy(found->name, name);
    return found;
}

void note(const char *call, int status) {
    function *called = find(call);
    called->succeeded |= status == AREST_OK;
    called->failed |= status != AREST_OK;
}

static void check_coverage(const char *path) {
    FILE *header = fopen(path, "r");
    REQUIRE(header, "cannot open %s", path);
    int declared = 0;
    for (char line[256]; fgets(line, sizeof line, header);) {
        char *name = strchr(line, '(');
        if (!name || !strchr(NAME_LETTERS, line[0])) continue;
        while (strchr(NAME_LETTERS, name[-1])) name--;
        const function *seen = find(name);
        REQUIRE(seen->succeeded, "%s has no good call", seen->name);
        REQUIRE(seen->failed || strstr(line, "arest_status") != line, "%s has no bad call", seen->name);
        declared++;
    }
    fclose(header);
    REQUIRE(declared > 0, "%s declares no function", path);
}

int main(int argc, char **argv) {
    REQUIRE(argc == 2, "usage: harness HEADER");
    test_grid();
    test_settings();
    test_objects();
    test_hosts();
    test_areas();
    test_air();
    test_yard();
    test_batches();
    test_surfaces();
    test_tags();
    test_files();
    test_lines();
    test_estimates();
    test_orders();
    test_fields();
    test_meshing();
    check_coverage(argv[1]);
    return 0;
}
