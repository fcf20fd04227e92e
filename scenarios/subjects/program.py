"""An outside program that speaks the shell protocol on its standard input and output."""

import signal
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from itertools import cycle
from subprocess import Popen, TimeoutExpired

from scenarios.episode import Episode
from scenarios.protocols import Response
from scenarios.session import dialogue
from scenarios.session.dialogue import FORCED_CHOICE, FREE_CHOICE, GOAL, NO_GUESSING, executed
from scenarios.subjects import history
from scenarios.subjects.aliases import Aliases
from scenarios.subjects.streams import Streams
from scenarios.support import children, command_lines
from scenarios.support.errors import ScenarioError, SubjectLost

# Zero steps change nothing, and their acknowledgement shows that all before them was answered.
MARK, ACKNOWLEDGEMENT = "0", "done with 0 additional inference steps."
# ONA has no forced choice, but it may always babble. The next line sets its babbling anew.
_IN_ONAS_WORDS = {FORCED_CHOICE: "*motorbabbling=1.0", FREE_CHOICE: NO_GUESSING}
_NAMING = "*setopname"  # which ONA refuses once it has learned anything
LONGEST_REPLY = 4 << 20  # bytes, on both output streams together
QUOTED = 200  # characters of its last words
GLANCE = 0.1  # seconds between looks at whether it still lives


class Program:
    """A running program as a subject. If it hangs, floods or dies, that raises `SubjectLost`."""

    decision = None

    def __init__(self, process: Popen[bytes], streams: Streams, episode: Episode) -> None:
        self._process, self._streams, self._timeout = process, streams, episode.timeout
        protocol = episode.protocol
        self._open_outputs = 2
        self._repertoire = protocol.repertoire()
        self._places = {stimulus.place for stimulus in protocol.stimuli()}
        self._aliases = Aliases(protocol.names())
        self._complaint = b""  # the end of its standard error
        self._withheld: tuple[str, ...] = ()  # how the lines begin that it is not sent

    def alias(self, name: str) -> str:
        return self._aliases.of(name)

    def send(self, lines: Sequence[str]) -> list[str]:
        reply = self._reply([_IN_ONAS_WORDS.get(line, line) for line in self._passed(lines)])
        operation = executed(reply) if GOAL in lines else None
        if operation and not any(self._alike(known, operation) for known in self._repertoire):
            raise SubjectLost(
                f"the program executed {str(operation)[:QUOTED]!r}, an operation it was never given"
            )
        return reply

    def bring_up(self, settings: Mapping[str, float]) -> list[str]:
        """Give it the adult's history, and return the lines that did so.

        Every operator is named first. The experiment's lead, since guesses come from the first.
        """
        own, past = self._repertoire, history.protocol()
        operators = {each.name: cycle([r for r in own if r.name == each.name]) for each in own}
        every = sorted(
            {*own, *past.repertoire()},
            key=lambda each: (each.name not in operators, each.name, each not in own, each),
        )
        self._repertoire = every
        self._places |= {stimulus.place for stimulus in past.stimuli()}

        sent = [
            f"*babblingops={len({each.name for each in every})}",
            *dialogue.registration(every),
        ]
        self.send(sent)
        self._withheld = _NAMING, "*setoparg", "*babblingops"
        sent += self._passed(history.live(self, settings))

        # No command takes an argument away, so the experiment's are written over the history's.
        self._withheld = (_NAMING,)
        offered = [next(operators[each.name]) for each in every if each.name in operators]
        last = self._passed(list(dialogue.registration(offered)))
        self.send(last)
        return sent + last

    def _passed(self, lines: Sequence[str]) -> list[str]:
        return [line for line in lines if not line.startswith(self._withheld)]

    def _alike(self, known: Response, operation: Response) -> bool:
        """Whether they are the same, or differ only in the places that they name."""
        if known.name != operation.name or len(known.arguments) != len(operation.arguments):
            return False
        pairs = zip(known.arguments, operation.arguments, strict=True)
        return all(ours == theirs or {ours, theirs} <= self._places for ours, theirs in pairs)

    def _reply(self, lines: Sequence[str]) -> list[str]:
        reply: list[str] = []
        partial = bytearray()
        try:
            for chunk in self._exchange("\n".join([*lines, MARK, ""]).encode()):
                partial += chunk
                if b"\n" not in chunk:
                    continue
                whole, _, partial = partial.rpartition(b"\n")
                for line in whole.decode(errors="replace").split("\n"):
                    if line.strip() == ACKNOWLEDGEMENT:
                        return reply
                    reply.append(line.strip())
            raise SubjectLost(self._ending())
        except SubjectLost as fault:
            said = "\n".join(reply).encode() + b"\n" + partial
            words = _last_line(self._complaint) or _last_line(said)
            quote = f"; it last printed {words!r}" if words else ""
            raise SubjectLost(f"the program {fault}{quote}") from None

    def dismiss(self) -> None:
        """Close its input, and give it the time of one reply to finish, as to save its memory."""
        with suppress(SubjectLost):
            for _ in self._exchange(b""):
                pass

    def _exchange(self, question: bytes) -> Iterator[bytes]:
        """What it prints, until it ends. An empty question closes its input."""
        deadline, heard, held = time.monotonic() + self._timeout, 0, b""
        self._streams.write(question)
        asking = bool(question)
        while (left := deadline - time.monotonic()) > 0:
            if not self._open_outputs and self._ends_soon():
                if held:
                    yield held
                return
            ended = self._process.poll() is not None
            news = self._streams.news(wait=min(left, GLANCE))
            if news is None:
                if ended:  # a process that it left behind holds its outputs open
                    return
                continue
            heard += len(news.data)
            if heard > LONGEST_REPLY:
                raise SubjectLost(f"printed over {LONGEST_REPLY >> 20} MB in one reply")
            if news.kind == "output":
                held += news.data
            elif news.kind == "errors":
                self._complaint = (self._complaint + news.data)[-4 * QUOTED :]
            elif news.kind == "end":
                self._open_outputs -= 1
            elif news.kind == "refused" and not self._ends_soon():
                raise SubjectLost("closed its input")
            else:  # it has the question, or it has ended and what it printed may tell why
                asking = False
            if held and not asking:  # no reply counts before the question is out
                yield held
                held = b""
        fault = "did not read its input" if asking else "did not finish its reply"
        raise SubjectLost(f"{fault} within the --timeout of {self._timeout:g} s")

    def _ends_soon(self) -> bool:
        with suppress(TimeoutExpired):
            self._process.wait(GLANCE)
        return self._process.returncode is not None

    def _ending(self) -> str:
        if (status := self._process.returncode) < 0:
            return f"was ended by signal {-status} ({signal.strsignal(-status)})"
        return f"exited with status {status}"


def _last_line(printed: bytes | bytearray) -> str:
    return printed.strip().rpartition(b"\n")[2][-QUOTED:].decode(errors="replace")


def words(episode: Episode) -> list[str]:
    """The command, split at spaces and quotes as by a shell. Only `{seed}` is expanded."""
    try:
        split = command_lines.split(episode.command or "")
    except ValueError as error:
        raise ScenarioError(f"--command: {str(error).lower()}; mend its quotes") from error
    if not split:
        raise ScenarioError("--command is empty; name a program, such as 'aarr shell'")
    return [word.replace("{seed}", str(episode.seed)) for word in split]


@contextmanager
def start(episode: Episode) -> Iterator[Program]:
    command = words(episode)
    with ExitStack() as stack:
        try:
            process = stack.enter_context(children.family(command))
        except OSError as error:
            raise ScenarioError(
                f"cannot start '{command[0]}': {error.strerror}; "
                "give --command a program on the PATH, or the path of an executable file"
            ) from error
        streams = stack.enter_context(closing(Streams(process)))
        program = Program(process, streams, episode)
        if episode.protocol.adult:
            episode.insight.earlier = program.bring_up(episode.settings)
        yield program
        program.dismiss()
