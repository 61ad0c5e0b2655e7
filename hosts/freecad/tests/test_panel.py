"""The panel in FreeCAD's real window, worked through its buttons."""

import time

import FreeCAD
import FreeCADGui
from pivy import coin
from PySide import QtGui as Qt

from arest_freecad import panel
from modelling import PRIMER, Case


class Panel(Case):
    def setUp(self):
        super().setUp()
        self.deck, self.block = self.box("Deck", (0, 0, -100), (4000, 3000, 100)), self.box("Block", (500, 500, 0))
        self.document.recompute()
        self.scene = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
        FreeCADGui.activateWorkbench("NoneWorkbench")
        FreeCADGui.activateWorkbench("PaintWorkbench")
        self.panel = FreeCADGui.getMainWindow().findChild(Qt.QDockWidget, panel.NAME)
        self.addCleanup(self.panel.close)

    def settle(self):
        Qt.QApplication.processEvents()
        while self.panel.busy:
            Qt.QApplication.processEvents()
            time.sleep(0.005)

    def figure(self, name):
        self.settle()
        self.assertTrue(self.panel.table.isEnabled(), self.panel.notes.toPlainText())
        sections = map(self.panel.table.topLevelItem, range(self.panel.table.topLevelItemCount()))
        rows = (section.child(index) for section in sections for index in range(section.childCount()))
        return next(row.text(1) for row in rows if row.text(0) == name)

    def press(self, text, item=None, element=""):
        if item:
            FreeCADGui.Selection.addSelection(item, element)
        self.panel.buttons[text].click()

    def overlays(self):
        return [node for node in self.scene.getChildren() if node.getName() == "ArestOverlay"]

    def drawn(self):
        """The area in each colour of the overlay, in square metres."""
        self.settle()
        *_, points, groups = self.overlays()[0].getChildren()
        points = [FreeCAD.Vector(*point.getValue()) for point in points.point.getValues()]
        areas = []
        for node in groups.getChildren():
            if isinstance(node, coin.SoIndexedFaceSet):
                corners = [points[index] for index in node.coordIndex.getValues() if index >= 0]
                triangles = zip(corners[::3], corners[1::3], corners[2::3], strict=True)
                areas.append(round(sum((b - a).cross(c - a).Length for a, b, c in triangles) / 2e6, 3))
        return areas

    def test_it_follows_choices_and_edits(self):
        self.assertEqual((self.figure("Paint"), self.figure("Fillet welds")), ("29.40 m²", "4.00 m"))
        self.panel.system.setCurrentText("primer")
        self.press("Give", self.deck, "Face6")
        self.assertFalse(self.panel.table.isEnabled())
        self.assertEqual((self.figure("primer"), self.figure("Total")), ("11.00 m²", f"{11 * PRIMER:.2f} l"))
        self.assertEqual(self.drawn(), [18.4, 11])
        self.block.Length = 2000
        self.document.recompute()
        self.assertEqual(self.figure("primer"), "10.00 m²")
        self.press("Negative", self.block)
        self.assertEqual(self.figure("Paint"), "23.40 m²")
        self.document.undo()
        self.assertEqual(self.figure("Paint"), "31.40 m²")
        FreeCADGui.Selection.addSelection(self.block, "Face6")
        self.assertEqual(self.drawn(), [19.4, 10])
        FreeCADGui.Selection.clearSelection()
        self.panel.colouring.setCurrentText("Hidden area")
        self.assertEqual(self.drawn(), [4])
        self.panel.close()
        self.assertEqual(self.overlays(), [])

    def test_cancel_and_update(self):
        while not self.panel.buttons["Cancel"].isEnabled():
            Qt.QApplication.processEvents()
        self.press("Cancel")
        self.settle()
        self.assertRegex(self.panel.notes.toPlainText(), "^Cancelled")
        self.assertFalse(self.panel.table.isEnabled())
        self.press("Update")
        self.assertEqual(self.figure("Hidden"), "2.00 m²")

    def test_a_fault_in_the_systems_is_shown_and_keeps_the_text(self):
        self.press("Edit…")
        dialog = self.panel.findChild(Qt.QDialog)
        text = dialog.findChild(Qt.QPlainTextEdit)
        job = text.toPlainText()
        text.setPlainText(job.replace("solids", "solid"))
        dialog.findChild(Qt.QDialogButtonBox).accepted.emit()
        self.settle()
        self.assertIn("solid", self.panel.notes.toPlainText())
        self.assertFalse(self.panel.table.isEnabled())
        self.assertIn("solid =", self.document.ArestPaint.Job)

    def test_a_report_survives_an_edit_and_the_panel_its_document(self):
        self.settle()
        self.press("Report…")
        dialog = self.panel.findChild(Qt.QFileDialog)
        dialog.fileSelected.emit(str(self.folder / "paint.html"))
        dialog.close()
        self.block.Height = 2000
        self.document.recompute()
        self.assertEqual(self.figure("Paint"), "33.40 m²")
        self.assertIn("Deck", (self.folder / "paint.html").read_text("utf-8"))
        FreeCAD.closeDocument(self.document.Name)
        self.settle()
        self.assertEqual(self.panel.notes.toPlainText(), "Open a document.")
