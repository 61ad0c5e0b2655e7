"""FreeCAD runs this when its window opens."""

import arest_freecad.workbench

arest_freecad.workbench.register()
