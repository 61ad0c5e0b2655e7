// arest: the paint area of CAD models. Licensed under MIT or Apache-2.0. Generated from src/ffi; do not edit.
//
// Create a grid, add objects, compute, and ask for areas. These rules hold for every function:
//
// - One that can fail returns an arest_status, and arest_last_error() then says why. A failed or cancelled call
//   changes nothing and writes no result. Nothing is printed, and nothing aborts.
// - After any change to objects or settings, queries fail until the next arest_grid_compute() or job.
// - Lengths are in the model's unit and areas in its square. It is a metre unless arest_grid_set_unit() is called.
// - What you pass is copied, and may not be null unless that is said. Text and paths are UTF-8, on Windows too.
// - A struct that you pass starts with its size. Zero it, set `size` to its sizeof, and set the fields that you
//   need; zero always means the default. It may grow in a later release, and your program will still work.
// - A struct that the library returns is freed with arest_free(). It may grow too, so never allocate one yourself.
//   An empty array in it is null.
// - A transform is twelve numbers, three rows of four: x' = m[0] x + m[1] y + m[2] z + m[3], and so on.
// - Grids are independent. Calls on one grid are safe from any threads, and take turns; arest_grid_progress() and
//   arest_grid_cancel() never wait. The same input gives the same bits on any number of threads.
// - A call that can be long reports progress and can be cancelled; keep it off a window's thread. These can be long:
//   - arest_grid_compute(), arest_grid_run_job(), arest_grid_cross_check(), and whatever reads or writes a file;
//   - reports, the estimate, warnings, surfaces, lines, joints, leaks, volumes and the areas of triangles;
//   - the first query after a compute that needs zones, facing, coatings, faces, spaces, blocks, reach or lengths;
//   - solids, distances, winding numbers, remeshing, and the calls on a field but arest_field_measure();
//   - adding or changing a point cloud or a large zone.
//   The others take no longer than it takes to copy what goes in or comes out, once it is their turn.
// - In a forked child a grid works, on the caller's thread until arest_grid_set_threads() is called. If the fork came
//   during a call on it, the child's calls on that grid fail with AREST_ERROR_UNSUPPORTED, and it can only be destroyed.

#ifndef AREST_H
#define AREST_H

#include <stddef.h>
#include <stdint.h>

// The major version of this header.
#define AREST_VERSION_MAJOR 0

// The minor version of this header.
#define AREST_VERSION_MINOR 3

// The patch version of this header.
#define AREST_VERSION_PATCH 0

// The version of this header as one number, to compare with arest_version().
#define AREST_VERSION (((AREST_VERSION_MAJOR * 10000) + (AREST_VERSION_MINOR * 100)) + AREST_VERSION_PATCH)

// Method: GRID once a resolution or a cell size is set, and otherwise EXACT.
#define AREST_METHOD_AUTO 0

// Method: tests the surface where the lines of a grid cross it.
#define AREST_METHOD_GRID 1

// Method: clips each face against what hides it.
#define AREST_METHOD_EXACT 2

// Method: subdivides each face, by an adaptive octree, along the edge of what hides it.
#define AREST_METHOD_ADF 3

// Method: counts the crossings of quasi-random lines.
#define AREST_METHOD_CROFTON 4

// Method: contours the distance fields of the positive solid, of its difference with the negative one and of their
// intersection. It misses parts thinner than a cell and contact with a negative object, and warns of both.
#define AREST_METHOD_FIELD 5

// Line model: the line through two points of a sphere.
#define AREST_LINES_CHORD 0

// Line model: a tangent to a smaller sphere about the same centre.
#define AREST_LINES_TANGENT 1

// Sequence: Sobol's low-discrepancy sequence.
#define AREST_SEQUENCE_SOBOL 0

// Sequence: pseudo-random numbers, which converge more slowly and serve for comparison.
#define AREST_SEQUENCE_RANDOM 1

// Role: it is painted, and hides what it covers.
#define AREST_ROLE_POSITIVE 0

// Role: it is not painted, but hides what it covers.
#define AREST_ROLE_NEGATIVE 1

// Role: it is neither painted nor hides. It marks a volume whose paint area can be asked for.
#define AREST_ROLE_ZONE 2

// Role: it is neither painted nor hides, like a suppressed part. It keeps its id, rank and coating for its return.
#define AREST_ROLE_ABSENT 3

// Role: it stops air and hides nothing, like a manhole's cover. It may be an open sheet.
#define AREST_ROLE_CLOSURE 4

// Skin: the triangles bound a solid, and holes in them are patched. A flat open piece is a one-sided sheet.
#define AREST_SKIN_SOLID 0

// Skin: a sheet whose front is painted. It has no inside, so it buries nothing.
#define AREST_SKIN_ONE_SIDED 1

// Skin: a sheet that is painted on both sides, which doubles its gross area.
#define AREST_SKIN_TWO_SIDED 2

// Primitive: the lengths along x, y and z. It is centred on the origin.
#define AREST_PRIMITIVE_BOX 0

// Primitive: radius. It is centred on the origin.
#define AREST_PRIMITIVE_SPHERE 1

// Primitive: radius, height. It stands on z = 0, around the z axis.
#define AREST_PRIMITIVE_CYLINDER 2

// Primitive: bottom radius, top radius, height. A cone frustum that stands like the cylinder.
#define AREST_PRIMITIVE_CONE 3

// Primitive: bend radius, tube radius, angle in radians. An elbow around the z axis, from +x toward +y.
#define AREST_PRIMITIVE_CIRCULAR_TORUS 4

// Primitive: inner radius, outer radius, height, angle in radians. An elbow like the round one, centred on z = 0.
#define AREST_PRIMITIVE_RECTANGULAR_TORUS 5

// Primitive: radius of the base, height. A cap of a sphere, with its flat base on z = 0.
#define AREST_PRIMITIVE_DISH 6

// Primitive: bottom x, bottom y, top x, top y, height. A pyramid frustum that stands like the cylinder.
#define AREST_PRIMITIVE_PYRAMID 7

// Vertex format: three doubles.
#define AREST_VERTEX_F64 0

// Vertex format: three floats.
#define AREST_VERTEX_F32 1

// Index format: uint32_t.
#define AREST_INDEX_U32 0

// Index format: uint16_t.
#define AREST_INDEX_U16 1

// Place: the space around a point, whatever its id is after an edit.
#define AREST_PLACE_SPACE 0

// Place: the air around the model.
#define AREST_PLACE_OUTSIDE 1

// Place: every enclosed space of less than a volume, such as the insides of hollow sections.
#define AREST_PLACE_ENCLOSED_BELOW 2

// Place: what is out of reach at the clearance that is set.
#define AREST_PLACE_OUT_OF_REACH 3

// Place: the walls of bores, such as the insides of pipes and hollow sections.
#define AREST_PLACE_BORES 4

// Area kind: what is not hidden.
#define AREST_AREA_PAINT 0

// Area kind: the positive objects' surfaces as given.
#define AREST_AREA_GROSS 1

// Area kind: gross less paint.
#define AREST_AREA_HIDDEN 2

// Facing: no filter.
#define AREST_FACING_ANY 0

// Facing: the normal is within the facing angle of up, like a deck's.
#define AREST_FACING_UP 1

// Facing: neither up nor down. A face at exactly the facing angle is a side.
#define AREST_FACING_SIDE 2

// Facing: the normal is within the facing angle of down, like a deckhead's.
#define AREST_FACING_DOWN 3

// Reach: no filter.
#define AREST_REACH_ANY 0

// Reach: some straight line of the clearance's length, within 60 degrees of the normal, is free of solids and sheets.
#define AREST_REACH_WITHIN 1

// Reach: no such line is free, so the paint is out of reach.
#define AREST_REACH_BEYOND 2

// The id of the space around the model.
#define AREST_SPACE_OUTSIDE 1

// As arest_query.space: all spaces but the outside.
#define AREST_SPACE_ENCLOSED 18446744073709551615ull

// As arest_query.coating: only what has no coating.
#define AREST_UNCOATED 18446744073709551615ull

// Crease: a convex one of one body that turns by more than the crease angle, or a sheet's free border.
#define AREST_CREASE_EDGE 0

// Crease: where two bodies meet, concave by more than the crease angle.
#define AREST_CREASE_FILLET 1

// Crease: where two bodies meet, and turn by no more than the crease angle.
#define AREST_CREASE_BUTT 2

// Crease: where two bodies meet at a convex one. It counts both as an edge and as a butt.
#define AREST_CREASE_MITRE 3

// Along: both edges and welds.
#define AREST_ALONG_BOTH 0

// Along: edges.
#define AREST_ALONG_EDGES 1

// Along: fillets and butts.
#define AREST_ALONG_WELDS 2

// Air: no filter.
#define AREST_AIR_ANY 0

// Air: the spaces around some points.
#define AREST_AIR_AROUND 1

// Air: the air around the model.
#define AREST_AIR_OUTSIDE 2

// Air: the enclosed spaces, or those of less than a volume.
#define AREST_AIR_ENCLOSED 3

// Warning: an object's triangles had faults, which were put right. arest_grid_findings() counts them.
#define AREST_WARNING_REPAIRED 0

// Warning: an open object was taken for a solid, and hides others whole. It may be meant as a sheet.
#define AREST_WARNING_SWALLOWS 1

// Warning: the model's size suggests that it is in another unit.
#define AREST_WARNING_UNIT 2

// Warning: a contoured solid, or the FIELD method, misses what is thinner than a cell: parts, gaps or contact.
#define AREST_WARNING_THIN_PARTS 3

// Warning: a method stopped at its limit before it reached the accuracy that was asked for.
#define AREST_WARNING_UNSETTLED 4

// Warning: a file was read on an assumption, or held something that was passed over.
#define AREST_WARNING_FILE 5

// Warning: a part that a file describes could not be built, and is in no total. There is one for each such part.
#define AREST_WARNING_SKIPPED 6

// Warning: much paint faces another solid across less than 2 mm, which may be meant as contact.
#define AREST_WARNING_NARROW_GAPS 7

// Warning: a shell is wholly buried in another of its own object. It may be a cavity that faces the wrong way.
#define AREST_WARNING_BURIED_SHELL 8

// Warning: no rule of a job covers some paint, a rule is left without any, or a rule's point is in the outside air.
#define AREST_WARNING_RULES 9

// Warning: a point cloud is open, noisy or too sparse in places, or was taken for a sheet.
#define AREST_WARNING_SCAN 10

// Warning: much paint would be curved contact under a greater curve angle.
#define AREST_WARNING_COARSE_CURVES 11

// Warning: a space would hold 1 cubic metre or more but for gaps under 2 mm. It is given once spaces have been found.
#define AREST_WARNING_NEARLY_CLOSED 12

// Solid: everything inside a positive object. Sheets have no inside, and are in no solid's contour.
#define AREST_SOLID_POSITIVE 0

// Solid: everything inside a negative object.
#define AREST_SOLID_NEGATIVE 1

// Solid: everything inside an object of either kind.
#define AREST_SOLID_UNION 2

// Solid: what is inside both a positive and a negative object.
#define AREST_SOLID_INTERSECTION 3

// Solid: what is inside a positive object and no negative one.
#define AREST_SOLID_DIFFERENCE 4

// In place of a triangle's index, for a place on a patch or a curved primitive.
#define AREST_NO_TRIANGLE 4294967295

// Operation: what is in the field or in `other`. This and the next two keep parts thinner than a cell.
#define AREST_OPERATION_UNION 0

// Operation: what is in the field and in `other`.
#define AREST_OPERATION_INTERSECTION 1

// Operation: what is in the field and not in `other`.
#define AREST_OPERATION_DIFFERENCE 2

// Operation: the solid grown by `length`, or shrunk by a negative one. Parts thinner than a cell grow like any other.
// It is found with cells no larger than half that length.
#define AREST_OPERATION_OFFSET 3

// Operation: the layer between the surface and its offset by `length`: a covering, or a wall if that is negative.
#define AREST_OPERATION_SHELL 4

// Operation: the union with `other`, with fillets that run out where one is `length` away from the other's surface.
#define AREST_OPERATION_BLEND 5

// Export: the painted surface, the hidden surface and the negative objects, in three colours.
#define AREST_EXPORT_MODEL 0

// Export: the painted surface.
#define AREST_EXPORT_PAINT 1

// Export: the hidden surface.
#define AREST_EXPORT_HIDDEN 2

// Export: the painted surface, with a colour for each zone. Where zones overlap, the one added last shows.
#define AREST_EXPORT_BY_ZONE 3

// Export: the painted surface, with a colour for each coating.
#define AREST_EXPORT_BY_COATING 4

// Export: the painted surface, with a colour for each space.
#define AREST_EXPORT_BY_SPACE 5

// Export: the painted surface within reach and out of it, in two colours. It needs a clearance.
#define AREST_EXPORT_BY_REACH 6

// Export: the painted surface that is out of reach. It needs a clearance.
#define AREST_EXPORT_OUT_OF_REACH 7

// Export: the edges and joints as lines, in an object for each kind. Only .obj can hold them.
#define AREST_EXPORT_LINES 8

// Export: the painted surface, with a colour for each block.
#define AREST_EXPORT_BY_BLOCK 9

// Export: the painted surface that is held back and that is not, in two colours. It needs a hold-back.
#define AREST_EXPORT_BY_HOLD_BACK 10

// View: the model, with its hidden surfaces in red showing through. It needs the EXACT method.
#define AREST_VIEW_MODEL 0

// View: the signed distance to a solid, on a plane across one axis.
#define AREST_VIEW_SLICE 1

// Report format: by the file's extension, or JSON for a text.
#define AREST_REPORT_AUTO 0

// Report format: for programs.
#define AREST_REPORT_JSON 1

// Report format: one table for a spreadsheet, with a byte-order mark.
#define AREST_REPORT_CSV 2

// Report format: one self-contained page, with pictures and sortable tables.
#define AREST_REPORT_HTML 3

// Report format: an Excel workbook, with litres and cost as live formulas. It can only be written to a file.
#define AREST_REPORT_XLSX 4

// A solid as its surface and the signed distance to it, sampled in an adaptive octree. It never changes, so calls on
// it may run side by side. It outlives its grid, whose unit, number of threads and memory limit it keeps, and has
// threads only while a call runs.
typedef struct arest_field arest_field;

// A model, its settings and its results.
typedef struct arest_grid arest_grid;

// AREST_OK, or one of the AREST_ERROR_ codes. Later releases may add codes.
typedef int32_t arest_status;

// How far the ADF method refines.
typedef struct arest_adf_options {
  // sizeof(arest_adf_options).
  size_t size;
  // A cell is split where the edge of what is hidden is missed by more than this length.
  // The default is chosen from each object's size.
  double threshold;
  // The most levels below an object's root cell, up to 20.
  uint64_t max_depth;
} arest_adf_options;

// How the CROFTON method draws its lines.
typedef struct arest_crofton_options {
  // sizeof(arest_crofton_options).
  size_t size;
  // An AREST_LINES_ constant.
  uint32_t model;
  // An AREST_SEQUENCE_ constant.
  uint32_t sequence;
  // Different seeds give independent estimates.
  uint64_t seed;
  // About how many lines to draw, up to 2^36. By default they are drawn until the target error is met.
  uint64_t lines;
  // The share of the paint area that two standard errors may be, from 1e-5 to 0.5. The default is 0.002.
  double target_error;
} arest_crofton_options;

// Triangles, counter-clockwise seen from outside. They may be dirty: unwelded, cracked, open or inside out.
// The buffers are copied and need no alignment. Coordinates must be finite and within 1e12 of zero, and a mesh
// may have up to 2^28 triangles.
typedef struct arest_mesh_desc {
  // sizeof(arest_mesh_desc).
  size_t size;
  // The first vertex's x, which its y and z follow.
  const void *vertices;
  // The number of vertices.
  size_t vertex_count;
  // The bytes from one vertex to the next. By default they are packed.
  size_t vertex_stride;
  // Three for each triangle, counting from 0. If this is null, every three vertices are a triangle.
  const void *indices;
  // The number of triangles. Without indices it is a third of the vertices, or 0 for that.
  size_t triangle_count;
  // An AREST_VERTEX_ constant.
  uint32_t vertex_format;
  // An AREST_INDEX_ constant.
  uint32_t index_format;
  // For each triangle, the face of the B-rep that it belongs to, counting from 1; or null. The facets of one face are
  // a smooth surface at any angle.
  const uint32_t *faces;
  // The true area of each face, before the transform; or null. A face's gross, paint and hidden areas are scaled to
  // it. One that is not from a half to three times its facets' is refused.
  const double *face_areas;
  // The number of faces. Without `face_areas` it may be 0, for the greatest number in `faces`.
  size_t face_count;
} arest_mesh_desc;

// A solid given by its dimensions. Its gross area is that of its true, curved surface.
typedef struct arest_primitive_desc {
  // sizeof(arest_primitive_desc).
  size_t size;
  // An AREST_PRIMITIVE_ constant.
  uint32_t kind;
  // In the order that the constant lists them. The rest are ignored.
  double dimensions[8];
} arest_primitive_desc;

// Points with normals, such as a laser scan. The buffers are copied and need no alignment. The points become
// triangles when they are added, which is a long call that can be cancelled; there may be up to 2^28 of them.
//
// The surface ends where the points end, and is a one-sided sheet if they enclose no solid. Warnings tell of that,
// and of open borders, noise, strays and parts too thin for the points. Points that describe no surface are refused.
typedef struct arest_cloud_desc {
  // sizeof(arest_cloud_desc).
  size_t size;
  // The first point's x, which its y and z follow.
  const void *points;
  // The first point's normal, likewise. It points into the air and may have any length. A point whose normal is
  // zero or not a number is left out.
  const void *normals;
  // The number of points.
  size_t point_count;
  // The bytes from one point to the next. By default they are packed.
  size_t point_stride;
  // The bytes from one normal to the next. By default they are packed.
  size_t normal_stride;
  // An AREST_VERTEX_ constant.
  uint32_t point_format;
  // An AREST_VERTEX_ constant.
  uint32_t normal_format;
} arest_cloud_desc;

// An object or a zone. Exactly one of `mesh`, `instance_of`, `primitive` and `cloud` is set.
typedef struct arest_object_desc {
  // sizeof(arest_object_desc).
  size_t size;
  // Its triangles.
  const struct arest_mesh_desc *mesh;
  // The id of a mesh from arest_grid_add_mesh().
  uint64_t instance_of;
  // Its dimensions.
  const struct arest_primitive_desc *primitive;
  // What places it, or null to leave it where it is. It may mirror, scale and shear; a curved primitive can be
  // scaled only equally in all directions.
  const double *transform;
  // Its name in reports and warnings, or null.
  const char *name;
  // An AREST_ROLE_ constant.
  uint32_t role;
  // An AREST_SKIN_ constant.
  uint32_t skin;
  // The names of the assemblies that it stands in, outermost first and at most 256, then a null pointer; or null.
  const char *const *assembly;
  // The key and then the text of each of its attributes, then a null pointer; or null.
  const char *const *attributes;
  // The step that its coordinates are known to have been rounded to, as a length after the transform. Rounding that
  // shows in the coordinates is found without this.
  double rounding;
  // Its points.
  const struct arest_cloud_desc *cloud;
} arest_object_desc;

// One layer of paint. Its litres are m2 x dry_film / 1000 / volume_solids / (1 - loss).
typedef struct arest_coat {
  // The thickness when dry, in micrometres.
  double dry_film;
  // The share of the wet paint that stays, from 0.01 to 1.
  double volume_solids;
  // The share of the paint that never reaches the surface, from 0 to 0.99.
  double loss;
} arest_coat;

// Paint that is told by the air in front of it.
typedef struct arest_place {
  // sizeof(arest_place).
  size_t size;
  // An AREST_PLACE_ constant.
  uint32_t kind;
  // For AREST_PLACE_SPACE.
  double point[3];
  // For AREST_PLACE_ENCLOSED_BELOW, in the cube of the model's unit.
  double volume;
} arest_place;

// An area, narrowed by any number of filters; one that is zero lets everything through.
// Gross and hidden area can be narrowed to an object and its face only.
// Zones, facing, coatings and bores need the EXACT or the GRID method, and spaces, reach and hold-back the EXACT one.
typedef struct arest_query {
  // sizeof(arest_query).
  size_t size;
  // An AREST_AREA_ constant.
  uint32_t kind;
  // An AREST_FACING_ constant.
  uint32_t facing;
  // The id of an object.
  uint64_t object;
  // The id of a zone.
  uint64_t zone;
  // The id of a space, or AREST_SPACE_ENCLOSED.
  uint64_t space;
  // The id of a coating, or AREST_UNCOATED.
  uint64_t coating;
  // An AREST_REACH_ constant. It needs a clearance.
  uint64_t reach;
  // The number of a face, counting from 1. It needs `object`.
  uint64_t face;
  // 1 for only the walls of bores, and -1 for all but those. A bore is a hole in one body, open or sealed, that is more
  // than three times as long as it is wide.
  int32_t bore;
  // 1 for only the hold-back, and -1 for all but that. It needs arest_grid_set_hold_back().
  int32_t hold_back;
  // The name of a stage; "" is the one without a name. With null, areas go by the coating that lies on top in the
  // end, and litres are those of all stages.
  const char *stage;
  // The number of a rule, for only what it has won in its stage.
  uint64_t rule;
} arest_query;

// The connected bodies of air in and around a model: the outside first, and then by falling paint area.
// A space's id is its index plus one, and holds until the model next changes.
typedef struct arest_spaces {
  // The number of spaces.
  size_t count;
  // For each, the paint area that it touches.
  const double *paint_areas;
  // For each, six numbers: the lowest and the highest corner of the box around the surfaces that it touches.
  const double *boxes;
  // For each, three numbers: a point in it.
  const double *points;
  // For each, the volume of its air. That of the outside is infinite.
  const double *volumes;
} arest_spaces;

// The spaces that would hold 1 cubic metre or more but for gaps narrower than 2 mm, by falling volume.
typedef struct arest_nearly_closed {
  // The number of such spaces.
  size_t count;
  // For each, the volume that it would have.
  const double *volumes;
  // For each, three numbers: a point in a gap through which it is open.
  const double *points;
  // For each, three numbers: a point in the space itself.
  const double *insides;
} arest_nearly_closed;

// Two planes across an axis, beyond which the ship goes on. They stop air and hide nothing. Paint beyond an end belongs
// to the space of the surface that it continues.
typedef struct arest_ends {
  // sizeof(arest_ends).
  size_t size;
  // A direction of any length.
  double axis[3];
  // Points to the lower one's position along the axis. With null it is the outermost plane that encloses the most air.
  const double *low;
  // The same for the higher one.
  const double *high;
} arest_ends;

// A name for one or more spaces. Give either points or a zone.
typedef struct arest_tank {
  // sizeof(arest_tank).
  size_t size;
  // Its name in reports, rules and queries.
  const char *name;
  // Three numbers for each point. The tank is the spaces around them.
  const double *points;
  // The number of those points.
  size_t point_count;
  // The id of a zone. The tank is the enclosed spaces that lie mostly in it.
  uint64_t zone;
} arest_tank;

// The tanks that were set, and then those that a file's compartments name.
typedef struct arest_tanks {
  // The number of tanks.
  size_t count;
  // For each, its name.
  const char *const *names;
  // For each, the paint area that its spaces touch.
  const double *paint_areas;
  // For each, six numbers: the lowest and the highest corner of the box around that paint.
  const double *boxes;
  // For each, three numbers: a point in it.
  const double *points;
  // For each, the volume of its air.
  const double *volumes;
  // For each, the number of its spaces.
  const size_t *space_counts;
  // The ids of the first one's spaces, then those of the second, and so on.
  const uint64_t *spaces;
} arest_tanks;

// Sets of objects that are painted before they are joined to each other.
typedef struct arest_blocks {
  // The number of blocks.
  size_t count;
  // For each, its name. That of the objects without the key is "".
  const char *const *names;
  // For each, its paint area once all are joined.
  const double *paint_areas;
  // For each, the area that would be paint if it stood alone, and that other blocks hide.
  const double *faying_areas;
  // For each, the part of its paint area that is held back.
  const double *hold_back_areas;
  // For each, its half of the fillets between it and other blocks.
  const double *site_fillets;
  // For each, its half of the butts between it and other blocks.
  const double *site_butts;
  // For each, the number of its objects.
  const size_t *object_counts;
  // The ids of the first one's objects, then those of the second, and so on.
  const uint64_t *objects;
} arest_blocks;

// A grid's settings, or their defaults. Each is as the function arest_grid_set_ + its name takes it.
typedef struct arest_settings {
  // An AREST_METHOD_ constant, which may be AUTO.
  uint32_t method;
  // Zeros if none is set.
  uint32_t resolution[3];
  // 0 if none is set.
  double cell_size;
  // The widest gap that is too narrow to paint.
  double tolerance;
  // In metres.
  double unit;
  // Of length 1.
  double up[3];
  // In degrees.
  double facing_angle;
  // In degrees.
  double curve_angle;
  // In degrees.
  double crease_angle;
  // A share.
  double facet_accuracy;
  // Null if it is found from the coordinates.
  const double *rounding;
  // 0 if none is set.
  double opening;
  // 0 if none is set.
  double clearance;
  // 0 if none is set.
  double hold_back;
  // Their key, or null.
  const char *blocks;
  // As they were given, with an axis of length 1; or null.
  const struct arest_ends *ends;
  // A pointer to each of the tanks that were set.
  const struct arest_tank *const *tanks;
  // Their number.
  size_t tank_count;
  // Never null.
  const struct arest_adf_options *adf;
  // Never null.
  const struct arest_crofton_options *crofton;
  // In bytes.
  size_t memory_limit;
  // 0 for one for each core.
  uint32_t threads;
  // 1 or 0.
  uint32_t faceted;
} arest_settings;

// Straight pieces of edges and joints.
typedef struct arest_lines {
  // The number of lines.
  size_t count;
  // Six numbers for each: its two ends.
  const double *xyz;
  // An AREST_CREASE_ constant for each.
  const uint32_t *kinds;
  // Two ids for each: the objects on its two sides, the earlier first. They may be the same.
  const uint64_t *objects;
  // Two numbers for each: the faces of those objects that it runs along.
  const uint32_t *faces;
} arest_lines;

// The joints between pairs of objects, in the order of their ids.
typedef struct arest_joints {
  // The number of pairs.
  size_t count;
  // Two ids for each, the earlier first. They are the same for joints between the bodies of one object.
  const uint64_t *objects;
  // The length of each pair's fillets.
  const double *fillets;
  // The length of each pair's butts, with its mitres.
  const double *butts;
} arest_joints;

// A paint as it is bought. A figure of 0 is not known, and then nor is what follows from it; -1 says that it is zero.
typedef struct arest_product {
  // sizeof(arest_product).
  size_t size;
  // Its name in the order.
  const char *name;
  // The share of the wet paint that stays, from 0.01 to 1.
  double solids;
  // The litres in one can.
  double can;
  // For a litre.
  double price;
  // In kilograms for a litre.
  double density;
  // The grams of volatile compounds in a litre.
  double voc;
} arest_product;

// One coat of a system: a full coat, or with a width, a stripe coat.
typedef struct arest_layer {
  // sizeof(arest_layer).
  size_t size;
  // The id of its product. Without one it counts in the litres, but nothing is ordered for it.
  uint64_t product;
  // The thickness when dry, in micrometres.
  double dry_film;
  // As in arest_coat. It is ignored if there is a product.
  double volume_solids;
  // The share of the paint that never reaches the surface, from 0 to 0.99.
  double loss;
  // What is painted in an hour: square metres, or metres of a stripe.
  double rate;
  // Of a stripe, in metres whatever the model's unit.
  double width;
  // Where a stripe goes: an AREST_ALONG_ constant.
  uint32_t along;
} arest_layer;

// A paint system: a coating whose coats may name products. It has a coating's id, and serves wherever one does.
typedef struct arest_system {
  // sizeof(arest_system).
  size_t size;
  // Its name in reports, or null.
  const char *name;
  // A pointer to each of its coats. Without any, it leaves a surface bare.
  const struct arest_layer *const *layers;
  // Their number.
  size_t layer_count;
  // The dry litres that fill the roughness of a square metre, in the first coat.
  double dead_volume;
  // The square metres that are prepared in an hour.
  double preparation_rate;
  // The metres of edges and joints that are ground in an hour.
  double grinding_rate;
} arest_system;

// Says where a system goes: on the paint that passes all of its filters. A filter that is zero lets everything through.
// Within a stage the later rule wins, and stages add up.
typedef struct arest_rule {
  // sizeof(arest_rule).
  size_t size;
  // Its name in reports, or null.
  const char *name;
  // The id of a system or of a coating.
  uint64_t system;
  // The name of its stage. Null is the stage "", whose rules win over the coatings that were given directly.
  const char *stage;
  // The ids of some objects. Only null is no filter, here and in `zones`: an empty array lets nothing through.
  const uint64_t *objects;
  // Their number.
  size_t object_count;
  // The ids of some zones.
  const uint64_t *zones;
  // Their number.
  size_t zone_count;
  // Two numbers: the least and the greatest height along the up direction. Either may be infinite.
  const double *heights;
  // For AREST_AIR_AROUND: three numbers for each point.
  const double *points;
  // The number of those points.
  size_t point_count;
  // For AREST_AIR_ENCLOSED: only spaces of less than this volume.
  double volume;
  // Patterns for the names of tanks, up to a null pointer.
  const char *const *tanks;
  // An AREST_AIR_ constant.
  uint32_t air;
  // The sum of 1 << AREST_FACING_UP and so on, for each facing that passes.
  uint32_t facings;
  // An AREST_REACH_ constant.
  uint32_t reach;
  // 1 for only the walls of bores, and -1 for all but those.
  int32_t bore;
  // 1 for only the hold-back, and -1 for all but that.
  int32_t hold_back;
  // If not 0, it coats the gross surface of whole parts, as a shop primer does. Then `objects` is its only filter.
  uint32_t gross;
  // The part of the area that is coated, as for touch-up. The default is 1.
  double share;
} arest_rule;

// A grid's products, systems and rules. Each can be copied, changed and passed back.
typedef struct arest_specification {
  // The number of products.
  size_t product_count;
  // Their ids.
  const uint64_t *product_ids;
  // A pointer to each.
  const struct arest_product *const *products;
  // The number of systems, with the coatings.
  size_t system_count;
  // Their ids.
  const uint64_t *system_ids;
  // A pointer to each. Its stripe coats come after its full ones.
  const struct arest_system *const *systems;
  // The number of rules.
  size_t rule_count;
  // A pointer to each, in their order.
  const struct arest_rule *const *rules;
  // The number of stages.
  size_t stage_count;
  // Their names, of which the first is "".
  const char *const *stages;
} arest_specification;

// What is needed of one product. A figure that is not known is NaN.
typedef struct arest_purchase {
  // The product's id.
  uint64_t product;
  // The litres that are used.
  double litres;
  // The litres in whole cans, or those used if the can is not known.
  double litres_bought;
  // A whole number.
  double cans;
  // Of the litres bought.
  double cost;
  // The kilograms of the dry film.
  double dry_mass;
  // The kilograms of volatile compounds.
  double voc_mass;
} arest_purchase;

// What some paint takes in all. The figures are those of arest_purchase, and one that is not known is NaN.
typedef struct arest_order {
  // Of all coats, with or without a product.
  double litres;
  // The litres in whole cans.
  double litres_bought;
  // A whole number.
  double cans;
  // Of the litres bought.
  double cost;
  // The kilograms of the dry film.
  double dry_mass;
  // The kilograms of volatile compounds.
  double voc_mass;
  // Of preparing, grinding and painting.
  double hours;
  // The number of products that are used.
  size_t product_count;
  // A pointer to what is needed of each.
  const struct arest_purchase *const *products;
} arest_order;

// A list of objects and zones.
typedef struct arest_ids {
  // Their number.
  size_t count;
  // Their ids, in the order in which they were added.
  const uint64_t *ids;
} arest_ids;

// An object or a zone as it stands.
typedef struct arest_object_info {
  // Its name, which may be "".
  const char *name;
  // An AREST_ROLE_ constant.
  uint32_t role;
  // An AREST_SKIN_ constant.
  uint32_t skin;
  // The id of the coating that it was given, or 0.
  uint64_t coating;
  // The triangles of its mesh; 0 for a curved primitive or a band.
  size_t triangle_count;
  // What places it.
  double transform[12];
  // The number of assemblies that it stands in.
  size_t assembly_count;
  // Their names, outermost first, then a null pointer.
  const char *const *assembly;
  // The number of its attributes.
  size_t attribute_count;
  // The key and then the text of each, in the order of the keys, then a null pointer.
  const char *const *attributes;
  // The number of its faces: those that its mesh was given, a primitive's own, or the sides of a two-sided sheet.
  uint32_t face_count;
} arest_object_info;

// What was found in an object's triangles and put right. All are counts.
typedef struct arest_findings {
  // Connected pieces of surface.
  uint32_t shells;
  // Shells that are the wall of a void in another.
  uint32_t cavities;
  // Shells without an inside: flat and open, given with both front and back, or declared so.
  uint32_t sheets;
  // Vertices that repeat another's position.
  uint32_t welded_vertices;
  // Vertices moved onto a neighbour to close a crack.
  uint32_t crack_vertices;
  // Vertices that lie on another triangle's edge.
  uint32_t t_junctions;
  // Triangles without area.
  uint32_t flat_triangles;
  // Triangles left out because they repeat others.
  uint32_t repeated_triangles;
  // Triangles turned to agree with their neighbours.
  uint32_t flipped_triangles;
  // Shells that faced inward and were turned.
  uint32_t inside_out_shells;
  // Holes closed with a patch, which hides but is not painted.
  uint32_t patched_holes;
  // Holes too ragged to patch, around which winding numbers tell inside from outside.
  uint32_t ragged_holes;
  // Single walls inside a solid, which are hidden.
  uint32_t inner_walls;
} arest_findings;

// What did not stop a call, but may matter to the results.
typedef struct arest_warnings {
  // The number of warnings.
  size_t count;
  // For each, an AREST_WARNING_ constant. Later releases may add kinds.
  const uint32_t *kinds;
  // For each, the id of the object concerned, or 0.
  const uint64_t *objects;
  // For each, a sentence for the user.
  const char *const *messages;
} arest_warnings;

// The paint area of one model under every method.
typedef struct arest_cross_check {
  // The number of methods.
  size_t method_count;
  // For each method, its AREST_METHOD_ constant. EXACT comes first.
  const uint32_t *methods;
  // For each method, its paint area.
  const double *paint_areas;
  // For each method, its standard error, or 0 if it reports none.
  const double *standard_errors;
  // The number of objects on which the methods differ most, up to ten.
  size_t object_count;
  // Their ids, the greatest difference first.
  const uint64_t *objects;
  // For each of them, method_count numbers: its paint area under each method.
  const double *object_areas;
  // For each of them, the largest difference from EXACT, less three standard errors where there is one, and less
  // what the notes explain.
  const double *differences;
  // The number of notes.
  size_t note_count;
  // Sentences for the user, on what keeps FIELD from agreeing or from running.
  const char *const *notes;
} arest_cross_check;

// Triangles in the model's coordinates, counter-clockwise seen from outside.
typedef struct arest_surface {
  // The number of vertices.
  size_t vertex_count;
  // Three numbers for each vertex.
  const double *xyz;
  // The number of triangles.
  size_t triangle_count;
  // Three indices for each triangle.
  const uint32_t *indices;
  // For each triangle, the id of the object that it is a part of. It is null for the surface of a solid.
  const uint64_t *objects;
  // For each triangle, the index of the one in its object's mesh that it is a part of, or AREST_NO_TRIANGLE. This and
  // the next three are null unless the surface is from arest_grid_traced_surface().
  const uint32_t *source_triangles;
  // For each triangle, the number of its face.
  const uint32_t *faces;
  // For each painted triangle the id of its coating, and otherwise 0.
  const uint64_t *coatings;
  // For each painted triangle the id of its space, and otherwise 0.
  const uint64_t *spaces;
} arest_surface;

// What a field is made of.
typedef struct arest_field_options {
  // sizeof(arest_field_options).
  size_t size;
  // The size of the smallest cells. The default is the grid's, or else 1/256 of the field's longest side.
  double cell_size;
  // The ids of objects or zones whose union is taken, whatever their roles; or null for a solid.
  const uint64_t *objects;
  // Their number.
  size_t object_count;
  // An AREST_SOLID_ constant. Leave it zero if objects are chosen.
  uint64_t solid;
} arest_field_options;

// How one field is made from another. Leave zero what the operation does not name.
typedef struct arest_field_operation {
  // sizeof(arest_field_operation).
  size_t size;
  // An AREST_OPERATION_ constant.
  uint32_t kind;
  // A second field, in the same unit. The result has the smaller cell size of the two.
  const struct arest_field *other;
  // An offset, a thickness or a width.
  double length;
} arest_field_operation;

// The measures of a field.
typedef struct arest_field_measures {
  // The area of its surface, that of cavities too.
  double area;
  // The volume within it.
  double volume;
  // About how much surface is missing, because an offset or a blend on the way to this field left layers or slits
  // thinner than a cell. Where it matters beside the area, start again with smaller cells.
  double lost_area;
  // The size of its smallest cells.
  double cell_size;
  // The lowest and the highest corner of the box around it. An empty field has zeros.
  double bounds[6];
} arest_field_measures;

// A field's distances at the nodes of a regular grid.
typedef struct arest_voxels {
  // The first node.
  double origin[3];
  // From one node to the next.
  double spacing;
  // The nodes along x, y and z.
  size_t counts[3];
  // One for each node, negative inside. The index runs along x first, then y, then z.
  const float *distances;
} arest_voxels;

// What arest_grid_remesh() makes of a mesh. Set one of the two, or both to remesh first and then reduce.
typedef struct arest_remesh_options {
  // sizeof(arest_remesh_options).
  size_t size;
  // Remeshes into even triangles whose edges are about this long, or shorter where the shape needs it.
  double edge_length;
  // Reduces by quadric error to at most this many triangles, or to as few as its borders and sharp edges allow.
  size_t triangle_count;
} arest_remesh_options;

// How a file is read. Patterns are those of arest_grid_objects_named(). A list of them is null, or an array that ends
// in a null pointer.
typedef struct arest_load_options {
  // sizeof(arest_load_options).
  size_t size;
  // An AREST_ROLE_ constant, for the objects that no pattern chooses.
  uint32_t role;
  // An AREST_SKIN_ constant, for the objects that no pattern chooses.
  uint32_t skin;
  // The metres in one of the file's units. The default is the format's own unit, or else the grid's.
  double unit;
  // The encoding of names in a file that has no byte-order mark, such as "windows-1251", or null.
  const char *encoding;
  // Patterns for the names of negative objects.
  const char *const *negative;
  // Patterns for the names of sheets that are painted on their front.
  const char *const *one_sided;
  // Patterns for the names of sheets that are painted on both sides.
  const char *const *two_sided;
  // If not 0, each connected part becomes an object. Cavities stay with their solid.
  uint64_t split;
  // Patterns for OBJ groups that are to be objects of their own although they stand under an `o`, so that they can
  // be chosen later. The groups that the patterns above name are so anyway.
  const char *const *separate;
  // Whether compartments and spaces become zones: 1 for yes, -1 for no. The default takes OCX's compartments and not
  // IFC's spaces; under AREST_ROLE_ZONE it takes either, and a file that has some gives nothing else.
  int32_t space_zones;
  // If not 0, RVM's obstruction volumes become negative objects. Otherwise they are left out.
  uint32_t obstructions;
  // The same for its insulation volumes.
  uint32_t insulation;
  // If not 0, a glTF stays as it is, instead of having its Y turned to the grid's up direction.
  uint32_t keep_axes;
  // The widest gap between an OCX file's parts that is closed as a joint, up to 50 mm, or -1 to close none. The
  // default is 2.5 mm.
  double joint_gap;
  // Patterns for objects that are not loaded at all. They are in no table, and hide nothing.
  const char *const *leave_out;
} arest_load_options;

// A picture's size and what it shows.
typedef struct arest_picture_options {
  // sizeof(arest_picture_options).
  size_t size;
  // In pixels, from 16 to 8192. The default is 1600.
  uint32_t width;
  // In pixels, from 16 to 8192. The default is 1000.
  uint32_t height;
  // An AREST_VIEW_ constant.
  uint32_t view;
  // For a slice: an AREST_SOLID_ constant.
  uint32_t solid;
  // For a slice: the axis that it lies across, 0 to 2 for x to z.
  size_t axis;
  // For a slice: points to its coordinate on that axis, or is null for the middle of the model.
  const double *position;
  // For the model: the direction from it to the eye. The default is a three-quarter view from above.
  double eye[3];
} arest_picture_options;

// What a report holds beside its totals, objects, zones, coatings and warnings.
typedef struct arest_report_options {
  // sizeof(arest_report_options).
  size_t size;
  // The name of the model or of the job, or null.
  const char *title;
  // Three numbers for each point whose space is to be given.
  const double *points;
  // The number of those points.
  size_t point_count;
  // An AREST_REPORT_ constant.
  uint32_t format;
  // If not 0, every space is listed and the enclosed area given. A page has both anyway, where the method and the
  // memory allow, and so has any report while an opening is set.
  uint32_t spaces;
  // If not 0, the areas of the five solids are given.
  uint64_t solids;
  // If not 0, each object's volume and centroid are given.
  uint64_t volumes;
  // Six numbers for each pair of points between which the leak is to be given.
  const double *leaks;
  // The number of those pairs.
  size_t leak_count;
  // If not 0, a page has no 3D view, for a reader who should not have the model.
  uint32_t without_geometry;
  // If not 0, the lengths of edges and joints are given, and the joints are listed by pair of objects. A report has
  // them anyway if it has groups, or if a system has stripe coats.
  uint32_t lengths;
  // The keys to sum the painted objects by, as for arest_grid_set_blocks(), up to a null pointer; or null. Two with a
  // plus between them, as in "profile+material", sum by both at once.
  const char *const *group_by;
  // If not 0, a CSV has commas in its numbers and semicolons between its cells.
  uint64_t decimal_comma;
  // If not 0, the paint area in bores is given, in all and for each object.
  uint64_t bores;
  // The revision of the model or of the estimate, as people should read it; or null.
  const char *revision;
  // Its date, likewise. None is made up, so that the same report has the same bytes.
  const char *date;
  // The currency of the prices, likewise.
  const char *currency;
} arest_report_options;

// A text.
typedef struct arest_text {
  // Its bytes, without the final zero.
  size_t length;
  // The text, which ends in a zero.
  const char *utf8;
} arest_text;

// What is read in place of a file that a job names, for a format that only the host can convert.
typedef struct arest_stand_in {
  // sizeof(arest_stand_in).
  size_t size;
  // One of the paths that arest_job_models() gives. The objects are still that file's, and it is never written over.
  const char *path;
  // The content of a file in a format that the library reads. Its axes are kept, and the job cannot give it a unit.
  const void *bytes;
  // The number of bytes.
  size_t length;
} arest_stand_in;

// A job in TOML: settings, files, zones, products, paint systems, the rules that say where each goes, and the files to
// write. Give either its path or its text.
typedef struct arest_job {
  // sizeof(arest_job).
  size_t size;
  // Of a job file, whose own paths are relative to its folder.
  const char *path;
  // A job's text.
  const char *text;
  // What the paths in `text` are relative to, or null for the working directory.
  const char *folder;
  // An array of them, each with its size set.
  const struct arest_stand_in *stand_ins;
  // Their number.
  size_t stand_in_count;
} arest_job;

// A list of texts.
typedef struct arest_texts {
  // Their number.
  size_t count;
  // Each ends in a zero.
  const char *const *texts;
} arest_texts;

// Status: the call succeeded.
#define AREST_OK 0

// Status: a pointer is null, a constant is unknown, or a value is out of range.
#define AREST_ERROR_INVALID_ARGUMENT 1

// Status: coordinates, indices, dimensions or a transform describe no usable shape.
#define AREST_ERROR_INVALID_GEOMETRY 2

// Status: no object, zone, mesh, space or coating has this id.
#define AREST_ERROR_NOT_FOUND 3

// Status: a result was asked for before a compute, or after a change.
#define AREST_ERROR_NOT_COMPUTED 4

// Status: the method that ran cannot answer the query. The message says which one can.
#define AREST_ERROR_UNSUPPORTED 5

// Status: the work does not fit the memory limit, or the system has no memory for it.
#define AREST_ERROR_OUT_OF_MEMORY 6

// Status: the input is past one of the documented limits.
#define AREST_ERROR_LIMIT 7

// Status: arest_grid_cancel() stopped the call.
#define AREST_ERROR_CANCELLED 8

// Status: a file could not be opened, read or written.
#define AREST_ERROR_IO 9

// Status: a file is damaged, ambiguous or of a format that is not supported.
#define AREST_ERROR_FORMAT 10

// Status: a bug in the library stopped the call. The grid keeps its objects and settings.
#define AREST_ERROR_INTERNAL 11

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library that is loaded, in the form of AREST_VERSION.
uint32_t arest_version(void);

// The message of this thread's last failed call, which names the cause and the cure; "" if none has failed.
// It is valid until the thread's next failed call, and is not to be freed.
const char *arest_last_error(void);

// Creates an empty grid, in metres. It starts no thread until it has work.
arest_status arest_grid_create(struct arest_grid **grid);

// Makes an independent grid with the same objects, ids, settings and results. It is quick, since the two share what
// neither changes. It serves for undo, and for a window that goes on answering while a worker computes.
arest_status arest_grid_clone(const struct arest_grid *grid, struct arest_grid **copy);

// Destroys a grid and joins its threads. No other call on it may be running. Null is ignored.
// Once every grid and field is destroyed and every result freed, the library can be unloaded.
void arest_grid_destroy(struct arest_grid *grid);

// Measures the model. After any change, queries fail until the next compute.
// After edits, the exact method redoes only what they can reach.
arest_status arest_grid_compute(struct arest_grid *grid);

// How far the running call, or else the last long one, has come: from 0 to 1. It is 0 before the first. It never waits.
arest_status arest_grid_progress(const struct arest_grid *grid, double *progress);

// Makes the call that is running on this grid, if any, return AREST_ERROR_CANCELLED soon. It never waits.
// A call that has not started yet is not affected, so repeat it until your worker returns.
arest_status arest_grid_cancel(struct arest_grid *grid);

// Chooses the method, an AREST_METHOD_ constant.
arest_status arest_grid_set_method(struct arest_grid *grid, uint32_t method);

// The method that ran, which is never AREST_METHOD_AUTO.
arest_status arest_grid_method(const struct arest_grid *grid, uint32_t *method);

// Sets the number of cells across the box of all objects, padded by 1% of its diagonal.
// It takes the place of any cell size.
arest_status arest_grid_set_resolution(struct arest_grid *grid, uint32_t nx, uint32_t ny, uint32_t nz);

// Sets the length of a cell. It takes the place of any resolution.
arest_status arest_grid_set_cell_size(struct arest_grid *grid, double length);

// Sets the widest gap that is too narrow to paint. The default is 0.1 mm.
// What is used is never less than the rounding of the coordinates concerned.
arest_status arest_grid_set_tolerance(struct arest_grid *grid, double length);

// Says how many metres the model's unit is: 0.001 for millimetres. Coordinates are not changed.
arest_status arest_grid_set_unit(struct arest_grid *grid, double metres);

// Sets the direction that is up (three numbers), for facing and for height bands. The default is +z.
arest_status arest_grid_set_up(struct arest_grid *grid, const double *direction);

// Sets how far, as a share, the area of a primitive's facets may be from its true area: from 1e-6 to 0.1.
// The default is 1e-4.
arest_status arest_grid_set_facet_accuracy(struct arest_grid *grid, double share);

// Sets how far the ADF method refines.
arest_status arest_grid_set_adf(struct arest_grid *grid, const struct arest_adf_options *options);

// Sets how the CROFTON method draws its lines.
arest_status arest_grid_set_crofton(struct arest_grid *grid, const struct arest_crofton_options *options);

// Sets the number of threads, up to 1024. The default, 0, is one for each core; 1 is the caller's thread alone,
// which is also used where the system starts no others. Results stay valid.
arest_status arest_grid_set_threads(struct arest_grid *grid, uint32_t count);

// Sets about how many bytes the grid may use. Work that would need more is refused before it starts.
// The default, 0, is three quarters of the machine's or the container's memory on Unix, and 16 GiB elsewhere.
// Results stay valid.
arest_status arest_grid_set_memory_limit(struct arest_grid *grid, size_t bytes);

// Says whether every facet is taken as given: nonzero for yes. By default, two parts that follow one curved surface
// from opposite sides are in contact over all of it, however each was faceted.
arest_status arest_grid_set_faceted(struct arest_grid *grid, uint32_t on);

// Sets how far, in degrees, neighbouring facets may turn and still be a curve's: from 1 to 61. The default, 30, is
// twelve facets to the turn. Pipes of eight facets need 46.
arest_status arest_grid_set_curve_angle(struct arest_grid *grid, double degrees);

// States the step that all coordinates were rounded to; 0 says that they are exact. With null, which is the default,
// rounding is found from the coordinates. What an object states for itself holds in either case.
arest_status arest_grid_set_rounding(struct arest_grid *grid, const double *step);

// Sets how far, in degrees, a normal may be from the up direction or its opposite for the face to be up or down:
// from 0.5 to 90. The default is 45.
arest_status arest_grid_set_facing_angle(struct arest_grid *grid, double degrees);

// Sets the diameter of a ball; 0, the default, is none. Between spaces, whatever that ball cannot pass is closed.
// Within 20% of that size a way may count as either. Paint area does not change.
arest_status arest_grid_set_opening(struct arest_grid *grid, double diameter);

// Sets the length of the free line that a spray gun needs, for the AREST_REACH_ filters; 0, the default, is none.
arest_status arest_grid_set_clearance(struct arest_grid *grid, double length);

// Adds an object or a zone in the general way. Of flush faces, the one that was added first is painted.
// Ids count up from 1 and are never reused. `id` may be null.
arest_status arest_grid_add(struct arest_grid *grid, const struct arest_object_desc *object, uint64_t *id);

// Adds an array of objects and zones, each with its size set. They get consecutive ids from `first_id`, which may be
// null, and is 0 for an empty array. If one is refused, none is added, and the message gives its index.
arest_status arest_grid_add_all(struct arest_grid *grid,
                                const struct arest_object_desc *objects,
                                size_t count,
                                uint64_t *first_id);

// Adds an object to be painted, from packed buffers as arest_mesh_desc describes them: three numbers for each
// vertex, and three indices for each triangle or null. `id` may be null.
arest_status arest_grid_add_positive(struct arest_grid *grid,
                                     const double *xyz,
                                     size_t vertex_count,
                                     const uint32_t *indices,
                                     size_t triangle_count,
                                     uint64_t *id);

// Like arest_grid_add_positive(), for an object that is not painted but hides what it covers.
arest_status arest_grid_add_negative(struct arest_grid *grid,
                                     const double *xyz,
                                     size_t vertex_count,
                                     const uint32_t *indices,
                                     size_t triangle_count,
                                     uint64_t *id);

// Like arest_grid_add_positive(), for a zone: any closed mesh. Zones may overlap and be concave.
// A face on a zone's boundary belongs to it if it faces into it.
arest_status arest_grid_add_zone(struct arest_grid *grid,
                                 const double *xyz,
                                 size_t vertex_count,
                                 const uint32_t *indices,
                                 size_t triangle_count,
                                 uint64_t *id);

// Adds a zone that is the box between two opposite corners (three numbers each). `name` and `id` may be null.
arest_status arest_grid_add_box_zone(struct arest_grid *grid,
                                     const double *low,
                                     const double *high,
                                     const char *name,
                                     uint64_t *id);

// Adds a zone that holds everything between two heights along the up direction, such as a boot-top.
// Either may be infinite. `name` and `id` may be null.
arest_status arest_grid_add_band_zone(struct arest_grid *grid, double low, double high, const char *name, uint64_t *id);

// Removes an object or a zone.
arest_status arest_grid_remove(struct arest_grid *grid, uint64_t id);

// Moves an object or a zone, by giving it a transform in place of the one it had. Null is the identity.
arest_status arest_grid_set_transform(struct arest_grid *grid, uint64_t id, const double *transform);

// Gives an object or a zone another shape. Of `shape` it takes the geometry alone: the mesh, instance, primitive or
// cloud, with the transform, skin and rounding. The id, rank, role, name, assembly, attributes and coating stay.
arest_status arest_grid_set_shape(struct arest_grid *grid, uint64_t id, const struct arest_object_desc *shape);

// Changes what an object does, to an AREST_ROLE_ constant.
arest_status arest_grid_set_role(struct arest_grid *grid, uint64_t id, uint32_t role);

// Declares an object a solid or a sheet, by an AREST_SKIN_ constant.
arest_status arest_grid_set_skin(struct arest_grid *grid, uint64_t id, uint32_t skin);

// Gives an object or a zone another name; null is none. Results stay valid.
arest_status arest_grid_set_name(struct arest_grid *grid, uint64_t id, const char *name);

// Registers a mesh to be placed many times through arest_object_desc.instance_of. It is stored and prepared once,
// and is no part of the model by itself. Mesh ids count up from 1, apart from those of objects.
arest_status arest_grid_add_mesh(struct arest_grid *grid, const struct arest_mesh_desc *mesh, uint64_t *id);

// Forgets a registered mesh. Its instances stay, and its memory is freed with the last of them.
arest_status arest_grid_remove_mesh(struct arest_grid *grid, uint64_t id);

// Adds a coating, which nothing has yet. Coating ids count up from 1, apart from those of objects.
// `name` may be null. Results stay valid.
arest_status arest_grid_add_coating(struct arest_grid *grid,
                                    const char *name,
                                    const struct arest_coat *coats,
                                    size_t coat_count,
                                    uint64_t *id);

// Gives an object or a zone a coating; 0 takes it away.
// An object's own coating wins over any zone's. Where coated zones overlap, the zone added last wins.
arest_status arest_grid_set_coating(struct arest_grid *grid, uint64_t id, uint64_t coating);

// Gives one of an object's faces a coating, which wins over the object's; 0 takes it away. A coating without coats masks
// the face.
arest_status arest_grid_set_face_coating(struct arest_grid *grid,
                                         uint64_t id,
                                         uint32_t face,
                                         uint64_t coating);

// The id of the coating that a face was given, or 0. It needs no compute.
arest_status arest_grid_face_coating(const struct arest_grid *grid, uint64_t id, uint32_t face, uint64_t *coating);

// Gives a place a coating; 0 takes it away, and a coating without coats leaves it bare. Places need the EXACT method.
// Where no rule applies, the first of these coatings does: that of bores; of what is out of reach; of the least volume
// that holds the space, unless the space has its own; of the face; of the object; of the space; of the zone; of the outside.
arest_status arest_grid_set_place_coating(struct arest_grid *grid,
                                          const struct arest_place *place,
                                          uint64_t coating);

// The general way of asking for an area. The functions for a whole, an object, a zone and a space are short forms.
arest_status arest_grid_query_area(const struct arest_grid *grid, const struct arest_query *query, double *area);

// The litres of paint, of all coats, for the paint area that a query selects.
arest_status arest_grid_query_litres(const struct arest_grid *grid, const struct arest_query *query, double *litres);

// The whole model's area of one kind, an AREST_AREA_ constant.
arest_status arest_grid_area(const struct arest_grid *grid, uint32_t kind, double *area);

// One object's area of one kind. A negative object has none.
arest_status arest_grid_object_area(const struct arest_grid *grid, uint64_t id, uint32_t kind, double *area);

// The paint area inside a zone.
arest_status arest_grid_zone_area(const struct arest_grid *grid, uint64_t id, double *area);

// Writes the area of one kind of each triangle of an object's mesh. `count` is the number of its triangles.
// It needs the EXACT method.
arest_status arest_grid_triangle_areas(const struct arest_grid *grid,
                                       uint64_t id,
                                       uint32_t kind,
                                       double *areas,
                                       size_t count);

// The standard error of one object's paint area or, if `id` is 0, of the whole. It needs the CROFTON method.
arest_status arest_grid_standard_error(const struct arest_grid *grid, uint64_t id, double *error);

// The paint area that the air around a point (three numbers) touches. A point inside a solid is refused.
arest_status arest_grid_space_area(const struct arest_grid *grid, const double *xyz, double *area);

// The id of the space that a point (three numbers) is in. A point inside a solid is refused.
arest_status arest_grid_space_at(const struct arest_grid *grid, const double *xyz, uint64_t *id);

// Lists every space. An opening no wider than the tolerance is closed, and so is one that a negative object fills.
// It needs the EXACT method. Free the result with arest_free().
arest_status arest_grid_spaces(const struct arest_grid *grid, const struct arest_spaces **spaces);

// Lists the spaces that only narrow gaps keep open. It needs the EXACT method. Free the result with arest_free().
arest_status arest_grid_nearly_closed(const struct arest_grid *grid, const struct arest_nearly_closed **spaces);

// Finds the tightest place on the widest way between two points in the air (three numbers each). It writes the
// diameter of the largest ball that passes there: 0 if there is no way, and infinity if both points are in the open.
// Between those two, it also writes three numbers for the ball's centre, unless `xyz` is null.
// No other way is more than a quarter wider. It needs the EXACT method, and takes no notice of the opening.
arest_status arest_grid_leak(const struct arest_grid *grid,
                             const double *from,
                             const double *to,
                             double *xyz,
                             double *width);

// Closes a block that is open at its ends, so that its inside is not taken for the outside. Null takes them away.
arest_status arest_grid_set_ends(struct arest_grid *grid, const struct arest_ends *ends);

// Writes two numbers: the positions of the ends along their axis, as they were given or found. Ends that enclose nothing
// are refused. It needs the EXACT method.
arest_status arest_grid_end_positions(const struct arest_grid *grid,
                                      double *positions);

// Names tanks, in place of those that were set before. Each struct of the array has its size set.
arest_status arest_grid_set_tanks(struct arest_grid *grid, const struct arest_tank *tanks, size_t count);

// Lists the tanks with their spaces. It needs the EXACT method. Free the result with arest_free().
arest_status arest_grid_tanks(const struct arest_grid *grid, const struct arest_tanks **tanks);

// Sorts the painted objects into blocks by a key: that of an attribute, "name", "file", "assembly" for the innermost
// one, or "assembly:LEVEL", where 1 is the outermost. Null is no blocks.
arest_status arest_grid_set_blocks(struct arest_grid *grid, const char *key);

// Sets how far paint is held back from the faying faces of blocks and from the faces at the ends, as a straight
// distance; 0, the default, is none. It needs blocks or ends.
arest_status arest_grid_set_hold_back(struct arest_grid *grid, double length);

// Lists the blocks. It needs the EXACT method. Free the result with arest_free().
arest_status arest_grid_blocks(const struct arest_grid *grid, const struct arest_blocks **blocks);

// Reads all the settings back, also those that a job made. It needs no compute. Free the result with arest_free().
arest_status arest_grid_settings(const struct arest_grid *grid, const struct arest_settings **settings);

// Sets how far, in degrees, two faces have to turn to make an edge or a fillet: from 1 to 179. The default is 40.
// Below 30, the facets of a curve still make neither.
arest_status arest_grid_set_crease_angle(struct arest_grid *grid, double degrees);

// Writes three lengths on the paint that a query selects: of edges, of fillets and of butts. A mitre is in the first
// and in the last. Each side of a line has half of it, so that the lengths of all objects add up to the model's.
// It needs the EXACT method.
arest_status arest_grid_query_lengths(const struct arest_grid *grid, const struct arest_query *query, double *lengths);

// The edges and joints of which a query selects either side, for a host to draw. Free the result with arest_free().
arest_status arest_grid_query_lines(const struct arest_grid *grid,
                                    const struct arest_query *query,
                                    const struct arest_lines **lines);

// The joints among those lines, whole and summed for each pair of objects: a weld take-off. Free the result with
// arest_free().
arest_status arest_grid_query_joints(const struct arest_grid *grid,
                                     const struct arest_query *query,
                                     const struct arest_joints **joints);

// Adds a product. Product ids count up from 1. Results stay valid when one is added, changed or removed.
arest_status arest_grid_add_product(struct arest_grid *grid, const struct arest_product *product, uint64_t *id);

// Replaces a product, in all the systems that use it.
arest_status arest_grid_set_product(struct arest_grid *grid, uint64_t id, const struct arest_product *product);

// Removes a product. It is refused while a system uses it.
arest_status arest_grid_remove_product(struct arest_grid *grid, uint64_t id);

// Adds a system, which nothing has yet. Its id is one of the coatings'. Results stay valid.
// After any other change to systems or rules, compute again; that measures nothing anew.
arest_status arest_grid_add_system(struct arest_grid *grid, const struct arest_system *system, uint64_t *id);

// Replaces a system or a coating, wherever it is used.
arest_status arest_grid_set_system(struct arest_grid *grid, uint64_t id, const struct arest_system *system);

// Removes a system or a coating, and takes it from whatever was given it. It is refused while a rule uses it.
arest_status arest_grid_remove_system(struct arest_grid *grid, uint64_t id);

// Adds a rule after the others. Rules are numbered from 1 in their order. `number` may be null.
arest_status arest_grid_add_rule(struct arest_grid *grid, const struct arest_rule *rule, uint64_t *number);

// Replaces a rule, which keeps its place in the order.
arest_status arest_grid_set_rule(struct arest_grid *grid, uint64_t number, const struct arest_rule *rule);

// Removes a rule. The numbers of the later ones fall by one.
arest_status arest_grid_remove_rule(struct arest_grid *grid, uint64_t number);

// Lists the products, systems, rules and stages. It needs no compute. Free the result with arest_free().
arest_status arest_grid_specification(const struct arest_grid *grid, const struct arest_specification **specification);

// What the paint takes that an array of queries selects, each with its size set. One query serves for the whole model, an
// object, a stage or a rule; several, for a tank's spaces or a block's objects. Their litres are added up, and then rounded
// up to cans. Free the result with arest_free().
arest_status arest_grid_query_order(const struct arest_grid *grid,
                                    const struct arest_query *queries,
                                    size_t count,
                                    const struct arest_order **order);

// Lists the objects and zones. It needs no compute. Free the result with arest_free().
arest_status arest_grid_objects(const struct arest_grid *grid, const struct arest_ids **objects);

// Describes an object or a zone. It needs no compute. Free the result with arest_free().
arest_status arest_grid_object_info(const struct arest_grid *grid, uint64_t id, const struct arest_object_info **info);

// Writes six numbers: the lowest and the highest corner of a box around the computed model, without its zones.
// A turned instance can make it larger than it need be. An empty model has zeros.
arest_status arest_grid_bounds(const struct arest_grid *grid, double *corners);

// What was found in an object's triangles. Free the result with arest_free().
arest_status arest_grid_findings(const struct arest_grid *grid, uint64_t id, const struct arest_findings **findings);

// The greatest tolerance that was used for any face of an object: the one that is set, unless rounding or a closed
// crack has raised it. Between two objects the greater one holds.
arest_status arest_grid_tolerance_used(const struct arest_grid *grid, uint64_t id, double *length);

// Lists the warnings. Thin parts that the solids lack are among them once a solid has been asked for.
// Free the result with arest_free().
arest_status arest_grid_warnings(const struct arest_grid *grid, const struct arest_warnings **warnings);

// Runs every method on the computed model, each with its settings, and compares them. FIELD is left out, with a note,
// if it does not fit in memory. The grid's own results stay.
// Free the result with arest_free().
arest_status arest_grid_cross_check(const struct arest_grid *grid, const struct arest_cross_check **check);

// Gives an object or a zone a place in an assembly, instead of the one it had. `assembly` is as in arest_object_desc.
// Results stay valid.
arest_status arest_grid_set_assembly(struct arest_grid *grid, uint64_t id, const char *const *assembly);

// Gives an object or a zone attributes, instead of those it had. `attributes` is as in arest_object_desc.
// Results stay valid.
arest_status arest_grid_set_attributes(struct arest_grid *grid, uint64_t id, const char *const *attributes);

// Lists the objects and zones that a pattern chooses. A pattern covers a whole name in either case, with * for any text,
// ? for one character, and [*] and [?] for those two themselves. An object answers to its own name, to that of each
// assembly that it stands in, and to its attributes "mesh" and "node". KEY=TEXT chooses by any attribute, as
// "type=Ifc*" does. It needs no compute. Free the result with arest_free().
arest_status arest_grid_objects_named(const struct arest_grid *grid,
                                      const char *pattern,
                                      const struct arest_ids **objects);

// For each of `count` objects or zones, writes its volume, and three numbers for its centroid unless `centroids` is
// null. Each is taken alone and repaired, before anything is hidden. Solids that overlap within one object each count
// whole. A sheet has no volume, and the centroid of its surface. A band is refused. It needs no compute.
arest_status arest_grid_volumes(const struct arest_grid *grid,
                                const uint64_t *ids,
                                size_t count,
                                double *volumes,
                                double *centroids);

// The painted, the hidden or the gross surface, by an AREST_AREA_ constant, for a host to colour its own view.
// The first two need the EXACT method. Free the result with arest_free().
arest_status arest_grid_surface(const struct arest_grid *grid, uint32_t kind, const struct arest_surface **surface);

// The surface whose area arest_grid_query_area() gives. All but the gross surface need the EXACT method.
// Free the result with arest_free().
arest_status arest_grid_query_surface(const struct arest_grid *grid,
                                      const struct arest_query *query,
                                      const struct arest_surface **surface);

// Like arest_grid_query_surface(), with each triangle's source triangle, face, coating and space, so that a host
// colours its view in one call. It takes longer, since it cuts along the host's triangles and finds the spaces.
arest_status arest_grid_traced_surface(const struct arest_grid *grid,
                                       const struct arest_query *query,
                                       const struct arest_surface **surface);

// The area of the contoured distance field of a solid, an AREST_SOLID_ constant, under any method. Parts thinner
// than a cell may be missing from it. The fields are built when first asked for: at the cell size or resolution
// that is set, or else with 256 cells along the model's longest side.
arest_status arest_grid_solid_area(const struct arest_grid *grid, uint32_t solid, double *area);

// The contour whose area arest_grid_solid_area() gives. Free the result with arest_free().
arest_status arest_grid_solid_surface(const struct arest_grid *grid,
                                      uint32_t solid,
                                      const struct arest_surface **surface);

// Writes the signed distance from each of `count` points (three numbers each) to a solid: negative inside, and
// infinite if it is made of no object. `nearest` gets three numbers for each point, `objects` the id of the object
// there or 0, and `triangles` the index of its triangle or AREST_NO_TRIANGLE; any of these three may be null.
//
// It is the true distance to the solid's own surface, from inside too: faces that are buried or in contact do not
// count. A sheet counts as surface with no inside.
arest_status arest_grid_signed_distances(const struct arest_grid *grid,
                                         uint32_t solid,
                                         const double *xyz,
                                         size_t count,
                                         double *distances,
                                         double *nearest,
                                         uint64_t *objects,
                                         uint32_t *triangles);

// Writes the winding number of a solid at each of `count` points (three numbers each), to within 0.01. It is above
// one half inside, counts the objects that overlap there, and passes smoothly to zero through a ragged hole.
arest_status arest_grid_winding_numbers(const struct arest_grid *grid,
                                        uint32_t solid,
                                        const double *xyz,
                                        size_t count,
                                        double *numbers);

// Makes the field of a solid of the computed model, or of some of its objects. `options` may be null, for the positive
// solid. A sheet counts as surface with no inside. Destroy the result with arest_field_destroy().
arest_status arest_grid_field(const struct arest_grid *grid,
                              const struct arest_field_options *options,
                              struct arest_field **field);

// Reads what arest_field_save() wrote, in this grid's unit. A damaged file is refused. The grid is not changed, and
// needs no compute. Destroy the result with arest_field_destroy().
arest_status arest_grid_load_field(const struct arest_grid *grid, const char *path, struct arest_field **field);

// Adds a field's contour as an object or a zone, by an AREST_ROLE_ constant. It fails with AREST_ERROR_LIMIT if the
// cells are so large that the contour's area is more than 2% off. `id` may be null.
arest_status arest_grid_add_field(struct arest_grid *grid,
                                  const struct arest_field *field,
                                  uint32_t role,
                                  uint64_t *id);

// Destroys a field. No call with it may be running. Fields that were made from it stay valid. Null is ignored.
void arest_field_destroy(struct arest_field *field);

// Makes a new field by an operation on this one. Destroy the result with arest_field_destroy().
arest_status arest_field_apply(const struct arest_field *field,
                               const struct arest_field_operation *operation,
                               struct arest_field **result);

// A field's area, volume and size. They do not come from its contour, and include parts thinner than a cell.
// Free the result with arest_free().
arest_status arest_field_measure(const struct arest_field *field, const struct arest_field_measures **measures);

// A field's surface as a closed, welded mesh, with large triangles where it is flat. `area`, which may be null, gets
// the mesh's area; it is less than the field's where parts are thinner than a cell. Free the result with arest_free().
arest_status arest_field_contour(const struct arest_field *field, const struct arest_surface **surface, double *area);

// Writes the signed distance at each of `count` points (three numbers each): negative inside, and infinite if the field
// is empty. It is interpolated in the octree, which the first call builds, to about 1/64 of a cell and 5% of the
// distance. Beside a sharp edge or a thin part, and midway between two faces, it is only within a cell.
arest_status arest_field_distances(const struct arest_field *field, const double *xyz, size_t count, double *distances);

// Those distances on a regular grid that reaches past the surface all round. A `spacing` of 0 is the cell size.
// Free the result with arest_free().
arest_status arest_field_voxels(const struct arest_field *field, double spacing, const struct arest_voxels **voxels);

// Writes a field's surface and its octree, for arest_grid_load_field() in this release or a later one. The file is
// written whole or not at all, and never over one that the model was loaded from.
arest_status arest_field_save(const struct arest_field *field, const char *path);

// Like arest_grid_progress(), for the calls that have this field as their first argument.
arest_status arest_field_progress(const struct arest_field *field, double *progress);

// Like arest_grid_cancel(), for the calls that have this field as their first argument.
arest_status arest_field_cancel(struct arest_field *field);

// Makes a mesh lighter, or its triangles even. The mesh is first repaired as for measuring, but its holes stay open.
// Borders, edges that turn by more than 40 degrees and each shell's topology are kept, so a closed shell stays closed.
// The grid lends its unit, threads, progress, cancel and memory limit; it needs no compute and is not changed.
// The result's `objects` is null. Free it with arest_free().
arest_status arest_grid_remesh(const struct arest_grid *grid,
                               const struct arest_mesh_desc *mesh,
                               const struct arest_remesh_options *options,
                               const struct arest_surface **surface);

// Adds every object of a file, or none. It is OBJ, STL, PLY or glTF, or in a build with the further readers OCX, RVM or
// 3MF. The objects are scaled to the grid's unit, and a glTF's Y is turned to the grid's up direction, so set those
// first. For each part that cannot be built there is an AREST_WARNING_SKIPPED. The grid never writes over a file that
// it has read. `options` and `added` may be null. Free `*added` with arest_free().
arest_status arest_grid_load(struct arest_grid *grid,
                             const char *path,
                             const struct arest_load_options *options,
                             const struct arest_ids **added);

// Like arest_grid_load(), from a file's content. `name`, which may be null, stands for its path in messages and
// names the objects that have no name.
arest_status arest_grid_load_memory(struct arest_grid *grid,
                                    const void *bytes,
                                    size_t length,
                                    const char *name,
                                    const struct arest_load_options *options,
                                    const struct arest_ids **added);

// Writes a mesh file of what an AREST_EXPORT_ constant names, in the format of its extension: .obj, .stl or .ply in
// the model's unit, or .glb in metres with Y up. It needs the EXACT method.
// Every file is written whole or not at all.
arest_status arest_grid_write_mesh(const struct arest_grid *grid, const char *path, uint32_t what);

// Like arest_grid_write_mesh(), for the contour of a solid, an AREST_SOLID_ constant, under any method.
arest_status arest_grid_write_solid(const struct arest_grid *grid, const char *path, uint32_t solid);

// Writes a picture as a PNG file, with no GPU or window. `options` may be null.
arest_status arest_grid_write_picture(const struct arest_grid *grid,
                                      const char *path,
                                      const struct arest_picture_options *options);

// Writes a copy of the IFC file that the painted objects were loaded from, in which each element has the property set
// Arest_Paint: its paint area, and its system, litres and lengths where it has any, in the file's own units. All else
// stays byte for byte. The file has to be one, loaded by its path, not zipped, and unchanged since.
arest_status arest_grid_annotate(const struct arest_grid *grid, const char *path);

// Writes a report, in square metres, metres and litres whatever the model's unit. What the method cannot give is
// left out, and the report says so. `options` may be null.
arest_status arest_grid_write_report(const struct arest_grid *grid,
                                     const char *path,
                                     const struct arest_report_options *options);

// Like arest_grid_write_report(), as a text. Free the result with arest_free().
arest_status arest_grid_report(const struct arest_grid *grid,
                               const struct arest_report_options *options,
                               const struct arest_text **report);

// Compares two JSON reports of any release, each given with the number of its bytes. The result is JSON: the objects
// that were added, removed and changed, matched by GUID or else by name, and the change in area and paint.
// Free it with arest_free().
arest_status arest_compare_reports(const char *old_json,
                                   size_t old_length,
                                   const char *new_json,
                                   size_t new_length,
                                   const struct arest_text **comparison);

// Lists the paths of the model files that a job would read. Free the result with arest_free().
arest_status arest_job_models(const struct arest_job *job, const struct arest_texts **paths);

// Runs a job: takes its settings, adds its files and zones to what the grid holds, computes, gives out its systems,
// and writes its files. From then on every report has the estimate. `report` may be null; otherwise it gets the job's
// report as JSON, to be freed with arest_free().
//
// The systems become coatings, in place of any of the same names. The rules replace an earlier job's, and win over any
// other coating. They stay with the objects and zones that they select now, through later edits.
arest_status arest_grid_run_job(struct arest_grid *grid, const struct arest_job *job, const struct arest_text **report);

// Frees a result that a function here returned through a pointer to a pointer, with all that it points to.
// Results stay valid until then, whatever becomes of their grid. Null is ignored.
void arest_free(const void *result);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* AREST_H */
