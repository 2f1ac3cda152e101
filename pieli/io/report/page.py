"""Put the page together."""

import base64
import hashlib
import zlib
from collections import Counter
from collections.abc import Callable
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import msgspec

from pieli.io.printable import printable, speaker
from pieli.io.report import assets
from pieli.io.report.analysis import analysis_chunks, analysis_index
from pieli.io.report.calculations import Calculations
from pieli.io.report.index import index_of
from pieli.model.results import Results
from pieli.text.messages import Template, wording_of
from pieli.text.stability import BRACED_BY_OTHERS, building_verdict

_MEMBERS_PER_CHUNK = 50
"""The page unpacks a chunk only when one of its members is opened."""


class Addition(NamedTuple):
    """What makes another page of the report's pieces."""

    folder: Traversable | None
    """Of a page that a server shows: with `style.css`, and `scripts` that may import the report's."""
    entry: str
    """The script that starts the page."""
    data: Callable[[Calculations], dict[str, Any]]


def write_report(results: Results, path: Path) -> None:
    path.write_bytes(report_page(results).encode())


def report_page(results: Results, addition: Addition | None = None) -> str:
    """Where there is no concrete to check, the report is one short page without scripts."""
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    left_out = Counter(
        element.reason or "" for element in results.elements if element.status == "out_of_scope"
    )
    served = addition.folder if addition else None
    page = environment.from_string(assets.read("page.html")).render(
        results=results,
        title=results.project or ", ".join(results.files) or "Pieli",
        say=lambda literal: wording_of(Template(literal), results.language),
        said=speaker(results.language),
        style=assets.style() + ((served / "style.css").read_text(encoding="utf-8") if served else ""),
        is_served=served is not None,
        bracing=BRACED_BY_OTHERS if results.braced_by_others else "",
        building_verdict=building_verdict,
        left_out=left_out.most_common(),
        application=_application(results, addition)
        if addition or left_out.total() < len(results.elements)
        else None,
    )
    return printable(page)


def _application(results: Results, addition: Addition | None) -> dict[str, Any]:
    script = assets.script(addition.entry, addition.folder) if addition else assets.script()
    calculations = Calculations(results)
    count = len(results.elements) + len(results.others)
    chunks = {
        f"chunk-{number}": _packed(calculations.chunk(range(first, min(first + _MEMBERS_PER_CHUNK, count))))
        for number, first in enumerate(range(0, count, _MEMBERS_PER_CHUNK))
    }
    chunks |= {name: _packed(chunk) for name, chunk in analysis_chunks(results, calculations)}
    index = index_of(results) | {
        **analysis_index(results, calculations),
        **(addition.data(calculations) if addition else {}),
        "phrases": assets.phrases(script, results.language),
        "forms": calculations.forms(),
        "members_per_chunk": _MEMBERS_PER_CHUNK,
    }
    scripts = assets.read("vendor/libraries.min.js"), f'"use strict";\n{script}'
    digests = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts)
    return {
        "index": _packed(index),
        "chunks": chunks,
        "scripts": scripts,
        "allowed": " ".join(f"'sha256-{digest}'" for digest in digests),
        "licences": assets.read("vendor/LICENSES.txt"),
    }


def _packed(data: object) -> str:
    """As base64, which also keeps every name from the model away from the HTML parser."""
    return base64.b64encode(zlib.compress(msgspec.json.encode(data, enc_hook=str), 6)).decode()
