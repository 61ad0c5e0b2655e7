// What a CAD plug-in does: it computes on a worker thread, while its own thread shows progress and can cancel.
//
// Here the user starts a needlessly fine estimate, tires of it, and asks for the exact area instead.

#include <chrono>
#include <cstdio>
#include <future>
#include <optional>

#include "arest.hpp"

using namespace std::chrono_literals;

// Calls `keep_going` with the progress twenty times a second, as a dialog's timer would. Gives the paint area, or
// nothing if the user cancelled.
template <class Dialog> std::optional<double> measure(arest::Grid &grid, Dialog keep_going) {
    auto worker = std::async(std::launch::async, [&grid] {
        grid.compute();
        return grid.area();
    });
    bool cancelled = false;
    while (worker.wait_for(50ms) != std::future_status::ready) {
        cancelled = cancelled || !keep_going(grid.progress());
        // A cancel reaches only a call that is running, so it is repeated until the worker returns.
        if (cancelled) grid.cancel();
    }
    try {
        return worker.get();
    } catch (const arest::Error &error) {
        if (error.status() != AREST_ERROR_CANCELLED) throw;
        return std::nullopt;
    }
}

static void show(std::optional<double> area) {
    area ? std::printf("Paint area: %.1f m2\n", *area) : std::printf("Cancelled\n");
}

int main(int argc, char **argv) try {
    if (argc != 2) throw std::invalid_argument("give the path of a model, such as examples_c/tank.obj");
    arest::Grid grid;
    grid.load(argv[1]);

    auto fine = arest::defaults<arest_crofton_options>();
    fine.lines = 10'000'000'000;
    grid.set_crofton(fine);
    grid.set_method(AREST_METHOD_CROFTON);
    show(measure(grid, [patience = 4](double progress) mutable {
        std::printf("%5.1f%%\n", 100 * progress);
        return --patience > 0;
    }));

    // A cancelled compute leaves the grid as it was.
    grid.set_method(AREST_METHOD_EXACT);
    show(measure(grid, [](double) { return true; }));
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "plugin: %s\n", error.what());
    return 1;
}
