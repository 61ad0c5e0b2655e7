"""include/arest.h in the terms of ctypes. A test compares the two."""

from ctypes import POINTER, Structure, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_uint64, c_void_p, sizeof
from typing import Any

VERTEX_F64, VERTEX_F32 = 0, 1
INDEX_U32, INDEX_U16 = 0, 1
VIEW_MODEL, VIEW_SLICE = 0, 1
SPACE_OUTSIDE = 1
SPACE_ENCLOSED = 2**64 - 1
UNCOATED = 2**64 - 1
NO_TRIANGLE = 2**32 - 1

Grid = c_void_p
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
    )


class Surface(Structure):
    _fields_ = (
        ("vertex_count", c_size_t),
        ("xyz", Doubles),
        ("triangle_count", c_size_t),
        ("indices", Uint32s),
        ("objects", Uint64s),
    )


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
    )


class Text(Structure):
    _fields_ = (("length", c_size_t), ("utf8", c_char_p))


# For each function, its result and then its arguments.
FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "arest_version": (c_uint32,),
    "arest_last_error": (c_char_p,),
    "arest_grid_create": (Status, POINTER(Grid)),
    "arest_grid_destroy": (None, Grid),
    "arest_grid_compute": (Status, Grid),
    "arest_grid_progress": (Status, Grid, Doubles),
    "arest_grid_cancel": (Status, Grid),
    "arest_grid_set_method": (Status, Grid, c_uint32),
    "arest_grid_method": (Status, Grid, Uint32s),
    "arest_grid_set_resolution": (Status, Grid, c_uint32, c_uint32, c_uint32),
    "arest_grid_set_cell_size": (Status, Grid, c_double),
    "arest_grid_set_tolerance": (Status, Grid, c_double),
    "arest_grid_set_faceted": (Status, Grid, c_uint32),
    "arest_grid_set_rounding": (Status, Grid, Doubles),
    "arest_grid_set_facing_angle": (Status, Grid, c_double),
    "arest_grid_set_opening": (Status, Grid, c_double),
    "arest_grid_set_clearance": (Status, Grid, c_double),
    "arest_grid_set_unit": (Status, Grid, c_double),
    "arest_grid_set_up": (Status, Grid, Doubles),
    "arest_grid_set_facet_accuracy": (Status, Grid, c_double),
    "arest_grid_set_adf": (Status, Grid, POINTER(AdfOptions)),
    "arest_grid_set_crofton": (Status, Grid, POINTER(CroftonOptions)),
    "arest_grid_set_threads": (Status, Grid, c_uint32),
    "arest_grid_set_memory_limit": (Status, Grid, c_size_t),
    "arest_grid_add": (Status, Grid, POINTER(ObjectDesc), Uint64s),
    "arest_grid_add_all": (Status, Grid, POINTER(ObjectDesc), c_size_t, Uint64s),
    "arest_grid_add_positive": (Status, Grid, Doubles, c_size_t, Uint32s, c_size_t, Uint64s),
    "arest_grid_add_negative": (Status, Grid, Doubles, c_size_t, Uint32s, c_size_t, Uint64s),
    "arest_grid_add_zone": (Status, Grid, Doubles, c_size_t, Uint32s, c_size_t, Uint64s),
    "arest_grid_add_box_zone": (Status, Grid, Doubles, Doubles, c_char_p, Uint64s),
    "arest_grid_add_band_zone": (Status, Grid, c_double, c_double, c_char_p, Uint64s),
    "arest_grid_remove": (Status, Grid, c_uint64),
    "arest_grid_set_transform": (Status, Grid, c_uint64, Doubles),
    "arest_grid_set_role": (Status, Grid, c_uint64, c_uint32),
    "arest_grid_set_skin": (Status, Grid, c_uint64, c_uint32),
    "arest_grid_set_name": (Status, Grid, c_uint64, c_char_p),
    "arest_grid_add_mesh": (Status, Grid, POINTER(MeshDesc), Uint64s),
    "arest_grid_remove_mesh": (Status, Grid, c_uint64),
    "arest_grid_add_coating": (Status, Grid, c_char_p, POINTER(Coat), c_size_t, Uint64s),
    "arest_grid_set_coating": (Status, Grid, c_uint64, c_uint64),
    "arest_grid_set_place_coating": (Status, Grid, POINTER(Place), c_uint64),
    "arest_grid_query_area": (Status, Grid, POINTER(Query), Doubles),
    "arest_grid_query_litres": (Status, Grid, POINTER(Query), Doubles),
    "arest_grid_area": (Status, Grid, c_uint32, Doubles),
    "arest_grid_object_area": (Status, Grid, c_uint64, c_uint32, Doubles),
    "arest_grid_zone_area": (Status, Grid, c_uint64, Doubles),
    "arest_grid_space_area": (Status, Grid, Doubles, Doubles),
    "arest_grid_space_at": (Status, Grid, Doubles, Uint64s),
    "arest_grid_spaces": (Status, Grid, POINTER(POINTER(Spaces))),
    "arest_grid_leak": (Status, Grid, Doubles, Doubles, Doubles, Doubles),
    "arest_grid_triangle_areas": (Status, Grid, c_uint64, c_uint32, Doubles, c_size_t),
    "arest_grid_standard_error": (Status, Grid, c_uint64, Doubles),
    "arest_grid_objects": (Status, Grid, POINTER(POINTER(Ids))),
    "arest_grid_object_info": (Status, Grid, c_uint64, POINTER(POINTER(ObjectInfo))),
    "arest_grid_bounds": (Status, Grid, Doubles),
    "arest_grid_findings": (Status, Grid, c_uint64, POINTER(POINTER(Findings))),
    "arest_grid_tolerance_used": (Status, Grid, c_uint64, Doubles),
    "arest_grid_warnings": (Status, Grid, POINTER(POINTER(Warnings))),
    "arest_grid_cross_check": (Status, Grid, POINTER(POINTER(CrossCheck))),
    "arest_grid_set_assembly": (Status, Grid, c_uint64, Texts),
    "arest_grid_set_attributes": (Status, Grid, c_uint64, Texts),
    "arest_grid_objects_named": (Status, Grid, c_char_p, POINTER(POINTER(Ids))),
    "arest_grid_volumes": (Status, Grid, Uint64s, c_size_t, Doubles, Doubles),
    "arest_grid_surface": (Status, Grid, c_uint32, POINTER(POINTER(Surface))),
    "arest_grid_query_surface": (Status, Grid, POINTER(Query), POINTER(POINTER(Surface))),
    "arest_grid_solid_area": (Status, Grid, c_uint32, Doubles),
    "arest_grid_solid_surface": (Status, Grid, c_uint32, POINTER(POINTER(Surface))),
    "arest_grid_signed_distances": (Status, Grid, c_uint32, Doubles, c_size_t, Doubles, Doubles, Uint64s, Uint32s),
    "arest_grid_winding_numbers": (Status, Grid, c_uint32, Doubles, c_size_t, Doubles),
    "arest_grid_load": (Status, Grid, c_char_p, POINTER(LoadOptions), POINTER(POINTER(Ids))),
    "arest_grid_load_memory": (Status, Grid, c_void_p, c_size_t, c_char_p, POINTER(LoadOptions), POINTER(POINTER(Ids))),
    "arest_grid_write_mesh": (Status, Grid, c_char_p, c_uint32),
    "arest_grid_write_solid": (Status, Grid, c_char_p, c_uint32),
    "arest_grid_write_picture": (Status, Grid, c_char_p, POINTER(PictureOptions)),
    "arest_grid_write_report": (Status, Grid, c_char_p, POINTER(ReportOptions)),
    "arest_grid_report": (Status, Grid, POINTER(ReportOptions), POINTER(POINTER(Text))),
    "arest_free": (None, c_void_p),
}
