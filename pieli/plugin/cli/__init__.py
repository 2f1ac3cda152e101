"""The `pieli` command. Each subcommand imports its libraries when it runs, so that `--help` is quick."""

import io
import os
import signal
import sys
from typing import Annotated

import typer

import pieli
from pieli.plugin.cli.calc import calc
from pieli.plugin.cli.check import check, demo
from pieli.plugin.cli.compare import compare
from pieli.plugin.cli.diff import diff
from pieli.plugin.cli.init import init
from pieli.plugin.cli.plugin import plugin
from pieli.plugin.cli.tables import tables

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (check, demo, init, calc, compare, tables, diff):
    app.command()(command)
app.add_typer(plugin, name="plugin")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"pieli {pieli.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Check, draw and schedule the concrete walls, columns and footings of an IFC model.

    Exit status: 0 nothing failed, 1 an element failed, 2 unusable input.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A Windows pipe may lack a name's letters.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # The matrices are small, and the workers need the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    app(prog_name="pieli")
