"""The `aarr` command: finds its subcommands, and turns faults into one line and a status."""

import sys
import warnings
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

import click
from click.shell_completion import CompletionItem

from scenarios.cli.exit_status import BAD_INPUT, FAILED, INTERRUPTED
from scenarios.cli.streams import harden_output
from scenarios.support import plugins
from scenarios.support.errors import ScenarioError, describe_fault, suggest
from scenarios.support.interrupts import ending_like_ctrl_c


class ScenarioName(click.types.StringParamType):
    """Completes to a built-in scenario, or else to a file."""

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        from scenarios.protocols import builtin_names

        names = [CompletionItem(name) for name in builtin_names() if name.startswith(incomplete)]
        return names or [CompletionItem(incomplete, type="file")]


class Commands(click.Group):
    """The modules of `commands/`, each imported when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return plugins.names("cli.commands")

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in (known := self.list_commands(ctx)):
            command: click.Command = plugins.load("cli.commands", cmd_name).command
            for parameter in command.params:
                if parameter.name in ("scenario", "scenarios") and parameter.type is click.STRING:
                    parameter.type = ScenarioName()
            return command
        if ctx.resilient_parsing:  # the shell is completing a half-typed name
            return None
        raise click.UsageError(f"no command {cmd_name!r}; {suggest(cmd_name, known)}")


@click.group(
    cls=Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(package_name="aarr-robot")
@click.pass_context
def aarr(context: click.Context) -> None:
    """A robot that learns to relate printed cards, and derives what it was never taught.

    Start with: aarr run opposition
    """
    if context.invoked_subcommand is None:
        click.echo(context.get_help())


def main() -> NoReturn:
    _prefer_own_packages()
    harden_output()
    warnings.showwarning = lambda message, *_: _warn(str(message))
    with ending_like_ctrl_c():
        _run()


def _run() -> NoReturn:
    from perception import PerceptionError

    try:
        sys.exit(aarr.main(prog_name="aarr", standalone_mode=False))
    except click.ClickException as error:
        _fail(error.format_message(), BAD_INPUT)
    except (ScenarioError, PerceptionError) as error:
        _fail(str(error), BAD_INPUT)
    except (click.Abort, KeyboardInterrupt):
        sys.exit(INTERRUPTED)
    except OSError as error:
        _fail(describe_fault(error), FAILED)


def _prefer_own_packages() -> None:
    """A user's `agent` or `sim` may come first on the path, which child processes inherit."""
    home = Path(__file__).parents[2]
    for name in ("agent", "perception", "sim"):
        spec = find_spec(name)
        found_in = Path(spec.origin).parent if spec and spec.origin else None
        if found_in != home / name:
            sys.path.insert(0, str(home))
            return


@cache  # so that each is said once
def _warn(message: str) -> None:
    click.echo(f"Warning: {message}", err=True)


def _fail(message: str, status: int) -> NoReturn:
    click.echo("aarr: " + " ".join(message.split()), err=True)
    sys.exit(status)
