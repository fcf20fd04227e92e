"""What the page is told of a subject: its network, its laws and its reasons."""

from agent import Reasoner
from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.live.free_play import FREE_PLAY
from scenarios.play.network import MOST_CARDS, Network, laws
from scenarios.play.reasons import reasons


def lived(protocol, save=None, looking=False):
    episode, network, records = Episode(protocol, world="symbolic", save=save), Network(), []
    with runner.start(episode) as trials:
        for record in trials:
            records.append(record)
            network.note([card.name for card in record.view.scene], record.turn.phase.pretraining)
            if looking:
                network.drawn(episode.insight.reasoner, protocol)
                laws(episode.insight.reasoner)
    return episode.insight.reasoner, network, records


def pairs(drawn, derived):
    links = (link for link in drawn["links"] if link["derived"] == derived)
    return {f"{link['first']} {link['second']}" for link in links if link["first"][0] in "ABC"}


def test_the_network_is_what_the_subject_believes_and_not_what_the_protocol_implies():
    protocol = protocols.load("equivalence")
    reasoner, network, _ = lived(protocol)
    drawn = network.drawn(reasoner, protocol)
    assert pairs(drawn, derived=False) == {"A1 B1", "A1 C1", "A2 B2", "A2 C2"}
    assert pairs(drawn, derived=True) == {
        f"{one}{n} {other}{n}" for one, other in ("BA", "CA", "BC", "CB") for n in "12"
    }
    assert all(reasoner.ask(f"{link['id']}?").truth.frequency > 0.5 for link in drawn["links"])
    assert drawn["groups"] == [["A1", "B1", "C1"], ["A2", "B2", "C2"]]
    assert drawn["earlier"] == [["X1", "Y1", "Z1"], ["X2", "Y2", "Z2"]]

    control, network, _ = lived(protocol.without_pretraining())
    assert pairs(network.drawn(control, protocol), derived=False) == pairs(drawn, derived=False)
    assert (pairs(network.drawn(control, protocol), derived=True), laws(control)) == (set(), [])


def test_looking_does_not_change_the_subject(tmp_path):
    left_alone, watched = tmp_path / "alone.json", tmp_path / "watched.json"
    lived(protocols.load("equivalence"), left_alone)
    lived(protocols.load("equivalence"), watched, looking=True)
    assert left_alone.read_bytes() == watched.read_bytes()


def test_a_large_network_is_cut_down_to_the_cards_near_the_latest():
    reasoner, network = Reasoner(), Network()
    reasoner.tell_triples((f"card {n}", "next", f"card {n + 1}") for n in range(199))
    network.note(["card 100"])
    drawn = network.drawn(reasoner, FREE_PLAY)
    [group] = drawn["groups"]
    assert {"card 90", "card 100", "card 110"} < set(group)
    assert (len(group), drawn["left_out"]) == (MOST_CARDS, 200 - MOST_CARDS)


def test_a_transfer_of_function_is_told_without_a_word_of_narsese():
    protocol = protocols.load("equivalence")
    *_, records = lived(protocol)
    clap = next(each for each in reversed(records) if each.response.name == "clap")
    steps = reasons(clap.choice.decision.why, protocol)
    assert [step["text"] for step in steps] == [
        "It learned from its trials that A1 goes with C1.",
        "So C1 goes with A1.",
        "It learned from its trials that A1 goes with B1.",
        "So C1 goes with B1.",
        "It learned from its trials that “clap” earns a reward when it sees B1.",
        "So “clap” earns a reward when it sees C1.",
    ]
    assert steps[-1]["note"] == (
        "This is a transfer of function. "
        "It has learned that if x goes with y, then x calls for the same response as y."
    )


def test_a_label_is_never_reworded():
    reasoner = Reasoner()
    reasoner.tell_triples([("look at a cat", "near", "turn at left")])
    (step,) = reasons(reasoner.beliefs()[0], FREE_PLAY)
    assert '"look at a cat"' in step["text"] and '"turn at left"' in step["text"]
