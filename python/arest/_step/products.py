"""What a STEP file says of its assembly: enough to name the parts, and to notice faces that meshing lost."""

import re
from collections import Counter, defaultdict
from graphlib import TopologicalSorter

STRING = r"'(?:[^']|'')*+'"
ENTITY = re.compile(rf"/\*.*?\*/|#(\d+)\s*=\s*(\w*)((?:[^';]++|{STRING})*+);", re.DOTALL)
FACES = ("ADVANCED_FACE", "FACE_SURFACE")
ESCAPE = re.compile(r"\\X([24])\\((?:[0-9A-F]{4})+)\\X0\\|\\X\\([0-9A-F]{2})|\\S\\(.)")


class Products:
    """A product is known by the number of its definition. A loop in the assembly raises `ValueError`."""

    def __init__(self, text: str) -> None:
        entities = (match.groups() for match in ENTITY.finditer(text) if match[1])
        self._entities = {int(number): (kind.upper(), body) for number, kind, body in entities}
        self._uses = self._all("NEXT_ASSEMBLY_USAGE_OCCURRENCE")
        self.refers_to_files = bool(self._all("DOCUMENT_FILE"))

    def occurrences(self) -> dict[str, str]:
        """The product's name for each occurrence's id, where that id stands for only one."""
        names = defaultdict(set)
        for use, (_, child, *_) in self._uses.items():
            names[self._texts(use)[0]].add(self._name(child))
        return {id: min(all) for id, all in names.items() if len(all) == 1}

    def faces(self) -> Counter[str]:
        """By name, the faces of all occurrences of the products that have faces or are no assemblies."""
        shapes = defaultdict(list)
        for definition, shape, *_ in self._all("SHAPE_DEFINITION_REPRESENTATION").values():
            for product in self._references(definition)[:1]:
                if self._kind(product).startswith("PRODUCT_DEFINITION"):
                    shapes[product].append(shape)
        related, parents = defaultdict(list), defaultdict(list)
        for a, b, *_ in self._all("SHAPE_REPRESENTATION_RELATIONSHIP").values():
            related[a].append(b)
            related[b].append(a)
        for parent, child, *_ in self._uses.values():
            parents[child].append(parent)
        assemblies = {parent for all in parents.values() for parent in all}
        copies: dict[int, int] = {}
        faces: Counter[str] = Counter()
        for product in TopologicalSorter({product: [] for product in shapes} | parents).static_order():
            copies[product] = sum(copies[parent] for parent in parents.get(product, ())) or 1
            count = self._count_faces([other for shape in shapes[product] for other in (shape, *related[shape])])
            if count or product not in assemblies:
                faces[self._name(product)] += copies[product] * count
        return faces

    def _count_faces(self, shapes: list[int]) -> int:
        seen, count = set(), 0
        while shapes:
            if (number := shapes.pop()) not in seen:
                seen.add(number)
                if self._kind(number) in FACES:
                    count += 1
                elif self._kind(number) != "MAPPED_ITEM":
                    shapes += self._references(number)
        return count

    def _name(self, definition: int) -> str:
        formations = self._references(definition)[:1]
        products = [product for formation in formations for product in self._references(formation)[:1]]
        names = [text for product in products for text in self._texts(product)[1::-1] if text.strip()]
        return names[0] if names else f"#{definition}"

    def _all(self, kind: str) -> dict[int, list[int]]:
        return {number: self._references(number) for number, (own, _) in self._entities.items() if own == kind}

    def _kind(self, number: int) -> str:
        return self._entities.get(number, ("", ""))[0]

    def _references(self, number: int) -> list[int]:
        body = self._entities.get(number, ("", ""))[1]
        return [int(other) for other in re.findall(rf"{STRING}|#(\d+)", body) if other]

    def _texts(self, number: int) -> list[str]:
        texts = re.findall(STRING, re.sub(r"[\r\n]", "", self._entities.get(number, ("", ""))[1]))
        return [ESCAPE.sub(_unescape, text[1:-1].replace("''", "'")) for text in texts] or [""]


def _unescape(match: re.Match[str]) -> str:
    width, wide, byte, shifted = match.groups()
    if wide:
        return bytes.fromhex(wide).decode("utf-16-be" if width == "2" else "utf-32-be", "replace")
    return chr(int(byte, 16) if byte else ord(shifted) + 128)
