"""Turn a STEP file in any code page into the plain ASCII that the standard asks for."""

import codecs
import contextlib
import re
from collections.abc import Iterator
from itertools import islice

from pieli.io.text import BYTE_ORDER_MARKS

_MARKS = (*BYTE_ORDER_MARKS, (b"I\0S\0O\0", "utf-16-le"), (b"\0I\0S\0O", "utf-16-be"))
_BYTE_ESCAPE = re.compile(rb"\\X\\([89A-F][0-9A-F])")
_CONTROL_ESCAPE = re.compile(rb"\\X\\[89][0-9A-F]")
_MARKS_IN_NAMES = "\u2013\u2014\u2018\u2019\u201c\u201d\u201e\u2022\u2026\u20ac\u2122°±²³×®©½¼¾"
_MOST_SAMPLES = 2000
_KANA_OR_KANJI = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")


def to_ascii(data: bytes) -> bytes:
    """The same file with every other character as a STEP escape."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if marked is None and data.isascii():
        return _with_plain_escapes(data)
    text = data.decode(marked, "replace") if marked and marked != "utf-8-sig" else _decode(data)
    return _with_plain_escapes(_escaped(text.lstrip("\ufeff")))


def _escaped(text: str) -> bytes:
    return re.sub("[^\0-\x7f]+", _escape, text).encode("ascii")


def _with_plain_escapes(data: bytes) -> bytes:
    """A one-byte escape is Latin-1. Where that makes it a control code, the file uses another code page."""
    if not _CONTROL_ESCAPE.search(data):
        return data
    raw = _BYTE_ESCAPE.sub(lambda found: bytes.fromhex(found[1].decode()), data)
    with contextlib.suppress(UnicodeDecodeError):
        return _escaped(raw.decode("utf-8"))
    return _escaped(raw.decode(_western_encoding(raw), "replace"))


def _western_encoding(data: bytes) -> str:
    """Mac Roman has its accented letters where Windows has dashes and quotes. The likelier words decide."""
    if not re.search(rb"[\x80-\x9f]", data):
        return "cp1252"
    places = [found.start() for found in islice(re.finditer(rb"[\x80-\xff]", data), _MOST_SAMPLES)]
    samples = [data[max(place - 1, 0) : place + 2].rjust(3).ljust(3) for place in places]

    def score(encoding: str) -> int:
        return sum(_likeliness(sample.decode(encoding, "replace")) for sample in samples)

    return max(("cp1252", "mac-roman"), key=score)


def _likeliness(sample: str) -> int:
    """Of the middle one of three characters: 2 if it is usual there, 1 if it is rare, and 0 for nonsense."""
    before, character, after = list(sample)
    if not character.isalpha():
        is_in_word = before.isalpha() and after.isalpha()
        return 2 * (character == "\u2019" if is_in_word else character in _MARKS_IN_NAMES)
    is_miscased = before.islower() if character.isupper() else before.isupper() and after.isupper()
    if is_miscased or not (before.isalpha() or after.isalpha()):
        return 0
    is_usual_case = before.isalpha() if character.islower() else not (before.isalpha() and after.islower())
    return 2 if is_usual_case and character < "\u0100" else 1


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
    yield _western_encoding(data)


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
