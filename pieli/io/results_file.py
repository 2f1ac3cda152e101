"""`results.json`, in and out."""

from pathlib import Path

import msgspec

from pieli.io.matched_messages import with_matched_messages
from pieli.io.stored_messages import StoredText, stored_messages, with_messages
from pieli.io.text import decode, read_bytes
from pieli.model.errors import InputError
from pieli.model.results import FORMAT, Results
from pieli.text.json_encoding import encode

FILE_NAME = "results.json"


class _Header(msgspec.Struct):
    format: int


class _Messages(msgspec.Struct):
    messages: tuple[StoredText, ...] | None = None


def write_results(results: Results, path: Path) -> None:
    """One line per key and per element: small, and still fit for `grep` and `diff`."""
    contents = msgspec.structs.asdict(results)
    if results.language != "en":
        contents["messages"] = stored_messages(results)
    with path.open("wb") as file:
        for index, (key, value) in enumerate(contents.items()):
            file.write((b",\n" if index else b"{\n") + encode(key) + b": ")
            if isinstance(value, tuple) and value:
                for number, line in enumerate(map(encode, value)):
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
        results = msgspec.json.decode(text, type=Results)
        if results.language == "en":
            return results
        messages = msgspec.json.decode(text, type=_Messages).messages
    except msgspec.DecodeError as error:
        raise InputError(f"{path} is not a results file of Pieli: {error}.") from None
    return with_matched_messages(results) if messages is None else with_messages(results, messages)
