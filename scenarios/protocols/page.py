"""`[page]`: what people read around the trials, and how long things stay on their screen."""

from typing import Annotated, Any

from pydantic import Field, field_validator

from scenarios.protocols.validation import Table

Prose = Annotated[str, Field(max_length=20_000)]
Phrase = Annotated[str, Field(min_length=1, max_length=200)]
Hint = Annotated[str, Field(max_length=400)]  # an empty one is not shown
Milliseconds = Annotated[int, Field(ge=0, le=60_000)]

RIGHT_TO_LEFT_SCRIPTS = {"adlm", "arab", "hebr", "nkoo", "rohg", "syrc", "thaa"}
RIGHT_TO_LEFT_LANGUAGES = {
    *("ar", "arb", "arc", "ary", "arz", "bal", "ckb", "dv", "fa", "he", "iw", "ks", "nqo", "pes"),
    *("pnb", "prs", "ps", "rhg", "sd", "syr", "ug", "ur", "yi"),
}


class TrialWords(Table):
    """The words of trials and phases. A protocol needs only those that its trials call for."""

    match: Hint = "Which of the lower cards goes with the card above?"
    match_by_cue: Hint = "Going by the top row, which bottom card goes with the middle card?"
    match_around: Hint = "Which of the cards around the middle one goes with it?"
    match_by_cue_around: Hint = (
        "Going by the card above the middle one, which of the others goes with the middle one?"
    )
    recall: Hint = "Which card goes with what you just saw?"
    analogy: Hint = "Which pair in the bottom row is related in the same way as the pair above?"
    analogy_around: Hint = "Which of the pairs around the middle one is related in the same way?"
    choose: Hint = "Choose a card."
    respond: Hint = "Which response goes with what you see?"
    respond_by_cue: Hint = "Going by the top row, which response goes with the card below it?"
    judge: Hint = "Do these two cards go together?"
    judge_by_cue: Hint = "Are the two lower cards related as the top card says?"
    sort: Hint = "Which pile does the card above belong on? To start a new pile, do nothing."
    sort_around: Hint = "Which pile does the middle card belong on? For a new pile, do nothing."
    collect: Hint = "Choose a card to collect it. To leave them all, do nothing."
    order: Hint = "Choose the cards one by one, in the right order."
    order_by_cue: Hint = "Going by the top middle card, choose the others in the right order."
    type: Hint = "Type what goes with what you were given. If you do not know, guess."
    retype: Hint = "The lower card has the right answer. Type it."
    typed: Phrase = "Your answer"
    or_nothing: Hint = "If no answer fits, choose to do nothing."
    or_wait: Hint = "If no answer fits, just wait. If one does, be quick."
    go_or_nothing: Hint = "If so, press Go. If not, choose to do nothing."
    go_or_wait: Hint = "If so, press Go quickly. If not, just wait."
    hurry: Hint = "Be quick."
    late: Phrase = "Too slow"
    absent: Phrase = "Are you still there?"
    observe: Hint = "Press the card with the dark edge, or Enter."
    look: Hint = "Look at this, and then go on."
    premise: Hint = "Remember this: the two lower cards are related as the top card says."
    shown: Hint = "The marked answer is the right one. Choose it."
    shown_typed: Hint = "The marked card has the answer that you will type. Choose it for now."
    feedback: Hint = "In this part, you will be told whether you were right. Guess if you have to."
    some_feedback: Hint = "In this part, you will only sometimes be told whether you were right."
    no_feedback: Hint = "In this part, you will not be told whether you were right. Do your best."
    watching: Hint = "In this part, you only look at the cards. Try to remember them."
    sequels: Hint = "In this part, what comes after a trial may depend on what you do."
    won: Phrase = "You win"
    lost: Phrase = "You lose"
    tokens: Phrase = "Points"
    sound: Phrase = "sound"
    replay: Phrase = "Play again"
    listen: Phrase = "This study has sounds. Turn up the volume, or put on headphones."
    no_sound: Phrase = "This browser cannot play the study's sounds. Try another, or ask for help."


TRIAL_WORDS = frozenset(TrialWords.model_fields)


class Words(TrialWords):
    """`[page.words]`: every other word that a participant may meet."""

    agree: Phrase = "I agree"
    decline: Phrase = "I do not agree"
    declined: Phrase = "Nothing was stored. You can close this page."
    unfinished: Phrase = "Someone began here and did not finish. If that was not you, read on."
    resume: Phrase = "That was me: go on"
    proceed: Phrase = "Continue"
    right: Phrase = "Right"
    wrong: Phrase = "Wrong"
    nothing: Phrase = "Do nothing"
    picture: Phrase = "picture"
    progress: Phrase = "Progress"
    loading: Phrase = "The study is loading."
    no_script: Phrase = "This page needs JavaScript."
    retry: Phrase = "Try again"
    offline: Phrase = "The server is not answering. Your answers are safe; this page keeps trying."
    failed: Phrase = "This page cannot go on. Check that your link is whole, or ask for help."
    stale: Phrase = "That trial was already answered in another window. Please use only one."
    full: Phrase = "This study has all the participants that it needs."
    taken: Phrase = "Your code is in use. Go on in the browser where you began, or ask for help."
    your_score: Phrase = "Your right answers in the tests"
    robots_score: Phrase = "The robot's"
    finish: Phrase = "Finish"


class Page(Table):
    """`[page]`. It changes no trial, so a study or a collection goes on after it is edited."""

    language: Annotated[str, Field(pattern=r"^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*$")] = "en"
    title: Phrase = "A study of learning"
    consent: Prose = (
        "You will see cards, and answer questions about them. Your answers and their times are "
        "stored, with any codes in your link, and whether this page was in view. Your name and "
        "your network address are not.\n\n"
        "Taking part is voluntary, and you can stop at any time by closing this page."
    )
    instructions: Prose = (
        "You will see cards, and a line above them that says what to do. To answer, click or tap. "
        "If a key is shown under an answer, you can press that instead."
    )
    closing: Prose = "That was the last trial. Thank you for taking part."
    phases: dict[str, Prose] = {}  # instructions, by the name of the phase that they come before
    responses: dict[str, Phrase] = {}  # the labels of buttons, and of colours for screen readers
    words: Words = Words()
    made_up: bool | list[str] = True  # for codes such as A1, and for any labels that are listed
    feedback_ms: Milliseconds = 800
    pause_ms: Milliseconds = 500  # long enough for a double click to end within it
    step_ms: Milliseconds = 1000  # of a delay

    @field_validator("made_up", mode="before")
    @classmethod
    def _a_switch_or_labels(cls, value: Any) -> Any:
        are_labels = isinstance(value, list) and all(isinstance(item, str) for item in value)
        if not (are_labels or isinstance(value, bool)):
            raise ValueError('write true, false, or a list of labels such as ["cat", "cot"]')
        return value

    @property
    def is_english(self) -> bool:
        return self.language.lower().split("-")[0] == "en"

    @property
    def direction(self) -> str:
        """`ltr` or `rtl`. A script in the language's code decides, as in az-Arab."""
        language, *subtags = self.language.lower().split("-")
        if subtags and len(subtags[0]) == 4 and subtags[0].isalpha():
            return "rtl" if subtags[0] in RIGHT_TO_LEFT_SCRIPTS else "ltr"
        return "rtl" if language in RIGHT_TO_LEFT_LANGUAGES else "ltr"
