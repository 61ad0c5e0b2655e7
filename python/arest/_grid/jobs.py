"""Running job files."""

from ctypes import c_char_p, c_void_p, cast
from typing import Any

from .. import _arguments as to_c
from .. import _c, _copies, _step
from .._arguments import PathLike
from .._handle import Handle, fetch
from .._library import library


class Jobs:
    _handle: Handle
    _tables: set[str]

    def run_job(
        self, path: PathLike | None = None, *, text: str | None = None, folder: PathLike | None = None
    ) -> dict[str, Any]:
        """Runs a job in TOML, from its `path` or its `text`, and returns its JSON report.

        It takes the job's settings, adds its files and zones to what the grid holds, computes, gives out its systems,
        and writes its files. From then on every report has the estimate. Paths in a job are relative to its folder;
        for a text that is `folder`, or else the working directory. A model may be STEP, as for `load`.

        The systems become coatings, in place of any of the same names. The rules replace an earlier job's, and win over
        any other coating. They stay with the objects and zones that they select now, through later edits.
        """
        job = _c.Job(
            path=None if path is None else to_c.path(path),
            text=None if text is None else to_c.text(text, "the job's text"),
            folder=None if folder is None else to_c.path(folder),
        )
        stand_ins = []
        for model in dict.fromkeys(fetch(_c.Texts, _copies.texts, library.arest_job_models, job)):
            if (content := _step.read(model.encode())) is not None:
                glb = _step.to_glb(content, model, self._handle)
                stand_ins.append(_c.StandIn(path=model.encode(), bytes=cast(c_char_p(glb), c_void_p), length=len(glb)))
        job.stand_ins, job.stand_in_count = (_c.StandIn * len(stand_ins))(*stand_ins), len(stand_ins)
        self._tables.clear()
        return self._handle.fetch(_c.Text, _copies.document, library.arest_grid_run_job, job, long=True)
