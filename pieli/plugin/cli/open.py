"""`pieli open`."""

import secrets
import socket
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from pieli.model.errors import InputError
from pieli.plugin.cli.check import Workers, worker_count
from pieli.plugin.cli.terminal import clear_errors, expanded

_LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8741
"""A browser keeps what was typed but not yet saved by port, so a restart tries the same one."""


def open_workbench(
    models: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[MODEL]...", help="IFC or ifcZIP files, or a project's folder."),
    ] = None,
    loads: Annotated[Path | None, typer.Option(metavar="FILE", help="A CSV or XLSX table of forces.")] = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An earlier results.json, whose marks are kept.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="Default: a free one.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the link in a browser.")] = True,
    workers: Workers = None,
) -> None:
    """Open the workbench in a browser: try sizes, accept elements, and save that in pieli.toml."""
    with clear_errors():
        import uvicorn

        from pieli.plugin.workbench.bench import Bench
        from pieli.plugin.workbench.project import Project
        from pieli.plugin.workbench.server import application

        folder, files = _folder_and_models(expanded(models or []))
        bench = Bench(Project(folder, files, loads), worker_count(workers), previous)
        listener, token = _listener(port), secrets.token_urlsafe(24)
        port = listener.getsockname()[1]
        link = f"http://{_LOOPBACK}:{port}/{token}/"
        config = uvicorn.Config(
            application(bench, token, port), log_level="warning", lifespan="off", ws="none"
        )
        print(
            f"The workbench is at {link}\nDecisions go to {bench.project.settings}. Ctrl-C stops it.",
            flush=True,
        )
        try:
            if bench.project.settings.exists():  # Otherwise the first page asks its questions first.
                bench.check()
            if browser:
                webbrowser.open(link)
            uvicorn.Server(config).run([listener])
        except KeyboardInterrupt:
            pass
        finally:
            bench.close()


def _folder_and_models(paths: list[Path]) -> tuple[Path, list[Path]]:
    """The project's folder is that of the first model."""
    if len(paths) == 1 and paths[0].is_dir():
        return paths[0], []
    if missing := [path for path in paths if not path.is_file()]:
        raise InputError(f"{missing[0]}: there is no such file.")
    return (paths[0].absolute().parent if paths else Path()), paths


def _listener(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, _USUAL_PORT if port is None else port))
    except OSError:
        if port is not None:
            raise InputError(f"Port {port} is in use. Leave out --port to get a free one.") from None
        return socket.create_server((_LOOPBACK, 0))
