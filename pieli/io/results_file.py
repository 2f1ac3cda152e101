"""`results.json`, in and out."""

from pathlib import Path

import msgspec

from pieli.io.text import decode, read_bytes
from pieli.model.errors import InputError
from pieli.model.packed import PackedResults, encode
from pieli.model.results import FORMAT, Results

FILE_NAME = "results.json"


class _Header(msgspec.Struct):
    format: int


def write_results(results: Results | PackedResults, path: Path) -> None:
    """One line per key and per element: small, and still fit for `grep` and `diff`."""
    whole = results.brief if isinstance(results, PackedResults) else results
    with path.open("wb") as file:
        for index, (key, value) in enumerate(msgspec.structs.asdict(whole).items()):
            file.write((b",\n" if index else b"{\n") + encode(key) + b": ")
            if isinstance(value, tuple) and value:
                packed = key == "elements" and isinstance(results, PackedResults) and results.lines()
                for number, line in enumerate(packed or map(encode, value)):
                    file.writelines((b",\n  " if number else b"[\n  ", line))
                file.write(b"\n]")
            else:
                file.write(encode(value))
        file.write(b"\n}\n")


def read_results(path: Path) -> Results:
    """From a `results.json`, or the folder that holds one."""
    path = path / FILE_NAME if path.is_dir() else path
    text = decode(read_bytes(path), path)
    try:
        written_as = msgspec.json.decode(text, type=_Header).format
        if written_as != FORMAT:
            raise InputError(f"{path} is in format {written_as}, and this Pieli reads format {FORMAT}.")
        return msgspec.json.decode(text, type=Results)
    except msgspec.DecodeError as error:
        raise InputError(f"{path} is not a results file of Pieli: {error}.") from None
