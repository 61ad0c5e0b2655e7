"""The paint area of a FreeCAD document. See docs/freecad.md.

Only `overlay`, `panel` and `workbench` need FreeCAD's window.
"""
