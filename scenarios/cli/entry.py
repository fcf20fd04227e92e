"""The `aarr` command: finds its subcommands, and turns faults into one line and a status."""

import sys
import warnings
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import click
from click.shell_completion import CompletionItem

from scenarios.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, harden_output
from scenarios.support.errors import ScenarioError, describe_fault, suggest
from scenarios.support.interrupts import ending_like_ctrl_c
from scenarios.support.own_code import hiding_ours
from scenarios.support.process import collect_rarely

# So that `aarr --help` need not load them.
SUMMARIES = {
    "check": "Validate a protocol, preview its trials and warn of flaws.",
    "doctor": "Check what works on this machine.",
    "fit": "Fit the reasoner and its rivals to people's data.",
    "list": "List the built-in scenarios.",
    "live": "Play freely at a real table.",
    "play": "Teach the robot in a browser, and watch its network of relations grow.",
    "print": "Make a PDF of the cards, to lay under a real camera.",
    "read": "Show what the sensors see.",
    "run": "Train and test one subject.",
    "serve": "Let people take a protocol in a browser.",
    "shell": "Talk to the reasoner alone, in Narsese.",
    "show": "Print a protocol as a commented file to start from.",
    "study": "Run many subjects, and compare groups of them.",
}


class Commands(click.Group):
    """The modules of `commands/`, each imported when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUMMARIES)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(SUMMARIES.items()))

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        names = [name for name in SUMMARIES if name.startswith(incomplete)]
        flags = click.Command.shell_complete(self, ctx, incomplete)
        return [*(CompletionItem(name, help=SUMMARIES[name]) for name in names), *flags]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in SUMMARIES:
            command: click.Command = import_module(f"scenarios.cli.commands.{cmd_name}").command
            return command
        if ctx.resilient_parsing:  # the shell is completing a half-typed name
            return None
        raise click.UsageError(f"no command {cmd_name!r}; {suggest(cmd_name, SUMMARIES)}")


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
    if any(hiding_ours()):  # child processes inherit the path
        sys.path.insert(0, str(Path(__file__).parents[2]))
    harden_output()
    collect_rarely()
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
        # Python takes an interrupt in generated code, such as a dataclass's, for unhandled, and
        # under `-m` then kills itself with the signal. The next `exec` makes it forget that.
        exec("")
        sys.exit(INTERRUPTED)
    except OSError as error:
        _fail(describe_fault(error), FAILED)


@cache  # so that each is said once
def _warn(message: str) -> None:
    click.echo(f"Warning: {message}", err=True)


def _fail(message: str, status: int) -> NoReturn:
    click.echo("aarr: " + " ".join(message.split()), err=True)
    sys.exit(status)
