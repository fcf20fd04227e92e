"""Reject control: whether a choice is also about the stimulus that it passes over.

A choice is presumed to relate the sample to what is chosen (paper, 4). Some histories are lawful
only in what is rejected, and once one has been, rejections are acquired as relations too.

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> reasoner.register("^take", arguments=["a", "b"])
>>> for number, (dish, unfit) in enumerate([("tart", "soap"), ("stew", "mud")] * 4):
...     reasoner.wait(100)
...     for place, word in {"top": dish, "a": f"anything{number}", "b": unfit}.items():
...         reasoner.tell(f"<({place} * {word}) --> (at * word)>. :|:")
...     reasoner.tell("(<({SELF} * a) --> ^take> &/ joy). :|:")
>>> reasoner.ask("<(tart * soap) --> rejects>?").holds
True
"""

from __future__ import annotations

from itertools import islice

from agent.forms.relations import CHOSEN_OVER, MATCHED, Link, frame_of
from agent.memory.store import Memory
from agent.settings import AT_HAND, EXEMPLARS

_MATCH = frame_of((), MATCHED)  # under a cue, another cue can say what does hold
_RANK = frame_of((), CHOSEN_OVER)  # rivals need not go together, and that is no news


def rejections_tell(memory: Memory) -> bool:
    return _MATCH in memory.network.frames and (_are_rare(memory) or _are_lawful(memory))


def _are_rare(memory: Memory) -> bool:
    """Many stimuli go with a sample and few do not, so the few are what there is to know."""
    latest = islice(reversed(memory.network.relations.items()), AT_HAND)
    pairs = [(belief, relation) for belief, relation in latest if relation.frame == _MATCH]
    rejected = [relation.second for belief, relation in pairs if not belief.holds]
    matches = len(pairs) - len(rejected)
    return len(set(rejected)) >= EXEMPLARS and matches >= 1.5 * len(rejected) + EXEMPLARS


def _are_lawful(memory: Memory) -> bool:
    """Some frame is known to rule a match out, and to entail nothing else."""
    for forward in (True, False):
        for path, law in memory.laws.ending_in(Link(_MATCH, forward), 1, 2):
            is_of_one_frame = path[0].frame == path[-1].frame != _RANK
            is_denial = law.fails and law.rests_on(EXEMPLARS)
            if is_of_one_frame and is_denial and not memory.entailed_by(path):
                return True
    return False
