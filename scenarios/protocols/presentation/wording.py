"""Which of a page's words a phase, a trial or a button calls for."""

from collections.abc import Iterator, Mapping

from scenarios.protocols.model import (
    CARRYING,
    NO,
    ROW,
    SAMPLE,
    YES,
    Option,
    Phase,
    Protocol,
    Response,
    Trial,
)
from scenarios.protocols.page import TRIAL_WORDS, Words
from scenarios.protocols.presentation.made_up import button_name
from scenarios.protocols.presentation.options import Options

BUTTONS = {
    str(YES): "Yes",
    str(NO): "No",
    "raise": "Raise both hands",
    "wave weak": "Wave a little",
    "wave middle": "Wave moderately",
    "wave strong": "Wave a lot",
}


def question(trial: Trial, phase: Phase, options: Options) -> list[str]:
    """The names of the words that say what is asked. They go by the layout, not by the answer."""
    places = {card.place for card in trial.scene}
    is_cued = SAMPLE in places and len(places - ROW) > 1
    if trial.task == "watch":
        return ["premise" if is_cued and trial.pairing else "look"]
    if trial.task in (*CARRYING, "type"):
        return [trial.task]
    offered = options.of(trial, phase)
    chosen = {options.place(option, trial) for option in offered}
    if trial.task == "yes-no":
        name = "judge_by_cue" if is_cued else "judge"
    elif not any(chosen):
        name = "respond_by_cue" if is_cued else "respond"
    elif SAMPLE not in places or not chosen <= ROW | {None}:
        name = "choose"
    elif trial.task == "analogy":
        name = "analogy"
    elif trial.delay is not None:
        name = "recall"
    else:
        name = "match_by_cue" if is_cued else "match"
    return [name, "or_nothing"] if None in offered else [name]


def introductions(protocol: Protocol) -> dict[str, str]:
    """By phase, the text that comes before it: the protocol's own, or else one on its feedback."""
    page, names = protocol.page, _announcements(protocol)
    announced = {phase: getattr(page.words, name).strip() for phase, name in names.items()}
    return announced | page.phases


def _announcements(protocol: Protocol) -> dict[str, str]:
    """By phase, the name of the words that tell of its feedback, wherever that changes.

    Whoever writes the instructions also decides what people are told of feedback.
    """
    if "instructions" in protocol.page.model_fields_set:
        return {}
    announced, last = {}, None
    for phase in protocol.phases:
        feedback = _feedback(phase)
        if feedback != last and phase.name not in protocol.page.phases:
            announced[phase.name] = feedback
        last = feedback
    return announced


def _feedback(phase: Phase) -> str:
    asked = phase.asked
    if not asked:
        return "watching"
    told = [trial for trial in asked if phase.feedback and not trial.probe]
    rewarded = [trial for trial in told if phase.reward and trial.reward]
    punished = [trial for trial in told if phase.punish and trial.punish]
    if not (rewarded or punished):
        return "no_feedback"
    # To do nothing where a response was due has no consequence.
    is_certain = phase.feedback == 1 and not phase.may_withhold
    return "feedback" if is_certain and asked == rewarded == punished else "some_feedback"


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
    met = {*Words.model_fields} - TRIAL_WORDS | {*_announcements(protocol).values()}
    named: set[str] = set()
    for phase in protocol.phases:
        met.update(["shown"] if phase.demonstrate else [])
        for trial in phase.trials:
            met.update(question(trial, phase, options))
            met.update(["look"] if trial.delay is not None else [])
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


def _has_english_label(response: Response, protocol: Protocol) -> bool:
    gesture = protocol.gesture(response)
    return gesture.name != "press" or gesture in (YES, NO)
