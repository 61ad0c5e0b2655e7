"""Reads include/arest.h, for the scripts that write other languages' declarations from it.

It knows only the plain C that cbindgen writes, and refuses any other line, so that nothing is left out unseen.
"""

import re
from dataclasses import dataclass, field
from math import prod
from pathlib import Path

PATH = Path(__file__).resolve().parents[1] / "include/arest.h"

_COMMENT = r"((?:^ *//.*\n)*)"
_SCAFFOLD = r'#(?:if|endif|include).*|extern "C" \{|\} +// extern "C"'


@dataclass(frozen=True)
class Type:
    """`const char *const *` is the name "char" with two pointers."""

    name: str
    pointers: int = 0
    const: bool = False
    """Whether what it finally points to is constant."""
    length: int = 0
    """Of an array within a struct, and otherwise 0."""


@dataclass(frozen=True)
class Member:
    """A struct's field or a function's parameter."""

    name: str
    type: Type
    comment: str = ""


@dataclass(frozen=True)
class Constant:
    name: str
    value: int
    comment: str


@dataclass(frozen=True)
class Struct:
    name: str
    fields: list[Member]
    comment: str

    @property
    def sized(self) -> bool:
        """Whether it starts with its size, as those do that a host passes."""
        return self.fields[0].name == "size"


@dataclass(frozen=True)
class Function:
    name: str
    result: Type
    parameters: list[Member]
    comment: str


@dataclass(frozen=True)
class Header:
    """Everything is in the header's order, so a struct comes after those that it uses."""

    constants: list[Constant] = field(default_factory=list)
    handles: list[str] = field(default_factory=list)
    """The structs whose fields are hidden."""
    aliases: dict[str, Type] = field(default_factory=dict)
    structs: list[Struct] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)


def read(path: Path = PATH) -> Header:
    header, text = Header(), path.read_text("utf-8")
    declaration = rf"{_COMMENT}^({_SCAFFOLD}|#define .*|typedef struct \w+ \{{(?s:.*?)^\}} \w+;|[^/\n][^;]*;)"
    for comment, code in re.findall(declaration, text.replace("#define AREST_H\n", ""), re.MULTILINE):
        comment = _prose(comment)
        if re.fullmatch(_SCAFFOLD, code):
            continue
        if found := re.fullmatch(r"#define (\w+) (.*)", code):
            header.constants.append(Constant(found[1], _value(found[2], header.constants), comment))
        elif found := re.fullmatch(r"typedef struct (\w+) \1;", code):
            header.handles.append(found[1])
        elif found := re.fullmatch(r"typedef struct (\w+) \{\n(.*)\} \1;", code, re.DOTALL):
            fields = re.findall(rf"{_COMMENT}^ +([^/\n]*);", found[2], re.MULTILINE)
            header.structs.append(Struct(found[1], [_member(code, _prose(said)) for said, code in fields], comment))
        elif found := re.fullmatch(r"typedef (\w+) (\w+);", code):
            header.aliases[found[2]] = Type(found[1])
        elif found := re.fullmatch(r"([^(]*)\(([^()]*)\);", code):
            head, parameters = _member(found[1]), [_member(each) for each in found[2].split(",") if each != "void"]
            header.functions.append(Function(head.name, head.type, parameters, comment))
        else:
            raise ValueError(f"{path} has a declaration of an unknown form: {code}")
    return header


def _prose(comment: str) -> str:
    return "\n".join(line.strip().removeprefix("//").strip() for line in comment.splitlines())


def _member(code: str, comment: str = "") -> Member:
    found = re.fullmatch(r"\s*(const )?(?:struct )?(\w+) ((?:\*(?:const )?)*)(\w+)(?:\[(\d+)\])?", code)
    if not found:
        raise ValueError(f"the header has a declaration of an unknown form: {code}")
    const, kind, stars, name, length = found.groups()
    return Member(name, Type(kind, stars.count("*"), bool(const), int(length or 0)), comment)


def _value(code: str, earlier: list[Constant]) -> int:
    """A number, or a sum of products of numbers and earlier constants."""
    known, total = {constant.name: constant.value for constant in earlier}, 0
    for term in re.sub(r"[() ]|ull$", "", code).split("+"):
        total += prod(known[factor] if factor in known else int(factor) for factor in term.split("*"))
    return total
