"""Writes a STEP assembly of boxes and rods, entity by entity."""

from support import CUBE

SIDES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]


class Step:
    """Lengths are in millimetres. A product is its definition, its shape and its shape's origin."""

    def __init__(self) -> None:
        self.entities: list[str] = []
        self.application = self.add("APPLICATION_CONTEXT('')")
        length = self.add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
        angle = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
        units = f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))"
        self.context = self.add(f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) {units} REPRESENTATION_CONTEXT('',''))")

    def add(self, entity: str) -> str:
        self.entities.append(f"#{len(self.entities) + 1}={entity};\n")
        return f"#{len(self.entities)}"

    def triple(self, kind: str, xyz: object) -> str:
        return self.add(f"{kind}('',({','.join(f'{x:.6f}' for x in xyz)}))")

    def axes(self, origin: object, z: object = (0, 0, 1), x: object = (1, 0, 0)) -> str:
        parts = self.triple("CARTESIAN_POINT", origin), self.triple("DIRECTION", z), self.triple("DIRECTION", x)
        return self.add(f"AXIS2_PLACEMENT_3D('',{','.join(parts)})")

    def box(self, size: tuple[float, float, float]) -> str:
        points = [self.triple("CARTESIAN_POINT", corner) for corner in CUBE * size]
        vertices = [self.add(f"VERTEX_POINT('',{point})") for point in points]
        edges, faces = {}, []
        for side in SIDES:
            loop = []
            for a, b in zip(side, side[1:] + side[:1], strict=True):
                if (b, a) not in edges:
                    along = self.add(f"VECTOR('',{self.triple('DIRECTION', CUBE[b] - CUBE[a])},1.)")
                    line = self.add(f"LINE('',{points[a]},{along})")
                    edges[a, b] = self.add(f"EDGE_CURVE('',{vertices[a]},{vertices[b]},{line},.T.)")
                sense = f"{edges[a, b]},.T." if (a, b) in edges else f"{edges[b, a]},.F."
                loop.append(self.add(f"ORIENTED_EDGE('',*,*,{sense})"))
            outline = self.add(f"EDGE_LOOP('',({','.join(loop)}))")
            bound = self.add(f"FACE_OUTER_BOUND('',{outline},.T.)")
            normal, x = CUBE[list(side)].mean(0) * 2 - 1, CUBE[side[1]] - CUBE[side[0]]
            plane = self.add(f"PLANE('',{self.axes(CUBE[side[0]] * size, normal, x)})")
            faces.append(self.add(f"ADVANCED_FACE('',({bound}),{plane},.T.)"))
        shell = self.add(f"CLOSED_SHELL('',({','.join(faces)}))")
        return self.add(f"MANIFOLD_SOLID_BREP('',{shell})")

    def rod(self, radius: float, height: float) -> str:
        faces, rims = [], []
        for z, up in ((0, ".F."), (height, ".T.")):
            vertex = self.add(f"VERTEX_POINT('',{self.triple('CARTESIAN_POINT', (radius, 0, z))})")
            circle = self.add(f"CIRCLE('',{self.axes((0, 0, z))},{radius:.6f})")
            curve = self.add(f"EDGE_CURVE('',{vertex},{vertex},{circle},.T.)")
            edge = self.add(f"ORIENTED_EDGE('',*,*,{curve},.T.)")
            loop, plane = self.add(f"EDGE_LOOP('',({edge}))"), self.add(f"PLANE('',{self.axes((0, 0, z))})")
            bound = self.add(f"FACE_BOUND('',{loop},{up})")
            faces.append(self.add(f"ADVANCED_FACE('',({bound}),{plane},{up})"))
            rims.append(self.add(f"FACE_BOUND('',{loop},{'.F.' if z else '.T.'})"))
        side = self.add(f"CYLINDRICAL_SURFACE('',{self.axes((0, 0, 0))},{radius:.6f})")
        faces.append(self.add(f"ADVANCED_FACE('',({','.join(rims)}),{side},.T.)"))
        shell = self.add(f"CLOSED_SHELL('',({','.join(faces)}))")
        return self.add(f"MANIFOLD_SOLID_BREP('',{shell})")

    def product(self, name: str, solid: str | None = None) -> tuple[str, str, str]:
        context = self.add(f"PRODUCT_CONTEXT('',{self.application},'mechanical')")
        product = self.add(f"PRODUCT('{name}','{name}','',({context}))")
        formation = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        stage = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{self.application},'design')")
        definition, origin = self.add(f"PRODUCT_DEFINITION('','',{formation},{stage})"), self.axes((0, 0, 0))
        kind, items = ("ADVANCED_BREP_", f"{origin},{solid}") if solid else ("", origin)
        shape = self.add(f"{kind}SHAPE_REPRESENTATION('',({items}),{self.context})")
        defined = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({defined},{shape})")
        return definition, shape, origin

    def use(self, parent: tuple[str, str, str], child: tuple[str, str, str], at: tuple[float, float, float]) -> None:
        use = self.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('NAUO{len(self.entities)}',' ',' ',{parent[0]},{child[0]},$)")
        move = self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{child[2]},{self.axes(at)})")
        relation = self.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{child[1]},{parent[1]}) "
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move}) SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        defined = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{use})")
        self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{defined})")

    def text(self) -> str:
        header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"
        return f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{''.join(self.entities)}ENDSEC;\nEND-ISO-10303-21;\n"
