"""A subject of your own. Run this file, or give it to a command with `--subject subject.py`."""

import aarr


class WinStay:
    """Repeats whatever was right with the same cards on the table, and otherwise guesses."""

    def __init__(self):
        self.wins = {}
        self.problem = self.answer = None

    def __call__(self, trial):
        if trial.feedback == "right":  # it is about the trial before this one
            self.wins[self.problem] = self.answer
        self.problem = frozenset(trial.cards.values())
        guess = trial.rng.choice(trial.options) if trial.options else None
        self.answer = trial.shown or self.wins.get(self.problem, guess)
        return self.answer


if __name__ == "__main__":
    # It masters what it is taught, and derives nothing.
    run = aarr.run("equivalence", world="symbolic", no_pretraining=True, subject=WinStay)
    print(run.phases[["name", "trials", "correct", "passed"]])
