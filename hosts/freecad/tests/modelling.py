"""What the tests share. Lengths are in millimetres, as in FreeCAD, and reports are in metres."""

import tempfile
import unittest
from pathlib import Path

import FreeCAD
from FreeCAD import Vector

# Litres for a square metre, from the film, the solids and the loss of the job that a document starts with.
PRIMER = 0.150 / 0.8 / 0.7
WEATHER = 0.200 / 0.8 / 0.7 + 0.060 / 0.6 / 0.65


class Case(unittest.TestCase):
    def setUp(self):
        self.document = FreeCAD.newDocument()
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def tearDown(self):
        for name in FreeCAD.listDocuments():
            FreeCAD.closeDocument(name)

    def add(self, kind, name, at=(0, 0, 0), **properties):
        item = self.document.addObject(kind, name)
        for key, value in properties.items():
            setattr(item, key, value)
        item.Placement.Base = Vector(*at)
        return item

    def box(self, name, at=(0, 0, 0), size=(1000, 1000, 1000)):
        """Its faces are the low and the high one across x, then y, then z."""
        return self.add("Part::Box", name, at, **dict(zip(("Length", "Width", "Height"), size, strict=True)))

    def cut(self, base, tool):
        base.Visibility = tool.Visibility = False
        return self.add("Part::Cut", "Cut", Base=base, Tool=tool)

    def near(self, value, expected, share=1e-9):
        self.assertAlmostEqual(value, expected, delta=share * expected)
