"""Which of a page's words a phase, a trial or a button calls for."""

from collections.abc import Iterator, Mapping

from scenarios.protocols.model import (
    CARRYING,
    JUDGING,
    NO,
    YES,
    Option,
    Phase,
    Protocol,
    Response,
    Trial,
)
from scenarios.protocols.page import TRIAL_WORDS, Words
from scenarios.protocols.places import ROW, SAMPLE, SURROUND
from scenarios.protocols.presentation import telling
from scenarios.protocols.presentation.made_up import button_name
from scenarios.protocols.presentation.options import Options

BUTTONS = {
    str(YES): "Yes",
    str(NO): "No",
    str(JUDGING["go-no-go"][0]): "Go",
    "raise": "Raise both hands",
    "wave weak": "Wave a little",
    "wave middle": "Wave moderately",
    "wave strong": "Wave a lot",
}
AROUND = {"match", "match_by_cue", "analogy", "sort"}  # these speak of a row of comparisons


def question(trial: Trial, phase: Phase, options: Options, timed: bool = True) -> list[str]:
    """The names of the words that say what is asked. They go by the layout, not by the answer."""
    offered = options.of(trial, phase)
    name = _task(trial, {options.place(option, trial) for option in offered})
    if name in AROUND and any(card.place in SURROUND for card in trial.scene):
        name += "_around"
    may_pass = None in offered and trial.task not in CARRYING
    is_timed = timed and trial.deadline is not None
    if trial.task == "go-no-go":
        return [name, "go_or_wait" if is_timed else "go_or_nothing"]
    if is_timed:
        return [name, "or_wait" if may_pass else "hurry"]
    return [name, "or_nothing"] if may_pass else [name]


def _task(trial: Trial, chosen: set[str | None]) -> str:
    places = {card.place for card in trial.scene}
    is_cued = SAMPLE in places and len(places - ROW) > 1
    if trial.task == "watch":
        return "premise" if is_cued and trial.pairing else "look"
    if trial.task == "order" and trial.above:
        return "order_by_cue"
    if trial.task in (*CARRYING, "type"):
        return trial.task
    if trial.task in JUDGING:
        return "judge_by_cue" if is_cued else "judge"
    if not any(chosen):
        return "respond_by_cue" if is_cued else "respond"
    if SAMPLE not in places or not chosen <= ROW | {None}:
        return "choose"
    if trial.task == "analogy":
        return "analogy"
    if trial.delay is not None:
        return "recall"
    return "match_by_cue" if is_cued else "match"


def button_label(response: Option, protocol: Protocol, made_up: Mapping[str, str]) -> str:
    """People are told the gesture, since an operation's name is the reasoner's affair."""
    if response is None:
        return protocol.page.words.nothing
    if label := protocol.page.responses.get(str(response)):
        return label
    gesture = protocol.gesture(response)
    if label := BUTTONS.get(str(gesture)):
        return label
    if name := button_name(response, protocol):
        return made_up.get(name, name)
    return str(gesture).capitalize()


def still_english(protocol: Protocol) -> Iterator[str]:
    """The fields of `[page]` that people may meet, and that the protocol leaves as they come."""
    page, options = protocol.page, Options(protocol)
    again = any(phase.attempts > 1 for phase in protocol.phases)
    met = {*Words.model_fields} - TRIAL_WORDS | {*telling.announcements(protocol, again).values()}
    met.update(["tokens"] if protocol.tokens else [])
    if not protocol.sounds.keys().isdisjoint(protocol.labels()):
        met.update(["sound", "replay", "listen", "no_sound"])
    named: set[str] = set()
    for phase in protocol.phases:
        for trial in phase.trials:
            met.update(question(trial, phase, options))
            met.update(_asides(trial, phase))
            met.update(telling.verdicts(trial, phase, bool(protocol.exchange)))
            offered = options.of(trial, phase)
            gestures = (each for each in offered if each and not options.place(each, trial))
            named.update(str(each) for each in gestures if _has_english_label(each, protocol))
    named.update(filter(None, (card.color for card in protocol.stimuli())))
    for field in ("title", "consent", "instructions", "closing"):
        if field not in page.model_fields_set:
            yield field
    untranslated = met - page.words.model_fields_set
    yield from (f"words.{name}" for name in Words.model_fields if name in untranslated)
    yield from (f"responses.{name!r}" for name in sorted(named - page.responses.keys()))


def _asides(trial: Trial, phase: Phase) -> list[str]:
    """The names of the words that a trial may come with, apart from its question."""
    is_typed = trial.task == "type"
    is_met = {
        "observe": trial.observe,
        "look": trial.delay is not None and not trial.observe,
        "absent": trial.deadline is not None,
        "typed": is_typed,
        "retype": is_typed and phase.correction,
        "shown_typed" if is_typed else "shown": phase.demonstrate,
    }
    return [name for name in is_met if is_met[name]]


def _has_english_label(response: Response, protocol: Protocol) -> bool:
    gesture = protocol.gesture(response)
    return gesture.name != "press" or str(gesture) in BUTTONS
