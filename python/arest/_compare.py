"""Comparing two revisions of a model."""

import json
from typing import Any

from . import _c, _copies
from ._handle import fetch
from ._library import library

Report = str | bytes | dict[str, Any]


def compare_reports(old: Report, new: Report) -> dict[str, Any]:
    """The objects that were added, removed and changed between two JSON reports, and the change in area and paint.

    Each is a report's content, of any release: the text from `Grid.report`, a file's bytes, or the dict from
    `Grid.run_job`. Objects are matched by GUID, or else by name.
    """
    before, after = _content(old, "old"), _content(new, "new")
    return fetch(_c.Text, _copies.document, library.arest_compare_reports, before, len(before), after, len(after))


def _content(report: Report, which: str) -> bytes:
    if isinstance(report, dict):
        report = json.dumps(report)
    if isinstance(report, str):
        return report.encode(errors="surrogatepass")
    if isinstance(report, bytes):
        return report
    raise TypeError(f"the {which} report is {report!r}; give its content, as a str, bytes or a dict")
