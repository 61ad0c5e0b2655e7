"""The workbench, whose only job is to show the panel."""

import FreeCADGui


class PaintWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Paint area"
    ToolTip = "Paint area, tanks, welds, litres and cost"

    def Initialize(self) -> None:
        """It has no menu and no toolbar."""

    def Activated(self) -> None:
        # Imported late, so that FreeCAD starts without loading the library, and starts even if that is missing.
        from . import panel

        panel.show()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(PaintWorkbench())
