"""Runs the add-on's tests inside FreeCAD: `freecadcmd run.py`, or `freecad run.py` for those of the panel.

AREST_LIBRARY names the library. AREST_STEP may name a further STEP file to compare with FreeCAD's fusion of it.
"""

import faulthandler
import os
import sys
import unittest
from pathlib import Path

import FreeCAD

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent), str(HERE.parents[2] / "python")]


def main() -> None:
    # FreeCAD takes over Python's streams, and its exit status does not tell of a script's failure.
    with open(2, "w", closefd=False, encoding="utf-8") as log:
        faulthandler.dump_traceback_later(300, exit=True, file=log)
        tests = unittest.defaultTestLoader.loadTestsFromName("test_panel" if FreeCAD.GuiUp else "test_takeoff")
        result = unittest.TextTestRunner(log, verbosity=2).run(tests)
    os._exit(0 if result.wasSuccessful() and result.testsRun else 1)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, main)
else:
    main()
