"""Making coatings and giving them out."""

from collections.abc import Iterable
from ctypes import c_uint64
from dataclasses import dataclass
from typing import SupportsIndex

from numpy.typing import ArrayLike

from .. import _arguments as to_c
from .. import _c
from .._enums import Place
from .._handle import Handle
from .._library import library


@dataclass(frozen=True)
class Coat:
    """One layer of paint. Its litres are m² * dry_film / 1000 / volume_solids / (1 - loss)."""

    dry_film: float
    """The thickness when dry, in micrometres."""
    volume_solids: float
    """The share of the wet paint that stays, from 0.01 to 1."""
    loss: float = 0.0
    """The share of the paint that never reaches the surface, from 0 to 0.99."""


class Coatings:
    _handle: Handle

    def add_coating(self, name: str, coats: Iterable[Coat]) -> int:
        """Adds a coating, which nothing has yet. Coating ids count up from 1, apart from those of objects."""
        layers = [_c.Coat(*to_c.numbers_of(coat, Coat)) for coat in coats]
        array = (_c.Coat * len(layers))(*layers)
        return int(
            self._handle.ask(c_uint64, library.arest_grid_add_coating, to_c.text(name, "the name"), array, len(layers))
        )

    def set_coating(self, object: SupportsIndex, coating: SupportsIndex | None) -> None:
        """Gives an object or a zone a coating; None takes it away.

        An object's own coating wins over any zone's. Where coated zones overlap, the zone added last wins.
        """
        ids = to_c.identifier(object, "object"), to_c.optional_identifier(coating, "coating")
        self._handle.call(library.arest_grid_set_coating, *ids)

    def set_face_coating(self, object: SupportsIndex, face: SupportsIndex, coating: SupportsIndex | None) -> None:
        """Gives a face a coating, which wins over its object's; None takes it away, and one without coats masks it."""
        id = to_c.optional_identifier(coating, "coating")
        self._handle.call(library.arest_grid_set_face_coating, *_face(object, face), id)

    def face_coating(self, object: SupportsIndex, face: SupportsIndex) -> int | None:
        """The id of the coating that a face was given. It needs no compute."""
        return int(self._handle.ask(c_uint64, library.arest_grid_face_coating, *_face(object, face))) or None

    def set_place_coating(
        self,
        place: Place | str,
        coating: SupportsIndex | None,
        *,
        point: ArrayLike | None = None,
        volume: float | None = None,
    ) -> None:
        """Gives a place a coating; None takes it away, and one without coats leaves it bare. It needs the exact method.

        "space" takes a `point`, and "enclosed_below" a `volume`. Where no rule applies, the first of these coatings
        does: that of bores; of what is out of reach; of the least volume that holds the space, unless the space has its
        own; of the face; of the object; of the space; of the zone; of the outside.
        """
        description = _c.Place(kind=to_c.constant(Place, place))
        if (point is not None, volume is not None) != (place == Place.SPACE, place == Place.ENCLOSED_BELOW):
            raise TypeError('"space" takes a point, "enclosed_below" a volume, and any other place neither')
        if point is not None:
            description.point = to_c.point(point, "the point")
        if volume is not None:
            description.volume = to_c.real(volume, "the volume")
        id = to_c.optional_identifier(coating, "coating")
        self._handle.call(library.arest_grid_set_place_coating, description, id)


def _face(object: SupportsIndex, face: SupportsIndex) -> tuple[int, int]:
    return to_c.identifier(object, "object"), to_c.count(face, "the face", 1, to_c.MAX_UINT32)
