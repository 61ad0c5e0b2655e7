"""Reading models."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypedDict, Unpack

from .. import _arguments as to_c
from .. import _c, _copies, _step
from .._arguments import PathLike
from .._enums import Role, Skin
from .._errors import InvalidArgumentError
from .._handle import Handle
from .._library import library


class LoadOptions(TypedDict, total=False):
    """The keywords of `Grid.load`."""

    role: Role | str
    skin: Skin | str
    unit: float | None
    encoding: str | None
    negative: str | Iterable[str]
    one_sided: str | Iterable[str]
    two_sided: str | Iterable[str]
    leave_out: str | Iterable[str]
    split: bool
    separate: str | Iterable[str]
    space_zones: bool | None
    obstructions: bool
    insulation: bool
    keep_axes: bool
    joint_gap: float | None


class Loading:
    _handle: Handle
    # The STEP files that were read. The library sees only their triangles, so it cannot keep from writing over them.
    _converted: list[Path]

    def load(self, path: PathLike, **options: Unpack[LoadOptions]) -> list[int]:
        """Adds every object of a file, or none, and returns their ids.

        The file is OCX, IFC, RVM, 3MF, glTF, OBJ, STL or PLY, or with the extra arest[step], STEP. The objects are
        scaled to the grid's unit, and a glTF's Y is turned to its up direction, so set those first. For each part that
        cannot be built there is a warning of the kind `SKIPPED`.

        - `negative`, `one_sided`, `two_sided`: one pattern or several, as for `objects_named`, that choose objects.
        - `leave_out`: patterns for objects that are not loaded at all.
        - `role`, `skin`: for the objects that no pattern chooses. By default they are positive solids.
        - `unit`: the metres in one of the file's units. The default is the format's own, or else the grid's.
        - `encoding`: that of names in a file without a byte-order mark, such as "windows-1251".
        - `split`: makes an object of each connected part.
        - `separate`: patterns for OBJ groups under an `o` that are to be objects of their own, to be chosen later.
        - `space_zones`: whether compartments and spaces become zones. By default OCX's do and IFC's do not.
        - `obstructions`, `insulation`: make negative objects of RVM's volumes of that kind, which are left out without.
        - `keep_axes`: leaves a glTF unturned.
        - `joint_gap`: the widest gap between an OCX file's parts that is closed as a joint, in the grid's unit. It may
          be from 0 to 50 mm, and is 2.5 mm by default.
        """
        described, name = _describe(**options), to_c.path(path)
        content = _step.read(name)
        if content is None:
            return self._handle.fetch(_c.Ids, _copies.ids, library.arest_grid_load, name, described, long=True)
        ids = self._load_content(content, name.decode(errors="replace"), described)
        self._converted.append(Path(os.fsdecode(name)).resolve())
        return ids

    def load_bytes(
        self, content: bytes | bytearray | memoryview, *, name: str = "model", **options: Unpack[LoadOptions]
    ) -> list[int]:
        """Like `load`, from a file's content. `name` stands for its path in messages, and names nameless objects."""
        # Another thread could change a mutable buffer while it is parsed.
        data = content if isinstance(content, bytes) else memoryview(content).tobytes()
        return self._load_content(data, name, _describe(**options))

    def _load_content(self, data: bytes, name: str, options: _c.LoadOptions) -> list[int]:
        encoded = to_c.text(name, "the name")
        if _step.is_step(data):
            if options.unit:
                raise InvalidArgumentError(f"{name}: a STEP file states its own unit; give none")
            data, options.keep_axes = _step.to_glb(data, name, self._handle), True
        arguments = data, len(data), encoded, options
        return self._handle.fetch(_c.Ids, _copies.ids, library.arest_grid_load_memory, *arguments, long=True)


def _describe(
    *,
    role: Role | str = Role.POSITIVE,
    skin: Skin | str = Skin.SOLID,
    unit: float | None = None,
    encoding: str | None = None,
    negative: str | Iterable[str] = (),
    one_sided: str | Iterable[str] = (),
    two_sided: str | Iterable[str] = (),
    leave_out: str | Iterable[str] = (),
    split: bool = False,
    separate: str | Iterable[str] = (),
    space_zones: bool | None = None,
    obstructions: bool = False,
    insulation: bool = False,
    keep_axes: bool = False,
    joint_gap: float | None = None,
) -> _c.LoadOptions:
    return _c.LoadOptions(
        role=to_c.constant(Role, role),
        skin=to_c.constant(Skin, skin),
        unit=to_c.optional_real(unit, "the unit, in metres,"),
        encoding=None if encoding is None else to_c.text(encoding, "the encoding"),
        negative=to_c.texts(negative, "a pattern"),
        one_sided=to_c.texts(one_sided, "a pattern"),
        two_sided=to_c.texts(two_sided, "a pattern"),
        leave_out=to_c.texts(leave_out, "a pattern"),
        split=bool(split),
        separate=to_c.texts(separate, "a pattern"),
        space_zones=to_c.yes_or_no(space_zones),
        obstructions=bool(obstructions),
        insulation=bool(insulation),
        keep_axes=bool(keep_axes),
        joint_gap=to_c.figure(joint_gap, "the joint gap"),
    )
