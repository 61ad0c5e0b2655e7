"""The add-on without a window. Expected values come from FreeCAD's own fusion, or from a pencil."""

import contextlib
import io
import math
import os
import re
import zipfile
from itertools import product
from pathlib import Path

import Draft
import FreeCAD
import Import
import Part
from FreeCAD import Placement, Rotation, Vector

from arest_freecad import choices
from arest_freecad.document import picked
from arest_freecad.facets import Fineness
from arest_freecad.takeoff import Takeoff
from modelling import PRIMER, WEATHER, Case

AGREEMENT = 1e-3
# FreeCAD's default faceting.
AS_DRAWN = Fineness(0.5, 28.5)


def fused_area(*items):
    first, *others = (solid for item in items for solid in Part.getShape(item).Solids)
    return first.fuse(others).Area / 1e6


class Measuring(Case):
    def setUp(self):
        super().setUp()
        self.takeoff = Takeoff()

    def measure(self):
        self.document.recompute()
        return self.takeoff.update(self.document)

    def agrees(self, *items):
        report = self.measure()
        self.near(report["paint_area"], fused_area(*items), AGREEMENT)
        return report

    def reopen(self):
        path = str(self.folder / "model.FCStd")
        self.document.saveAs(path)
        FreeCAD.closeDocument(self.document.Name)
        self.document, self.takeoff = FreeCAD.openDocument(path), Takeoff()

    def give(self, system, item, subname=""):
        self.document.recompute()
        choices.set_system(self.document, picked(item, subname), system)

    def painted(self):
        """The area of each system that has some, to a square millimetre."""
        return {each["name"]: round(each["paint_area"], 6) for each in self.measure()["coatings"] if each["paint_area"]}

    def warns(self, pattern):
        self.assertRegex("\n".join(self.measure()["warnings"]), pattern)


class Fusion(Measuring):
    def start(self, fineness):
        self.document = FreeCAD.newDocument()
        with choices.changing(self.document) as chosen:
            chosen.fineness = fineness

    def shapes(self, *shapes):
        items = [self.document.addObject("Part::Feature", "Shape") for _ in shapes]
        for item, shape in zip(items, shapes, strict=True):
            item.Shape = shape
        return items

    def test_curved_parts(self):
        x, z = Vector(1, 0, 0), Vector(0, 0, 1)
        rod, slab = Part.makeCylinder(50, 600), Part.makeBox(600, 600, 100, Vector(-300, -300, -70))
        sleeve = Part.makeCylinder(80, 200, z * 150).cut(rod)
        sleeve.rotate(Vector(), z, 5)
        chord, brace = Part.makeCylinder(150, 1200, x * -600, x), Part.makeCylinder(90, 700, Vector(), x + z)
        scenes = {
            "a rod in a slab": (rod, slab),
            "a sleeve on a rod": (rod, sleeve),
            "a ball in a slab": (Part.makeSphere(150), slab),
            "a brace on a chord": (chord, brace),
            "a coped brace": (chord, brace.cut(chord)),
            "a ball on a rod": (rod, Part.makeSphere(110, z * 600)),
            "a rounded block": (slab.makeFillet(30, slab.Edges), rod),
        }
        # A tenth of the area or more is a round footprint, whose outline the facets have to follow closely.
        footprints = {
            "a cone through a slab": (Part.makeCone(200, 40, 500, z * -200), slab),
            "a ring in a slab": (Part.makeTorus(200, 50, z * 45), slab),
            "a disc on a slab": (Part.makeCylinder(290, 20, z * 30).cut(rod), slab),
        }
        for fineness, tried in ((AS_DRAWN, scenes), (Fineness(), scenes | footprints)):
            for name, shapes in tried.items():
                with self.subTest(name, fineness=fineness):
                    self.start(fineness)
                    self.agrees(*self.shapes(*shapes))

    def bolted_plates(self):
        holes = [Part.makeCylinder(10, 40, Vector(40 + 60 * step, 50, 0)) for step in range(3)]
        plates = self.shapes(*(Part.makeBox(200, 100, 20, Vector(0, 0, low)).cut(holes) for low in (0, 20)))
        (bolt,) = self.shapes(
            Part.makeCylinder(10, 60, Vector(0, 0, -20)).fuse(Part.makeCylinder(17, 12, Vector(0, 0, 40)))
        )
        bolts = [self.add("App::Link", "Bolt", (40 + 60 * step, 50, 0), LinkedObject=bolt) for step in range(3)]
        bolt.Visibility = False
        return self.add("App::Part", "Joint", Group=plates + bolts)

    def test_an_assembly_from_step(self):
        joint, own = self.bolted_plates(), str(self.folder / "joint.step")
        self.document.recompute()
        Part.getShape(joint).exportStep(own)
        # Debian's FreeCAD 0.20 crashes in the importer that keeps assemblies, when it has no window.
        importer = Part if FreeCAD.Version()[0] == "0" else Import
        for path, fineness in product(filter(None, (own, os.environ.get("AREST_STEP"))), (AS_DRAWN, Fineness())):
            with self.subTest(path, fineness=fineness):
                self.start(fineness)
                importer.insert(path, self.document.Name)
                first, *others = Part.read(path).Solids
                self.near(self.measure()["paint_area"], first.fuse(others).Area / 1e6, AGREEMENT)

    def test_links_and_arrays_in_turned_groups(self):
        joint = self.bolted_plates()
        joint.Placement = Placement(Vector(500, 20, 30), Rotation(Vector(1, 2, 3), 40))
        copy = self.add("App::Link", "Copy", LinkedObject=joint)
        row = self.add("App::Link", "Row", (0, 100, 0), LinkedObject=joint, ShowElement=False, ElementCount=2)
        row.PlacementList = [Placement(Vector(200 * step, 0, 0), Rotation()) for step in range(2)]
        self.document.addObject("App::DocumentObjectGroup", "Folder").addObject(row)
        report = self.agrees(joint, copy, row)
        self.assertEqual(len(report["objects"]), 20)
        self.assertEqual(report["objects"][-1]["assembly"], ["Folder", "Row", "Row 2"])
        self.assertEqual([(part.key, face) for part, face in picked(row, "1.Bolt.Face2")], [("Row.1.Bolt", 2)])

    def test_arrays_of_each_kind_and_a_body(self):
        deck = self.box("Deck", (-500, -500, -20), (3000, 3000, 20))
        body = self.add("PartDesign::Body", "Body", (2000, 2000, 0))
        body.newObject("PartDesign::AdditiveCylinder", "Post").Radius = 100
        body.newObject("PartDesign::AdditiveBox", "Arm").Length = 300
        bar = self.box("Bar", (0, 0, 0), (400, 20, 100))
        linked = Draft.make_ortho_array(bar, v_y=Vector(0, 300, 0), n_x=1, n_y=3, n_z=1, use_link=True)
        copied = Draft.make_polar_array(bar, number=4, angle=360, center=Vector(300, 200, 0), use_link=False)
        elements = self.add("App::Link", "Elements", (1200, 0, 0), LinkedObject=bar, ElementCount=2)
        elements.ElementList[1].Placement.Base = Vector(100, 10, 0)
        bar.Visibility = False
        self.assertEqual(len(self.agrees(deck, body, linked, copied, elements)["objects"]), 11)
        self.give("primer", elements, "1.Face6")
        self.give("weather", elements, f"{elements.ElementList[1].Name}.Face6")
        self.give("primer", body, "Arm.")
        self.give("primer", linked, "2.Face6")
        self.assertEqual(set(choices.load(self.document).parts), {"Elements.1", "Body", f"{linked.Name}.2"})
        # Where its top is flush with that of the first element, the first has the paint.
        self.assertEqual(self.painted()["weather"], (400 * 20 - 300 * 10) / 1e6)
        with self.assertRaisesRegex(ValueError, "not the last feature"):
            picked(body, "Post.Face1")

    def test_a_scaled_and_mirrored_link(self):
        ball = self.add("Part::Sphere", "Ball", (9000, 0, 0), Radius=500)
        self.add("App::Link", "Large", LinkedObject=ball, Scale=-2)
        self.near(self.measure()["paint_area"], 5 * math.pi)

    def test_an_edit_a_save_and_a_reopening(self):
        slab, rod = self.box("Slab", (-500, -500, -100), (1000, 1000, 150)), self.add("Part::Cylinder", "Rod")
        rod.Radius, rod.Height = 100, 800
        self.give("weather", rod)
        top = next(n for n, face in enumerate(rod.Shape.Faces, 1) if face.CenterOfMass.z > 799)
        self.give("primer", rod, f"Face{top}")
        ids = [each["id"] for each in self.agrees(slab, rod)["objects"]]
        rod.Radius, slab.Placement.Base = 200, Vector(-400, -500, 0)
        before = self.agrees(slab, rod)
        self.assertEqual([each["id"] for each in before["objects"]], ids)
        self.reopen()
        after = self.agrees(self.document.Slab, self.document.Rod)
        self.near(after["litres"], before["litres"])
        self.document.Slab.Placement.Base = Vector(-400, -500, -50)
        self.near(self.measure()["litres"], 0.04 * math.pi * PRIMER + 0.4 * 0.7 * math.pi * WEATHER)


class Choosing(Measuring):
    def test_roles_keep_the_rank_and_the_paint(self):
        first, second = self.box("First"), self.box("Second", (500, 0, 0))
        self.give("primer", first)
        self.give("weather", second)
        both = {"primer": 5, "weather": 3}
        self.assertEqual(self.painted(), both)
        for role, expected in (("absent", {"weather": 6}), ("positive", both), ("negative", {"weather": 3})):
            choices.set_role(self.document, picked(first, ""), role)
            self.assertEqual(self.painted(), expected)
        choices.set_role(self.document, picked(first, ""), "absent")
        self.reopen()
        self.assertEqual(self.painted(), {"weather": 6})
        choices.set_role(self.document, picked(self.document.First, ""), "positive")
        self.assertEqual(self.painted(), both)
        self.document.removeObject("First")
        self.assertEqual(self.painted(), {"weather": 6})

    def test_litres_cans_cost_and_welds(self):
        deck, block = self.box("Deck", (0, 0, 0), (10000, 10000, 20)), self.box("Block", (2000, 2000, 20))
        self.give("primer", deck, "Face6")
        self.give("weather", block)
        self.give("bare", block, "Face6")
        report = self.measure()
        self.near(report["litres"], 99 * PRIMER + 4 * WEATHER)
        self.assertEqual([each["cans"] for each in report["products"]], [2, 1])
        self.near(report["cost"], 40 * 9.5 + 5 * 14)
        self.near(report["lengths"]["fillet"], 4)
        self.assertEqual(report["warnings"], [])

    def test_a_face_is_found_again_when_freecad_renumbers_it(self):
        tool = self.add("Part::Cylinder", "Tool", (5000, 0, -10), Radius=100, Height=2000)
        plate = self.cut(self.box("Plate", (0, 0, 0), (2000, 1000, 100)), tool)
        self.document.recompute()

        def top():
            return next(n for n, face in enumerate(plate.Shape.Faces, 1) if abs(face.CenterOfMass.z - 100) < 1e-6)

        first = top()
        self.give("primer", plate, f"Face{first}")
        self.assertEqual(self.painted(), {"primer": 2})
        tool.Placement.Base = Vector(0, 0, -10)
        self.assertEqual(self.painted(), {"primer": round(2 - math.pi / 400, 6)})
        self.assertNotEqual(top(), first)
        plate.Base.Height = 200
        self.assertEqual(self.painted(), {})
        self.warns("A face that had a system is gone.*: Cut")

    def test_a_face_of_a_compound_and_a_regrouped_part(self):
        pair = self.add("Part::Feature", "Pair")
        pair.Shape = Part.Compound([Part.makeBox(1000, 1000, 1000), Part.makeBox(1000, 3000, 1000, Vector(1000, 0, 0))])
        self.give("primer", pair, "Face7")
        self.assertEqual(self.painted(), {"primer": 2})
        self.add("App::Part", "Section", (70, 0, 0), Group=[pair])
        pair.Label = "Däck 甲板"
        self.assertEqual(self.painted(), {"primer": 2})
        self.assertEqual(self.measure()["objects"][0]["name"], "Däck 甲板")
        self.give(None, self.document.Section)
        self.assertEqual(self.painted(), {})

    def test_a_rule_paints_a_tank_and_parts_that_come_later(self):
        self.cut(
            self.box("Outer", (0, 0, 0), (2200, 2200, 2200)), self.box("Inner", (100, 100, 100), (2000, 2000, 2000))
        )
        with choices.changing(self.document) as chosen:
            chosen.job += '[[paint]]\nsystem = "primer"\nspace = "enclosed"\n'
        self.assertEqual(self.painted(), {"primer": 24})
        self.box("Seat", (500, 500, 100))
        self.assertEqual(self.painted(), {"primer": 28})
        self.near(self.measure()["spaces"][1]["volume"], 7)

    def test_a_job_cannot_read_or_write_files(self):
        self.box("Cube")
        target = self.folder / "written.json"
        for more in (f"[report]\nfiles = ['{target}']", "[[model]]\nfile = 'a.obj'", "[settings]\nunit = 'm'"):
            with choices.changing(self.document) as chosen:
                chosen.job = f"format = 1\n{more}"
            self.assertRaisesRegex(ValueError, "a document's job cannot", self.measure)
        self.assertFalse(target.exists())

    def test_a_choice_can_be_undone(self):
        self.document.UndoMode = 1
        cube = self.box("Cube")
        self.give("primer", cube)
        self.give("weather", cube)
        self.document.undo()
        self.assertEqual(self.painted(), {"primer": 6})

    def test_what_the_user_may_not_expect_is_said(self):
        cube, tool = self.box("Cube"), self.box("Tool", (500, 0, 0))
        self.give("primer", cube)
        with choices.changing(self.document) as chosen:
            chosen.job = "format = 1"
        self.warns("not defined: primer")
        cut = self.cut(cube, tool)
        self.near(self.measure()["paint_area"], 4)
        self.warns("no longer parts: Cube")
        self.warns("Not counted, as they are hidden.*: Cube, Tool")
        cut.Visibility, tool.Visibility = False, True
        self.near(self.measure()["paint_area"], 8)
        self.warns("Counted, although they are hidden: Cut")
        self.warns("Counted, as they are shown.*: Tool")
        self.add("Part::Plane", "Sheet")
        self.add("App::Link", "Lid", LinkedObject=(tool, ["Face6"]))
        self.add("App::Link", "Loose")
        self.near(self.measure()["paint_area"], 8)
        self.warns("not solid: Sheet, Lid")
        self.warns("broken: Loose")
        cut.touch()
        self.assertRegex("\n".join(self.takeoff.update(self.document)["warnings"]), "Out of date.*: Cut")

    def test_a_cancelled_update_is_made_good_by_the_next(self):
        def cancel(_share):
            raise TimeoutError

        cube = self.box("Cube")
        self.give("primer", cube, "Face1")
        self.measure()
        cube.Height = 2000
        self.document.recompute()
        self.assertRaises(TimeoutError, self.takeoff.update, self.document, cancel)
        self.assertEqual(self.painted(), {"primer": 2})

    def test_the_script_in_the_manual(self):
        manual = (Path(__file__).parents[3] / "docs/freecad.md").read_text("utf-8")
        script = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
        with contextlib.chdir(self.folder), contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(script, {})
        self.assertEqual(printed.getvalue(), f"{8.08 + 0.2 * math.pi:.2f} m2, {0.2 * math.pi * PRIMER:.3f} l\n")
        self.assertIn("# " + printed.getvalue(), script)

    def test_the_page_and_the_workbook(self):
        self.give("primer", self.box("Cube"))
        self.document.Cube.Label = "Bollard"
        self.measure()
        for name in ("paint.html", "paint.xlsx"):
            self.takeoff.write_report(str(self.folder / name))
        self.assertIn("Bollard", (self.folder / "paint.html").read_text("utf-8"))
        with zipfile.ZipFile(self.folder / "paint.xlsx") as workbook:
            self.assertIn(b"Bollard", b"".join(map(workbook.read, workbook.namelist())))
