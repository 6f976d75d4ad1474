"""The `nestdash` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from nestdash.about import APP_HOME, QUESTION, __version__
from nestdash.commands import console, flags, output, pair_command, replicate, table_command
from nestdash.errors import AmbiguousInput, InputError

_COMMANDS = {
    "test": (pair_command, "compare two models, or forecasts made elsewhere"),
    "screen": (table_command, "a table of many predictors, series or forecasts, by horizon"),
    "replicate": (replicate, "recompute the paper's tables"),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="nestdash", description=f"{QUESTION} Alone, opens the dashboard.")
    parser.add_argument("--version", action="version", version=f"nestdash {__version__}")
    parser.add_argument("--port", type=int, help="the dashboard's port (default: 8501, or the next free one)")
    parser.add_argument("--no-browser", action="store_true", help="serve the dashboard without opening a browser")
    parser.set_defaults(run=_serve)
    commands = parser.add_subparsers(title="commands")
    for name, (module, about) in _COMMANDS.items():
        command = commands.add_parser(name, help=about)
        command.set_defaults(run=module.run)
        module.add(command)
        output.add_common(command)
    return parser


def _serve(options: argparse.Namespace) -> None:
    from streamlit.web import cli

    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "localhost")
    flags = ["--server.fileWatcherType=none"]
    flags += [f"--server.port={options.port}"] if options.port else []
    flags += ["--server.headless=true"] if options.no_browser else []
    cli.main(["run", str(APP_HOME / "streamlit_app.py"), *flags], prog_name="streamlit")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives one line on standard error, and exit status 2."""
    console.spell_out()
    options = _parser().parse_args(arguments)
    try:
        options.run(options)
    except InputError as error:
        hint = (
            f" Add {flags.flag(error.option)} with one of: {' '.join(error.choices)}"
            if isinstance(error, AmbiguousInput)
            else ""
        )
        print(f"nestdash: {error}{hint}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
