// What the parts of the harness share.

#ifndef HARNESS_H
#define HARNESS_H

#define NOTE(call, status) note(call, status)

// Records that the function which `call` starts with was seen to give `status`.
void note(const char *call, int status);

#include "check.h"

// A call that returns no status.
#define CALL(call) (note(#call, AREST_OK), call)

// It is none of any family of constants, and no id.
enum { UNKNOWN = 99 };

static inline double area_of(const arest_grid *grid, arest_query query) {
    double area;
    query.size = sizeof query;
    OK(arest_grid_query_area(grid, &query, &area));
    return area;
}

void test_grid(void);
void test_settings(void);
void test_objects(void);
void test_areas(void);
void test_air(void);
void test_batches(void);
void test_surfaces(void);
void test_tags(void);
void test_files(void);

#endif
