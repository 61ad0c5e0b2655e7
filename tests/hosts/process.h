// What Linux says of this process, and limits on it.

#ifndef PROCESS_H
#define PROCESS_H

#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

#define MEGABYTE (1L << 20)

// A number from /proc/self/status.
static inline long process_status(const char *key) {
    FILE *file = fopen("/proc/self/status", "r");
    CHECK(file);
    long value = -1;
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (strstr(line, key) == line) value = atol(line + strlen(key));
    }
    fclose(file);
    REQUIRE(value >= 0, "the process's status has no %s", key);
    return value;
}

// The kernel counts a thread for a moment after it has been joined.
static inline void expect_threads(long count) {
    for (int wait = 0; wait < 5000 && process_status("Threads:") != count; wait++) usleep(1000);
    REQUIRE(process_status("Threads:") == count, "there are %ld threads, not %ld", process_status("Threads:"), count);
}

// Caps the address space at `bytes` more than is in use.
static inline void leave_room(long bytes) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = (rlim_t)(process_status("VmSize:") * 1024 + bytes);
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static inline void lift_cap(void) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = limit.rlim_max;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

#endif
