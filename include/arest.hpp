// arest for C++17: arest.h with destructors and exceptions. Licensed under MIT or Apache-2.0.
//
// Each method of Grid is the C function arest_grid_ + its name, which arest.h documents, and each of Field is
// arest_field_ + its name. It returns what that one writes through its last pointer, and throws Error where that one
// fails. Constants and structs are those of C.

#ifndef AREST_HPP
#define AREST_HPP

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "arest.h"

namespace arest {

// A failed call. what() names the cause and the cure.
class Error : public std::runtime_error {
public:
    Error(arest_status status, const char *message) : std::runtime_error(message), status_(status) {}

    // One of the AREST_ERROR_ codes.
    arest_status status() const noexcept { return status_; }

private:
    arest_status status_;
};

// Throws unless the C function that has just returned `status` succeeded.
inline void check(arest_status status) {
    if (status != AREST_OK) throw Error(status, arest_last_error());
}

// A struct that starts with its size, with every other field at its default.
template <class T> T defaults() {
    T value{};
    value.size = sizeof value;
    return value;
}

struct Free {
    void operator()(const void *result) const noexcept { arest_free(result); }
    void operator()(arest_grid *grid) const noexcept { arest_grid_destroy(grid); }
    void operator()(arest_field *field) const noexcept { arest_field_destroy(field); }
};

// A result that frees itself. It may outlive its grid or its field.
template <class T> using Owned = std::unique_ptr<const T, Free>;

using Id = uint64_t;
using Point = std::array<double, 3>;
using Transform = std::array<double, 12>;

// What an object holds before anything is hidden.
struct Volume {
    double volume;
    Point centroid;
};

// The tightest place on the widest way between two points. Where the width is infinite, the point is zero.
struct Leak {
    double width;
    Point point;
};

// The length of each kind of crease. A mitre counts both as an edge and as a butt.
struct Lengths {
    double edge, fillet, butt;
};

// A field's surface as a mesh, and the mesh's area.
struct Contour {
    Owned<arest_surface> surface;
    double area;
};

namespace detail {

// Owns a grid or a field, and passes it to C functions as their first argument.
template <class Raw> class Handle {
public:
    // The handle, for calls to the C functions.
    Raw *get() const noexcept { return raw_.get(); }

protected:
    template <class Function, class... Arguments> void call(Function function, Arguments... arguments) const {
        check(function(get(), arguments...));
    }

    template <class T, class Function, class... Arguments> T ask(Function function, Arguments... arguments) const {
        T result{};
        call(function, arguments..., &result);
        return result;
    }

    template <class T, class... Arguments> Owned<T> own(Arguments... arguments) const {
        return Owned<T>(ask<const T *>(arguments...));
    }

    std::unique_ptr<Raw, Free> raw_;
};

}  // namespace detail

// A solid as a distance field, from Grid::field() or Grid::load_field(). It can be moved, and may outlive its grid.
class Field : public detail::Handle<arest_field> {
public:
    // Takes over a field that a C function has made.
    explicit Field(arest_field *field) noexcept { raw_.reset(field); }

    double progress() const { return ask<double>(arest_field_progress); }
    void cancel() { call(arest_field_cancel); }

    // New fields. The short forms take an AREST_OPERATION_ constant, and what that operation names.
    Field apply(const arest_field_operation &operation) const {
        return Field(ask<arest_field *>(arest_field_apply, &operation));
    }
    Field apply(uint32_t kind, double length) const { return apply(describe(kind, nullptr, length)); }
    Field apply(uint32_t kind, const Field &other, double length = 0) const {
        return apply(describe(kind, other.get(), length));
    }

    Owned<arest_field_measures> measure() const { return own<arest_field_measures>(arest_field_measure); }
    Contour contour() const {
        const arest_surface *surface = nullptr;
        double area = ask<double>(arest_field_contour, &surface);
        return {Owned<arest_surface>(surface), area};
    }
    std::vector<double> distances(const double *xyz, size_t count) const {
        std::vector<double> found(count);
        call(arest_field_distances, xyz, count, found.data());
        return found;
    }
    Owned<arest_voxels> voxels(double spacing = 0) const { return own<arest_voxels>(arest_field_voxels, spacing); }
    void save(const std::string &path) const { call(arest_field_save, path.c_str()); }

private:
    static arest_field_operation describe(uint32_t kind, const arest_field *other, double length) {
        auto operation = defaults<arest_field_operation>();
        operation.kind = kind;
        operation.other = other;
        operation.length = length;
        return operation;
    }
};

// A model, its settings and its results. It can be moved, and its methods can be called from any threads.
class Grid : public detail::Handle<arest_grid> {
public:
    Grid() {
        arest_grid *grid = nullptr;
        check(arest_grid_create(&grid));
        raw_.reset(grid);
    }

    // Takes over a grid that a C function has made.
    explicit Grid(arest_grid *grid) noexcept { raw_.reset(grid); }

    Grid clone() const { return Grid(ask<arest_grid *>(arest_grid_clone)); }
    void compute() { call(arest_grid_compute); }
    double progress() const { return ask<double>(arest_grid_progress); }
    void cancel() { call(arest_grid_cancel); }

    // Settings.
    void set_method(uint32_t method) { call(arest_grid_set_method, method); }
    void set_resolution(uint32_t nx, uint32_t ny, uint32_t nz) { call(arest_grid_set_resolution, nx, ny, nz); }
    void set_cell_size(double length) { call(arest_grid_set_cell_size, length); }
    void set_tolerance(double length) { call(arest_grid_set_tolerance, length); }
    void set_faceted(bool on) { call(arest_grid_set_faceted, uint32_t{on}); }
    void set_curve_angle(double degrees) { call(arest_grid_set_curve_angle, degrees); }
    void set_rounding(std::optional<double> step) { call(arest_grid_set_rounding, step ? &*step : nullptr); }
    void set_unit(double metres) { call(arest_grid_set_unit, metres); }
    void set_up(const Point &direction) { call(arest_grid_set_up, direction.data()); }
    void set_facing_angle(double degrees) { call(arest_grid_set_facing_angle, degrees); }
    void set_crease_angle(double degrees) { call(arest_grid_set_crease_angle, degrees); }
    void set_opening(double diameter) { call(arest_grid_set_opening, diameter); }
    void set_clearance(double length) { call(arest_grid_set_clearance, length); }
    void set_ends(const std::optional<arest_ends> &ends) { call(arest_grid_set_ends, ends ? &*ends : nullptr); }
    void set_tanks(const std::vector<arest_tank> &tanks) { call(arest_grid_set_tanks, tanks.data(), tanks.size()); }
    void set_blocks(const std::optional<std::string> &key) { call(arest_grid_set_blocks, key ? key->c_str() : nullptr); }
    void set_hold_back(double length) { call(arest_grid_set_hold_back, length); }
    void set_facet_accuracy(double share) { call(arest_grid_set_facet_accuracy, share); }
    void set_adf(const arest_adf_options &options) { call(arest_grid_set_adf, &options); }
    void set_crofton(const arest_crofton_options &options) { call(arest_grid_set_crofton, &options); }
    void set_threads(uint32_t count) { call(arest_grid_set_threads, count); }
    void set_memory_limit(size_t bytes) { call(arest_grid_set_memory_limit, bytes); }
    Owned<arest_settings> settings() const { return own<arest_settings>(arest_grid_settings); }

    // Objects, zones and coatings.
    Id add(const arest_object_desc &object) { return ask<Id>(arest_grid_add, &object); }
    Id add_all(const std::vector<arest_object_desc> &objects) {
        return ask<Id>(arest_grid_add_all, objects.data(), objects.size());
    }
    Id add_positive(const double *xyz, size_t vertex_count, const uint32_t *indices, size_t triangle_count) {
        return ask<Id>(arest_grid_add_positive, xyz, vertex_count, indices, triangle_count);
    }
    Id add_negative(const double *xyz, size_t vertex_count, const uint32_t *indices, size_t triangle_count) {
        return ask<Id>(arest_grid_add_negative, xyz, vertex_count, indices, triangle_count);
    }
    Id add_zone(const double *xyz, size_t vertex_count, const uint32_t *indices, size_t triangle_count) {
        return ask<Id>(arest_grid_add_zone, xyz, vertex_count, indices, triangle_count);
    }
    Id add_box_zone(const Point &low, const Point &high, const std::string &name = {}) {
        return ask<Id>(arest_grid_add_box_zone, low.data(), high.data(), name.c_str());
    }
    Id add_band_zone(double low, double high, const std::string &name = {}) {
        return ask<Id>(arest_grid_add_band_zone, low, high, name.c_str());
    }
    Id add_mesh(const arest_mesh_desc &mesh) { return ask<Id>(arest_grid_add_mesh, &mesh); }
    Id add_coating(const std::string &name, const std::vector<arest_coat> &coats) {
        return ask<Id>(arest_grid_add_coating, name.c_str(), coats.data(), coats.size());
    }
    void remove(Id id) { call(arest_grid_remove, id); }
    void remove_mesh(Id id) { call(arest_grid_remove_mesh, id); }
    void set_transform(Id id, const Transform &transform) { call(arest_grid_set_transform, id, transform.data()); }
    void set_shape(Id id, const arest_object_desc &shape) { call(arest_grid_set_shape, id, &shape); }
    void set_role(Id id, uint32_t role) { call(arest_grid_set_role, id, role); }
    void set_skin(Id id, uint32_t skin) { call(arest_grid_set_skin, id, skin); }
    void set_name(Id id, const std::string &name) { call(arest_grid_set_name, id, name.c_str()); }
    void set_assembly(Id id, const std::vector<std::string> &names) {
        std::vector<const char *> list;
        for (const auto &name : names) list.push_back(name.c_str());
        list.push_back(nullptr);
        call(arest_grid_set_assembly, id, list.data());
    }
    void set_attributes(Id id, const std::map<std::string, std::string> &attributes) {
        std::vector<const char *> list;
        for (const auto &[key, text] : attributes) list.insert(list.end(), {key.c_str(), text.c_str()});
        list.push_back(nullptr);
        call(arest_grid_set_attributes, id, list.data());
    }
    void set_coating(Id id, Id coating) { call(arest_grid_set_coating, id, coating); }
    void set_face_coating(Id id, uint32_t face, Id coating) { call(arest_grid_set_face_coating, id, face, coating); }
    Id face_coating(Id id, uint32_t face) const { return ask<Id>(arest_grid_face_coating, id, face); }
    void set_place_coating(const arest_place &place, Id coating) { call(arest_grid_set_place_coating, &place, coating); }

    // The estimate.
    Id add_product(const arest_product &product) { return ask<Id>(arest_grid_add_product, &product); }
    Id add_system(const arest_system &system) { return ask<Id>(arest_grid_add_system, &system); }
    Id add_rule(const arest_rule &rule) { return ask<Id>(arest_grid_add_rule, &rule); }
    void set_product(Id id, const arest_product &product) { call(arest_grid_set_product, id, &product); }
    void set_system(Id id, const arest_system &system) { call(arest_grid_set_system, id, &system); }
    void set_rule(Id number, const arest_rule &rule) { call(arest_grid_set_rule, number, &rule); }
    void remove_product(Id id) { call(arest_grid_remove_product, id); }
    void remove_system(Id id) { call(arest_grid_remove_system, id); }
    void remove_rule(Id number) { call(arest_grid_remove_rule, number); }
    Owned<arest_specification> specification() const { return own<arest_specification>(arest_grid_specification); }
    Owned<arest_order> query_order(const arest_query &query = defaults<arest_query>()) const {
        return own<arest_order>(arest_grid_query_order, &query, size_t{1});
    }
    Owned<arest_order> query_order(const std::vector<arest_query> &queries) const {
        return own<arest_order>(arest_grid_query_order, queries.data(), queries.size());
    }

    // Areas.
    double area(uint32_t kind = AREST_AREA_PAINT) const { return ask<double>(arest_grid_area, kind); }
    double object_area(Id id, uint32_t kind = AREST_AREA_PAINT) const {
        return ask<double>(arest_grid_object_area, id, kind);
    }
    double zone_area(Id id) const { return ask<double>(arest_grid_zone_area, id); }
    double space_area(const Point &point) const { return ask<double>(arest_grid_space_area, point.data()); }
    double solid_area(uint32_t solid) const { return ask<double>(arest_grid_solid_area, solid); }
    double query_area(const arest_query &query) const { return ask<double>(arest_grid_query_area, &query); }
    double query_litres(const arest_query &query) const { return ask<double>(arest_grid_query_litres, &query); }
    double standard_error(Id id = 0) const { return ask<double>(arest_grid_standard_error, id); }
    std::vector<double> triangle_areas(Id id, uint32_t kind = AREST_AREA_PAINT) const {
        std::vector<double> areas(object_info(id)->triangle_count);
        call(arest_grid_triangle_areas, id, kind, areas.data(), areas.size());
        return areas;
    }

    // Edges and joints.
    Lengths query_lengths(const arest_query &query = defaults<arest_query>()) const {
        double lengths[3];
        call(arest_grid_query_lengths, &query, lengths);
        return {lengths[AREST_CREASE_EDGE], lengths[AREST_CREASE_FILLET], lengths[AREST_CREASE_BUTT]};
    }
    Owned<arest_lines> query_lines(const arest_query &query = defaults<arest_query>()) const {
        return own<arest_lines>(arest_grid_query_lines, &query);
    }
    Owned<arest_joints> query_joints(const arest_query &query = defaults<arest_query>()) const {
        return own<arest_joints>(arest_grid_query_joints, &query);
    }

    // Other results.
    uint32_t method() const { return ask<uint32_t>(arest_grid_method); }
    double tolerance_used(Id id) const { return ask<double>(arest_grid_tolerance_used, id); }
    Id space_at(const Point &point) const { return ask<Id>(arest_grid_space_at, point.data()); }
    Owned<arest_spaces> spaces() const { return own<arest_spaces>(arest_grid_spaces); }
    Owned<arest_nearly_closed> nearly_closed() const { return own<arest_nearly_closed>(arest_grid_nearly_closed); }
    Owned<arest_tanks> tanks() const { return own<arest_tanks>(arest_grid_tanks); }
    Owned<arest_blocks> blocks() const { return own<arest_blocks>(arest_grid_blocks); }
    std::array<double, 2> end_positions() const {
        std::array<double, 2> positions{};
        call(arest_grid_end_positions, positions.data());
        return positions;
    }
    std::optional<Leak> leak(const Point &from, const Point &to) const {
        Leak found{};
        call(arest_grid_leak, from.data(), to.data(), found.point.data(), &found.width);
        return found.width > 0 ? std::optional(found) : std::nullopt;
    }
    std::array<Point, 2> bounds() const {
        double xyz[6];
        call(arest_grid_bounds, xyz);
        return {{{xyz[0], xyz[1], xyz[2]}, {xyz[3], xyz[4], xyz[5]}}};
    }
    Owned<arest_ids> objects() const { return own<arest_ids>(arest_grid_objects); }
    Owned<arest_ids> objects_named(const std::string &pattern) const {
        return own<arest_ids>(arest_grid_objects_named, pattern.c_str());
    }
    std::vector<Volume> volumes(const std::vector<Id> &ids) const {
        std::vector<double> sizes(ids.size()), xyz(3 * ids.size());
        call(arest_grid_volumes, ids.data(), ids.size(), sizes.data(), xyz.data());
        std::vector<Volume> all(ids.size());
        for (size_t i = 0; i < all.size(); i++) all[i] = {sizes[i], {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}};
        return all;
    }
    Owned<arest_object_info> object_info(Id id) const { return own<arest_object_info>(arest_grid_object_info, id); }
    Owned<arest_findings> findings(Id id) const { return own<arest_findings>(arest_grid_findings, id); }
    Owned<arest_warnings> warnings() const { return own<arest_warnings>(arest_grid_warnings); }
    Owned<arest_cross_check> cross_check() const { return own<arest_cross_check>(arest_grid_cross_check); }
    Owned<arest_surface> surface(uint32_t kind) const { return own<arest_surface>(arest_grid_surface, kind); }
    Owned<arest_surface> query_surface(const arest_query &query) const {
        return own<arest_surface>(arest_grid_query_surface, &query);
    }
    Owned<arest_surface> traced_surface(const arest_query &query = defaults<arest_query>()) const {
        return own<arest_surface>(arest_grid_traced_surface, &query);
    }
    Owned<arest_surface> solid_surface(uint32_t solid) const {
        return own<arest_surface>(arest_grid_solid_surface, solid);
    }
    std::vector<double> signed_distances(uint32_t solid, const double *xyz, size_t count, double *nearest = nullptr,
                                         Id *objects = nullptr, uint32_t *triangles = nullptr) const {
        std::vector<double> distances(count);
        call(arest_grid_signed_distances, solid, xyz, count, distances.data(), nearest, objects, triangles);
        return distances;
    }
    std::vector<double> winding_numbers(uint32_t solid, const double *xyz, size_t count) const {
        std::vector<double> numbers(count);
        call(arest_grid_winding_numbers, solid, xyz, count, numbers.data());
        return numbers;
    }

    // Fields and meshes.
    Field field(const arest_field_options &options = defaults<arest_field_options>()) const {
        return Field(ask<arest_field *>(arest_grid_field, &options));
    }
    Field load_field(const std::string &path) const {
        return Field(ask<arest_field *>(arest_grid_load_field, path.c_str()));
    }
    Id add_field(const Field &field, uint32_t role = AREST_ROLE_POSITIVE) {
        return ask<Id>(arest_grid_add_field, field.get(), role);
    }
    Owned<arest_surface> remesh(const arest_mesh_desc &mesh, const arest_remesh_options &options) const {
        return own<arest_surface>(arest_grid_remesh, &mesh, &options);
    }

    // Files. Paths are UTF-8.
    Owned<arest_ids> load(const std::string &path, const arest_load_options &options = defaults<arest_load_options>()) {
        return own<arest_ids>(arest_grid_load, path.c_str(), &options);
    }
    Owned<arest_ids> load_memory(const void *bytes, size_t length, const char *name = nullptr,
                                 const arest_load_options &options = defaults<arest_load_options>()) {
        return own<arest_ids>(arest_grid_load_memory, bytes, length, name, &options);
    }
    void write_mesh(const std::string &path, uint32_t what) const { call(arest_grid_write_mesh, path.c_str(), what); }
    void write_solid(const std::string &path, uint32_t solid) const {
        call(arest_grid_write_solid, path.c_str(), solid);
    }
    void write_picture(const std::string &path,
                       const arest_picture_options &options = defaults<arest_picture_options>()) const {
        call(arest_grid_write_picture, path.c_str(), &options);
    }
    void write_report(const std::string &path,
                      const arest_report_options &options = defaults<arest_report_options>()) const {
        call(arest_grid_write_report, path.c_str(), &options);
    }
    void annotate(const std::string &path) const { call(arest_grid_annotate, path.c_str()); }
    std::string report(const arest_report_options &options = defaults<arest_report_options>()) const {
        return own<arest_text>(arest_grid_report, &options)->utf8;
    }
    std::string run_job(const arest_job &job) { return own<arest_text>(arest_grid_run_job, &job)->utf8; }
};

// The C function arest_job_models().
inline Owned<arest_texts> job_models(const arest_job &job) {
    const arest_texts *paths = nullptr;
    check(arest_job_models(&job, &paths));
    return Owned<arest_texts>(paths);
}

// The C function arest_compare_reports().
inline std::string compare_reports(std::string_view old_json, std::string_view new_json) {
    const arest_text *comparison = nullptr;
    check(arest_compare_reports(old_json.data(), old_json.size(), new_json.data(), new_json.size(), &comparison));
    return Owned<arest_text>(comparison)->utf8;
}

}  // namespace arest

#endif
