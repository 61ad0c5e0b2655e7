"""The panel, which follows the active document while it is open.

After an edit it waits a moment, reads the document in slices between FreeCAD's own events, and measures it on a thread.
A newer edit cancels that, but waits for a report that is being written.
"""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

import FreeCAD
import FreeCADGui
from PySide import QtCore
from PySide import QtGui as Qt  # FreeCAD puts the widgets here too, in every version.

import arest

from . import choices, figures
from .document import Part, picked
from .overlay import Overlay, Picture, colour_of
from .takeoff import Takeoff, check_job

T = TypeVar("T")
# Work that yields how far it has come, whenever it can wait.
Work = Generator[float, None, T]

NAME = "ArestPanel"
PAUSE_AFTER_EDIT_MS = 300
TICK_MS = 10
ROLES = {"Paint": "positive", "Negative": "negative", "Leave out": "absent"}
COLOURINGS = {"As modelled": None, "By system": "paint", "Hidden area": "hidden"}
REPORTS = {"Page (*.html)": ".html", "Workbook (*.xlsx)": ".xlsx"}


def show() -> None:
    window = FreeCADGui.getMainWindow()
    if not _panels:
        _panels.append(Panel(window))
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, _panels[0])
    _panels[0].show()


class Panel(Qt.QDockWidget):  # type: ignore[misc]
    def __init__(self, window: Any) -> None:
        super().__init__("Paint area", window, objectName=NAME)
        self._takeoff, self._worker = Takeoff(), ThreadPoolExecutor(1)
        self._work: Work[None] | None = None
        self._writing = False
        self._overlay: Overlay | None = None
        self._observer = _Observer(self)
        self._pause = QtCore.QTimer(self, singleShot=True, interval=PAUSE_AFTER_EDIT_MS)
        self._pause.timeout.connect(self._after_pause)
        self._tick = QtCore.QTimer(self, interval=TICK_MS)
        self._tick.timeout.connect(self._advance)
        self._highlight = QtCore.QTimer(self, singleShot=True)
        self._highlight.timeout.connect(self._draw)
        self._lay_out()
        Qt.QApplication.instance().aboutToQuit.connect(self._cancel)

    def _lay_out(self) -> None:
        self.table = Qt.QTreeWidget(columnCount=3, headerHidden=True, rootIsDecorated=False, indentation=10)
        self.table.header().setSectionResizeMode(Qt.QHeaderView.ResizeToContents)
        self.notes = Qt.QPlainTextEdit(readOnly=True, maximumHeight=90)
        self.system, self.colouring, self.progress = Qt.QComboBox(), Qt.QComboBox(), Qt.QProgressBar()
        self.colouring.addItems(list(COLOURINGS))
        self.colouring.setCurrentText("By system")
        self.colouring.currentIndexChanged.connect(lambda _: self.outdate())
        self.buttons: dict[str, Any] = {}

        def button(text: str, action: Callable[[], object]) -> Any:
            self.buttons[text] = Qt.QPushButton(text)
            self.buttons[text].clicked.connect(lambda *_: action())
            return self.buttons[text]

        def row(*widgets: Any) -> Any:
            layout = Qt.QHBoxLayout()
            for widget in widgets:
                layout.addWidget(widget)
            return layout

        form = Qt.QFormLayout()
        roles = (button(text, partial(self._choose, choices.set_role, role)) for text, role in ROLES.items())
        form.addRow("Selection", row(*roles))
        give = button("Give", lambda: self._choose(choices.set_system, self.system.currentData()))
        form.addRow("System", row(self.system, give, button("Edit…", self._edit_job)))
        form.addRow("Colour", row(self.colouring, button("Report…", self._ask_for_report)))
        form.addRow(row(self.progress, button("Cancel", self._cancel), button("Update", self.outdate)))
        self.setWidget(Qt.QWidget())
        layout = Qt.QVBoxLayout(self.widget())
        layout.addLayout(form)
        layout.addWidget(self.table)
        layout.addWidget(self.notes)

    def showEvent(self, _event: Any) -> None:
        if self._observer.start():
            self.outdate()

    def closeEvent(self, _event: Any) -> None:
        self._observer.stop()
        self._cancel()
        self._clear_view()
        self._takeoff = Takeoff()

    @property
    def busy(self) -> bool:
        return self._work is not None or bool(self._pause.isActive())

    def outdate(self) -> None:
        """Greys the figures, and measures again once the edits pause."""
        # One edit can be thousands of calls, which must not each redraw the window.
        if not self._pause.isActive():
            if not self._writing:
                self._stop()
            self._clear_view()
            self.table.setEnabled(False)
            self.buttons["Report…"].setEnabled(False)
        self._pause.start()

    def highlight(self) -> None:
        self._highlight.start()

    def write_report(self, path: str) -> None:
        def work() -> Work[None]:
            yield from self._on_thread(lambda on_progress: self._takeoff.write_report(path, on_progress))
            self._say(f"Wrote {path}.")

        self._start(work())
        self._writing = True

    def _after_pause(self) -> None:
        # FreeCAD handles events in the middle of its own long work too.
        if self._writing or any(each.Recomputing or each.Restoring for each in FreeCAD.listDocuments().values()):
            self._pause.start()
        else:
            self._start(self._update())

    def _update(self) -> Work[None]:
        document, takeoff = FreeCAD.ActiveDocument, self._takeoff
        if document is None:
            self.table.clear()
            self.notes.setPlainText("Open a document.")
            return
        model = yield from takeoff.reader.read(document)
        report = yield from self._on_thread(partial(takeoff.measure, model))
        self._fill(report)
        views = FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")
        if views and (kind := COLOURINGS[self.colouring.currentText()]):
            picture = yield from self._on_thread(partial(Picture.of, takeoff, kind))
            self._overlay = Overlay(views[0], picture, takeoff)
            self._draw()
        self.buttons["Report…"].setEnabled(True)

    def _fill(self, report: dict[str, Any]) -> None:
        self.table.clear()
        for title, rows in figures.sections(report):
            section = Qt.QTreeWidgetItem(self.table, [title])
            font = section.font(0)
            font.setBold(True)
            section.setFont(0, font)
            for name, first, second, coating in rows:
                item = Qt.QTreeWidgetItem(section, [name, first, second])
                for column in (1, 2):
                    item.setTextAlignment(column, QtCore.Qt.AlignRight)
                if coating is not None:
                    swatch = Qt.QPixmap(12, 12)
                    swatch.fill(Qt.QColor(*colour_of(coating)))
                    item.setIcon(0, Qt.QIcon(swatch))
        self.table.expandAll()
        self.table.setEnabled(True)
        self.notes.setPlainText("\n".join(report["warnings"]))
        chosen = self.system.currentText()
        self.system.clear()
        for name in self._takeoff.systems:
            self.system.addItem(name, name)
        self.system.addItem("No system", None)
        self.system.setCurrentText(chosen)

    def _start(self, work: Work[None]) -> None:
        self._stop()
        self._work = work
        self.buttons["Cancel"].setEnabled(True)
        self._tick.start()

    def _advance(self) -> None:
        try:
            if self._work:
                self.progress.setValue(int(100 * next(self._work)))
        except StopIteration:
            self._stop()
        except (arest.Error, ValueError) as error:
            self._stop()
            self.notes.setPlainText(str(error))
        except BaseException:
            self._stop()
            self.notes.setPlainText("The add-on failed. FreeCAD's report view says why.")
            raise

    def _on_thread(self, call: Callable[[Callable[[float], None]], T]) -> Work[T]:
        """Runs a call that takes a function for its progress. Closing the generator cancels it."""
        share, cancelled = [0.0], threading.Event()

        def on_progress(now: float) -> None:
            share[0] = now
            if cancelled.is_set():
                raise arest.CancelledError("the panel no longer wants this")

        future = self._worker.submit(call, on_progress)
        try:
            while not future.done():
                yield share[0]
        finally:
            cancelled.set()
            future.cancel()
        return future.result()

    def _stop(self) -> None:
        work, self._work, self._writing = self._work, None, False
        if work:
            work.close()
        self._tick.stop()
        self.progress.reset()
        self.buttons["Cancel"].setEnabled(False)

    def _cancel(self) -> None:
        self._stop()
        self._pause.stop()
        self._say("Cancelled.")

    def _say(self, text: str) -> None:
        """Puts a line before the warnings, which still hold."""
        self.notes.setPlainText(f"{text}\n{self.notes.toPlainText()}")

    def _clear_view(self) -> None:
        if self._overlay:
            self._overlay.remove()
        self._overlay = None

    def _draw(self) -> None:
        if self._overlay:
            try:
                self._overlay.draw(_selection())
            except ValueError:
                self._overlay.draw([])

    def _choose(self, choose: Callable[[Any, Any, Any], None], value: str | None) -> None:
        try:
            if not (picks := _selection()):
                raise ValueError("Select some parts or faces first.")
        except ValueError as error:
            self._say(str(error))
            return
        choose(FreeCAD.ActiveDocument, picks, value)
        FreeCADGui.Selection.clearSelection()

    def _edit_job(self) -> None:
        if (document := FreeCAD.ActiveDocument) is None:
            return
        dialog = Qt.QDialog(self, windowTitle="Products and systems")
        text, fault = Qt.QPlainTextEdit(choices.load(document).job), Qt.QLabel(wordWrap=True)
        text.setFont(Qt.QFontDatabase.systemFont(Qt.QFontDatabase.FixedFont))
        fault.setTextFormat(QtCore.Qt.PlainText)
        buttons = Qt.QDialogButtonBox(Qt.QDialogButtonBox.Ok | Qt.QDialogButtonBox.Cancel)

        def save() -> None:
            try:
                check_job(text.toPlainText())
            except ValueError as error:
                fault.setText(str(error))
                return
            with choices.changing(document) as chosen:
                chosen.job = text.toPlainText()
            dialog.accept()

        buttons.accepted.connect(save)
        buttons.rejected.connect(dialog.reject)
        layout = Qt.QVBoxLayout(dialog)
        for widget in (text, fault, buttons):
            layout.addWidget(widget)
        dialog.resize(720, 480)
        dialog.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        dialog.open()

    def _ask_for_report(self) -> None:
        dialog = Qt.QFileDialog(self, "Write a report", "", ";;".join(REPORTS))
        dialog.setAcceptMode(Qt.QFileDialog.AcceptSave)
        dialog.setDefaultSuffix("html")
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(REPORTS[kind]))
        dialog.fileSelected.connect(self.write_report)
        dialog.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        dialog.open()


_panels: list[Panel] = []


def _selection() -> list[tuple[Part, int | None]]:
    selected = FreeCADGui.Selection.getSelectionEx("", 0)
    return [pick for each in selected for name in each.SubElementNames or [""] for pick in picked(each.Object, name)]


class _Observer:
    """FreeCAD calls its methods by name. Every document is watched, since a link may lead to another."""

    def __init__(self, panel: Panel) -> None:
        self._started = False
        for change in ("CreatedObject", "DeletedObject", "ChangedObject", "RecomputedObject"):
            setattr(self, f"slot{change}", lambda *_: panel.outdate())
        for change in ("ActivateDocument", "DeletedDocument", "UndoDocument", "RedoDocument"):
            setattr(self, f"slot{change}", lambda *_: panel.outdate())
        for change in ("addSelection", "removeSelection", "setSelection", "clearSelection"):
            setattr(self, change, lambda *_: panel.highlight())

    def start(self) -> bool:
        """False if it had started already."""
        started, self._started = self._started, True
        if not started:
            FreeCAD.addDocumentObserver(self)
            FreeCADGui.Selection.addObserver(self)
        return not started

    def stop(self) -> None:
        if self._started:
            FreeCAD.removeDocumentObserver(self)
            FreeCADGui.Selection.removeObserver(self)
        self._started = False
