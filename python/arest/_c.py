"""The constants and structs of include/arest.h in the terms of ctypes. A test compares the two."""

from ctypes import (
    POINTER,
    Structure,
    c_char_p,
    c_double,
    c_float,
    c_int32,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
    sizeof,
)

VERTEX_F64, VERTEX_F32 = 0, 1
INDEX_U32, INDEX_U16 = 0, 1
VIEW_MODEL, VIEW_SLICE = 0, 1
OPERATION_UNION, OPERATION_INTERSECTION, OPERATION_DIFFERENCE = 0, 1, 2
OPERATION_OFFSET, OPERATION_SHELL, OPERATION_BLEND = 3, 4, 5
SPACE_OUTSIDE = 1
SPACE_ENCLOSED = 2**64 - 1
UNCOATED = 2**64 - 1
NO_TRIANGLE = 2**32 - 1

Grid = Field = c_void_p
Status = c_int32
Doubles = POINTER(c_double)
Uint32s = POINTER(c_uint32)
Uint64s = POINTER(c_uint64)
Texts = POINTER(c_char_p)


class Sized(Structure):
    """A struct that starts with its size."""

    def __init__(self, **fields: object) -> None:
        super().__init__(sizeof(self), **fields)


class AdfOptions(Sized):
    _fields_ = (("size", c_size_t), ("threshold", c_double), ("max_depth", c_uint64))


class CroftonOptions(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("model", c_uint32),
        ("sequence", c_uint32),
        ("seed", c_uint64),
        ("lines", c_uint64),
        ("target_error", c_double),
    )


class MeshDesc(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("vertices", c_void_p),
        ("vertex_count", c_size_t),
        ("vertex_stride", c_size_t),
        ("indices", c_void_p),
        ("triangle_count", c_size_t),
        ("vertex_format", c_uint32),
        ("index_format", c_uint32),
    )


class PrimitiveDesc(Sized):
    _fields_ = (("size", c_size_t), ("kind", c_uint32), ("dimensions", c_double * 8))


class CloudDesc(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("points", c_void_p),
        ("normals", c_void_p),
        ("point_count", c_size_t),
        ("point_stride", c_size_t),
        ("normal_stride", c_size_t),
        ("point_format", c_uint32),
        ("normal_format", c_uint32),
    )


class ObjectDesc(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("mesh", POINTER(MeshDesc)),
        ("instance_of", c_uint64),
        ("primitive", POINTER(PrimitiveDesc)),
        ("transform", Doubles),
        ("name", c_char_p),
        ("role", c_uint32),
        ("skin", c_uint32),
        ("assembly", Texts),
        ("attributes", Texts),
        ("rounding", c_double),
        ("cloud", POINTER(CloudDesc)),
    )


class Place(Sized):
    _fields_ = (("size", c_size_t), ("kind", c_uint32), ("point", c_double * 3), ("volume", c_double))


class Coat(Structure):
    _fields_ = (("dry_film", c_double), ("volume_solids", c_double), ("loss", c_double))


class Query(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("kind", c_uint32),
        ("facing", c_uint32),
        ("object", c_uint64),
        ("zone", c_uint64),
        ("space", c_uint64),
        ("coating", c_uint64),
        ("reach", c_uint64),
    )


class Spaces(Structure):
    _fields_ = (
        ("count", c_size_t),
        ("paint_areas", Doubles),
        ("boxes", Doubles),
        ("points", Doubles),
        ("volumes", Doubles),
    )


class NearlyClosed(Structure):
    _fields_ = (("count", c_size_t), ("volumes", Doubles), ("points", Doubles), ("insides", Doubles))


class Lines(Structure):
    _fields_ = (("count", c_size_t), ("xyz", Doubles), ("kinds", Uint32s), ("objects", Uint64s))


class Joints(Structure):
    _fields_ = (("count", c_size_t), ("objects", Uint64s), ("fillets", Doubles), ("butts", Doubles))


class Ids(Structure):
    _fields_ = (("count", c_size_t), ("ids", Uint64s))


class ObjectInfo(Structure):
    _fields_ = (
        ("name", c_char_p),
        ("role", c_uint32),
        ("skin", c_uint32),
        ("coating", c_uint64),
        ("triangle_count", c_size_t),
        ("transform", c_double * 12),
        ("assembly_count", c_size_t),
        ("assembly", Texts),
        ("attribute_count", c_size_t),
        ("attributes", Texts),
    )


class Findings(Structure):
    _fields_ = (
        ("shells", c_uint32),
        ("cavities", c_uint32),
        ("sheets", c_uint32),
        ("welded_vertices", c_uint32),
        ("crack_vertices", c_uint32),
        ("t_junctions", c_uint32),
        ("flat_triangles", c_uint32),
        ("repeated_triangles", c_uint32),
        ("flipped_triangles", c_uint32),
        ("inside_out_shells", c_uint32),
        ("patched_holes", c_uint32),
        ("ragged_holes", c_uint32),
        ("inner_walls", c_uint32),
    )


class Warnings(Structure):
    _fields_ = (
        ("count", c_size_t),
        ("kinds", Uint32s),
        ("objects", Uint64s),
        ("messages", Texts),
    )


class CrossCheck(Structure):
    _fields_ = (
        ("method_count", c_size_t),
        ("methods", Uint32s),
        ("paint_areas", Doubles),
        ("standard_errors", Doubles),
        ("object_count", c_size_t),
        ("objects", Uint64s),
        ("object_areas", Doubles),
        ("differences", Doubles),
        ("note_count", c_size_t),
        ("notes", Texts),
    )


class Surface(Structure):
    _fields_ = (
        ("vertex_count", c_size_t),
        ("xyz", Doubles),
        ("triangle_count", c_size_t),
        ("indices", Uint32s),
        ("objects", Uint64s),
    )


class FieldOptions(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("cell_size", c_double),
        ("objects", Uint64s),
        ("object_count", c_size_t),
        ("solid", c_uint64),
    )


class FieldOperation(Sized):
    _fields_ = (("size", c_size_t), ("kind", c_uint32), ("other", Field), ("length", c_double))


class FieldMeasures(Structure):
    _fields_ = (
        ("area", c_double),
        ("volume", c_double),
        ("lost_area", c_double),
        ("cell_size", c_double),
        ("bounds", c_double * 6),
    )


class Voxels(Structure):
    _fields_ = (
        ("origin", c_double * 3),
        ("spacing", c_double),
        ("counts", c_size_t * 3),
        ("distances", POINTER(c_float)),
    )


class RemeshOptions(Sized):
    _fields_ = (("size", c_size_t), ("edge_length", c_double), ("triangle_count", c_size_t))


class LoadOptions(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("role", c_uint32),
        ("skin", c_uint32),
        ("unit", c_double),
        ("encoding", c_char_p),
        ("negative", Texts),
        ("one_sided", Texts),
        ("two_sided", Texts),
        ("split", c_uint64),
        ("separate", Texts),
        ("space_zones", c_int32),
        ("obstructions", c_uint32),
        ("insulation", c_uint32),
        ("keep_axes", c_uint32),
        ("joint_gap", c_double),
    )


class PictureOptions(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("width", c_uint32),
        ("height", c_uint32),
        ("view", c_uint32),
        ("solid", c_uint32),
        ("axis", c_size_t),
        ("position", Doubles),
        ("eye", c_double * 3),
    )


class ReportOptions(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("title", c_char_p),
        ("points", Doubles),
        ("point_count", c_size_t),
        ("format", c_uint32),
        ("spaces", c_uint32),
        ("solids", c_uint64),
        ("volumes", c_uint64),
        ("leaks", Doubles),
        ("leak_count", c_size_t),
        ("without_geometry", c_uint32),
        ("lengths", c_uint32),
        ("group_by", Texts),
        ("decimal_comma", c_uint64),
    )


class Text(Structure):
    _fields_ = (("length", c_size_t), ("utf8", c_char_p))


class Job(Sized):
    _fields_ = (("size", c_size_t), ("path", c_char_p), ("text", c_char_p), ("folder", c_char_p))
