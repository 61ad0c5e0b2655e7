"""The package keeps up with include/arest.h."""

import re
import typing

import arest
import generate
import header
from arest import _c, _errors

HEADER = header.read()
SOURCE = "".join(path.read_text("utf-8") for path in generate.PACKAGE.rglob("*.py") if path.name != "_c.py")

# Each is a special case of a function that the package calls.
SHORT_FORMS = ("add_positive", "add_negative", "add_zone", "area", "object_area", "zone_area", "space_area", "surface")


def test_the_declarations_are_current() -> None:
    for path, text in generate.files().items():
        assert path.read_text("utf-8") == text, f"{path.name} is out of date; run python/generate.py"


def test_every_function_and_field_is_reachable() -> None:
    uncalled = set(_c.FUNCTIONS) - set(re.findall(r"library\.(arest_\w+)", SOURCE))
    assert uncalled == {f"arest_grid_{name}" for name in SHORT_FORMS}
    fields = {field.name for struct in HEADER.structs for field in struct.fields}
    unused = {field for field in fields if not re.search(rf"\.{field}\b|\b{field}=|^    {field}: ", SOURCE, re.M)}
    # Arrays are packed before they cross.
    assert unused == {"vertex_stride", "point_stride", "normal_stride"}


def test_every_primitive_and_status_has_a_public_class() -> None:
    def family(prefix: str) -> dict[int, str]:
        return {each.value: each.name.removeprefix(prefix) for each in HEADER.constants if each.name.startswith(prefix)}

    names = [generate.class_name(name) for name in family("AREST_PRIMITIVE_").values()]
    assert typing.get_args(arest.Primitive) == tuple(getattr(arest, name) for name in names)
    assert _errors.BY_STATUS.keys() == family("AREST_ERROR_").keys()
    assert {error.__name__ for error in _errors.BY_STATUS.values()} < set(arest.__all__)
