"""Write the outputs of a check."""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from pieli.api.arguments import ModelArgument, PathArgument, as_sources
from pieli.io import results_file
from pieli.io.output_folder import replacing_outputs, require_folder, require_replaceable
from pieli.model.errors import InputError
from pieli.model.results import Results
from pieli.runtime.progress import Progress, silent
from pieli.text.typed_tables import nearest

if TYPE_CHECKING:
    import ifcopenshell

_FILES = {
    "json": results_file.FILE_NAME,
    "dxf": "drawings/*.dxf",
    "pdf": "drawings.pdf",
    "html": "report.html",
    "xlsx": "schedule.xlsx",
    "bvbs": "bars.abs",
    "bcf": "issues.bcf",
    "ifc": "reinforced.ifc",
}
OUTPUTS = tuple(_FILES)
_ISSUE_SET = {"dxf": "issue-set/*.dxf", "pdf": "issue-set.pdf"}


def write(
    results: Results,
    folder: PathArgument,
    *,
    outputs: str | Iterable[str] | None = None,
    model: "ModelArgument | None" = None,
    previous: PathArgument | Results | None = None,
    workers: int = 1,
    progress: Progress | None = None,
) -> list[Path]:
    """Replace Pieli's earlier outputs in a folder, all or none, and return the files written.

    Args:
        results: From `check` or `read_results`.
        folder: Made if need be. A file in it that is not as Pieli wrote it is left alone, or moved to
            `kept` if an output needs its name.
        outputs: Any of json, dxf, pdf, html, xlsx, bvbs, bcf and ifc. By default all that can be written.
        model: What was checked. The `ifc` output is a copy of it, and needs it.
        previous: The results that were last issued, and that `check` was given. Only the sheets that differ
            from theirs get a new revision.
        workers: How many processes share the sheets.
        progress: As for `check`.

    Raises:
        InputError: An output is unknown or would overwrite the model, or another run is writing there.
        OSError: The folder cannot be written. The earlier outputs are then as they were.
    """
    progress = progress or silent
    sources = [] if model is None else as_sources(model)
    wanted = parse_outputs(outputs)
    if "ifc" in wanted and not sources:
        if outputs is not None:
            raise InputError("The ifc output is a copy of the model: pass `model`.")
        wanted.remove("ifc")
    inputs = [source for source in sources if isinstance(source, Path)]
    require_writable(Path(folder), wanted, inputs)
    if previous is not None:
        from pieli.drawings.revisions import revised

        issued = previous if isinstance(previous, Results) else read_results(previous)
        progress("Comparing sheets", 0, 1)
        results = revised(_linked(results, True), _linked(issued, True), workers)
    with replacing_outputs(Path(folder), inputs, checked=results.files) as (staging, written):

        @cache
        def write_files() -> None:
            """Once: while the workers draw, if there are any, or else after the sheets."""
            linked, files = _linked(results, "dxf" in wanted), wanted - {"dxf", "pdf"}
            for done, output in enumerate(output for output in OUTPUTS if output in files):
                progress(f"Writing {output}", done, len(files))
                _write_file(output, linked, sources, staging)

        if wanted & {"dxf", "pdf"}:
            from pieli.drawings.write import write_drawings

            write_drawings(
                _linked(results, True),
                staging,
                dxf="dxf" in wanted,
                pdf="pdf" in wanted,
                workers=workers,
                progress=progress,
                meanwhile=write_files,
            )
        write_files()
    return written


def read_results(path: PathArgument) -> Results:
    """Open a `results.json`, or the one in a folder."""
    return results_file.read_results(Path(path))


def require_writable(folder: Path, outputs: str | Iterable[str] | None, inputs: Sequence[Path]) -> None:
    """Refuse before the work is done what would be refused after it."""
    wanted = parse_outputs(outputs)
    patterns = [files[output] for files in (_FILES, _ISSUE_SET) for output in wanted & files.keys()]
    require_folder(folder)
    require_replaceable((file for pattern in patterns for file in folder.glob(pattern)), inputs)


def parse_outputs(outputs: str | Iterable[str] | None) -> set[str]:
    if outputs is None:
        return set(OUTPUTS)
    names = outputs.replace(",", " ").split() if isinstance(outputs, str) else outputs
    wanted = {name.lower() for name in names}
    if not wanted:
        raise InputError(f"No output is named. Use any of: {', '.join(OUTPUTS)}.")
    if unknown := sorted(wanted - set(OUTPUTS)):
        raise InputError(f"Unknown output '{unknown[0]}'. {nearest(unknown[0], OUTPUTS)}")
    return wanted


def _linked(results: Results, drawn: bool) -> Results:
    """The results with `drawing` set on exactly the elements whose DXF is beside the results."""
    elements = tuple(
        replace(
            element,
            drawing=f"drawings/{element.mark}.dxf" if drawn and element.mark and element.parts else None,
        )
        for element in results.elements
    )
    return replace(results, elements=elements)


def _write_file(
    output: str, results: Results, sources: "list[Path | ifcopenshell.file]", folder: Path
) -> None:
    """Write one output. Its writer is imported here, so that a run loads only what it uses."""
    path = folder / _FILES[output]
    if output == "json":
        results_file.write_results(results, path)
    elif output == "html":
        from pieli.io.report import write_report

        write_report(results, path)
    elif output == "xlsx":
        from pieli.io.schedule import write_schedule

        write_schedule(results, path)
    elif output == "bvbs":
        from pieli.io.bvbs import write_bvbs

        write_bvbs(results, path)
    elif output == "bcf":
        from pieli.io.bcf import write_bcf

        write_bcf(results, path)
    else:
        from pieli.io.reinforced import write_reinforced

        write_reinforced(results, sources, folder)
