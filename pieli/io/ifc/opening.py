"""Open an IFC file, or say why it cannot be used."""

import contextlib
import inspect
import lzma
import re
import sys
import tempfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any

import ifcopenshell

from pieli.io.ifc.encoding import to_ascii
from pieli.io.text import read_bytes, shown
from pieli.model.errors import InputError
from pieli.model.settings import Limits

OPEN_MODEL_NAME = "model.ifc"
"""The file name of a model that is given open."""
_MEGABYTE = 1_000_000
_HEAD = 65536
_LAZY = {"lazy": True} if "lazy" in inspect.signature(ifcopenshell.open).parameters else {}
_MEMBERS = ("IfcWall", "IfcColumn", "IfcFooting", "IfcSlab", "IfcBeam")
_VOIDS = ("IfcOpeningElement", "IfcRelVoidsElement")
_RECORD = re.compile(
    rb"=\s*(IFC(?:WALL|COLUMN|FOOTING|SLAB|BEAM|OPENINGELEMENT|RELVOIDSELEMENT))(?:STANDARDCASE|ELEMENTEDCASE)?\s*\("
)
_TEXT_OR_COMMENT = re.compile(rb"'[^'\n]*'|/\*.*?\*/", re.DOTALL)
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_SCHEMAS = ((rb"IFC4X[1-4]", b"IFC4X3_ADD2"), (rb"IFC4|IFC2X4", b"IFC4"), (rb"IFC2X", b"IFC2X3"))
_EXPORT_INSTEAD = "Export the model as IFC (a STEP file, .ifc or .ifcZIP) in IFC2X3 or IFC4 instead."


def open_model(path: Path, limits: Limits) -> ifcopenshell.file:
    """Open an IFC or ifcZIP file, told by its content, in any code page and under any schema label."""
    data, is_as_stored = _contents(path, limits)
    return _parse(path, data, limits, path if is_as_stored else None)


@contextlib.contextmanager
def skimmed(path: Path, limits: Limits) -> Iterator[ifcopenshell.file]:
    """The same model, but where ifcopenshell can, a record is parsed only when it is first used.

    That is three times as fast, since most of a file is furniture and properties. It needs a plain file that
    stays as it is until the reading is over.
    """
    data, is_as_stored = _contents(path, limits)
    with contextlib.ExitStack() as stack:
        plain = path if is_as_stored else _copy(data, stack)
        before = _stamp(plain)
        model = _parse(path, data, limits, plain, **_LAZY)
        del data
        yield model
        if _stamp(plain) != before:
            raise InputError(f"{path} changed while it was being read. Check it again when it is saved.")


def _contents(path: Path, limits: Limits) -> tuple[bytes, bool]:
    """The STEP text in ASCII, and whether the file holds just that under a path that ifcopenshell takes."""
    if path.is_file():
        _refuse_size(path, path.stat().st_size, limits.file_size_MB, "is", "file_size_MB")
    elif path.exists() and not path.is_dir():
        raise InputError(f"{path} is not a regular file.")
    stored = read_bytes(path)
    data = _unpack(path, limits) if stored.startswith(b"PK") else stored
    _require_step(to_ascii(data[:_HEAD]), path)
    data = to_ascii(data)
    if b"END-ISO-10303-21" not in data.rstrip(b"\0")[-_HEAD:]:
        raise InputError(
            f"{path} is truncated: it does not end with END-ISO-10303-21. Export or copy it again."
        )
    data = _relabel(data, path)
    return data, data is stored and shown(path) == str(path)


def _copy(data: bytes, stack: contextlib.ExitStack) -> Path | None:
    """A temporary file that holds the data, or None where the disk is full."""
    if (
        sys.platform == "win32"
    ):  # It could not be deleted, as the model outlives the reading and keeps it open.
        return None
    try:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="pieli-", ignore_cleanup_errors=True))
        Path(folder, "model.ifc").write_bytes(data)
    except OSError:
        return None
    return Path(folder, "model.ifc")


def _stamp(path: Path | None) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_mtime_ns) if path is not None and path.exists() else None


def count_members(model: ifcopenshell.file) -> int:
    return sum(len(model.by_type(name)) for name in _MEMBERS)


def refuse_count(name: str, count: int, limits: Limits) -> None:
    if count > limits.elements:
        raise InputError(
            f"{name} has {count} walls, columns, footings, slabs and beams, over the limit of "
            f"{limits.elements}. Raise limits.elements in the settings to read it."
        )


def _refuse_size(path: Path, size: int, limit: float, verb: str, key: str) -> None:
    if size > limit * _MEGABYTE:
        raise InputError(
            f"{path} {verb} {size / _MEGABYTE:.4g} MB, over the limit of {limit:g} MB. "
            f"Raise limits.{key} in the settings to read it."
        )


def _unpack(path: Path, limits: Limits) -> bytes:
    """The IFC file of an archive. It is read into memory, so the names in the archive never become paths."""
    try:
        with zipfile.ZipFile(path) as archive:
            entry = _model_entry(archive, path)
            _refuse_size(path, entry.file_size, limits.unpacked_size_MB, "unpacks to", "unpacked_size_MB")
            if entry.flag_bits & 1:
                raise InputError(f"{path} is encrypted. Unpack it and give the IFC file.")
            with archive.open(entry) as packed:
                return packed.read(entry.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path} is a damaged or truncated zip archive: {error}.") from None
    except NotImplementedError:
        raise InputError(f"{path} is packed by an unknown method. Unpack it and give the IFC file.") from None


def _model_entry(archive: zipfile.ZipFile, path: Path) -> zipfile.ZipInfo:
    entries = [
        entry for entry in archive.infolist() if not PurePosixPath(entry.filename).name.startswith("._")
    ]
    models = [entry for entry in entries if entry.filename.lower().endswith(".ifc")]
    if len(models) == 1:
        return models[0]
    if models:
        raise InputError(f"{path} holds {len(models)} IFC files. Unpack it and give those to check together.")
    if any(entry.filename.lower().endswith(".ifcxml") for entry in entries):
        raise InputError(f"{path} holds ifcXML, which cannot be read. {_EXPORT_INSTEAD}")
    raise InputError(f"{path} is a zip archive with no IFC file in it.")


def _require_step(head: bytes, path: Path) -> None:
    head = head.lstrip()
    if not head:
        raise InputError(f"{path} is empty.")
    if head.startswith(b"<") and (b"ifc" in head[:2000].lower() or path.suffix.lower() == ".ifcxml"):
        raise InputError(f"{path} is ifcXML, which cannot be read. {_EXPORT_INSTEAD}")
    if not re.match(rb"(?:/\*.*?\*/\s*)*+ISO-10303-21\s*;", head, re.DOTALL):
        raise InputError(f"{path} is not an IFC file: it does not begin with ISO-10303-21.")


def _relabel(data: bytes, path: Path) -> bytes:
    """Old and draft labels give way to the nearest schema that ifcopenshell has."""
    found = _SCHEMA.search(data)
    if found is None:
        raise InputError(f"{path} is not a usable IFC file: its header names no schema.")
    schema = next((name for pattern, name in _SCHEMAS if re.match(pattern, found[1].strip().upper())), None)
    if schema is None:
        label = found[1].decode()[:60]
        raise InputError(
            f"{path} is not an IFC file that can be read: its schema is '{label}'. {_EXPORT_INSTEAD}"
        )
    return data if schema == found[1] else data[: found.start(1)] + schema + data[found.end(1) :]


def _parse(path: Path, data: bytes, limits: Limits, plain: Path | None, **options: Any) -> ifcopenshell.file:
    """`plain` is a file that holds the data."""
    written = Counter(_RECORD.findall(data))
    refuse_count(str(path), sum(written[name.upper().encode()] for name in _MEMBERS), limits)
    try:
        if plain is None:
            model = ifcopenshell.file.from_string(data.decode("ascii"))
        else:
            model = ifcopenshell.open(plain, format=".ifc", **options)
        assert isinstance(model, ifcopenshell.file)
        if not (model.by_type("IfcProject") or model.by_type("IfcRoot")):
            raise InputError(f"{path} is empty or damaged: it holds no IFC objects.")
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise InputError(f"{path} is damaged and cannot be parsed: {error}.") from None
    if _lost(model, written):
        # The first count includes what only looks like a record, in a name or a comment.
        records = Counter(_RECORD.findall(_TEXT_OR_COMMENT.sub(b"", data)))
        if lost := _lost(model, records):
            raise InputError(f"{path} is damaged: {lost} of its elements cannot be parsed. Export it again.")
    return model


def _lost(model: ifcopenshell.file, written: Counter[bytes]) -> int:
    """How many records the parser skipped. It gives no error for one that it cannot read."""
    return sum(
        max(written[name.upper().encode()] - len(model.by_type(name)), 0) for name in _MEMBERS + _VOIDS
    )
