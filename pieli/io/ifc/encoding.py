"""Turn a STEP file in any code page into the plain ASCII that the standard asks for."""

import codecs
import re
from collections.abc import Iterator

from pieli.io.text import BYTE_ORDER_MARKS

_MARKS = (*BYTE_ORDER_MARKS, (b"I\0S\0O\0", "utf-16-le"), (b"\0I\0S\0O", "utf-16-be"))
_KANA_OR_KANJI = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")


def to_ascii(data: bytes) -> bytes:
    """The same file with every other character as a STEP escape."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if marked is None and data.isascii():
        return data
    text = data.decode(marked, "replace") if marked and marked != "utf-8-sig" else _decode(data)
    return re.sub("[^\0-\x7f]+", _escape, text.lstrip("\ufeff")).encode("ascii")


def _decode(data: bytes) -> str:
    data = data.removeprefix(codecs.BOM_UTF8)
    for encoding in _likely_encodings(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1")


def _likely_encodings(data: bytes) -> Iterator[str]:
    """Western names have their odd letters one at a time, and those in other scripts in runs."""
    yield "utf-8"
    runs = re.findall(rb"[\x80-\xff]+", data)
    high = b"".join(runs)
    if sum(0x81 <= byte <= 0x9F for byte in high) > 0.4 * len(high) and _is_japanese(data):
        yield "cp932"
    if len(high) >= 2 * len(runs):
        if all(len(run) % 2 == 0 for run in runs) and not _is_cased_cyrillic(runs):
            yield "gbk"
        yield "cp1251"
    yield "cp1252"


def _is_japanese(data: bytes) -> bool:
    """Japanese words are runs of two-byte characters; a Western dash or quote before a letter is only one."""
    text = data.decode("cp932", "replace")
    return re.search(f"{_KANA_OR_KANJI.pattern}{{2}}", text) is not None


def _is_cased_cyrillic(runs: list[bytes]) -> bool:
    words = [run.decode("cp1251", "replace") for run in runs]
    return all(word.isalpha() and (word.islower() or word.istitle() or word.isupper()) for word in words)


def _escape(match: re.Match[str]) -> str:
    if max(match[0]) > "\uffff":
        return f"\\X4\\{match[0].encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{match[0].encode('utf-16-be').hex().upper()}\\X0\\"
