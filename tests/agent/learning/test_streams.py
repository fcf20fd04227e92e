"""Where rewards come late, it learns what its operations do, and plans over that."""

from itertools import accumulate

import pytest
from teaching import Teacher, classes, once, pretrain
from worlds import Belt, Corridor, Fork, Player, Ring

from agent import MemoryFileError, Reasoner, Settings
from agent.learning.transitions import State, Transitions
from agent.memory.store import Memory

GOOD = 0.85 * Corridor.best_rate
# The player's usual form is tried with more idle sensors, in the test of those.
FORMS = ["<{1} --> [{0}]>", "{}_{}", "<({} * {}) --> (loc * ocr)>"]


def practised(seed, **options):
    player = Player(Corridor(), seed, **options)
    player.play(900)
    return player


skilled = once(practised)


@pytest.mark.parametrize("form", FORMS)
def test_it_finds_a_long_way_however_the_events_are_written(form, seed):
    assert practised(seed, form=form, idle=2).play(400) > GOOD


def test_idle_sensors_leave_no_beliefs_behind(seed):
    player = practised(seed, idle=4)
    before = {belief.statement for belief in player.agent.beliefs()}
    assert player.play(1000) > GOOD
    new = {belief.statement for belief in player.agent.beliefs()} - before
    assert len(new) < 20 and not any("dial" in statement for statement in new)


@pytest.mark.parametrize("length", [1, 3, 5])
def test_it_finds_the_cause_of_a_reward_that_nothing_announces(length, seed):
    player = Player(Belt(length), seed, idle=1)
    player.play(600)
    assert player.play(300) > 0.9


def test_a_pause_after_each_reward_changes_nothing(seed):
    player = Player(Corridor(), seed)
    player.pause = 100
    player.play(900)
    assert player.play(400) > GOOD


def test_it_follows_a_world_that_changes(seed):
    player = skilled(seed)
    player.world.east = "^west"
    player.play(600)
    assert player.play(400) > GOOD


def test_it_leaves_a_good_way_for_a_better_one(seed):
    player = Player(Ring(), seed)
    player.play(500)
    assert player.play(120) > 0.85 / 6
    player.world.open = True
    player.play(2000)
    assert player.play(200) > 0.85 / 2


def test_without_guessing_it_makes_no_mistake_and_can_say_why():
    player = skilled(1)
    player.agent.configure(motor_babbling=0)
    assert player.play(80) == Corridor.best_rate
    player.world.room, player.world.key = 2, True
    decision = player.decide()
    assert (decision.operator, decision.basis) == ("^east", "derived")
    assert decision.reason.endswith("'use' brings G when it sees room is r3 and hand is key.")
    moved = "(<hand --> [key]> &| <room --> [r3]>)"
    assert player.agent.ask(
        f"<((<hand --> [key]> &/ <room --> [r2]>) &/ ^east) =/> {moved}>?"
    ).holds


def test_what_it_is_told_counts_in_a_stream_too():
    player = skilled(1)
    player.agent.configure(motor_babbling=0)
    player.agent.tell("<(<room --> [r9]> &/ ^use) =/> G>.")
    player.world.room = 9
    assert player.decide().operator == "^use"
    player.agent.tell("<(<room --> [r3]> &/ ^use) =/> G>. {0 0.99}")
    player.world.room, player.world.key = 3, True
    decision = player.decide()
    assert decision is None or decision.operator != "^use"


def test_it_keeps_away_from_what_is_unwanted(seed):
    class Thorns(Ring):
        def act(self, operator):
            if operator == "^gate" and self.station == 0:
                player.agent.tell("pain. :|:")
                pricks.append(operator)
            return super().act(operator)

    player, pricks = Player(Thorns(), seed), []
    player.world.open = True
    player.agent.pursue("(! pain)!")
    player.play(500)
    pricks.clear()
    assert player.play(300) > 0.8 / 6 and len(pricks) < 5


def test_a_punishment_for_each_idle_step_is_no_reason_to_stop(seed):
    class Costly(Ring):
        def act(self, operator):
            if not (paid := super().act(operator)):
                player.agent.tell("G. :|: {0.0 0.9}")
            return paid

    player = Player(Costly(), seed)
    player.play(500)
    assert player.play(120) > 0.85 / 6


def test_a_run_of_bad_luck_is_not_taken_for_a_change():
    world = Transitions(Memory(Settings()))
    ledge = State("G", ("ledge",))
    for reward in [1, 1, -1, 1, 1, 1, -1, 1, -1, 1] * 10 + [-1] * 4:
        world.learn(ledge, "^jump", reward, None, options=["^jump"])
    assert world.nodes[ledge].value > 0.25


def test_it_remembers_a_sign_that_is_out_of_sight_when_it_matters(seed):
    player = Player(Fork(seed), seed)
    player.play(1500)
    assert player.play(300) > 0.85 / 3


def test_a_gamble_that_has_lost_is_not_given_up_while_nothing_else_pays():
    gambler = Reasoner(Settings(motor_babbling=0.3))
    gambler.register("^bet")
    luck, bets = iter([0, 1, 0, 0, 1] * 100), 0
    for _ in range(150):
        gambler.tell("table. :|:")
        if gambler.pursue("G! :|:"):
            bets += 1
            gambler.tell(f"G. :|: {{{next(luck)} 0.9}}")
    assert bets > 15


@pytest.mark.parametrize("wasteful", ["^cut", "^pull"])
def test_of_two_rewards_it_takes_the_one_that_leaves_more_to_come(wasteful, seed):
    reasoner, barren, rewards = Reasoner(Settings(motor_babbling=0.3), seed=seed), 0, []
    for operator in ("^cut", "^pull"):
        reasoner.register(operator)
    for _ in range(600):
        reasoner.tell(f"<tree --> [regrowing{barren}]>. :|:")
        decision = reasoner.pursue("G! :|:")
        rewards.append(bool(decision) and not barren)
        if rewards[-1]:
            reasoner.tell("G. :|:")
        barren = 4 if rewards[-1] and decision.operator == wasteful else max(barren - 1, 0)
    assert sum(rewards[-200:]) > 160


def test_the_chances_of_its_guesses_add_up_while_it_explores(seed):
    player, decisions = Player(Corridor(), seed), 0
    for _ in range(100):
        if decision := player.decide():
            decisions += 1
            chances = decision.probabilities.values()
            assert min(chances) > 0 and sum(chances) == pytest.approx(1)
        player.world.act(decision and decision.operator)
    assert decisions


def test_guesses_wander_and_do_not_take_turns(seed):
    reasoner, moves = Reasoner(Settings(motor_babbling=1.0), seed=seed), []
    for operator, move in (("^left", -1), ("^right", 1)):
        reasoner.register(operator, lambda move=move: moves.append(move))
    for _ in range(300):
        reasoner.tell("here. :|:")
        reasoner.pursue("G! :|:")
    assert len(moves) == 300 and max(map(abs, accumulate(moves))) > 5


def test_trials_after_a_stream_are_learned_from_as_trials(seed):
    teacher = Teacher(seed)
    teacher.agent = skilled(seed).agent
    teacher.agent.wait(100)
    assert pretrain(teacher).train(classes("AB AC")).score(classes("BC")) == 1


def test_a_reloaded_player_goes_on_as_the_unbroken_one(tmp_path):
    unbroken, reloaded = (Player(Corridor(), idle=1, episodes=150) for _ in range(2))
    for steps in (7, 40, 150, 200):
        assert unbroken.play(steps) == reloaded.play(steps)
        reloaded.agent.save(tmp_path / "reloaded.json")
        reloaded.agent = Reasoner.load(tmp_path / "reloaded.json")
    unbroken.agent.save(tmp_path / "unbroken.json")
    text = (tmp_path / "unbroken.json").read_text()
    assert (tmp_path / "reloaded.json").read_text() == text
    (tmp_path / "damaged.json").write_text(text.replace('"tries": ', '"tries": -', 1))
    with pytest.raises(MemoryFileError, match="is damaged"):
        Reasoner.load(tmp_path / "damaged.json")


def test_unrewarded_probes_with_no_pause_between_them_are_no_stream(seed):
    teacher = pretrain(Teacher(seed)).train(classes("AB AC"))
    teacher.agent.configure(motor_babbling=0.2)
    for problem in classes("AB BA BC CB") * 7:
        teacher.lay(problem)
        teacher.agent.pursue("G! :|:")
    teacher.agent.configure(motor_babbling=0)
    for problem in classes("CA"):
        teacher.lay(problem)
        assert teacher.agent.pursue("G! :|:").arguments == problem.arguments
