"""The package agrees with include/arest.h."""

import ctypes
import dataclasses
import re
import typing

import arest
from arest import _c, _errors
from arest._functions import FUNCTIONS
from support import ROOT

HEADER = re.sub(r"//.*", "", (ROOT / "include/arest.h").read_text(encoding="utf-8"))
SOURCE = "".join(path.read_text("utf-8") for path in (ROOT / "python/arest").rglob("*.py") if path.name != "_c.py")

DEFINES = {name: int(value) for name, value in re.findall(r"#define AREST_(\w+) (\d+)", HEADER)}
STRUCTS = dict(re.findall(r"typedef struct (\w+) \{(.*?)\}", HEADER, re.DOTALL))

FAMILIES = {
    "METHOD": arest.Method,
    "LINES": arest.LineModel,
    "SEQUENCE": arest.LineSequence,
    "ROLE": arest.Role,
    "SKIN": arest.Skin,
    "AREA": arest.AreaKind,
    "FACING": arest.Facing,
    "REACH": arest.Reach,
    "PLACE": arest.Place,
    "CREASE": arest.Crease,
    "WARNING": arest.WarningKind,
    "SOLID": arest.Solid,
    "EXPORT": arest.Export,
    "REPORT": arest.ReportFormat,
}

# Each is a special case of a function that the package calls.
SHORT_FORMS = {
    f"arest_grid_{name}"
    for name in (
        "add_positive",
        "add_negative",
        "add_zone",
        "area",
        "object_area",
        "zone_area",
        "space_area",
        "surface",
    )
}


def snake(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


def structure(name: str) -> type[ctypes.Structure]:
    return getattr(_c, name.removeprefix("arest_").title().replace("_", ""))


def ctype(declaration: str) -> object:
    name, stars = re.sub(r"\b(const|struct)\b|[*\s]", "", declaration), declaration.count("*")
    if stars and name in ("char", "void", "arest_grid", "arest_field"):
        kind, stars = ctypes.c_char_p if name == "char" else ctypes.c_void_p, stars - 1
    elif name == "void":
        return None
    elif name in STRUCTS:
        kind = structure(name)
    elif alias := re.search(rf"typedef (\w+) {name};", HEADER):
        kind = ctype(alias[1])
    else:
        kind = getattr(ctypes, "c_" + (name if name == "size_t" else name.removesuffix("_t")))
    for _ in range(stars):
        kind = ctypes.POINTER(kind)
    return kind


def test_functions_have_the_headers_types() -> None:
    declared = {
        name: (ctype(result), *(ctype(re.sub(r"\w+$", "", each)) for each in arguments.split(",") if each != "void"))
        for result, name, arguments in re.findall(r"^([\w ]+[ *])(arest_\w+)\(([^)]*)\);", HEADER, re.MULTILINE)
    }
    assert set(declared) == set(re.findall(r"(arest_\w+)\s*\(", HEADER))
    assert declared == FUNCTIONS


def test_structs_have_the_headers_fields() -> None:
    for name, body in STRUCTS.items():
        fields = [re.fullmatch(r"\s*(.*?)(\w+)(?:\[(\d+)\])?", each).groups() for each in body.split(";")[:-1]]
        declared = [(field, ctype(kind) * int(length) if length else ctype(kind)) for kind, field, length in fields]
        assert list(structure(name)._fields_) == declared, name
        assert issubclass(structure(name), _c.Sized) == (declared[0][0] == "size"), name
    assert sum(hasattr(value, "_fields_") for value in vars(_c).values()) == len(STRUCTS)


def test_constants_are_the_headers() -> None:
    ours = {name: value for name, value in vars(_c).items() if name.isupper() and isinstance(value, int)}
    for prefix, family in FAMILIES.items():
        ours |= {f"{prefix}_{member.name}": number for number, member in enumerate(family)}
    for number, primitive in enumerate(typing.get_args(arest.Primitive)):
        ours[f"PRIMITIVE_{snake(primitive.__name__).upper()}"] = number
    for status, error in _errors.BY_STATUS.items():
        ours["ERROR_" + snake(error.__name__).removesuffix("_error").replace("file", "io").upper()] = status
    parts = [int(part) for part in arest.__version__.split(".")]
    ours |= dict(zip(("VERSION_MAJOR", "VERSION_MINOR", "VERSION_PATCH"), parts, strict=True), OK=0)
    assert ours == DEFINES
    assert set(re.findall(r"#define AREST_(\w+)", HEADER)) == {*DEFINES, "H", "VERSION"}


def test_every_function_and_field_is_reachable() -> None:
    assert set(FUNCTIONS) - set(re.findall(r"library\.(arest_\w+)", SOURCE)) == SHORT_FORMS
    for record in (arest.Findings, arest.Coat):
        names = [name for name, _ in getattr(_c, record.__name__)._fields_]
        assert [field.name for field in dataclasses.fields(record)] == names
    fields = {
        field for name in set(STRUCTS) - {"arest_findings", "arest_coat"} for field, _ in structure(name)._fields_
    }
    # Arrays are packed before they cross.
    unused = {"vertex_stride", "point_stride", "normal_stride"}
    assert {field for field in fields if not re.search(rf"\.{field}\b|\b{field}=", SOURCE)} == unused


def test_every_exception_is_public() -> None:
    assert {error.__name__ for error in _errors.BY_STATUS.values()} < set(arest.__all__)
