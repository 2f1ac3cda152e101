"""Run a check for Blender: a line of JSON for each step, and a scene file at the end."""

import json
import signal
import time
from pathlib import Path

import msgspec

import pieli
from pieli.plugin.blender.scene import scene_of
from pieli.text.json_encoding import encode


class _Job(msgspec.Struct):
    model: str
    out: str
    scene: str
    code: str | None = None
    settings: str | None = None
    loads: str | None = None
    select: list[str] = []
    assume_concrete: bool = False
    previous: str | None = None


def run(job_file: Path) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    job = msgspec.json.decode(job_file.read_bytes(), type=_Job)
    told = 0.0

    def report(stage: str, done: int, total: int) -> None:
        nonlocal told
        if time.monotonic() - told > 0.1:
            told = time.monotonic()
            print(json.dumps({"stage": stage, "fraction": done / max(total, 1)}), flush=True)

    try:
        results = pieli.check(
            job.model,
            settings=job.settings,
            loads=job.loads,
            code=job.code,
            select=job.select,
            assume_concrete=job.assume_concrete,
            previous=job.previous,
            progress=report,
        )
        pieli.write(results, job.out, model=job.model, progress=report)
        Path(job.scene).write_bytes(encode(scene_of(pieli.read_results(job.out))))
    except (pieli.InputError, OSError) as error:
        print(json.dumps({"error": str(error)}))
        return 2
    return 0
